//! What can stand at one place of a text.
//!
//! `site` finds the word that is being typed, `prefix` takes the parser up to its start, and
//! `offer` asks the tables what can come next.

mod offer;
mod prefix;
mod rules;
mod site;

pub use offer::{Suggestions, complete, literal};
