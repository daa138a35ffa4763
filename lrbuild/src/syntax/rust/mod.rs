//! Rust's own syntax, as far as a grammar holds it: its lexemes, and pieces of code that `syn` checks.

mod brackets;
mod check;
mod imports;
mod lexeme;
mod marks;
mod scanner;
mod words;

pub use brackets::{DEEPEST, pair};
pub use check::{CodeKind, check};
pub use imports::{Import, imports};
pub use lexeme::{Fault, FaultKind, Lexeme, LexemeKind};
pub use marks::{Marked, marks};
pub use scanner::{LongStrings, scan, split};
#[cfg(feature = "cli")]
pub use words::is_keyword;
pub use words::{escaped, is_identifier, is_reserved};
