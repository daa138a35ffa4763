//! Diagnostics: `stages` finds them on other threads, and `board` keeps those that are current.

mod board;
mod finding;
mod stages;

pub use board::Board;
pub use finding::{Finding, Placer};
pub use stages::{Report, Stages};
