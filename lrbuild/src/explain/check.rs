//! Decides whether an automaton's conflicts are accepted, and gathers all that is said of it.

use super::causes::{self, Case};
use super::evidence::Evidence;
use super::fix::{self, Acceptance, Advice, Cost, Offer};
use super::groups::{self, Shape};
use super::report::report;
use super::search::index::SearchIndex;
use super::subject::Subject;
use super::{idle_marks, idle_precedence, unlike_lr1, unreduced};
use crate::automaton::{ConflictCounts, endless};
use crate::diagnostic::{Cause, Diagnostic, Diagnostics};
use crate::syntax::tree::{Document, Expect, Notation};

/// Reports the conflicts that were not expected and tables that would reduce for ever, and warns
/// of what precedence did amiss. Without `search` there are no causes, examples or tried fixes.
pub fn check(
    subject: &Subject<'_>,
    allow_conflicts: bool,
    search: bool,
    diagnostics: &mut Diagnostics,
) {
    let Subject { document, automaton, .. } = subject;
    let expected = expected_conflicts(document);
    let is_accepted = allow_conflicts || automaton.conflict_counts() == expected;
    if is_accepted {
        check_endless(subject, diagnostics);
        if document.notation == Notation::Lr {
            idle_precedence::warn(subject, diagnostics);
            idle_marks::warn(subject, diagnostics);
        }
    } else if search && !automaton.conflicts.is_empty() {
        explain_conflicts(subject, diagnostics);
    } else {
        list_conflicts(subject, diagnostics);
    }
    refuse_classify(subject, diagnostics);
    unreduced::warn(subject, is_accepted, diagnostics);
    unlike_lr1::warn(subject, search, diagnostics);
}

/// The counts that the grammar declares, or zeros.
pub fn expected_conflicts(document: &Document) -> ConflictCounts {
    document.options.expect.map_or(ConflictCounts::default(), |expect| ConflictCounts {
        shift_reduce: expect.shift_reduce,
        reduce_reduce: expect.reduce_reduce,
    })
}

fn list_conflicts(subject: &Subject<'_>, diagnostics: &mut Diagnostics) {
    if let Some(expect) = subject.document.options.expect {
        let is_free = subject.automaton.conflicts.is_empty();
        let cost = if is_free { Cost::Nothing } else { Cost::NotSearched };
        diagnostics.push(wrong_count(subject, expect, &cost));
    }
    for group in groups::group(subject).iter().take(Diagnostics::MOST_ERRORS) {
        diagnostics.push(report(subject, group, &Evidence::bare(subject, group, 0)));
    }
}

fn explain_conflicts(subject: &Subject<'_>, diagnostics: &mut Diagnostics) {
    let mut groups = groups::group(subject);
    groups.truncate(Diagnostics::MOST_ERRORS);
    let index = SearchIndex::new(&subject.lowered.grammar, subject.automaton);
    let cases = causes::investigate(subject, &index, groups);
    let mut acceptance = Acceptance::new(subject, &index, &cases);
    if let Some(expect) = subject.document.options.expect {
        diagnostics.push(wrong_count(subject, expect, &acceptance.overall_cost()));
    }
    for (position, advice) in fix::advise(subject, &index, &cases).into_iter().enumerate() {
        let case = &cases[position];
        let mut report = report(subject, &case.group, &case.evidence);
        if advice.is_beyond_priority
            && advice.offers.is_empty()
            && subject.document.notation == Notation::Lr
        {
            report = report.note("`#[fork]` would not help: no `#[priority]` was found that tells the readings apart");
        }
        let rewrite = rewrite_advice(case, &advice);
        let Advice { mut offers, fork, .. } = advice;
        let mut last_word = None;
        if offers.is_empty() {
            if case.group.shape == Shape::Twins {
                last_word = Some("keep one way to match it".into());
            } else if subject.document.options.expect.is_none() && fix::can_accept(subject) {
                let lead = format!(
                    "{rewrite},\nor let a shift, and else the earlier alternative, win every conflict with"
                );
                offers.push(fix::accept_conflicts(subject, &lead, &acceptance.cost_for(position)));
            } else {
                last_word = Some(rewrite);
            }
        }
        if let Some(fork) = fork {
            offers.insert(offers.partition_point(|offer| !fork.goes_before(offer)), fork);
        }
        let report = offers.into_iter().fold(report, Offer::add_to);
        diagnostics.push(last_word.into_iter().fold(report, Diagnostic::help));
    }
}

/// The error for an `expect` that does not give the true counts. `cost` is that of correcting it.
fn wrong_count(subject: &Subject<'_>, expect: Expect, cost: &Cost) -> Diagnostic {
    let found = subject.automaton.conflict_counts();
    let error = Diagnostic::error(format!(
        "expected {} shift/reduce and {} reduce/reduce conflicts, but found {} and {}",
        expect.shift_reduce, expect.reduce_reduce, found.shift_reduce, found.reduce_reduce
    ))
    .at(expect.loc, "");
    if !fix::can_accept(subject) {
        return error;
    }
    let lead = if subject.automaton.conflicts.is_empty() {
        "no conflict is left, so remove this, or write"
    } else {
        "to accept the conflicts as they are now, write"
    };
    Offer::add_to(error, fix::accept_conflicts(subject, lead, cost))
}

/// What to say where no small change helps, or none but a fork.
fn rewrite_advice(case: &Case<'_>, advice: &Advice) -> String {
    let lead = match (advice.fork.is_some(), advice.is_cut_short) {
        (true, false) => "to do without a fork,",
        (true, true) => "the grammar is too large to try every other fix; to do without a fork,",
        (false, true) => "the grammar is too large to try every fix;",
        (false, false) => "no small fix was found;",
    };
    let rewrite = match case.evidence.cause {
        Cause::Ambiguous => "rewrite the rules so that only one reading is left",
        _ => "rewrite the rules so that both readings share them until the input differs",
    };
    format!("{lead} {rewrite}")
}

/// A fork reads ahead of the actions, so a `#[classify]` function would see a context that is stale.
fn refuse_classify(subject: &Subject<'_>, diagnostics: &mut Diagnostics) {
    let Subject { lowered, automaton, .. } = subject;
    let Some(fork) = automaton.forks.first() else { return };
    let classified = lowered.lexicon.tokens.iter().find_map(|token| token.classify.as_ref());
    let Some(function) = classified else { return };
    let label = format!("the parser forks after this, before {}", subject.token_name(fork.token));
    diagnostics.push(
        Diagnostic::error("a grammar with forks cannot use `#[classify]`")
            .at(function.loc, "this must see what the actions have done so far")
            .at(lowered.productions[fork.reductions[0]].loc, label)
            .note("at a fork the parser reads ahead, and actions run only once one reading is left")
            .help("remove the forks; or remove `#[classify]`, and let forks tell the tokens' uses apart"),
    );
}

fn check_endless(subject: &Subject<'_>, diagnostics: &mut Diagnostics) {
    let Subject { lowered, automaton, .. } = subject;
    if let Some((production, token)) = endless::find(&lowered.grammar, automaton) {
        let rule = subject.rule_name(lowered.grammar.productions[production].rule);
        let token = subject.token_name(token);
        diagnostics.push(
            Diagnostic::error(format!("the parser would reduce for ever before {token}"))
                .at(lowered.productions[production].loc, "this is reduced again and again, and reads nothing")
                .note(format!("`{rule}` can be empty at the start of a recursive rule, and wins its conflict there"))
                .help(format!("make `{rule}` match something, and write the case without it as an alternative of its own")),
        );
    }
}
