//! Parsers of whole programming languages. Each folder has a grammar with `#![ast]`, and a module
//! that implements [`Language`] with it.

mod error;
mod language;

pub mod c;
pub mod go;
pub mod java;
pub mod lua;
pub mod python;

pub use error::SyntaxError;
pub use language::{Language, MAX_DEPTH, with_large_stack};
