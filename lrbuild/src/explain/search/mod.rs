//! Searches on an automaton that has conflicts. None of them knows how a report is worded.
//!
//! | File | Question |
//! |---|---|
//! | `product_search` | Does one input have two parses? Which input takes a given action? |
//! | `lookahead_proof` | Does the input always tell two actions apart, sooner or later? |
//! | `replay` | What becomes of one sentence if the parser takes the other action? |
//! | `sentence` | Which whole sentence has a given partial parse? |
//! | `lost_input` | Which input does a parser accept before a fix, and refuse after it? |
//!
//! Most of these questions are undecidable, so every search has a `Budget` of steps.

pub mod budget;
pub mod index;
pub mod lookahead_proof;
pub mod lost_input;
pub mod parse;
pub mod product_search;
mod queue;
pub mod recogniser;
pub mod replay;
mod sentence;
