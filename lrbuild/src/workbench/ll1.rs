//! The LL(1) table, kept as the tokens that predict each production.

use super::{in_order, own_rules};
use crate::automaton::contested;
use crate::base::IndexVec;
use crate::base::graph::Graph;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, RuleId, Sets, Symbol, TokenId, TokenSet};
use crate::lower::Lowered;

pub struct Predictions<'g> {
    grammar: &'g Grammar,
    pub tokens: IndexVec<ProductionId, TokenSet>,
}

impl<'g> Predictions<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let sets = Sets::new(grammar);
        let follow = sets.follow(grammar);
        let tokens = grammar.productions.iter().map(|production| {
            let mut tokens = grammar.no_tokens();
            if sets.add_first(&production.symbols, &mut tokens) {
                tokens.union(&follow[production.rule]);
            }
            tokens
        });
        Self { grammar, tokens: tokens.collect() }
    }

    pub fn cell(&self, rule: RuleId, token: TokenId) -> impl Iterator<Item = ProductionId> {
        let productions = self.grammar.rules[rule].productions.iter().copied();
        productions.filter(move |&production| self.tokens[production].contains(token))
    }

    /// The cells that hold more than one production.
    pub fn conflicts(&self) -> Vec<(RuleId, TokenId)> {
        let mut conflicts = Vec::new();
        for rule in own_rules(self.grammar) {
            let sets = self.grammar.rules[rule].productions.iter().map(|&p| &self.tokens[p]);
            let shared = contested(&self.grammar.no_tokens(), sets);
            conflicts.extend(in_order(&shared).map(|token| (rule, token)));
        }
        conflicts
    }

    /// Why the grammar is not LL(1), if it is not.
    pub fn obstacle(&self, lowered: &Lowered) -> Option<Diagnostic> {
        let grammar = self.grammar;
        let &(rule, token) = self.conflicts().first()?;
        let recursive = left_recursive(grammar);
        let is_written = |rule: &&RuleId| lowered.rules[**rule].written.is_some();
        if let Some(&rule) = recursive.iter().find(is_written).or(recursive.first()) {
            let why = if is_written(&&rule) { "" } else { ", as every list is once written out" };
            let message = format!("`{}` is left-recursive{why}", grammar.rules[rule].name);
            return Some(Diagnostic::error(message).at(lowered.rules[rule].loc, ""));
        }
        let rivals: Vec<ProductionId> = self.cell(rule, token).take(2).collect();
        let error = Diagnostic::error(format!(
            "{} predicts both `{}` and `{}`",
            grammar.tokens[token].name,
            grammar.show(rivals[0], None),
            grammar.show(rivals[1], None),
        ));
        let loc = |at: usize| lowered.productions[rivals[at]].loc;
        Some(error.at(loc(0), "").at(loc(1), ""))
    }
}

/// An edge from each rule to those that can stand first in it, and whether that takes passing
/// over an empty rule.
pub fn left_corners(grammar: &Grammar) -> Vec<((u32, u32), bool)> {
    let nullable = grammar.nullable();
    let mut edges = Vec::new();
    for production in grammar.productions.iter() {
        for (at, &symbol) in production.symbols.iter().enumerate() {
            let Symbol::Rule(rule) = symbol else { break };
            edges.push(((production.rule.0, rule.0), at > 0));
            if !nullable[rule] {
                break;
            }
        }
    }
    edges
}

/// The groups of rules that can start with each other, each sorted.
pub fn left_recursive_groups(grammar: &Grammar) -> Vec<Vec<RuleId>> {
    let edges: Vec<_> = left_corners(grammar).into_iter().map(|(edge, _)| edge).collect();
    let sorted = |mut members: Vec<u32>| {
        members.sort_unstable();
        members.into_iter().map(RuleId).collect()
    };
    Graph::new(grammar.rules.len(), &edges).cycles().into_iter().map(sorted).collect()
}

pub fn left_recursive(grammar: &Grammar) -> Vec<RuleId> {
    let mut rules = left_recursive_groups(grammar).concat();
    rules.sort_unstable();
    rules
}
