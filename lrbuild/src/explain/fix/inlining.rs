//! Rules whose inlining might remove a conflict.
//!
//! An inline rule is not reduced where it ends, but with the alternative that uses it. By then the
//! parser may have seen the token that decides. If that alternative ends at the same place, its
//! rule must be inlined too, and so on, layer by layer.

use super::change::Change;
use crate::base::sorted;
use crate::explain::groups::Group;
use crate::explain::subject::Subject;
use crate::grammar::{RuleId, Symbol};
use crate::lower::Lowered;

/// How many layers of rules are inlined at most, and how many rules.
const MOST_LAYERS: usize = 3;
const MOST_RULES: usize = 6;

/// Whether `rule` is written, is no entry point and does not use itself.
pub fn can_inline(subject: &Subject<'_>, rule: RuleId) -> bool {
    let Lowered { grammar, rules, .. } = subject.lowered;
    let uses_itself = |&p: &_| grammar.productions[p].symbols.contains(&Symbol::Rule(rule));
    rules[rule].written.is_some_and(|id| !subject.written_rule(id).is_entry)
        && !grammar.rules[rule].productions.iter().any(uses_itself)
}

/// The first change inlines the rules that end at the conflicts, and each later one a layer more.
pub fn changes(subject: &Subject<'_>, group: &Group<'_>) -> Vec<Change> {
    let Lowered { grammar, rules: origins, .. } = subject.lowered;
    let can_inline = |&rule: &RuleId| can_inline(subject, rule);
    let ending = group.reductions().into_iter().map(|p| grammar.productions[p].rule);
    let mut rules = sorted(ending.filter(can_inline));
    let mut changes: Vec<Change> = Vec::new();
    while (1..=MOST_RULES).contains(&rules.len()) && changes.len() < MOST_LAYERS {
        let inline = sorted(rules.iter().filter_map(|&rule| origins[rule].written));
        if changes.last().is_some_and(|last| last.inline == inline) {
            break;
        }
        changes.push(Change { inline, ..Change::default() });
        let users = grammar.productions.iter().filter(|production| {
            matches!(production.symbols.last(), Some(Symbol::Rule(last)) if rules.contains(last))
        });
        rules = sorted(users.map(|user| user.rule).filter(can_inline).chain(rules.clone()));
    }
    changes
}
