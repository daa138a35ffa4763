//! What can stand at one place of a text.
//!
//! `site` finds the word that is being typed, `prefix` takes the parser up to its start, and
//! `offer` asks the tables what can come next.
//!
//! Few programs complete anything. So what is not generic here is `#[inline]`, and is compiled only
//! for those that do.

mod offer;
mod prefix;
mod rules;
mod site;

pub use offer::{Suggestions, complete, literal};
