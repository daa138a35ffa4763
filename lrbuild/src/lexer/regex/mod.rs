//! The text of one pattern → the syntax tree that `regex-syntax` calls HIR.

mod case;
mod delimited;
mod fragments;
mod habits;
mod read;

pub use case::{Case, folds_beyond_ascii, has_other_case};
pub use delimited::delimited;
pub use read::Reader;
