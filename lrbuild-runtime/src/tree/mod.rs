//! Lossless syntax trees, and the events that they are built from.

mod build;
mod builder;
mod drive;
mod events;
mod node;
mod of_tokens;
mod storage;

pub use build::{tree, tree_of_tokens, tree_tokens, tree_tokens_with, tree_with};
pub use builder::TreeBuilder;
pub use drive::{drive, drive_with};
pub use node::{Node, Tree};
pub use of_tokens::{drive_tokens, drive_tokens_with};
