//! An LR parser generator for `build.rs`.
//!
//! Add this crate as a build-dependency and `lrbuild-runtime` as a dependency, write a grammar in
//! `src/NAME.lr`, and call [`build()`] from `build.rs`. `lrbuild_runtime::include_parser!(NAME)` is
//! then a module with a parser for each `pub` rule. The repository's `docs` folder is the manual.

mod automaton;
mod base;
mod build;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod diagnostic;
mod emit;
mod explain;
#[cfg(feature = "cli")]
mod format;
#[cfg(all(fuzzing, feature = "cli"))]
pub mod fuzzing;
mod grammar;
#[cfg(feature = "cli")]
mod import;
mod lexer;
mod lower;
#[cfg(feature = "cli")]
mod lsp;
#[cfg(feature = "cli")]
mod notations;
mod pipeline;
mod settings;
mod source;
mod syntax;
mod tables;
#[cfg(test)]
mod testing;
#[cfg(feature = "cli")]
mod workbench;

pub use build::{Config, Error, Result, build};
pub use settings::Algorithm;
