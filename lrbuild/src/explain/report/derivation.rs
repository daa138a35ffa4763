//! The derivation of an example, and which part of it is worth showing.

use std::ops::Range;

use crate::base::{Collect, Interner, Pair, PushAll, index_type};
use crate::explain::search::parse::{Parse, ParseStep};
use crate::grammar::{Grammar, ProductionId, Symbol};

index_type!(
    /// Two subtrees have the same id if they are equal and span the same tokens.
    SubtreeId
);

pub struct DerivationNode {
    pub symbol: Symbol,
    /// The production that made the node. A token has none.
    pub production: Option<ProductionId>,
    /// The indices of the tokens that the node spans.
    pub tokens: Range<usize>,
    pub children: Vec<usize>,
    pub parent: Option<usize>,
}

/// A parse tree. It has a node for each step of the parse, so each node comes after its children.
pub struct Derivation {
    pub nodes: Vec<DerivationNode>,
    /// The node that the action in conflict makes: a rule, a token, or the root when accepting.
    pub focus: usize,
    /// How many tokens come before the point of decision.
    pub dot: usize,
}

/// A subtree, of which the nodes that are not `open` stand only as their names.
pub struct View {
    pub root: usize,
    pub open: Vec<bool>,
}

impl Derivation {
    pub fn new(grammar: &Grammar, parse: &Parse) -> Self {
        let (mut nodes, mut stack, mut end) = (Vec::<DerivationNode>::new(), Vec::new(), 0);
        for (id, &step) in parse.steps.iter().enumerate() {
            let (symbol, production, children, start) = match step {
                ParseStep::Shift(token) => {
                    end += 1;
                    (Symbol::Token(token), None, Vec::new(), end - 1)
                }
                ParseStep::Reduce(id) => {
                    let production = &grammar.productions[id];
                    let children = stack.split_off(stack.len() - production.symbols.len());
                    let start = children.first().map_or(end, |&at: &usize| nodes[at].tokens.start);
                    (Symbol::Rule(production.rule), Some(id), children, start)
                }
            };
            children.iter().for_each(|&child| nodes[child].parent = Some(id));
            nodes.push(DerivationNode {
                symbol,
                production,
                tokens: start..end,
                children,
                parent: None,
            });
            stack.push(id);
        }
        Self { focus: parse.point.min(nodes.len() - 1), nodes, dot: parse.dot() }
    }

    /// `node`, and those above it.
    pub fn upward(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent)
    }

    /// `node` and all that lies below it, each after its children.
    pub fn subtree(&self, node: usize) -> &[DerivationNode] {
        let mut first = node;
        while let Some(&child) = self.nodes[first].children.first() {
            first = child;
        }
        &self.nodes[first..=node]
    }

    /// The node of the production that competes.
    pub fn competing_node(&self) -> usize {
        let is_rule = |&node: &usize| self.nodes[node].production.is_some();
        self.upward(self.focus).find(is_rule).unwrap_or(self.focus)
    }

    /// The smallest view that shows the decision and the tokens from `first` to `last`.
    pub fn around(&self, first: usize, last: usize) -> View {
        let covers = |&node: &usize| {
            self.nodes[node].tokens.start <= first && last < self.nodes[node].tokens.end
        };
        let root = self.upward(self.competing_node()).find(covers).unwrap_or(self.nodes.len() - 1);
        let is_open =
            |node: &DerivationNode| node.tokens.contains(&self.dot) || node.tokens.contains(&last);
        let mut open: Vec<bool> = self.nodes.iter().map(is_open).collect_vec();
        self.upward(self.focus).for_each(|node| open[node] = true);
        View { root, open }
    }

    fn subtree_ids(&self, subtree_ids: &mut Interner<SubtreeId, Vec<u32>>) -> Vec<SubtreeId> {
        let mut ids: Vec<SubtreeId> = Vec::new();
        for node in &self.nodes {
            let mut key = vec![node.tokens.start as u32, node.production.map_or(u32::MAX, |p| p.0)];
            key.push_all(node.children.iter().map(|&child| ids[child].0));
            ids.push(subtree_ids.intern(key.as_slice()));
        }
        ids
    }
}

/// The parts in which two derivations of one sentence differ.
pub fn differences(trees: [&Derivation; 2]) -> [View; 2] {
    let mut interner = Interner::default();
    let subtree_ids = trees.map_both(|tree| tree.subtree_ids(&mut interner));
    let mut roots = trees.map_both(|tree| tree.nodes.len() - 1);
    // Descend for as long as the trees differ in just one child.
    loop {
        let [left, right] = [0, 1].map_both(|side| &trees[side].nodes[roots[side]]);
        let pairs = left.children.iter().zip(&right.children);
        let differing =
            pairs.filter(|(l, r)| subtree_ids[0][**l] != subtree_ids[1][**r]).collect_vec();
        match differing[..] {
            [(&l, &r)] if left.production == right.production => roots = [l, r],
            _ => break,
        }
    }
    [0, 1].map_both(|side| {
        let mut is_shared = vec![false; interner.values.len()];
        subtree_ids[1 - side].iter().for_each(|shape| is_shared[shape.0 as usize] = true);
        let mut open: Vec<bool> =
            subtree_ids[side].iter().map(|id| !is_shared[id.0 as usize]).collect_vec();
        trees[side].upward(trees[side].focus).for_each(|node| open[node] = true);
        View { root: roots[side], open }
    })
}
