//! Finds the ties in a DFA.

use crate::base::{Pair, Set, sort_ids};
use crate::grammar::TokenId;
use crate::lexer::dfa::Dfa;
use crate::lexer::model::LexStateId;
use crate::lexer::ranking::{Patterns, candidates_and_ties, rank};
use crate::lower::lexicon::PatternId;

/// The search stops at this many ties, since each pair of patterns can be one.
pub const MOST_TIES: usize = 1000;

pub struct Tie<'a> {
    /// The two patterns, in the order of their declarations.
    pub patterns: [PatternId; 2],
    /// A shortest text on which they tie.
    pub text: &'a str,
}

impl Tie<'_> {
    /// The two tokens, unless one of the patterns is a skip.
    pub fn tokens(&self, patterns: &Patterns) -> Option<[TokenId; 2]> {
        let [first, second] = self.patterns.map_both(|id| patterns[id].token());
        Some([first?, second?])
    }
}

/// The ties that are not harmless. The `examples` lead to each accepting state, the shortest first.
pub fn find<'a>(
    patterns: &Patterns,
    dfa: &Dfa<'_>,
    examples: &'a [(LexStateId, String)],
) -> Vec<Tie<'a>> {
    let (mut ties, mut seen_pairs, mut seen_accepts) = (Vec::new(), Set::default(), Set::default());
    for (state, text) in examples {
        let accepts = candidates_and_ties(patterns, &dfa.accepts[*state]);
        if accepts.len() < 2 || !seen_accepts.insert(accepts) {
            continue;
        }
        for equals in accepts.chunk_by(|&a, &b| rank(&patterns[a]) == rank(&patterns[b])) {
            // One plain pattern stands for all that yield the same.
            let (mut distinct, mut yielded) = (equals.to_vec(), Set::default());
            distinct.reverse();
            distinct.retain(|&id| !patterns[id].is_plain() || yielded.insert(patterns[id].yields));
            sort_ids(&mut distinct);
            for (at, &second) in distinct.iter().enumerate() {
                for &first in &distinct[..at] {
                    if seen_pairs.insert((first, second)) {
                        ties.push(Tie { patterns: [first, second], text });
                    }
                    if ties.len() == MOST_TIES {
                        return ties;
                    }
                }
            }
        }
    }
    ties
}
