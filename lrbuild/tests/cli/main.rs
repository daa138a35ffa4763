//! The `lrbuild` command, run as a user runs it. A module for each subject.

mod check;
mod conflicts;
mod dialects;
mod ebnf;
mod fmt;
mod forks;
mod lalrpop;
mod lexers;
mod lexing;
mod limits;
mod lr;
mod lsp;
mod notations;
mod parse;
mod quoting;
mod released;
mod saved;
mod support;
mod test;
mod workbench;
