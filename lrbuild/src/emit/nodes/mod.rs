//! For `#![nodes]`: the inner module `nodes`, with typed views of the lossless tree.

mod families;
mod module;
mod views;

pub use module::{mention, write};
