//! The lexer as code, which is faster than its tables on common tokens.
//!
//! `unfold` turns the DFA of a mode into a `plan`, and `write` turns that into Rust.

mod bytes;
mod edges;
mod plan;
mod unfold;
mod write;

pub use write::{dispatch, modes};
