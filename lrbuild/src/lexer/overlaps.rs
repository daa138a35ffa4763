//! Which patterns match the same texts, for a caller that has its own way to rank them.

use regex_syntax::hir::Hir;

use super::dfa::Dfa;
use super::model::TooLarge;
use super::nfa::Nfa;
use crate::base::{Index, IndexVec, sorted};
use crate::lower::lexicon::{Lexicon, ModeId, Pattern, PatternId, TriviaId, Yield};
use crate::source::{FileId, Loc};
use crate::syntax::tree::Text;

/// For each text that some of `patterns` match in one mode, the indices of those, in order. Each
/// pattern comes with the number of its mode. The error is a pattern that needs too many states.
pub fn overlaps(patterns: Vec<(usize, Hir)>, most_states: usize) -> Result<Vec<Vec<usize>>, usize> {
    let modes = patterns.iter().map(|(mode, _)| mode + 1).max().unwrap_or(1);
    let lexicon = Lexicon {
        modes: IndexVec::filled(String::new(), modes),
        patterns: patterns.iter().map(|(mode, _)| plain_pattern(ModeId::new(*mode))).collect(),
        ..Lexicon::default()
    };
    let hirs: IndexVec<PatternId, Hir> = patterns.into_iter().map(|(_, hir)| hir).collect();
    let culprit = |TooLarge(pattern)| pattern.index();
    let nfa = Nfa::new(&hirs, most_states).map_err(culprit)?;
    let dfa = Dfa::new(&nfa, &lexicon, most_states, &|_| true).map_err(culprit)?;
    let accepting = dfa.accepts.iter().filter(|accepts| !accepts.is_empty());
    Ok(sorted(accepting.map(|accepts| sorted(accepts.iter().map(|id| id.index())))))
}

/// A pattern of which only the mode matters.
fn plain_pattern(mode: ModeId) -> Pattern {
    let regex = Text { text: String::new(), loc: Loc::new(FileId::ROOT, 0, 0) };
    Pattern::plain(regex, Yield::Trivia(TriviaId::new(0)), mode)
}
