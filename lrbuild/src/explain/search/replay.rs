//! Replays an example with the other action at its point of decision.
//!
//! If the sentence then fails, the token at which it fails is the one that decides between the two
//! readings. If it still parses, it is ambiguous.

use super::budget::Budget;
use super::index::{SearchIndex, top};
use super::parse::{Parse, ParseStep};
use crate::automaton::Action;
use crate::grammar::{Symbol, TokenId};

pub enum Replay {
    /// It fails at the token with this index. One past the last is the end of the input.
    FailsAt(usize),
    Parses(Parse),
    Undecided,
}

/// Tries, depth first, every way to go on with the sentence of `parse` after doing `rival`.
pub fn replay(
    index: &SearchIndex<'_>,
    parse: &Parse,
    rival: Action,
    budget: &mut Budget,
) -> Replay {
    let mut tokens = parse.tokens();
    tokens.push(TokenId::END);
    let first = match rival {
        Action::Reduce(production) => ParseStep::Reduce(production),
        _ => ParseStep::Shift(tokens[parse.dot()]),
    };
    let (mut steps, mut furthest) = (parse.steps[..parse.point].to_vec(), 0);
    // An entry holds a step to take, and the stack, tokens read and steps taken before it.
    let mut unvisited = vec![(first, parse.stack.clone(), parse.dot(), parse.point)];
    while let Some((step, mut stack, mut read, taken)) = unvisited.pop() {
        if budget.spend(1 + stack.len() / 32).is_err() {
            return Replay::Undecided;
        }
        steps.truncate(taken);
        steps.push(step);
        let has_moved = match step {
            ParseStep::Reduce(production) => index.try_reduce(&mut stack, production),
            ParseStep::Shift(token) => {
                read += 1;
                index.try_shift(&mut stack, Symbol::Token(token))
            }
        };
        if !has_moved {
            return Replay::Undecided;
        }
        furthest = furthest.max(read);
        let (state, token) = (&index.automaton.states[top(&stack)], tokens[read]);
        let shift = match state.action(token) {
            Action::Accept => return Replay::Parses(Parse { steps, ..parse.clone() }),
            Action::Error => continue,
            Action::Shift(_) => Some(ParseStep::Shift(token)),
            Action::Reduce(_) => None,
        };
        let reductions = state.reductions.iter().filter(|r| r.lookahead.contains(token));
        for step in reductions.map(|r| ParseStep::Reduce(r.production)).chain(shift) {
            unvisited.push((step, stack.clone(), read, taken + 1));
        }
    }
    Replay::FailsAt(furthest)
}
