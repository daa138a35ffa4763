//! What can stand at one place of a text.
//!
//! `site` finds the word that is being typed, `reading` takes the parser up to its start, and
//! `offer` asks the tables what can come next.

mod offer;
mod reading;
mod rules;
mod site;

pub use offer::{Suggestions, complete, literal};
