//! For `#![reduce_before_errors]`: the lookaheads that default and fused reductions leave out.

use bumpalo::Bump as Arena;
use lrbuild_runtime::__private::{self as runtime, Cell, Lookaheads};

use super::layout::Packing;
use super::rows::Rows;
use crate::automaton::{Automaton, State};
use crate::base::{Collect, Index, Map, sorted};
use crate::grammar::Grammar;

/// `rows` must bypass no production, so that each stands for one state.
pub fn find<'a>(
    grammar: &Grammar,
    automaton: &Automaton,
    (rows, packing): (&Rows, Packing),
    arena: &'a Arena,
) -> Lookaheads<'a> {
    let mut sets: Map<u32, Vec<u32>> = Map::default();
    let mut add = |cell: Cell, state: &State| {
        for reduction in &state.reductions {
            let set = sets.entry(cell.0).or_insert_with(|| vec![0; grammar.tokens.len() / 32 + 1]);
            reduction.lookahead.iter().for_each(|it| set[it.index() / 32] |= 1 << (it.0 % 32));
        }
    };
    let mut has_row = vec![false; automaton.states.len()];
    for (id, row) in rows.all.entries() {
        for &state in &row.states {
            has_row[state.index()] = true;
            add(Cell::enter(packing.state(id)), &automaton.states[state]);
        }
    }
    // Any other state is fused, and known only by the one production that it reduces.
    for (_, state) in automaton.states.entries().filter(|(id, _)| !has_row[id.index()]) {
        if let Some(only) = state.reductions.iter().find(|it| it.lookahead.iter().next().is_some())
        {
            add(Cell::fused(runtime::ProductionId(only.production.0)), state);
        }
    }
    let cells = sorted(sets.keys().copied());
    let (mut words, mut known) = (Vec::new(), Map::default());
    let start_of = |cell: &u32| {
        *known.entry(&sets[cell]).or_insert_with(|| {
            words.extend_from_slice(&sets[cell]);
            (words.len() - sets[cell].len()) as u32
        })
    };
    let starts = cells.iter().map(start_of).collect_vec();
    let [cells, starts, words] = [cells, starts, words].map(|it| &*arena.alloc_slice_copy(&it));
    Lookaheads::new(cells, starts, words)
}
