//! Finds out whether inlining changes the order in which actions run.
//!
//! An ordinary rule runs its action as soon as it ends. An inline rule runs it only when the
//! alternative that uses it ends, and by then the ordinary rules to its right have run theirs.
//! Inline actions that wait for the same alternative run from left to right.

use crate::base::{Collect, IndexVec};
use crate::explain::subject::Subject;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol};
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
    let is_delayed = spread(grammar, &|rule| is_inlined(rule) && has_action(rule), &is_inlined);
    let runs_action = spread(grammar, &has_action, &|_| true);
    let is_prompt = spread(grammar, &|rule| !is_inlined(rule) && runs_action[rule], &is_inlined);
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

/// Marks each rule that `is_source`, and each rule that `inherits` and uses a marked one.
fn spread(
    grammar: &Grammar,
    is_source: &dyn Fn(RuleId) -> bool,
    inherits: &dyn Fn(RuleId) -> bool,
) -> IndexVec<RuleId, bool> {
    let mut users = IndexVec::filled(Vec::new(), grammar.rules.len());
    for production in grammar.productions.iter().filter(|production| inherits(production.rule)) {
        for used in production.rules() {
            users[used].push(production.rule);
        }
    }
    let mut is_marked = IndexVec::filled(false, grammar.rules.len());
    let mut unvisited: Vec<RuleId> =
        grammar.rules.ids().filter(|&rule| is_source(rule)).collect_vec();
    while let Some(rule) = unvisited.pop() {
        if !std::mem::replace(&mut is_marked[rule], true) {
            unvisited.append(&mut users[rule]);
        }
    }
    is_marked
}
