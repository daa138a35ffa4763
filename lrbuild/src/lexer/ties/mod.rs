//! Ties: texts that two patterns of one rank both match.
//!
//! A tie is an error, with three exceptions. It does no harm if both patterns yield the same and do
//! nothing else, or if their `#[after]` conditions never hold together. And it is settled if one of
//! two tokens is `#[soft]`, and the parser never takes both in one place: the lexer tries the soft
//! one first, so it always gives the one that fits.

mod advice;
mod find;
mod report;
#[cfg(test)]
mod tests;

pub use report::errors;
