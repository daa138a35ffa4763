//! The rules that can start at a place. `format/starts.rs` has the graph that this searches.

use alloc::vec::Vec;

use crate::collect::Collect;
use crate::drivers::Stepper;
use crate::engine::Slot;
use crate::engine::probe::{Probe, StackView};
use crate::fork::Ground;
use crate::format::{Cell, KindId, Language, Starts, State};
use crate::sort::{pair, sort_by_key};

/// The engine's stack, which notes each cell that a reduction puts right on it.
struct Watched<'a> {
    slots: &'a [Slot],
    tops: &'a mut Vec<Cell>,
}

impl StackView for Watched<'_> {
    fn cell(&self, at: usize) -> Cell {
        self.slots[at].cell
    }

    fn below(&mut self, at: usize, count: usize) -> usize {
        at - count
    }

    fn skip_ahead(&mut self, base: usize, cell: Cell, _: KindId) -> (usize, Cell) {
        self.tops.push(cell);
        (base, cell)
    }
}

/// The states that `stepper` passes on its way to shifting any of `tokens`. Some that only an empty
/// rule leads to are left out, since the graph passes those rules itself.
pub fn states_before(
    language: &impl Language,
    stepper: &mut Stepper,
    tokens: &[KindId],
) -> Vec<State> {
    let mut branches = stepper.open_fork(language).cloned().unwrap_or_default();
    let (table, slots, mut probe) = (language.tables(), stepper.stack.slots(), Probe::default());
    let mut states = Vec::new();
    for &token in tokens {
        let tops = &mut Vec::new();
        if let Some(forks) = language.forks() {
            branches.tops_before(Ground { table, forks, slots }, token, tops);
        } else {
            tops.push(slots[slots.len() - 1].cell);
            probe.offer(table, &mut Watched { slots, tops }, slots.len() - 1, token);
        }
        tops.iter().filter(|top| !top.reduces()).map(|top| top.state()).push_to(&mut states);
        sort_by_key(&mut states, |state| state.0.into());
        states.dedup();
    }
    states
}

/// The kinds of the rules that can start in one of `states` with one of `tokens`, sorted.
#[inline]
pub fn starting(starts: &Starts<'_>, states: &[State], tokens: &[KindId]) -> Vec<KindId> {
    if starts.ends.is_empty() {
        return Vec::new();
    }
    // Forwards from the states, this finds the edges among all that can start there.
    let mut backwards: Vec<(u32, u32)> = Vec::new();
    search(
        starts,
        states.iter().filter_map(|&it| starts.vertex_of(it)).collect_vec(),
        |from, next| {
            starts.successors(from).iter().map(|&to| (to, from)).push_to(&mut backwards);
            next.extend_from_slice(starts.successors(from));
        },
    );
    sort_by_key(&mut backwards, |&(to, from)| pair(to, from));
    // Backwards from the tokens, it finds those that precedence and the lexer allow.
    let mut rules = Vec::new();
    search(starts, tokens.iter().map(|token| token.0).collect_vec(), |to, next| {
        if let Some(rule) = starts.kind(to) {
            rules.push(rule);
        }
        let edges = &backwards[backwards.partition_point(|edge| edge.0 < to)..];
        edges.iter().take_while(|edge| edge.0 == to).map(|edge| edge.1).push_to(next);
    });
    sort_by_key(&mut rules, |rule| rule.0.into());
    rules.dedup();
    rules
}

/// Calls `visit` once for each vertex in `unvisited`, to which it may add.
fn search(starts: &Starts<'_>, mut unvisited: Vec<u32>, mut visit: impl FnMut(u32, &mut Vec<u32>)) {
    let mut is_visited = alloc::vec![false; starts.ends.len()];
    while let Some(vertex) = unvisited.pop() {
        if !core::mem::replace(&mut is_visited[vertex as usize], true) {
            visit(vertex, &mut unvisited);
        }
    }
}
