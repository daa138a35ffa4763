//! Runs a grammar's actions and hooks.
//!
//! A generated module has a stack for each type of value, and a function for each reduction that
//! pops and pushes on those. A token pushes nothing: its text and all spans come from the engine's
//! stack of states. Three sinks call those functions: a fast one for a text, a fast one for another
//! lexer's tokens, and one that can go on after errors.

mod direct;
mod generated;
mod lists;
mod of_tokens;
pub mod source;
mod stacks;
mod tolerant;

pub(crate) use direct::DirectActions;
pub use generated::{Rhs, Values, WithContext};
pub use lists::Lists;
pub(crate) use of_tokens::TokenActions;
pub use stacks::{make_room, pop, pushed, put, unspanned};
pub(crate) use tolerant::{Content, Supply, TolerantActions};
