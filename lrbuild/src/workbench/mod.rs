//! What a parsing course teaches, worked out for the user's grammar. Only the command uses this.

pub mod classify;
pub mod drawing;
pub mod item_sets;
pub mod lexer_graph;
pub mod ll1;
pub mod lookahead;
pub mod methods;
pub mod mistakes;
pub mod operators;
pub mod report;
pub mod sample;
pub mod sheet;
pub mod tables;
pub mod transform;

use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId, TokenSet};

/// All rules but the `S'` of each entry point.
pub fn own_rules(grammar: &Grammar) -> impl Iterator<Item = RuleId> + Clone + use<> {
    (grammar.entries as u32..grammar.rules.len() as u32).map(RuleId)
}

/// All productions but the `S' → S $` of each entry point.
pub fn own_productions(grammar: &Grammar) -> impl Iterator<Item = ProductionId> + Clone + use<> {
    (grammar.entries as u32..grammar.productions.len() as u32).map(ProductionId)
}

/// The members of `set` as textbooks list them: `$` comes last.
pub fn in_order(set: &TokenSet) -> impl Iterator<Item = TokenId> {
    let end = set.contains(TokenId::END).then_some(TokenId::END);
    set.iter().filter(|&token| token != TokenId::END).chain(end)
}

pub fn token_names<'g>(grammar: &'g Grammar, set: &TokenSet) -> Vec<&'g str> {
    in_order(set).map(|token| &*grammar.tokens[token].name).collect()
}

/// The `S` of the production `S' → S $`.
fn entry_rule(grammar: &Grammar, start: ProductionId) -> RuleId {
    let production = &grammar.productions[start];
    rules_in(&production.symbols).next().unwrap_or(production.rule)
}

fn is_rule(symbol: &Symbol) -> bool {
    matches!(symbol, Symbol::Rule(_))
}

fn rules_in(symbols: &[Symbol]) -> impl DoubleEndedIterator<Item = RuleId> {
    symbols.iter().filter_map(|&symbol| match symbol {
        Symbol::Rule(rule) => Some(rule),
        Symbol::Token(_) => None,
    })
}
