//! Patterns → a minimal DFA over bytes.
//!
//! `build` runs the steps. `regex` reads each pattern, `nfa` and `dfa` make an automaton of them
//! without the `keywords`, and `minimise` makes it minimal. All that works on classes of characters
//! (`alphabet`), where a Unicode class is one edge. Only the finished automaton is spelled out in
//! bytes, by `utf8`.
//!
//! `line_ends` makes the patterns fit `#![indentation]`.
//!
//! Between `dfa` and `minimise`, `ties` finds the texts on which `ranking` cannot choose, and `lints`
//! finds what cannot work. Both check what they say on a `trial`: a model of the lexer and the parser
//! together, which is made only when there is something to report. `split_strings` knows a cause
//! that both meet.

mod alphabet;
mod build;
mod dfa;
mod examples;
mod keywords;
mod line_ends;
mod lints;
mod minimise;
mod model;
mod nfa;
#[cfg(feature = "cli")]
mod overlaps;
mod ranking;
pub mod regex;
mod split_strings;
#[cfg(test)]
mod tests;
mod ties;
mod trial;
mod utf8;

#[cfg(feature = "cli")]
pub use build::NEVER_MATCHES;
pub use build::{build_for, check_patterns};
pub use model::{LexStateId, Lexer, Mode};
#[cfg(feature = "cli")]
pub use overlaps::overlaps;
