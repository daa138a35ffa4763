//! The text of a `.lr` grammar → the surface tree, with a place for everything in it.

pub mod load;
mod lr;
pub mod rust;
pub mod tree;
