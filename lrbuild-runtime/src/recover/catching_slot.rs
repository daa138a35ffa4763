//! Finds where on the stack `@error` takes over, and what it then covers. No stack is changed here.

use crate::engine::Slot;
use crate::engine::probe::Probe;
use crate::format::{KindId, Lexeme, Lookaheads, ParseTable};
use crate::span::Span;

/// How many reductions a table with no default ones makes on `token`, and whether it then shifts it.
pub fn textbook_reductions(
    table: &ParseTable<'_>,
    lookaheads: &Lookaheads<'_>,
    mut slots: &[Slot],
    token: KindId,
) -> (usize, bool) {
    let (mut probe, mut count) = (Probe { base: slots.len() - 1, ..Probe::default() }, 0);
    loop {
        let top = probe.top(&slots);
        let action = if top.reduces() { top } else { table.action(top, token) };
        let shifts = action.pushes() && !top.reduces();
        if shifts || !action.reduces() || !lookaheads.has(top, token) {
            return (count, shifts);
        }
        probe.reduce(table, &mut slots, action, token);
        count += 1;
    }
}

/// The highest slot whose state can shift `error` and then take `token`, and how many slots were
/// looked at in vain. The search stops once those are more than `fuel`.
pub fn nearest_catching(
    table: &ParseTable<'_>,
    slots: &[Slot],
    error: KindId,
    token: KindId,
    fuel: usize,
) -> (Option<usize>, usize) {
    let (mut probe, mut work) = (Probe::default(), 0);
    for top in (0..slots.len()).rev() {
        if !slots[top].cell.reduces() && table.action(slots[top].cell, error).pushes() {
            if probe.ask_all(table, &slots[..=top], &[error, token]).is_some() {
                return (Some(top), work);
            }
            work += top - probe.base;
        }
        work += 1;
        if work > fuel {
            break;
        }
    }
    (None, work)
}

/// The span of `error`: the symbols that are popped, which follow the first of `slots`, and the tokens
/// that are `dropped`. If there are none, it is the gap before `next`.
pub fn covered(slots: &[Slot], dropped: Option<Span>, next: Lexeme) -> Span {
    let (below, popped) = (slots[0], &slots[1..]);
    let start = popped.first().map(|slot| slot.start).or(dropped.map(|span| span.start));
    let start = start.unwrap_or(below.end);
    let gap_end = if next.kind == KindId::END { start } else { next.start };
    let end = dropped.map(|span| span.end).or(popped.last().map(|slot| slot.end));
    let end = end.unwrap_or(gap_end);
    Span::new(start.min(end), end)
}
