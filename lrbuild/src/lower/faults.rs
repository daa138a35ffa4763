//! Says, in the user's terms, what is wrong with a lowered grammar as a whole.
//!
//! After `check`, and no error, every rule is productive and none derives itself. The automaton
//! relies on both.

use super::model::lexicon::Yield;
use super::model::lowered::{Lowered, Origin};
use super::names::should_be_used;
use super::{combinations, lints};
use crate::base::{Collect, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{ProductionId, faults};
use crate::syntax::tree::{Document, Notation};

/// How many productions of a cycle are shown.
const LONGEST_SHOWN: usize = 8;
const ENDLESS: &str = "so some inputs have endlessly many trees";

/// Reports all that `check_use` does, and the rules that derive themselves.
pub fn check(document: &Document, lowered: &Lowered, diagnostics: &mut Diagnostics) {
    check_use(document, lowered, diagnostics);
    if lowered.grammar.productive().iter().all(|&is| is) {
        let cycles = faults::cycles(&lowered.grammar);
        cycles.iter().for_each(|cycle| diagnostics.push(cycle_error(lowered, cycle)));
    }
}

/// Finds the rules that can match no input, what is never used, and what cannot work.
pub fn check_use(document: &Document, lowered: &Lowered, diagnostics: &mut Diagnostics) {
    let grammar = &lowered.grammar;
    let roots = faults::unproductive_roots(grammar);
    // A list is unproductive only through its items.
    for &rule in roots.iter().filter(|&&rule| lowered.rules[rule].written.is_some()) {
        let why = match grammar.rules[rule].productions.as_slice() {
            [] => "it has no alternative; the empty one is written `()`",
            _ => "each of its alternatives needs a rule that never ends",
        };
        let message = format!("the rule `{}` can match no input", grammar.rules[rule].name);
        diagnostics.push(Diagnostic::error(message).at(lowered.rules[rule].loc, why));
    }
    combinations::check(document, lowered, diagnostics);
    if document.notation == Notation::Lr {
        unused_tokens(lowered, diagnostics);
        lints::modes::check(document, lowered, diagnostics);
        lints::attributes::check(document, diagnostics);
        lints::bindings::check(document, lowered, diagnostics);
        lints::extern_patterns::check(document, lowered, diagnostics);
    }
}

fn cycle_error(lowered: &Lowered, cycle: &[ProductionId]) -> Diagnostic {
    let grammar = &lowered.grammar;
    if let [only] = *cycle
        && let Origin { loc, alternative: None, .. } = lowered.productions[only]
    {
        return Diagnostic::error("this list repeats something that can be empty")
            .at(loc, "")
            .note(ENDLESS);
    }
    let name =
        |&production: &ProductionId| &*grammar.rules[grammar.productions[production].rule].name;
    let mut path: Vec<&str> = cycle.iter().take(LONGEST_SHOWN).map(name).collect_vec();
    if cycle.len() > LONGEST_SHOWN {
        path.push("…");
    }
    path.push(path[0]);
    let mut error = Diagnostic::error(format!(
        "`{}` derives itself, in the cycle {}",
        path[0],
        path.join(" → ")
    ));
    for &production in cycle.iter().take(LONGEST_SHOWN) {
        let is_alone = grammar.productions[production].symbols.len() == 1;
        let why = if is_alone { "" } else { ", where the rest can be empty" };
        error = error.at(
            lowered.productions[production].loc,
            format!("{}{why}", grammar.show(production, None)),
        );
    }
    error.note(ENDLESS)
}

fn unused_tokens(lowered: &Lowered, diagnostics: &mut Diagnostics) {
    let lexicon = &lowered.lexicon;
    let lexed: Set<Yield> = lexicon.patterns.iter().map(|pattern| pattern.yields).collect();
    for (token, info) in lexicon.tokens.entries() {
        let name = &lowered.grammar.tokens[token].name;
        if let Some(loc) = info.loc
            && !lowered.used_tokens.contains(token)
            && info.name.is_some()
            && should_be_used(name, loc)
        {
            let is_lexed = lexed.contains(&Yield::Token(token));
            let warning = Diagnostic::warning(format!("the token `{name}` is never used"));
            let warning = warning.at(loc, if is_lexed { "its text is still reserved" } else { "" });
            diagnostics.push(warning.help("start its name with `_` if that is on purpose"));
        }
    }
}
