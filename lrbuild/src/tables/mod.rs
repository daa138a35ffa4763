//! The automaton and the lexer → the runtime's tables.
//!
//! The runtime's own types are the only description of a table. They borrow their arrays, so this
//! stage puts those in an arena. `lrbuild parse` then runs on the result as it is, and `emit` prints
//! the same values as constants.

mod build;
mod chains;
mod completions;
mod fields;
mod keywords;
mod kinds;
mod layout;
mod lexer;
mod lexing;
mod lookaheads;
pub mod mistakes;
mod nesting;
mod phrases;
mod rows;
mod starts;
#[cfg(test)]
mod tests;
mod vocabulary;

pub use bumpalo::Bump as Arena;

pub use build::Tables;
pub use kinds::Meaning;
#[cfg(feature = "cli")]
pub use layout::textbook;
