//! Generated parsers at work. A module for each subject.
#![deny(warnings)]

mod after;
mod agreement;
mod ast;
mod caught;
mod classify;
mod compact;
mod complete;
mod conditions;
mod decisions;
mod earley;
mod ebnf;
mod errors;
mod external;
mod fields;
mod forks;
#[path = "../../generator/mod.rs"]
mod generator;
mod generic;
mod grmtools;
mod hooks;
mod json;
mod kept;
mod lalrpop;
mod layout;
mod lexer_reference;
mod moving;
mod positions;
mod random;
mod recovery;
mod rust;
mod scanned;
mod tiers;
mod trees;
mod views;
mod written;
