//! Conflicts → causes, examples and fixes; and what else the automaton shows to be wrong.
//!
//! `groups` sorts the conflicts by what competes. For each group `evidence` proves a cause, with
//! the searches in `race` and `horizon`, and `sentence` makes whole examples of what they find.
//! `fix` tries edits, and `report` puts it all into words and drawings.

mod atlas;
mod draw;
mod evidence;
mod fix;
mod groups;
mod horizon;
mod idle_prec;
mod race;
mod report;
mod sentence;
#[cfg(test)]
mod tests;
mod tree;
mod warnings;
mod words;

use crate::automaton::{Automaton, ConflictCounts, endless};
use crate::diagnostic::{Cause, Diagnostic, Diagnostics};
use crate::lower::Lowered;
use crate::settings::Limits;
use crate::source::Sources;
use crate::syntax::tree::{Document, Expect, Notation};
use atlas::{Atlas, Work};
use evidence::Evidence;
use fix::Advice;
use groups::{Group, Shape};

/// The work of the searches for ambiguity: for a whole grammar, and at most for one report.
const WORK: usize = 2_000_000;
const WORK_PER_REPORT: usize = 100_000;

pub struct Subject<'a> {
    pub document: &'a Document,
    pub sources: &'a Sources,
    pub lowered: &'a Lowered,
    pub automaton: &'a Automaton,
    pub limits: &'a Limits,
}

/// Reports the conflicts that were not expected and tables that would reduce for ever, and warns
/// of what precedence did amiss. Without `search` there are no causes, examples or fixes.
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
            warnings::idle_levels(subject, diagnostics);
            idle_prec::idle_precs(document, subject.lowered, automaton, diagnostics);
        }
    } else {
        if let Some(expect) = document.options.expect {
            diagnostics.push(unexpected(subject, expect));
        }
        report_conflicts(subject, search, diagnostics);
    }
    warnings::unreduced_alternatives(subject, is_accepted, diagnostics);
    warnings::unlike_lr1(subject, search, diagnostics);
}

pub fn expected_conflicts(document: &Document) -> ConflictCounts {
    document.options.expect.map_or(ConflictCounts::default(), |expect| ConflictCounts {
        shift_reduce: expect.shift_reduce,
        reduce_reduce: expect.reduce_reduce,
    })
}

fn unexpected(subject: &Subject<'_>, expect: Expect) -> Diagnostic {
    let found = subject.automaton.conflict_counts();
    let error = Diagnostic::error(format!(
        "expected {} shift/reduce and {} reduce/reduce conflicts, but found {} and {}",
        expect.shift_reduce, expect.reduce_reduce, found.shift_reduce, found.reduce_reduce
    ));
    let line = fix::expect(subject.document.notation, found);
    let help = match subject.automaton.conflicts.is_empty() {
        true => "no conflict is left, so remove this, or write",
        false => "to accept the conflicts as they are now, write",
    };
    error.at(expect.loc, "").help(format!("{help}{line}"))
}

fn report_conflicts(subject: &Subject<'_>, search: bool, diagnostics: &mut Diagnostics) {
    let mut groups = groups::group(subject);
    groups.truncate(Diagnostics::MOST_ERRORS);
    if !search || groups.is_empty() {
        for group in &groups {
            diagnostics.push(report::report(subject, group, &Evidence::bare(subject, group, 0)));
        }
        return;
    }
    let atlas = Atlas::new(&subject.lowered.grammar, subject.automaton);
    let stronger = evidence::stronger(subject);
    let mut work = Work(WORK);
    let example_work = evidence::EXAMPLE_WORK.min(WORK / groups.len());
    let mut cases = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        // Most searches need little, so each may take more than an equal share of what is left.
        let share = WORK_PER_REPORT.min(4 * work.0 / (groups.len() - index + 3));
        let gather = |share: &mut Work| {
            Evidence::gather(subject, (&atlas, &stronger), group, (share, example_work))
        };
        cases.push((group, work.lend(share, gather)));
    }
    for ((group, evidence), advice) in cases.iter().zip(fix::advise(subject, &atlas, &cases)) {
        let mut report = report::report(subject, group, evidence);
        if advice.fixes.is_empty() {
            report = report.help(last_resort(subject, group, evidence, &advice));
        }
        diagnostics.push(advice.fixes.into_iter().fold(report, Diagnostic::help));
    }
}

/// What to say where no edit helps.
fn last_resort(
    subject: &Subject<'_>,
    group: &Group<'_>,
    evidence: &Evidence,
    advice: &Advice,
) -> String {
    let rewrite = match evidence.cause {
        _ if group.shape == Shape::Twins => return "keep one way to match it".into(),
        Cause::Ambiguous => "rewrite the rules so that only one reading is left",
        _ => "rewrite the rules so that both readings share them until the input differs",
    };
    let tried = if advice.is_cut_short {
        "the grammar is too large to try every fix"
    } else {
        "no small fix was found"
    };
    let accept = match subject.document.options.expect {
        Some(_) => String::new(),
        None => {
            let line = fix::expect(subject.document.notation, subject.automaton.conflict_counts());
            format!(
                ",\nor let a shift, and else the earlier alternative, win every conflict with{line}"
            )
        }
    };
    format!("{tried}; {rewrite}{accept}")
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
