//! Which of several patterns that match one text the lexer takes.

use std::cmp::Reverse;

use crate::base::{IndexVec, Set};
use crate::lower::lexicon::{Pattern, PatternId};

pub type Patterns = IndexVec<PatternId, Pattern>;

/// Of two matches of one length, the lower rank wins: one with `#[after]`, then the higher priority,
/// and then a literal. The line end of `#![indentation]` loses to all. Two patterns of one rank *tie*.
pub fn rank(pattern: &Pattern) -> impl Ord + use<> {
    let group = (pattern.is_line_end, !pattern.is_conditional);
    (group, Reverse(pattern.priority), pattern.literal().is_none())
}

/// The order in which the lexer tries patterns. In a tie a soft one comes first, since it gives way
/// to the other wherever the parser cannot take it.
pub fn preference(pattern: &Pattern) -> impl Ord + use<> {
    (rank(pattern), !pattern.soft)
}

/// Those of `accepts` that can win: all up to the first that cannot refuse. Here and below,
/// `accepts` are the patterns that match one text, in the order of `preference`.
pub fn candidates<'a>(patterns: &Patterns, accepts: &'a [PatternId]) -> &'a [PatternId] {
    match accepts.iter().position(|&id| !patterns[id].can_refuse()) {
        Some(last) => &accepts[..=last],
        None => accepts,
    }
}

/// The `candidates`, and the patterns that tie with the last of them.
pub fn candidates_and_ties<'a>(patterns: &Patterns, accepts: &'a [PatternId]) -> &'a [PatternId] {
    let Some(&last) = candidates(patterns, accepts).last() else { return accepts };
    &accepts[..accepts.partition_point(|&id| rank(&patterns[id]) <= rank(&patterns[last]))]
}

/// The patterns that win or tie on some text, given the `accepts` of each state.
pub fn winners(patterns: &Patterns, states: &[Vec<PatternId>]) -> Set<PatternId> {
    states.iter().flat_map(|accepts| candidates_and_ties(patterns, accepts)).copied().collect()
}
