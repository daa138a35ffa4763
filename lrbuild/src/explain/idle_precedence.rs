//! Levels of precedence and `#[prec]`s without which the parser would be the same.

use super::subject::Subject;
use crate::base::{Index, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::lower::should_be_used;
use crate::source::Loc;
use crate::syntax::tree::Expr;

pub fn warn(subject: &Subject<'_>, diagnostics: &mut Diagnostics) {
    let grammar = &subject.lowered.grammar;
    let mut is_contested = vec![false; grammar.productions.len()];
    let mut level_decides = vec![false; subject.document.precedence.len()];
    for state in subject.automaton.states.iter() {
        for decision in &state.decisions {
            is_contested[decision.production.index()] = true;
            let of_token = grammar.tokens[decision.token].precedence;
            for it in
                of_token.into_iter().chain(grammar.productions[decision.production].precedence)
            {
                level_decides[it.level as usize] = true;
            }
        }
    }
    idle_levels(subject, &level_decides, diagnostics);
    idle_precs(subject, is_contested, &level_decides, diagnostics);
}

/// Warns of each level that settles no conflict, unless its members have a warning already.
fn idle_levels(subject: &Subject<'_>, level_decides: &[bool], diagnostics: &mut Diagnostics) {
    let warned: Set<Loc> =
        diagnostics.list.iter().filter_map(|d| Some(d.labels.first()?.loc)).collect();
    let needs_warning = |member: &Expr| {
        should_be_used(&member.to_string(), member.loc) && !warned.contains(&member.loc)
    };
    for (level, decides) in subject.document.precedence.iter().zip(level_decides) {
        if !decides && level.members.iter().any(needs_warning) {
            let warning = Diagnostic::warning("this precedence level decides nothing");
            diagnostics.push(warning.at(level.loc, "the parser is the same without it"));
        }
    }
}

/// Warns of each `#[prec]` on an alternative that is in no conflict. `is_contested` has the
/// productions that are in one which precedence has settled.
fn idle_precs(
    subject: &Subject<'_>,
    mut is_contested: Vec<bool>,
    level_decides: &[bool],
    diagnostics: &mut Diagnostics,
) {
    let Subject { document, lowered, automaton, .. } = subject;
    let grammar = &lowered.grammar;
    for production in
        automaton.conflicts.iter().chain(&automaton.forks).flat_map(|conflict| &conflict.reductions)
    {
        is_contested[production.index()] = true;
    }
    let contested = lowered.productions.entries().filter(|(id, _)| is_contested[id.index()]);
    // This holds the alternatives that need no warning, or have had theirs.
    let mut done: Set<_> = contested.filter_map(|(_, origin)| origin.alternative).collect();
    for (id, origin) in lowered.productions.entries() {
        if let Some((written, index)) = origin.alternative
            && let rule = &document.rules[written.index()]
            && let Some(prec) = &rule.alternatives[index].prec
            && !prec.is_empty()
            // An inline rule gives its precedence to the alternatives that use it.
            && !rule.is_inline
            && should_be_used(&prec.to_string(), prec.loc)
            // A level that decides nothing has a warning of its own.
            && grammar.productions[id].precedence.is_none_or(|it| level_decides[it.level as usize])
            && done.insert((written, index))
        {
            let warning = Diagnostic::advisory("`#[prec]` has no effect here")
                .at(prec.loc, "this alternative is in no conflict");
            diagnostics.push(warning.help(
                "precedence only chooses between ending an alternative and reading on; \
                 put it on the alternative that ends with the operand",
            ));
        }
    }
}
