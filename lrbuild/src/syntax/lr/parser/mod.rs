//! Text → the lossless tree, by recursive descent, and the faults of its syntax.

mod file;
mod items;
mod parameters;
mod rules;
mod state;

pub use file::parse;
