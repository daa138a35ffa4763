//! For `#![ast]`: the inner module `ast`, with a type for each associated type of `Hooks`.

mod boxes;
mod builder;
mod check;
mod flags;
mod layout;
mod module;
mod node;
mod types;
mod visitor;

pub use check::check;
pub use module::{mention, write};
