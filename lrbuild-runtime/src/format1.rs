//! The names by which modules of format 1 know what has since been renamed.
//!
//! People commit generated modules, so nothing here may ever be taken away. `tests/released` keeps
//! such modules, and runs them.

pub use crate::format::{
    Completion as Ending, Completions as Endings, LexerTable as LexerTables, NamedRule as Title,
    ParseTable as Tables, TokenInfo as Word,
};
