//! Proves, for the two classic ambiguities, that choosing a reading loses no input.
//!
//! Between operators, and at a dangling `else`, the readings differ only in how the same symbols
//! are grouped. Whichever the parser takes, it comes to the same state with the same input left.
//! That fails if the token could also belong to something else: with `S → E "+" "x"`, the parser
//! that shifts the second `+` of `z + z + x` waits for an operand in vain. It also fails with
//! `nonassoc`, which forbids some groupings.

use super::candidates::{Candidate, Remedy};
use super::trial::Edited;
use crate::automaton::{ItemId, Winner};
use crate::base::PushAll;
use crate::explain::causes::Case;
use crate::explain::groups::{Group, Member, Shape};
use crate::explain::search::index::SearchIndex;
use crate::explain::subject::Subject;
use crate::grammar::{Associativity, ProductionId, Symbol, TokenId};

/// Whether it is proved that `candidate` loses no input. It must settle no other conflicts than
/// those of `case`.
pub fn keeps_language(
    subject: &Subject<'_>,
    index: &SearchIndex<'_>,
    Case { group, .. }: &Case<'_>,
    candidate: &Candidate,
    edited: &Edited,
) -> bool {
    let grammar = &edited.lowered.grammar;
    let is_nonassoc = |&token: &TokenId| {
        let precedence = grammar.tokens[token].precedence;
        precedence.is_some_and(|precedence| precedence.associativity == Associativity::Nonassoc)
    };
    let shifts = |member: &Member<'_>| member.conflict.settled_by(grammar).shift;
    let is_sound = match (candidate.remedy, group.shape) {
        (Remedy::Precedence, Shape::Operators(_)) => true,
        // If the inner `if` ends before an `else`, there may be no outer one to take it.
        (Remedy::Precedence, Shape::Dangling) => group.members.iter().all(shifts),
        // Elsewhere, the inlined tokens may bring their precedence to conflicts that are new.
        (Remedy::OperatorInlining, Shape::Operators(rule)) => {
            let Subject { lowered, .. } = subject;
            let own = &lowered.grammar.rules[rule].productions;
            let is_own = |loc: &_| own.iter().any(|&id| lowered.productions[id].loc == *loc);
            edited.newly_decided.iter().all(is_own)
        }
        _ => false,
    };
    is_sound && !group.tokens().iter().any(is_nonassoc) && only_regroups(index, group)
}

/// Whether every input keeps a parse if a shift wins the group's conflicts. Between operators a
/// reduction may win as well.
pub fn only_regroups(index: &SearchIndex<'_>, group: &Group<'_>) -> bool {
    let SearchIndex { grammar, automaton, .. } = index;
    let reductions = group.reductions();
    let rule = grammar.productions[reductions[0]].rule;
    let ends_in_rule = |&id: &ProductionId| {
        let production = &grammar.productions[id];
        production.rule == rule && production.symbols.last() == Some(&Symbol::Rule(rule))
    };
    let states = group.members.iter().map(|member| &automaton.states[member.conflict.state]);
    let kernels = || states.clone().flat_map(|state| &state.kernel).copied();
    // The items that go on with the tokens of the conflicts.
    let mut continuations = group.shifts();
    let has_shape = match group.shape {
        Shape::Operators(_) => {
            let is_operator = |&id: &ItemId| {
                let item = automaton.items[id];
                item.dot == 1 && grammar.productions[item.production].rule == rule
            };
            continuations.push_all(kernels().filter(is_operator));
            // Something that began before the operand, and goes on after it, could be cut off.
            kernels().map(|id| automaton.items[id]).all(|item| match item.next {
                Some(_) => item.dot == 1,
                None => reductions.contains(&item.production),
            })
        }
        Shape::Dangling => {
            let ends_alike = |&id: &ItemId| ends_in_rule(&automaton.items[id].production);
            reductions.len() == 1 && continuations.iter().all(ends_alike)
        }
        Shape::Twins | Shape::Other => false,
    };
    let forbids = automaton.states.iter().flat_map(|state| &state.decisions).any(|decision| {
        decision.winner == Winner::Neither && grammar.productions[decision.production].rule == rule
    });
    has_shape
        && !forbids
        && reductions.iter().all(ends_in_rule)
        && !follows_elsewhere(index, &group.tokens(), &continuations)
}

/// Whether one of `tokens` can come after a rule in an item that is none of `known`.
fn follows_elsewhere(index: &SearchIndex<'_>, tokens: &[TokenId], known: &[ItemId]) -> bool {
    index.grammar.productions.entries().any(|(id, production)| {
        (1..production.symbols.len()).any(|dot| {
            if let Symbol::Token(_) = production.symbols[dot - 1] {
                return false;
            }
            let item = ItemId(index.automaton.items.start(id).0 + dot as u32);
            let mut next = index.grammar.no_tokens();
            index.sets.add_first(&production.symbols[dot..], &mut next);
            tokens.iter().any(|&token| next.contains(token)) && !known.contains(&item)
        })
    })
}
