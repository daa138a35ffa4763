//! Finds out whether inlining changes the order in which actions run.
//!
//! An ordinary rule runs its action as soon as it ends. An inline rule runs it only when the
//! alternative that uses it ends, and by then the ordinary rules to its right have run theirs.
//! Inline actions that wait for the same alternative run from left to right.

use crate::explain::subject::Subject;
use crate::grammar::{Production, ProductionId, RuleId, Symbol};
use crate::lower::WrittenId;
use crate::lower::semantics::Callee;
use crate::syntax::tree::Notation;

/// One place at which the order changes.
pub struct Reordering {
    /// The rule that is inlined.
    pub delayed: RuleId,
    /// The rule whose actions now come first. `None` for an inline rule to the left of `delayed`.
    pub overtaker: Option<RuleId>,
}

pub fn find(subject: &Subject<'_>, inline: &[WrittenId]) -> Option<Reordering> {
    if inline.is_empty() {
        return None;
    }
    let (lowered, grammar) = (subject.lowered, &subject.lowered.grammar);
    let is_inlined =
        |rule: RuleId| lowered.rules[rule].written.is_some_and(|id| inline.contains(&id));
    let has_action = |rule: RuleId| {
        let mut productions = grammar.rules[rule].productions.iter();
        match subject.document.notation {
            Notation::Lr => productions.any(|&id| action_ends(subject, id).next().is_some()),
            // The readers of these drop the actions, so any rule may have one.
            Notation::Yacc | Notation::Cup => true,
            Notation::Bnf => false,
        }
    };
    // A rule is delayed if some action in it will wait, and prompt if some action in it will not.
    let is_written_out = |production: &Production| is_inlined(production.rule);
    let is_delayed =
        grammar.reaching(&|rule| is_inlined(rule) && has_action(rule), &is_written_out);
    let runs_action = grammar.reaching(&has_action, &|_| true);
    let is_prompt =
        grammar.reaching(&|rule| !is_inlined(rule) && runs_action[rule], &is_written_out);
    for (id, production) in grammar.productions.entries() {
        for (position, &symbol) in production.symbols.iter().enumerate() {
            let Symbol::Rule(delayed) = symbol else { continue };
            if !is_delayed[delayed] {
                continue;
            }
            for &later in &production.symbols[position + 1..] {
                if let Symbol::Rule(later) = later
                    && is_prompt[later]
                {
                    return Some(Reordering { delayed, overtaker: Some(later) });
                }
            }
            if action_ends(subject, id).any(|end| end <= position) {
                return Some(Reordering { delayed, overtaker: None });
            }
        }
    }
    None
}

/// For each call of the user's code that `production` makes, how many of its symbols come before
/// the call's end.
fn action_ends<'a>(
    subject: &'a Subject<'_>,
    production: ProductionId,
) -> impl Iterator<Item = usize> + 'a {
    let semantics = &subject.lowered.semantics;
    semantics.recipes[production].calls.iter().filter_map(|call| {
        let is_users = match call.callee {
            Callee::Action(action) => semantics.actions[action].code.is_some(),
            Callee::Hook(_) => true,
        };
        is_users.then_some(call.symbols.end)
    })
}
