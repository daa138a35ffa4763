//! Drops the rules that match no input, as yacc does. In a `.lr` file they are an error.
//!
//! After this pass, a grammar of another notation whose entry points match some input has only
//! productive and reachable rules.

use super::model::lowered::Lowered;
use super::names::should_be_used;
use crate::base::{Collect, IndexVec};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Production, RuleId, Symbol};
use crate::syntax::tree::{Document, Notation};

/// Runs the pass. It leaves an entry point that matches no input to `faults::check`.
pub fn drop(document: &Document, mut lowered: Lowered, diagnostics: &mut Diagnostics) -> Lowered {
    if document.notation == Notation::Lr {
        return lowered;
    }
    let grammar = &lowered.grammar;
    let productive = grammar.productive();
    if productive.iter().all(|&is| is) || grammar.entry_rules().any(|rule| !productive[rule]) {
        return lowered;
    }
    let is_productive = |production: &Production| production.rules().all(|rule| productive[rule]);
    let is_useful = grammar.reached(&is_productive);
    for (rule, origin) in lowered.rules.entries() {
        let name = &grammar.rules[rule].name;
        if !is_useful[rule] && origin.written.is_some() && should_be_used(name, origin.loc) {
            let warning = if productive[rule] {
                Diagnostic::warning(format!("the rule `{name}` is never used"))
                    .at(origin.loc, "only alternatives that can match no input reach it")
            } else {
                Diagnostic::warning(format!("the rule `{name}` can match no input"))
                    .at(origin.loc, "it is dropped, with each alternative that needs it")
            };
            diagnostics.push(warning);
        }
    }
    let is_kept: Vec<bool> =
        grammar.productions.iter().map(|p| is_useful[p.rule] && is_productive(p)).collect_vec();
    retain(&mut lowered.rules, &is_useful);
    retain(&mut lowered.semantics.rule_types, &is_useful);
    retain(&mut lowered.grammar.rules, &is_useful);
    retain(&mut lowered.productions, &is_kept);
    retain(&mut lowered.semantics.recipes, &is_kept);
    retain(&mut lowered.grammar.productions, &is_kept);
    renumber(&mut lowered, &is_useful);
    lowered
}

fn retain<I, T>(values: &mut IndexVec<I, T>, is_kept: &[bool]) {
    let pairs = std::mem::take(values).into_iter().zip(is_kept);
    *values = pairs.filter_map(|(value, &is_kept)| is_kept.then_some(value)).collect();
}

/// Mends the references between the rules and the productions that are left.
fn renumber(lowered: &mut Lowered, is_useful: &[bool]) {
    let mut kept = 0;
    let next = |&is_useful: &bool| {
        kept += u32::from(is_useful);
        RuleId(kept - 1)
    };
    let ids: IndexVec<RuleId, RuleId> = is_useful.iter().map(next).collect();
    let grammar = &mut lowered.grammar;
    grammar.rules.iter_mut().for_each(|rule| rule.productions.clear());
    lowered.used_tokens.clear();
    for id in grammar.productions.ids() {
        let production = &mut grammar.productions[id];
        production.rule = ids[production.rule];
        grammar.rules[production.rule].productions.push(id);
        for symbol in &mut production.symbols {
            match symbol {
                Symbol::Rule(rule) => *rule = ids[*rule],
                Symbol::Token(token) => _ = lowered.used_tokens.insert(*token),
            }
        }
    }
}
