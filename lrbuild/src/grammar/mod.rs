//! A context-free grammar as numbered symbols and productions: the vocabulary of every stage.
//!
//! A *token* is a terminal, a *rule* a nonterminal, and a *production* one right-hand side.

pub mod faults;
mod lengths;
mod model;
mod sets;

pub use model::{
    Associativity, Grammar, Precedence, Production, ProductionId, Rule, RuleId, Symbol, Token,
    TokenId, TokenSet,
};
pub use sets::Sets;
