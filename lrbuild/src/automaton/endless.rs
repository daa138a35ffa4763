//! Finds tables that would reduce for ever.
//!
//! A grammar with a cycle is refused earlier. Without one, a parser can reduce for ever only
//! through hidden left recursion, as in `S → P S x` with an empty `P`, and only if the reduction of
//! `P` wins its conflict. Each round then leaves one more `P` on the stack, and reads nothing.
//! A round that passes a fork does end: there the parser's stacks are a graph, which has each state
//! only once for each place in the input.

use super::model::{Action, Automaton, StateId};
use crate::base::graph::Graph;
use crate::base::{Collect, PushAll, Set, sort};
use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};

/// The states that can be entered again without reading a token.
pub fn states_at_risk(grammar: &Grammar, automaton: &Automaton) -> Vec<StateId> {
    let nullable = grammar.nullable();
    let mut edges = Vec::new();
    for (id, state) in automaton.states.entries() {
        let empty = state.gotos.iter().filter(|(rule, _)| nullable[*rule]);
        edges.push_all(empty.map(|(_, target)| (id.0, target.0)));
    }
    let cycles = Graph::new(automaton.states.len(), &edges).cycles();
    let mut states: Vec<StateId> = cycles.into_iter().flatten().map(StateId).collect_vec();
    sort(&mut states);
    states
}

/// An empty production that is reduced without end, and the token that sets it off.
pub fn find(grammar: &Grammar, automaton: &Automaton) -> Option<(ProductionId, TokenId)> {
    states_at_risk(grammar, automaton).into_iter().find_map(|state| {
        grammar.tokens.ids().find_map(|token| match automaton.states[state].action(token) {
            Action::Reduce(production) if is_endless(grammar, automaton, state, token) => {
                Some((production, token))
            }
            _ => None,
        })
    })
}

/// Whether, from `start` and before `token`, the parser pushes a state that is still on its stack.
/// It will then do the same again and again.
fn is_endless(grammar: &Grammar, automaton: &Automaton, start: StateId, token: TokenId) -> bool {
    // Nested empty rules can take exponentially long, which is as good as for ever.
    const PATIENCE: usize = 1 << 20;
    let mut stack = vec![start];
    let mut on_stack: Set<StateId> = stack.iter().copied().collect();
    for _ in 0..PATIENCE {
        let top = stack[stack.len() - 1];
        let Action::Reduce(production) = automaton.states[top].action(token) else {
            return false;
        };
        if automaton.fork_at(top, token).is_some() {
            return false;
        }
        let production = &grammar.productions[production];
        let Some(below) = stack.len().checked_sub(production.symbols.len() + 1) else {
            return false;
        };
        stack.drain(below + 1..).for_each(|state| _ = on_stack.remove(&state));
        let Some(next) = automaton.states[stack[below]].target(Symbol::Rule(production.rule))
        else {
            return false;
        };
        if !on_stack.insert(next) {
            return true;
        }
        stack.push(next);
    }
    true
}
