//! For recovery: the fewest tokens that finish each production that a row has begun.

use bumpalo::Bump as Arena;
use lrbuild_runtime::__private::{Completion, Completions, TokenInfo, Vocabulary};

use super::layout::{Packing, column};
use super::rows::Rows;
use crate::automaton::Automaton;
use crate::base::{Index, IndexVec, Map, sort_by_key};
use crate::grammar::{Grammar, RuleId, Symbol, TokenId};

/// A completion that costs more is left out.
const HIGHEST_COST: usize = 128;

/// A token that leaves actions without a value is worth this many others.
const COST_WITHOUT_VALUE: usize = 4;

/// The cheapest text of each rule, with its cost.
struct Cheapest<'a> {
    grammar: &'a Grammar,
    tokens: &'a [TokenInfo<'a>],
    rules: IndexVec<RuleId, Option<(usize, Vec<u32>)>>,
}

impl<'a> Cheapest<'a> {
    fn new(grammar: &'a Grammar, tokens: &'a [TokenInfo<'a>]) -> Self {
        let mut this = Self { grammar, tokens, rules: IndexVec::filled(None, grammar.rules.len()) };
        for (production, _) in grammar.shortest_productions(&|token| this.cost(token)) {
            let production = &grammar.productions[production];
            this.rules[production.rule] = this.of(&production.symbols);
        }
        this
    }

    fn cost(&self, token: TokenId) -> Option<usize> {
        let cost = if self.tokens[token.index()].can_invent { 1 } else { COST_WITHOUT_VALUE };
        (Some(token) != self.grammar.error).then_some(cost)
    }

    /// The cost and the tokens of the cheapest text known for `symbols`.
    fn of(&self, symbols: &[Symbol]) -> Option<(usize, Vec<u32>)> {
        let (mut cost, mut tokens) = (0, Vec::new());
        for &symbol in symbols {
            match symbol {
                Symbol::Token(TokenId::END) => {}
                Symbol::Token(token) => {
                    cost += self.cost(token)?;
                    tokens.push(token.0);
                }
                Symbol::Rule(rule) => {
                    let (more, text) = self.rules[rule].as_ref()?;
                    cost += more;
                    tokens.extend(text);
                }
            }
            if cost > HIGHEST_COST {
                return None;
            }
        }
        Some((cost, tokens))
    }
}

pub fn find<'a>(
    grammar: &Grammar,
    automaton: &Automaton,
    rows: &Rows,
    packing: Packing,
    vocabulary: &Vocabulary<'_>,
    arena: &'a Arena,
) -> Completions<'a> {
    let cheapest = Cheapest::new(grammar, vocabulary.tokens);
    let (mut all, mut pool) = (Vec::new(), Vec::new());
    let mut places: Map<Vec<u32>, u32> = Map::default();
    for (id, row) in rows.all.entries() {
        let mut ways = Vec::new();
        for &item in row.states.iter().flat_map(|&state| &automaton.states[state].kernel) {
            let (production, slots) = (automaton.items[item].production, automaton.items[item].dot);
            let mut rule = column(grammar.tokens.len(), grammar.productions[production].rule);
            if grammar.is_start(production) {
                rule = Completion::ACCEPT;
            }
            let text = cheapest.of(automaton.items.rest(grammar, item));
            ways.extend(text.map(|text| (slots, rule, text)));
        }
        // Of the ways that leave the same stack, only the cheapest is kept.
        sort_by_key(&mut ways, |(slots, rule, (cost, _))| (*slots, *rule, *cost));
        ways.dedup_by_key(|(slots, rule, _)| (*slots, *rule));
        for (slots, rule, (_, tokens)) in ways {
            let length = tokens.len() as u32;
            let start = *places.entry(tokens).or_insert_with_key(|tokens| {
                pool.extend(tokens);
                pool.len() as u32 - length
            });
            all.push(Completion {
                state: packing.state(id),
                slots,
                rule,
                tokens: (start, start + length),
            });
        }
    }
    Completions { all: arena.alloc_slice_copy(&all), tokens: arena.alloc_slice_copy(&pool) }
}
