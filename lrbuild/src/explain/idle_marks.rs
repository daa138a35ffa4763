//! `#[fork]` and `#[priority]` without which the parser would be the same.

use super::search::budget::Budget;
use super::search::index::SearchIndex;
use super::search::lookahead_proof::is_decided_by_lookahead;
use super::search::product_search::Choice;
use super::subject::Subject;
use crate::base::{Collect, Set, sorted};
use crate::diagnostic::{Diagnostic, Diagnostics, Fix, Loss, TextEdit};
use crate::grammar::ProductionId;
use crate::source::Loc;

/// The steps for the proof that no fork is ambiguous.
const PROOF_STEPS: usize = 20_000;

pub fn warn(subject: &Subject<'_>, diagnostics: &mut Diagnostics) {
    for loc in idle_forks(subject) {
        let warning = Diagnostic::advisory("this `#[fork]` is not needed");
        let warning = warning.at(loc, "one token of lookahead decides all that it marks");
        diagnostics.push(warning.fix(removal(subject, loc)));
    }
    for loc in idle_priorities(subject) {
        let warning = Diagnostic::advisory("this `#[priority]` is not needed");
        let warning = warning.at(loc, "no other reading ever fits the same text");
        diagnostics.push(warning.fix(removal(subject, loc)));
    }
}

/// Removes the attribute at `loc`, with its line if nothing else stands there.
fn removal(subject: &Subject<'_>, mut loc: Loc) -> Fix {
    let lines = subject.sources.whole_lines(loc);
    let after = &subject.sources.files[loc.file].text[loc.end as usize..];
    let stands_alone = subject.sources.text(lines).trim() == subject.sources.text(loc);
    match after.find('\n') {
        Some(rest) if stands_alone => {
            (loc.start, loc.end) = (lines.start, loc.end + rest as u32 + 1)
        }
        _ => loc.end += (after.len() - after.trim_start_matches(' ').len()) as u32,
    }
    Fix::new("remove it", [TextEdit::replace(loc, "")]).with_loss(Loss::Nothing)
}

/// The places of the marks that have a stake in no fork.
fn idle_forks(subject: &Subject<'_>) -> Vec<Loc> {
    let Subject { document, lowered, automaton, .. } = subject;
    let all = sorted(lowered.productions.iter().flat_map(|it| it.marks.forks.iter().copied()));
    if automaton.forks.is_empty() {
        return all;
    }
    if all.len() == 1 {
        return Vec::new();
    }
    let Some(stakeholders) = automaton.stakeholders(&lowered.grammar) else { return Vec::new() };
    let encloses =
        lowered.grammar.reaching(&|rule| stakeholders.enclosed.contains(&rule), &|it| !it.is_fork);
    let mut needed: Set<Loc> = Set::from_iter(document.options.fork);
    for (id, production) in lowered.grammar.productions.entries() {
        if stakeholders.marked.contains(&id) || production.rules().any(|rule| encloses[rule]) {
            needed.extend(&lowered.productions[id].marks.forks);
        }
    }
    all.into_iter().filter(|loc| !needed.contains(loc)).collect_vec()
}

/// The places of the priorities that settle no conflict, if no fork can be ambiguous either.
fn idle_priorities(subject: &Subject<'_>) -> Vec<Loc> {
    let Subject { lowered, automaton, .. } = subject;
    let place = |id: ProductionId| lowered.productions[id].marks.priority.map(|(_, loc)| loc);
    let mut idle = sorted(lowered.productions.ids().filter_map(place));
    if idle.is_empty() {
        return idle;
    }
    let outranked = automaton.states.iter().flat_map(|state| &state.outranked);
    let tied = automaton.conflicts.iter().flat_map(|conflict| conflict.reductions.iter().copied());
    let contested = outranked.flat_map(|it| [it.winner, it.loser]).chain(tied);
    let needed: Set<Loc> = contested.filter_map(place).collect();
    idle.retain(|loc| !needed.contains(loc));
    if idle.is_empty() || no_fork_is_ambiguous(subject) { idle } else { Vec::new() }
}

/// Whether it can be proved that some more lookahead decides every fork.
fn no_fork_is_ambiguous(subject: &Subject<'_>) -> bool {
    let Subject { lowered, automaton, .. } = subject;
    if automaton.forks.is_empty() {
        return true;
    }
    let (index, budget) =
        (SearchIndex::new(&lowered.grammar, automaton), &mut Budget::new(PROOF_STEPS));
    automaton.forks.iter().all(|fork| {
        let (state, token, actions) = (fork.state, Some(fork.token), fork.actions(automaton));
        actions.iter().enumerate().all(|(position, &first)| {
            actions[position + 1..].iter().all(|&second| {
                let choice = Choice { state, token, actions: [first, second] };
                is_decided_by_lookahead(&index, &choice, budget)
            })
        })
    })
}
