//! Finds the literals that can be left out of the DFA.
//!
//! `while` is also a match of the regex for identifiers, its *host*. The runtime looks each match of
//! the host up in a perfect hash table, so five hundred keywords cost no states.

use regex_syntax::hir::Hir;

use super::dfa::Dfa;
use super::ranking::rank;
use super::regex::{Case, folds_beyond_ascii};
use crate::base::{IndexVec, Pair, sorted};
use crate::lower::lexicon::{Lexicon, Pattern, PatternId, Yield};

/// The runtime's keyword tables have 16-bit slots, and must stay sparse.
const MOST_KEYWORDS: u32 = 1 << 14;

/// The host of each pattern that has one. `regexes` is the DFA without the literals.
pub fn hosts(
    lexicon: &Lexicon,
    hirs: &IndexVec<PatternId, Hir>,
    regexes: &Dfa<'_>,
    case: Case,
) -> IndexVec<PatternId, Option<PatternId>> {
    // The hash table ignores the case of ASCII letters only. So a literal that folds others stays
    // in the DFA, and so does each literal that it might overlap.
    let needs_ascii = case == Case::Unicode && lexicon.patterns.iter().any(folds_beyond_ascii);
    let host_of = |(id, pattern): (PatternId, &Pattern)| {
        if id.0 >= MOST_KEYWORDS || (needs_ascii && !pattern.literal()?.is_ascii()) {
            return None;
        }
        host(pattern, lexicon, hirs, regexes)
    };
    lexicon.patterns.entries().map(host_of).collect()
}

/// The regex that would match `keyword` if that were not there, provided that it can be a host.
fn host(
    keyword: &Pattern,
    lexicon: &Lexicon,
    hirs: &IndexVec<PatternId, Hir>,
    regexes: &Dfa<'_>,
) -> Option<PatternId> {
    // These are the states that the spellings of the keyword lead to.
    let mut states = vec![regexes.starts[keyword.mode]];
    for c in keyword.literal()?.chars() {
        let cases = if keyword.ignore_case {
            [c.to_ascii_lowercase(), c.to_ascii_uppercase()]
        } else {
            [c; 2]
        };
        states =
            sorted(states.iter().flat_map(|&state| cases.map_both(|c| regexes.step(state, c))));
    }
    let id = *regexes.accepts[states[0]].first()?;
    let host = &lexicon.patterns[id];
    let are_tokens = matches!((keyword.yields, host.yields), (Yield::Token(_), Yield::Token(_)));
    // A host of few texts could lose them all to keywords, and only the DFA would show that.
    let is_endless = hirs[id].properties().maximum_len().is_none();
    let is_alone = states.iter().all(|&state| regexes.accepts[state] == [id]);
    let can_host = are_tokens && is_endless && is_alone && host.is_plain();
    // A table has one keyword for a text, and with `#[after]` there may be several.
    if can_host && !keyword.is_conditional && rank(keyword) < rank(host) { Some(id) } else { None }
}
