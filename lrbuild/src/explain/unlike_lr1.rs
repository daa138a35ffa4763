//! Warns where a weak algorithm decides otherwise than LR(1). Merging states makes conflicts up,
//! and precedence can settle those, so that nothing else would show them.

use super::evidence::EXAMPLE_STEPS;
use super::fix::{self, Offer};
use super::search::budget::Budget;
use super::search::index::{SearchIndex, top};
use super::search::parse::Parse;
use super::search::product_search::{self, Choice};
use super::subject::Subject;
use crate::automaton::{Action, Automaton, CoreId, Decision, State, StateId};
use crate::base::{Map, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Grammar, TokenId};

use crate::settings::Algorithm;

/// So many differences from LR(1) get an example.
const MOST_EXAMPLES: usize = 10;

/// With `search`, the warnings have examples.
pub fn warn(subject: &Subject<'_>, search: bool, diagnostics: &mut Diagnostics) {
    let Subject { lowered, automaton: own, limits, .. } = subject;
    let deciding = own.states.iter().filter(|state| !state.decisions.is_empty());
    let deciding: Map<CoreId, &State> = deciding.map(|state| (state.core, state)).collect();
    if matches!(own.algorithm, Algorithm::Ielr | Algorithm::Lr1) || deciding.is_empty() {
        return;
    }
    let Ok(exact) = Automaton::build(&lowered.grammar, Algorithm::Ielr, limits.states) else {
        return;
    };
    let (mut index, mut seen) = (None, Set::default());
    for (id, state) in exact.states.entries() {
        let Some(merged) = deciding.get(&state.core) else { continue };
        for &Decision { token, production, .. } in &merged.decisions {
            let (right, wrong) = (state.action(token), merged.action(token));
            let loc = lowered.productions[production].loc;
            let agrees =
                matches!((right, wrong), (Action::Error, _) | (Action::Shift(_), Action::Shift(_)));
            if agrees || right == wrong || !seen.insert(loc) {
                continue;
            }
            let (algorithm, name) = (own.algorithm, subject.token_name(token));
            let verb = |action| match action {
                Action::Reduce(other) if other != production => "ends another alternative",
                Action::Reduce(_) => "ends this",
                Action::Error => "fails",
                _ => "reads on",
            };
            let message =
                format!("with precedence, `{algorithm}` decides otherwise than LR(1) on {name}");
            let label =
                format!("before {name}, `{algorithm}` {} where LR(1) {}", verb(wrong), verb(right));
            let mut warning = Diagnostic::warning(message).at(loc, label);
            if search && seen.len() <= MOST_EXAMPLES {
                let index = index.get_or_insert_with(|| SearchIndex::new(&lowered.grammar, &exact));
                let choice = Choice::single(id, Some(token), right);
                let budget = &mut Budget::new(EXAMPLE_STEPS);
                if let Some(parse) = product_search::example(index, choice, budget)
                    && accepts(&lowered.grammar, &exact, &parse)
                {
                    let fate = if accepts(&lowered.grammar, own, &parse) {
                        "parses otherwise"
                    } else {
                        "rejects"
                    };
                    let example = subject.example(&parse);
                    warning = warning.note(format!(
                        "`{algorithm}` {fate} this input, which LR(1) accepts: {example}"
                    ));
                }
            }
            diagnostics.push(Offer::add_to(warning, fix::use_ielr(subject)));
        }
    }
}

/// Whether the parser accepts the sentence of `parse` when it settles conflicts by default.
fn accepts(grammar: &Grammar, automaton: &Automaton, parse: &Parse) -> bool {
    let mut stack: Vec<StateId> = vec![parse.stack[0]];
    let mut tokens = parse.tokens().into_iter().peekable();
    // The tables may be such that they reduce for ever.
    for _ in 0..EXAMPLE_STEPS {
        let state = &automaton.states[top(&stack)];
        match state.action(tokens.peek().copied().unwrap_or(TokenId::END)) {
            Action::Shift(target) => stack.extend(tokens.next().map(|_| target)),
            Action::Reduce(production) => {
                if !automaton.try_reduce(grammar, &mut stack, production) {
                    return false;
                }
            }
            action => return action == Action::Accept,
        }
    }
    false
}
