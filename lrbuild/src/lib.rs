//! An LR parser generator for `build.rs`.
// The examples of the front page and of the manual need a build script, so they cannot be doc tests.
// `tests/tests/cargo/docs.rs` builds and runs them.
#![cfg_attr(all(doc, not(doctest)), doc = include_str!("manual/front.md"))]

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
#[cfg(all(lrbuild_fuzz, feature = "cli"))]
pub mod fuzzing;
mod grammar;
#[cfg(feature = "cli")]
mod import;
mod lexer;
mod lower;
#[cfg(feature = "cli")]
mod lsp;
#[cfg(all(doc, not(doctest)))]
pub mod manual;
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
