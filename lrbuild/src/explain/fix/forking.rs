//! The fix that works for every conflict: `#[fork]`, with `#[priority]` where an input is ambiguous.

use super::change::Change;
use crate::base::{Collect, Map, sorted};
use crate::diagnostic::Cause;
use crate::explain::causes::Case;
use crate::explain::groups::{Group, Shape};
use crate::explain::report::Derivation;
use crate::explain::search::parse::Parse;
use crate::explain::subject::{AlternativeId, Subject};
use crate::grammar::{ProductionId, Symbol};
use crate::lower::Lowered;
use crate::syntax::tree::Notation;

/// A case that needs more marks than this is better served by `#![fork]`.
const MOST_MARKS: usize = 4;

/// `None` if the grammar cannot have forks, or if a fork would only hide a plainer fault.
pub fn change(subject: &Subject<'_>, case: &Case<'_>) -> Option<Change> {
    let is_plainer = case.evidence.cause == Cause::Merge || case.group.shape == Shape::Twins;
    let lowered = subject.lowered;
    if is_plainer || lowered.lexicon.has_classes() || lowered.caught_type().is_some() {
        return None;
    }
    let mut change = Change::default();
    match subject.document.notation {
        Notation::Lr => match marks(subject, &case.group) {
            Some(marks) => change.forks = marks,
            None => change.forks_everywhere = true,
        },
        Notation::Yacc => change.forks_everywhere = true,
        _ => return None,
    }
    if case.evidence.cause == Cause::Ambiguous
        && let [first, second, ..] = &case.evidence.readings[..]
        && let (Some(first), Some(second)) = (&first.parse, &second.parse)
    {
        change.priorities = priorities(subject, first, second).unwrap_or_default();
    }
    Some(change)
}

/// A few alternatives, one of which takes part in each choice between two actions of the group.
fn marks(subject: &Subject<'_>, group: &Group<'_>) -> Option<Vec<AlternativeId>> {
    let Subject { lowered, automaton, .. } = subject;
    let written = |id: &ProductionId| lowered.productions[*id].alternative;
    // Each entry lists the alternatives of which any one would make some choice a fork.
    let mut choices: Vec<Vec<AlternativeId>> = Vec::new();
    let mut helpers = Vec::new();
    for member in &group.members {
        let shifting = member.shifts.iter().map(|&item| automaton.items[item].production);
        let mut sides: Vec<Vec<ProductionId>> =
            member.conflict.reductions.iter().map(|&id| vec![id]).collect_vec();
        sides.extend(member.conflict.shift.then(|| shifting.collect_vec()));
        for (position, first) in sides.iter().enumerate() {
            for second in &sides[position + 1..] {
                match sorted(first.iter().chain(second).filter_map(written)) {
                    none if none.is_empty() => helpers.push(first[0]),
                    some => choices.push(some),
                }
            }
        }
    }
    let mut marks = sorted(sorted(helpers).into_iter().flat_map(|id| users(lowered, id)));
    choices = sorted(choices);
    loop {
        choices.retain(|choice| !choice.iter().any(|it| marks.contains(it)));
        if marks.len() > MOST_MARKS {
            return None;
        }
        let mut counts: Map<AlternativeId, usize> = Map::default();
        choices.iter().flatten().for_each(|&it| *counts.entry(it).or_default() += 1);
        let rank = |&(alternative, count): &(_, usize)| (count, std::cmp::Reverse(alternative));
        match counts.into_iter().max_by_key(rank) {
            Some((commonest, _)) => marks.push(commonest),
            None => return Some(sorted(marks)),
        }
    }
}

/// The written alternatives that use the helper rule of `production`, also through other helpers.
fn users(lowered: &Lowered, production: ProductionId) -> Vec<AlternativeId> {
    let mut helpers = vec![lowered.grammar.productions[production].rule];
    let (mut users, mut next) = (Vec::new(), 0);
    while let Some(&helper) = helpers.get(next) {
        for (id, user) in lowered.grammar.productions.entries() {
            if user.symbols.contains(&Symbol::Rule(helper)) {
                match lowered.productions[id].alternative {
                    Some(alternative) => users.push(alternative),
                    None if !helpers.contains(&user.rule) => helpers.push(user.rule),
                    None => {}
                }
            }
        }
        next += 1;
    }
    users
}

/// The priorities by which `winner` beats `loser`, which is another parse of the same input.
/// `None` if the two use the same alternatives equally often.
fn priorities(
    subject: &Subject<'_>,
    winner: &Parse,
    loser: &Parse,
) -> Option<Vec<(AlternativeId, i32)>> {
    let Lowered { grammar, productions: origins, .. } = subject.lowered;
    let (ours, theirs) = (Derivation::new(grammar, winner), Derivation::new(grammar, loser));
    let root = |tree: &Derivation| tree.nodes.iter().rposition(|node| node.production.is_some());
    let productions = |tree: &Derivation, top: usize| -> Vec<Option<ProductionId>> {
        tree.subtree(top).iter().map(|node| node.production).collect_vec()
    };
    // The parser compares the two at the lowest symbol that both derive from the same tokens.
    let (mut our_top, mut their_top) = (root(&ours)?, root(&theirs)?);
    while ours.nodes[our_top].production == theirs.nodes[their_top].production {
        let mut pairs = ours.nodes[our_top].children.iter().zip(&theirs.nodes[their_top].children);
        if pairs.clone().any(|(&our, &their)| ours.nodes[our].tokens != theirs.nodes[their].tokens)
        {
            break;
        }
        let (&our, &their) =
            pairs.find(|&(&our, &their)| productions(&ours, our) != productions(&theirs, their))?;
        (our_top, their_top) = (our, their);
    }

    let alternative = |id: &Option<ProductionId>| origins[(*id)?].alternative;
    let priority = |id: &Option<ProductionId>| id.map_or(0, |id| grammar.productions[id].priority);
    let (ours, theirs) = (productions(&ours, our_top), productions(&theirs, their_top));
    let (our_top, their_top) = (ours.last()?, theirs.last()?);
    if let Some(own) = alternative(our_top)
        && Some(own) != alternative(their_top)
    {
        let higher = priority(their_top).checked_add(1)?;
        return Some(match alternative(their_top) {
            // Bison compares two alternatives only if both have a `%dprec`.
            Some(other) if subject.document.notation == Notation::Yacc && higher == 1 => {
                vec![(own, 2), (other, 1)]
            }
            _ => vec![(own, higher)],
        });
    }
    // Then the sums of all priorities within decide.
    if ours.iter().chain(&theirs).any(|id| priority(id) != 0) {
        return None;
    }
    let uses = |all: &[_], one| all.iter().filter(|id| alternative(id) == Some(one)).count();
    let mut written = ours.iter().rev().filter_map(alternative);
    written.find(|&one| uses(&ours, one) > uses(&theirs, one)).map(|one| vec![(one, 1)])
}
