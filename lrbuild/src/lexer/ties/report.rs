//! Decides which ties are errors.

use super::advice::advise;
use super::find::{MOST_TIES, Tie, find};
use crate::base::text::quoted;
use crate::base::{Pair, Set};
use crate::diagnostic::Diagnostic;
use crate::lexer::dfa::Dfa;
use crate::lexer::model::LexStateId;
use crate::lexer::split_strings::SplitStrings;
use crate::lexer::trial::Trial;
use crate::lower::lexicon::Lexicon;

/// So many ties get advice that has been tried.
const MOST_ADVISED: usize = 10;

/// The errors for the ties in `dfa`. With no `trial`, those that `#[soft]` might settle are left out.
pub fn errors(
    lexicon: &Lexicon,
    dfa: &Dfa<'_>,
    examples: &[(LexStateId, String)],
    trial: Option<&Trial<'_>>,
) -> Vec<Diagnostic> {
    let patterns = &lexicon.patterns;
    let mut ties = find(patterns, dfa, examples);
    let is_settled = |tie: &Tie<'_>| match tie.tokens(patterns) {
        _ if exclude_each_other(lexicon, tie) => true,
        Some(tokens) if tie.patterns.iter().any(|&id| patterns[id].soft) => {
            trial.is_none_or(|trial| trial.parser.keeps_apart(tokens))
        }
        _ => false,
    };
    let last_found = ties.get(MOST_TIES - 1).map(|tie| tie.patterns[1]);
    ties.retain(|tie| !is_settled(tie));
    // If the search was cut short, it proves nothing that all the ties which it found are settled.
    if let Some(last) = last_found
        && ties.is_empty()
    {
        let error = Diagnostic::error(format!("{MOST_TIES} or more pairs of patterns tie"))
            .at(patterns[last].loc(), "the limit was reached here");
        return vec![error.help("give tokens that match the same texts one name")];
    }
    if ties.is_empty() {
        return Vec::new();
    }
    let strings = trial.map(SplitStrings::find);
    let (mut errors, mut told) = (Vec::new(), Set::default());
    for tie in &ties {
        let [first, second] = tie.patterns.map_both(|id| patterns[id].loc());
        let error = Diagnostic::error(format!("two patterns tie: both match {}", quoted(tie.text)))
            .at(second, "this one")
            .at(first, "and this one");
        // The inside of a string ties with many patterns, and one error is enough for them all.
        if let (Some(trial), Some(strings)) = (trial, &strings)
            && let Some(&inside) = tie.patterns.iter().find(|&&id| strings.has(id))
        {
            if told.insert(inside) {
                errors.push(strings.advise(error, inside, trial));
            }
            continue;
        }
        errors.push(match trial {
            Some(trial) if errors.len() < MOST_ADVISED && trial.dfa().is_some() => {
                advise(error, tie, trial)
            }
            _ => error.help(
                "`#[soft]` settles it if the parser never takes both in one place; \
                 with `#[priority = 1]`, one always wins",
            ),
        });
    }
    errors
}

/// Whether both patterns have `#[after]`, and no token lets both be tried. That is also the answer
/// if the conditions have not been resolved, as in a grammar with other errors.
fn exclude_each_other(lexicon: &Lexicon, tie: &Tie<'_>) -> bool {
    let [first, second] = tie.patterns.map_both(|id| &lexicon.patterns[id]);
    let conditions = lexicon.condition(first).zip(lexicon.condition(second));
    first.is_conditional && conditions.is_none_or(|(first, second)| !first.overlaps(second))
}
