//! For `complete`: the graph that tells which rules can start in each row.

use std::ops::Range;

use bumpalo::Bump as Arena;
use lrbuild_runtime::__private::Starts;

use super::kinds::Kinds;
use super::layout::{Packing, column};
use super::mistakes;
use super::rows::Rows;
use crate::automaton::Automaton;
use crate::base::{Collect, IndexVec, Map, PushAll, sorted};
use crate::grammar::{ProductionId, RuleId, Symbol};
use crate::lower::forms::PatternId;
use crate::lower::{Lowered, TreeNode};
use crate::syntax::tree::Document;

struct Graph<'l> {
    lowered: &'l Lowered,
    nullable: IndexVec<RuleId, bool>,
    /// The vertex of each instance of an inline rule.
    inlined: Map<PatternId, u32>,
    kinds: Vec<u32>,
    successors: Vec<Vec<u32>>,
}

pub fn starts<'a>(
    document: &Document,
    lowered: &Lowered,
    automaton: &Automaton,
    kinds: &Kinds,
    (rows, packing): (&Rows, Packing),
    arena: &'a Arena,
) -> Starts<'a> {
    let (grammar, mut graph) = (&lowered.grammar, Graph::of_rules(lowered, kinds));
    let (mut states, mut vertices) = (Vec::new(), Vec::new());
    let mut sets: Map<Vec<u32>, u32> = Map::default();
    for (id, row) in rows.all.entries() {
        let mut next = Vec::new();
        for &item in row.states.iter().flat_map(|&state| &automaton.states[state].kernel) {
            let (production, dot) = (automaton.items[item].production, automaton.items[item].dot);
            let rest = dot as usize..grammar.productions[production].symbols.len();
            graph.add_first(production, rest, &mut next);
        }
        next.retain(|&vertex| vertex as usize > grammar.tokens.len());
        if !next.is_empty() {
            states.push(packing.state(id).0);
            vertices.push(*sets.entry(sorted(next)).or_insert_with_key(|next| {
                graph.successors.push(next.clone());
                graph.successors.len() as u32 - 1
            }));
        }
    }
    let (mut ends, mut edges) = (Vec::new(), Vec::new());
    for successors in graph.successors {
        edges.extend(sorted(successors));
        ends.push(edges.len() as u32);
    }
    let [kinds, ends, edges, states, vertices] =
        [graph.kinds, ends, edges, states, vertices].map(|array| &*arena.alloc_slice_copy(&array));
    Starts::new(
        kinds,
        ends,
        edges,
        states,
        vertices,
        arena.alloc_slice_copy(&mistaken(document, lowered)),
    )
}

/// The tokens that stand only in known mistakes.
fn mistaken(document: &Document, lowered: &Lowered) -> Vec<u32> {
    let mut is_right = lowered.grammar.no_tokens();
    for (id, production) in lowered.grammar.productions.entries() {
        if mistakes::message(document, lowered, id).is_none() {
            for &symbol in &production.symbols {
                if let Symbol::Token(token) = symbol {
                    is_right.insert(token);
                }
            }
        }
    }
    lowered
        .used_tokens
        .iter()
        .filter(|&token| !is_right.contains(token))
        .map(|it| it.0)
        .collect_vec()
}

/// The nodes of a production but for that of its own rule.
fn inline_nodes(lowered: &Lowered, production: ProductionId) -> &[TreeNode] {
    let has_own = lowered.rules[lowered.grammar.productions[production].rule].written.is_some();
    let nodes = &lowered.productions[production].nodes;
    &nodes[..nodes.len().saturating_sub(usize::from(has_own))]
}

impl<'l> Graph<'l> {
    /// The graph with no vertices for states yet.
    fn of_rules(lowered: &'l Lowered, kinds: &Kinds) -> Self {
        let grammar = &lowered.grammar;
        let mut graph = Self {
            lowered,
            nullable: grammar.nullable(),
            inlined: Map::default(),
            kinds: vec![0; grammar.tokens.len() + 1],
            successors: Vec::new(),
        };
        let written = lowered.rules.iter().map(|origin| origin.written);
        graph.kinds.push_all(written.map(|rule| rule.map_or(0, |rule| kinds.of_rule(rule))));
        for node in grammar.productions.ids().flat_map(|id| inline_nodes(lowered, id)) {
            graph.inlined.entry(lowered.forms.all[node.form].instance).or_insert_with(|| {
                graph.kinds.push(kinds.of_rule(node.rule));
                graph.kinds.len() as u32 - 1
            });
        }
        let mut successors = vec![Vec::new(); graph.kinds.len()];
        for (id, production) in grammar.productions.entries() {
            let own = &mut successors[graph.vertex(Symbol::Rule(production.rule)) as usize];
            graph.add_first(id, 0..production.symbols.len(), own);
            for node in inline_nodes(lowered, id) {
                let first = &production.symbols[graph.leading(id, node.symbols.clone())];
                let own = &mut successors[graph.inline_vertex(node) as usize];
                own.push_all(first.iter().map(|&symbol| graph.vertex(symbol)));
            }
        }
        Self { successors, ..graph }
    }

    fn vertex(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Token(token) => token.0,
            Symbol::Rule(rule) => column(self.lowered.grammar.tokens.len(), rule).0,
        }
    }

    fn inline_vertex(&self, node: &TreeNode) -> u32 {
        self.inlined[&self.lowered.forms.all[node.form].instance]
    }

    /// Those of a production's `symbols` that have only empty ones before them.
    fn leading(&self, production: ProductionId, symbols: Range<usize>) -> Range<usize> {
        let all = &self.lowered.grammar.productions[production].symbols;
        let has_token = |&at: &usize| !matches!(all[at], Symbol::Rule(rule) if self.nullable[rule]);
        symbols.start..symbols.clone().find(has_token).map_or(symbols.end, |at| at + 1)
    }

    /// Adds the symbols and the inline rules that these `symbols` of a production can start with.
    fn add_first(&self, production: ProductionId, symbols: Range<usize>, to: &mut Vec<u32>) {
        let leading = self.leading(production, symbols);
        for node in inline_nodes(self.lowered, production) {
            if leading.contains(&node.symbols.start) && !node.symbols.is_empty() {
                to.push(self.inline_vertex(node));
            }
        }
        for &symbol in &self.lowered.grammar.productions[production].symbols[leading] {
            to.push(self.vertex(symbol));
        }
    }
}
