//! `#[prec]` on an alternative that is in no conflict.

use crate::automaton::Automaton;
use crate::base::{Index, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::lower::{Lowered, should_be_used};
use crate::syntax::tree::Document;

/// Warns of each `#[prec]` without which the parser would be the same.
pub fn idle_precs(
    document: &Document,
    lowered: &Lowered,
    automaton: &Automaton,
    said: &mut Diagnostics,
) {
    let grammar = &lowered.grammar;
    let mut is_contested = vec![false; grammar.productions.len()];
    let mut level_decides = vec![false; document.precedence.len()];
    for decision in automaton.states.iter().flat_map(|state| &state.decisions) {
        is_contested[decision.production.index()] = true;
        let of_token = grammar.tokens[decision.token].precedence;
        for it in of_token.into_iter().chain(grammar.productions[decision.production].precedence) {
            level_decides[it.level as usize] = true;
        }
    }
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
            said.push(warning.help(
                "precedence only chooses between ending an alternative and reading on; \
                 put it on the alternative that ends with the operand",
            ));
        }
    }
}
