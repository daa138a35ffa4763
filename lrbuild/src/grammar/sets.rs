//! Nullable, FIRST and FOLLOW.
//!
//! Each set is what a rule has directly, plus the sets of the rules that it reaches in a graph:
//! those that it starts with for FIRST, and those that it ends for FOLLOW. `Graph::close` does that
//! in one pass, where a textbook repeats until nothing changes.

use super::model::{Grammar, RuleId, Symbol, TokenSet};
use crate::base::graph::Graph;
use crate::base::{BitMatrix, Index, IndexVec};

pub struct Sets {
    pub nullable: IndexVec<RuleId, bool>,
    pub first: IndexVec<RuleId, TokenSet>,
}

impl Sets {
    pub fn new(grammar: &Grammar) -> Self {
        let nullable = grammar.nullable();
        let rules = grammar.rules.len();
        let mut first = BitMatrix::new(rules, grammar.tokens.len());
        let mut starts_with = Vec::new();
        for production in grammar.productions.iter() {
            for &symbol in &production.symbols {
                match symbol {
                    Symbol::Token(token) => first.insert(production.rule.index(), token),
                    Symbol::Rule(rule) => starts_with.push((production.rule.0, rule.0)),
                }
                if !matches!(symbol, Symbol::Rule(rule) if nullable[rule]) {
                    break;
                }
            }
        }
        Graph::new(rules, &starts_with).close(&mut first);
        Self { nullable, first: (0..rules).map(|rule| first.row(rule)).collect() }
    }

    /// Adds FIRST of `symbols` to `set`, and returns whether they can be empty.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut TokenSet) -> bool {
        symbols.iter().all(|&symbol| match symbol {
            Symbol::Token(token) => {
                set.insert(token);
                false
            }
            Symbol::Rule(rule) => {
                set.union(&self.first[rule]);
                self.nullable[rule]
            }
        })
    }

    pub fn follow(&self, grammar: &Grammar) -> IndexVec<RuleId, TokenSet> {
        let rules = grammar.rules.len();
        let mut direct: IndexVec<RuleId, _> = IndexVec::filled(grammar.no_tokens(), rules);
        let mut ends = Vec::new();
        for production in grammar.productions.iter() {
            for (at, &symbol) in production.symbols.iter().enumerate() {
                if let Symbol::Rule(rule) = symbol
                    && self.add_first(&production.symbols[at + 1..], &mut direct[rule])
                {
                    ends.push((rule.0, production.rule.0));
                }
            }
        }
        let mut follow = BitMatrix::new(rules, grammar.tokens.len());
        direct.iter().enumerate().for_each(|(rule, set)| follow.set_row(rule, set));
        Graph::new(rules, &ends).close(&mut follow);
        (0..rules).map(|rule| follow.row(rule)).collect()
    }
}
