//! Lossless syntax trees, and the events that they are built from.

mod build;
mod builder;
mod damage;
mod drive;
mod events;
mod fields;
mod gaps;
mod leaves;
mod node;
mod rebuild;
mod run;
mod storage;
mod views;
mod walk;
mod whole;
mod writer;

pub use build::{tree, tree_of_tokens, tree_tokens, tree_tokens_with, tree_with};
pub use builder::TreeBuilder;
pub use drive::{drive, drive_tokens, drive_tokens_with, drive_with};
pub use fields::{children_with_fields, form, label};
pub use node::{Node, NodeId};
pub use views::{innermost, passed_by, written};
pub use walk::{Preorder, WalkEvent};
pub use whole::{OwnedTree, Tree};
