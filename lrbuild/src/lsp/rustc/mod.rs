//! rustc's diagnostics, moved from a generated module to its grammar.

mod cargo;
mod messages;
mod module;

pub use cargo::{Checked, check, command};
pub use messages::{Translated, Translator};
