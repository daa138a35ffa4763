//! A slow model of the lexer and the parser together, on which advice is tried before it is given.
//!
//! `parser` knows the LR automaton, and finds short sentences with a given token in them. `text`
//! spells those out, and reads them as the runtime would under some attributes of the patterns.

mod parser;
mod text;

pub use parser::Parser;
pub use text::{Example, Trial};
