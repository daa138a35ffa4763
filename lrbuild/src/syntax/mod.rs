//! The text of a `.lr` grammar → the surface tree, with a place for everything in it.

pub mod encoding;
pub mod files;
pub mod load;
pub mod lr;
pub mod rust;
pub mod tree;
