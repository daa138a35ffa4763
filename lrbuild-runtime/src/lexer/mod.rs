//! Turns text into tokens.
//!
//! A generated lexer as code goes first. It leaves what is rare to the same DFA as a table: backing
//! up, much of Unicode, changes of mode, soft tokens, scanners and errors. Above both lie the rules
//! that depend on earlier tokens, `#[after]` and `#![indentation]`.

mod dead_ends;
pub mod fault;
mod gate;
mod layout;
mod longest_match;
mod tokens;
mod width;

pub use tokens::{Context, Lexer};
