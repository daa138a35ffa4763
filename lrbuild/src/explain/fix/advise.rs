//! Tries the candidate fixes of all cases, and ranks those that work.

use super::candidates::{Candidate, Remedy, candidates};
use super::change::Change;
use super::cost::{Cost, LossSearch};
use super::offer::{Offer, Tried, TriedFork};
use super::regrouping;
use super::trial::{Edited, Trials};
use super::{action_order, forking};
use crate::automaton::{Action, Conflict};
use crate::base::{Collect, Set, sort_by_key};
use crate::diagnostic::Cause;
use crate::explain::causes::Case;
use crate::explain::groups::{Shape, Signature, signature};
use crate::explain::search::index::SearchIndex;
use crate::explain::subject::Subject;

/// What came of trying to fix one case.
#[derive(Default)]
pub struct Advice {
    /// Those that keep the language come first, and those that are known to lose input last.
    pub offers: Vec<Offer>,
    /// The offer of `#[fork]`, which is not among `offers`.
    pub fork: Option<Offer>,
    /// Whether a fork would leave the example ambiguous, whatever the priorities.
    pub is_beyond_priority: bool,
    /// Whether the budget ran out with candidates still untried.
    pub is_cut_short: bool,
    /// Whether inlining works, so that inlining more would be no better.
    has_inlining: bool,
    /// Whether inlining works at no known cost, so that nothing else would be better.
    is_final: bool,
}

/// The advice for each of `cases`.
pub fn advise(subject: &Subject<'_>, index: &SearchIndex<'_>, cases: &[Case<'_>]) -> Vec<Advice> {
    let lists: Vec<Vec<Candidate>> =
        cases.iter().map(|case| candidates(subject, case)).collect_vec();
    let mut untried: usize = lists.iter().map(Vec::len).sum();
    let mut trials = Trials::new(subject, untried);
    let mut search = LossSearch::new(index);
    let mut all: Vec<Advice> = cases.iter().map(|_| Advice::default()).collect_vec();
    // Many cases may ask for the stronger algorithm, which is built once.
    let mut with_ielr = None;
    // Every case has its first candidate tried before any has its second.
    for round in 0..lists.iter().map(Vec::len).max().unwrap_or(0) {
        for ((case, list), advice) in cases.iter().zip(&lists).zip(&mut all) {
            let Some(candidate) = list.get(round) else { continue };
            search.plan(untried);
            untried -= 1;
            let inlines = !candidate.change.inline.is_empty();
            if advice.is_final || (inlines && advice.has_inlining) {
                continue;
            }
            let own;
            let edited = if candidate.remedy == Remedy::StrongerAlgorithm {
                &*with_ielr.get_or_insert_with(|| trials.run(&candidate.change))
            } else if trials.can_afford(&candidate.change) {
                own = trials.run(&candidate.change);
                &own
            } else {
                advice.is_cut_short = true;
                continue;
            };
            let Some(edited) = edited else { continue };
            let ours = signatures(subject, case);
            if !edited.conflicts.is_disjoint(&ours) {
                continue;
            }
            let others = trials.conflicts.len() - ours.len() - edited.conflicts.len();
            let keeps_language = !edited.uses_precedence
                || others == 0
                    && regrouping::keeps_language(subject, index, case, candidate, edited);
            let cost = if keeps_language {
                Cost::Nothing
            } else {
                find_cost(subject, &mut search, case, candidate, edited)
            };
            let reordering = action_order::find(subject, &candidate.change.inline);
            if inlines && !matches!(cost, Cost::Loses(_)) {
                advice.has_inlining = true;
                advice.is_final = reordering.is_none();
            }
            let grammar = &edited.lowered.grammar;
            let tried = Tried { case, candidate, grammar, others, cost, reordering };
            advice.offers.push(tried.offer(subject));
        }
    }
    for advice in &mut all {
        sort_by_key(&mut advice.offers, Offer::rank);
    }
    offer_forks(subject, &mut trials, cases, &mut all);
    all
}

/// Tries the marks of each case. Once the budget is spent, one trial serves all that are left.
fn offer_forks(
    subject: &Subject<'_>,
    trials: &mut Trials<'_>,
    cases: &[Case<'_>],
    all: &mut [Advice],
) {
    let change = |(case, advice): (&Case<'_>, &Advice)| {
        // These two ambiguities are what precedence is for, and it costs nothing at run time.
        let is_classic = matches!(case.group.shape, Shape::Operators(_) | Shape::Dangling)
            && case.evidence.cause == Cause::Ambiguous;
        if is_classic && !advice.offers.is_empty() { None } else { forking::change(subject, case) }
    };
    let changes: Vec<Option<Change>> = cases.iter().zip(&*all).map(change).collect_vec();
    let all_are_proved = cases.iter().all(|case| case.evidence.cause == Cause::Lookahead);
    let (mut together, mut everywhere) = (None, None);
    for ((case, change), advice) in cases.iter().zip(&changes).zip(all) {
        let Some(change) = change else { continue };
        if case.evidence.cause == Cause::Ambiguous && change.priorities.is_empty() {
            advice.is_beyond_priority = true;
            continue;
        }
        let is_alone = change.forks_everywhere || trials.can_afford(change);
        let own;
        let edited = if change.forks_everywhere {
            let only_mark = Change { forks_everywhere: true, ..Change::default() };
            &*everywhere.get_or_insert_with(|| trials.run(&only_mark))
        } else if is_alone {
            own = trials.run(change);
            &own
        } else {
            let forks =
                changes.iter().flatten().flat_map(|it| it.forks.iter().copied()).collect_vec();
            &*together.get_or_insert_with(|| trials.run(&Change { forks, ..Change::default() }))
        };
        let ours = signatures(subject, case);
        if let Some(edited) = edited
            && edited.conflicts.is_disjoint(&ours)
        {
            let others = trials.conflicts.len() - ours.len() - edited.conflicts.len();
            let reaches_further = others > 0 && !all_are_proved;
            let others = if is_alone { others } else { 0 };
            advice.fork = Some(TriedFork { case, change, others, reaches_further }.offer(subject));
        }
    }
}

fn signatures(subject: &Subject<'_>, case: &Case<'_>) -> Set<Signature> {
    case.group.members.iter().map(|member| signature(subject.lowered, member.conflict)).collect()
}

fn find_cost(
    subject: &Subject<'_>,
    search: &mut LossSearch<'_>,
    case: &Case<'_>,
    candidate: &Candidate,
    edited: &Edited,
) -> Cost {
    let is_gone =
        |conflict: &&Conflict| !edited.conflicts.contains(&signature(subject.lowered, conflict));
    let gone: Vec<&Conflict> = subject.automaton.conflicts.iter().filter(is_gone).collect_vec();
    // After inlining the productions have other numbers, so any action may have lost.
    let may_lose = |conflict: &Conflict, action: Action| {
        candidate.remedy != Remedy::Precedence
            || !conflict.settled_by(&edited.lowered.grammar).allows(action)
    };
    let recogniser = &mut edited.recogniser(subject.automaton);
    let lost = search.near_conflicts(&case.evidence, &gone, &may_lose, recogniser);
    lost.or_else(|| search.by_length(recogniser)).map_or(Cost::NoneFound, Cost::Loses)
}
