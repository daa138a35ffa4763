//! Tries new precedence on the automaton that there is, for grammars too large to rebuild often.
//!
//! Precedence for what had none changes no earlier decision, only the conflicts. So it is enough
//! to settle those anew. Unlike a rebuild, this splits no state, and so may refuse a good change.

use crate::automaton::{Automaton, Conflict, StateId};
use crate::base::{IndexVec, Map, PushAll};
use crate::grammar::{Grammar, ProductionId, TokenId};

/// Whether all productions that have precedence in `old` have it in `new`, `added` levels higher.
pub fn only_adds(old: &Grammar, new: &Grammar, added: usize) -> bool {
    let mut pairs = old.productions.iter().zip(new.productions.iter());
    pairs.all(|(old, new)| {
        old.precedence.is_none_or(|old| {
            new.precedence.is_some_and(|new| new.level == old.level + added as u32)
        })
    })
}

/// The conflicts that the precedence of `grammar` leaves. `None` if some production would no longer
/// be reduced, or if only a rebuild can tell.
pub fn conflicts(automaton: &Automaton, grammar: &Grammar) -> Option<Vec<Conflict>> {
    let mut left = Vec::new();
    let mut lost_shifts: IndexVec<StateId, Vec<TokenId>> =
        IndexVec::filled(Vec::new(), automaton.states.len());
    // How many tokens each reduction loses from its lookahead.
    let mut lost_tokens: Map<(StateId, ProductionId), usize> = Map::default();
    for conflict @ &Conflict { state, token, shift, ref reductions, is_fork } in
        &automaton.conflicts
    {
        let settled = conflict.settled_by(grammar);
        // Which of three actions meet depends on how states are split.
        if reductions.len() > 1 && (settled.shift != shift || settled.reductions != *reductions) {
            return None;
        }
        if shift && !settled.shift {
            lost_shifts[state].push(token);
        }
        for &production in reductions.iter().filter(|p| !settled.reductions.contains(p)) {
            *lost_tokens.entry((state, production)).or_default() += 1;
        }
        if settled.reductions.len() + usize::from(settled.shift) > 1 {
            left.push(Conflict {
                state,
                token,
                shift: settled.shift,
                reductions: settled.reductions,
                is_fork,
            });
        }
    }
    let mut is_reached = IndexVec::filled(false, automaton.states.len());
    let mut unvisited = automaton.starts.clone();
    while let Some(id) = unvisited.pop() {
        if !std::mem::replace(&mut is_reached[id], true) {
            let (state, lost) = (&automaton.states[id], &lost_shifts[id]);
            for &(token, target) in &state.shifts {
                if !is_reached[target] && !lost.contains(&token) {
                    unvisited.push(target);
                }
            }
            unvisited.push_all(state.gotos.iter().map(|goto| goto.1));
        }
    }
    // Whether each production is reduced anywhere, before and after.
    let mut is_reduced = IndexVec::filled((false, false), grammar.productions.len());
    for (id, state) in automaton.states.entries() {
        for reduction in state.reductions.iter().filter(|r| !r.lookahead.is_empty()) {
            let lost = lost_tokens.get(&(id, reduction.production));
            let stays = is_reached[id] && lost.is_none_or(|&lost| lost < reduction.lookahead.len());
            is_reduced[reduction.production] = (true, stays || is_reduced[reduction.production].1);
        }
    }
    is_reduced.iter().all(|(before, after)| before == after).then_some(left)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::explain::groups::signature;
    use crate::explain::unreduced::never_reduced;
    use crate::settings::Algorithm;
    use crate::testing::random_grammars;

    #[test]
    fn a_rebuild_bears_out_what_the_shortcut_accepts() {
        let mut settled = 0;
        for (text, mut lowered) in random_grammars(11, 3_000) {
            let ranked = lowered.grammar.clone();
            lowered.grammar.tokens.iter_mut().for_each(|token| token.precedence = None);
            for algorithm in [Algorithm::Lalr, Algorithm::Ielr] {
                let old = Automaton::build(&lowered.grammar, algorithm, 10_000).unwrap();
                let Some(left) = conflicts(&old, &ranked) else { continue };
                let new = Automaton::build(&ranked, algorithm, 10_000).unwrap();
                let left: Vec<_> = left.iter().map(|c| signature(&lowered, c)).collect();

                assert!(
                    new.conflicts.iter().all(|c| left.contains(&signature(&lowered, c))),
                    "{text}"
                );
                assert_eq!(never_reduced(&lowered, &new, false), [], "{text}");
                settled += usize::from(left.len() < old.conflicts.len());
            }
        }
        assert!(settled > 50, "{settled}");
    }
}
