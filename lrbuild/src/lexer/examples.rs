//! Short, readable texts that lead to each state.

use std::collections::VecDeque;

use super::alphabet::ClassId;
use super::dfa::Dfa;
use super::model::LexStateId;
use super::ranking::rank;
use crate::base::{Collect, IndexVec, Set};
use crate::lower::lexicon::{Lexicon, PatternId};

/// The characters likeliest to be harmless in an action come first: `1` divides, and `0` does not.
const PREFERRED: &str = "xyzabcdefghijklmnopqrstuvwXYZABCDEFGHIJKLMNOPQRSTUVW1234567890_";

/// A state gets several texts, as the first may be a keyword.
const TEXTS_PER_STATE: u8 = 4;

/// Past this length a text is cut short.
const LONGEST: usize = 256;

/// Up to two characters of each class, the most readable first.
fn characters(dfa: &Dfa<'_>) -> Vec<(char, ClassId)> {
    let firsts = dfa.alphabet.runs.iter().filter_map(|run| char::from_u32(run.0));
    let (odd, plain): (Vec<char>, Vec<char>) =
        firsts.partition(|&c| !unicode_ident::is_xid_continue(c));
    let mut taken: IndexVec<ClassId, Vec<char>> =
        IndexVec::filled(Vec::new(), dfa.alphabet.class_count);
    let all = PREFERRED.chars().chain('!'..='~').chain([' ', '\n']).chain(plain).chain(odd);
    let mut characters = Vec::new();
    for c in all {
        let class = dfa.alphabet.class(c);
        if taken[class].len() < 2 && !taken[class].contains(&c) {
            taken[class].push(c);
            characters.push((c, class));
        }
    }
    characters
}

/// Texts that end in accepting states, the shortest first.
pub fn find(dfa: &Dfa<'_>) -> Vec<(LexStateId, String)> {
    let characters = characters(dfa);
    let mut visits: IndexVec<LexStateId, u8> = IndexVec::filled(0, dfa.next.len());
    visits[LexStateId::DEAD] = TEXTS_PER_STATE;
    let mut queue: VecDeque<_> =
        dfa.starts.iter().map(|&start| (start, String::new())).collect_vec().into();
    let mut examples = Vec::new();
    while let Some((state, text)) = queue.pop_front() {
        for &(c, class) in &characters {
            let next = dfa.next[state][class];
            if visits[next] < TEXTS_PER_STATE {
                visits[next] += 1;
                queue.push_back((
                    next,
                    if text.len() < LONGEST { format!("{text}{c}") } else { text.clone() },
                ));
            }
        }
        if !dfa.accepts[state].is_empty() {
            examples.push((state, text));
        }
    }
    examples
}

/// For each pattern, a text that is lexed as it. The `examples` are those that `find` gives.
pub fn samples(
    lexicon: &Lexicon,
    dfa: &Dfa<'_>,
    examples: &[(LexStateId, String)],
) -> IndexVec<PatternId, Option<String>> {
    let mut samples: IndexVec<PatternId, _> =
        lexicon.patterns.iter().map(|p| p.literal().map(str::to_owned)).collect();
    let literals: Set<String> =
        samples.iter().flatten().map(|literal| literal.to_ascii_lowercase()).collect();
    let is_usable =
        |text: &String| text.len() < LONGEST && !literals.contains(&text.to_ascii_lowercase());
    for (state, text) in examples.iter().filter(|example| is_usable(&example.1)) {
        let accepts = &dfa.accepts[*state];
        // A pattern with `#[after]` hides the others only in some places.
        let (conditional, others) =
            accepts.split_at(accepts.partition_point(|&id| lexicon.patterns[id].is_conditional));
        let is_best =
            |&&id: &&PatternId| rank(&lexicon.patterns[id]) == rank(&lexicon.patterns[others[0]]);
        // Where `#[soft]` settles a tie, the text is that of each pattern in it.
        for &id in conditional.iter().chain(others.iter().take_while(is_best)) {
            let pattern = &lexicon.patterns[id];
            // What a scanner adds to a match is not known.
            if pattern.scan.is_none() {
                samples[id].get_or_insert_with(|| text.clone());
            }
            if !pattern.soft && !pattern.is_conditional {
                break;
            }
        }
    }
    samples
}
