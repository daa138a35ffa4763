//! Tables and semantics → the text of a Rust module.
//!
//! `module.rs` lists the module's parts in order, and each part has a file that writes it into a
//! `Code` buffer, once and already laid out. The user's own Rust is copied in by `origin.rs`.
//!
//! The module is included where the user likes, beside the grammar's own `use` items, which may
//! shadow any name. So it reaches the runtime and the prelude through `__rt`, its private names
//! start with `__`, and code that holds none of the user's Rust lies in inner modules.

mod actions;
mod ast;
mod clashes;
mod code;
mod context;
mod data;
mod docs;
mod entry;
mod external;
mod function;
mod generics;
mod hooks;
mod imports;
mod input;
pub mod kinds;
mod language;
mod lent;
mod lexer;
mod lints;
mod literal;
mod module;
mod names;
mod no_values;
mod nodes;
mod origin;
mod other_lexer;
mod parsers;
mod reductions;
mod scope;
mod stacks;
mod tree_methods;
mod used;
mod value_methods;
mod values;

pub use clashes::check;
pub use input::{Input, RUNTIME};
pub use module::module;
