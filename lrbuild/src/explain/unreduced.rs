//! Alternatives that the parser never reduces, because each of their conflicts goes against them.

use super::subject::Subject;
use crate::automaton::{Action, Automaton};
use crate::base::{Set, sorted};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::lower::Lowered;
use crate::source::Loc;

/// The written alternatives of which no production is ever reduced. With `by_default`, conflicts
/// count as settled the way `expect` settles them.
pub fn never_reduced(lowered: &Lowered, automaton: &Automaton, by_default: bool) -> Vec<Loc> {
    let mut is_reduced = vec![false; lowered.productions.len()];
    for (id, state) in automaton.states.entries() {
        for reduction in &state.reductions {
            let is_taken = |token| {
                !by_default
                    || state.action(token) == Action::Reduce(reduction.production)
                    || automaton.fork_at(id, token).is_some()
            };
            let known = &mut is_reduced[reduction.production.0 as usize];
            *known = *known || reduction.lookahead.iter().any(is_taken);
        }
    }
    let (mut live, mut dead) = (Set::default(), Vec::new());
    for (origin, is_reduced) in lowered.productions.iter().zip(is_reduced) {
        if let Some(alternative) = origin.alternative {
            if is_reduced {
                live.insert(alternative);
            } else {
                dead.push((alternative, origin.loc));
            }
        }
    }
    sorted(dead.into_iter().filter(|(alternative, _)| !live.contains(alternative)).map(|d| d.1))
}

/// Warns of each such alternative, with the reason.
pub fn warn(subject: &Subject<'_>, by_default: bool, diagnostics: &mut Diagnostics) {
    let Subject { lowered, automaton, .. } = subject;
    let dead = never_reduced(lowered, automaton, by_default);
    if dead.is_empty() {
        return;
    }
    let by_precedence = never_reduced(lowered, automaton, false);
    let is_reached = lowered.grammar.reached(&|_| true);
    let productions = lowered.grammar.productions.iter().zip(lowered.productions.iter());
    let reached: Set<Loc> =
        productions.filter(|(p, _)| is_reached[p.rule]).map(|(_, origin)| origin.loc).collect();
    let outranked = automaton.states.iter().flat_map(|state| &state.outranked);
    let outranked: Set<Loc> = outranked.map(|it| lowered.productions[it.loser].loc).collect();
    for loc in dead {
        let why = match by_precedence.binary_search(&loc) {
            _ if !reached.contains(&loc) => "its rule is only an argument that nothing uses",
            Ok(_) if outranked.contains(&loc) => "another one has a higher `#[priority]`",
            Ok(_) => "precedence always decides against it",
            Err(_) => {
                "it loses each of its conflicts: a shift wins, and then the earlier alternative"
            }
        };
        diagnostics.push(Diagnostic::warning("this alternative can never be reduced").at(loc, why));
    }
}
