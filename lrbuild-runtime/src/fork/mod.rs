//! Settles a fork by reading on.
//!
//! Where the table has a fork cell, a recogniser follows all its actions at once, until one stack
//! is left. It runs no action, and only records how that stack came about. The engine then reads
//! the same tokens again and makes the recorded choices. So actions run once and in order, and no
//! value is ever on two stacks.
//!
//! The recogniser goes on until one *stack* is left, and not just until the first choice is
//! settled. Otherwise each of many nested brackets would read up to its own end.

mod ambiguity;
mod branches;
mod graph;
mod lazy;
mod level;
mod lexing;
mod readings;
mod scout;

pub use ambiguity::{Ambiguity, Piece};
pub use branches::{Branches, Progress, Replay};
pub use graph::{Graph, Ground, Mark, VertexId};
pub use lazy::LazyBranches;
pub use level::{Advance, Leaf, OutOfSteps};
pub use scout::scout;
