//! Proves that no input can be finished after both actions of a conflict.
//!
//! The product search can prove that too, but only if the stacks that it meets are finitely many.
//! Here each parser is known only by the set of states that may be on top of its stack. A reduction
//! may then return to any state that the automaton allows, so the parser accepts too much. If even
//! these two lenient parsers share no input, the real ones share none. There are finitely many
//! sets of states, so the proof ends also where stacks grow without end.

use super::budget::{Budget, OutOfBudget};
use super::index::SearchIndex;
use super::product_search::Choice;
use crate::automaton::{Action, StateId};
use crate::base::{Set, sorted};
use crate::grammar::{ProductionId, Symbol, TokenId};

/// Whether it is proved that the input always rules out one of the two actions of `choice`.
pub fn is_decided_by_lookahead(
    index: &SearchIndex<'_>,
    choice: &Choice,
    budget: &mut Budget,
) -> bool {
    matches!(may_both_accept(index, choice, budget), Ok(false))
}

fn may_both_accept(
    index: &SearchIndex<'_>,
    choice: &Choice,
    budget: &mut Budget,
) -> Result<bool, OutOfBudget> {
    let token = match choice.token {
        None | Some(TokenId::END) => return Ok(true),
        Some(token) => token,
    };
    let mut after_action = |action| match action {
        Action::Reduce(production) => {
            let states = after_reducing(index, choice.state, production, budget)?;
            after_reading(index, states, token, budget)
        }
        Action::Shift(target) => Ok(vec![target]),
        Action::Accept | Action::Error => Ok(Vec::new()),
    };
    let mut unvisited = vec![[after_action(choice.actions[0])?, after_action(choice.actions[1])?]];
    let mut seen = Set::default();
    while let Some([left, right]) = unvisited.pop() {
        let mut both = index.expected(&left);
        both.intersect(&index.expected(&right));
        if both.contains(TokenId::END) {
            return Ok(true);
        }
        for token in both.iter() {
            let next = [
                after_reading(index, left.clone(), token, budget)?,
                after_reading(index, right.clone(), token, budget)?,
            ];
            if seen.insert(next.clone()) {
                unvisited.push(next);
            }
        }
    }
    Ok(false)
}

/// The states that a parser in one of `states` may be in once it has shifted `token`.
fn after_reading(
    index: &SearchIndex<'_>,
    mut states: Vec<StateId>,
    token: TokenId,
    budget: &mut Budget,
) -> Result<Vec<StateId>, OutOfBudget> {
    let (mut seen, mut targets) = (Set::default(), Vec::new());
    while let Some(id) = states.pop() {
        budget.spend(1)?;
        if seen.insert(id) {
            let state = &index.automaton.states[id];
            targets.extend(state.target(Symbol::Token(token)));
            for reduction in state.reductions.iter().filter(|r| r.lookahead.contains(token)) {
                states.extend(after_reducing(index, id, reduction.production, budget)?);
            }
        }
    }
    Ok(sorted(targets))
}

/// The states that reducing `production` in `state` may lead to, whatever lies on the stack.
fn after_reducing(
    index: &SearchIndex<'_>,
    state: StateId,
    production: ProductionId,
    budget: &mut Budget,
) -> Result<Vec<StateId>, OutOfBudget> {
    let production = &index.grammar.productions[production];
    let mut states = vec![state];
    for _ in &production.symbols {
        states = sorted(states.iter().flat_map(|&s| index.states[s].predecessors.iter().copied()));
        budget.spend(1 + states.len() / 4)?;
    }
    let goto =
        |&state: &StateId| index.automaton.states[state].target(Symbol::Rule(production.rule));
    Ok(sorted(states.iter().filter_map(goto)))
}
