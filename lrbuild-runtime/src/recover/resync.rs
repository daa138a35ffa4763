//! Getting back in step when no small repair is found.
//!
//! Tokens are skipped and open constructs are closed, as few of both as will let the parse go on.
//! This is Röhrich's "Methods for the Automatic Construction of Error Correcting Parsers".

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::repair::{Op, Repair};
use super::stacks::{Outcome, StackId};
use super::window::{Position, Window};
use crate::format::{Completion, KindId};
use crate::input::Cursor;
use crate::map::Set;

/// How many tokens must parse after a repair.
pub const PROOF: usize = 3;
/// How many tokens may be put in to close what is open, unless the input is at its end.
const MOST_CLOSING: usize = 48;
/// How many rules may be finished, on average, for each token that is put in. Most need none.
const DESCENTS_PER_TOKEN: usize = 4;

/// Whether `PROOF` tokens parse from `position` on, of which those before `origin` do not count.
/// `visit` is told of each place on the way.
pub fn prove(
    window: &mut Window<'_, '_>,
    mut position: Position,
    origin: Cursor,
    visit: &mut dyn FnMut(Position),
) -> bool {
    let mut shifted = 0;
    loop {
        let (token, cursor) = window.read(position);
        shifted += usize::from(position.cursor.at >= origin.at);
        match window.feed(position.stack, token.kind) {
            Outcome::Rejected => return false,
            Outcome::Shifted(stack) if shifted < PROOF => position = Position { stack, cursor },
            Outcome::Shifted(_) | Outcome::Accepted => return true,
        }
        visit(position);
    }
}

/// A repair that makes the moves `ops`, which lead to `position`, and then gets back in step.
pub fn resync(window: &mut Window<'_, '_>, mut position: Position, mut ops: Vec<Op>) -> Repair {
    let mut closing = close(window, position.stack, MOST_CLOSING);
    // The numbers of tokens skipped and put in, with the least sum so far.
    let mut best: Option<(usize, usize)> = None;
    let mut skips = 0;
    loop {
        let room =
            best.map_or(usize::MAX, |(skipped, closed)| (skipped + closed).saturating_sub(skips));
        let mut trial = position;
        for closed in (0..=closing.len()).take(room) {
            if let Some(&(kind, stack)) = closing[..closed].last() {
                trial = Position { stack, cursor: window.input.insert(trial.cursor, kind) };
            }
            if prove(window, trial, position.cursor, &mut |_| {}) {
                best = Some((skips, closed));
                break;
            }
        }
        let (token, after) = window.skip(position);
        if room == 0 || token.kind == KindId::END {
            break;
        }
        (position.cursor, skips) = (after, skips + 1);
    }
    match best {
        Some((skipped, closed)) => {
            skips = skipped;
            closing.truncate(closed);
        }
        None => closing = close(window, position.stack, usize::MAX),
    }
    ops.extend(core::iter::repeat_n(Op::Delete, skips));
    ops.extend(closing.iter().map(|&(token, _)| Op::Insert(token)));
    // The next token is part of the repair, so that recovery either gets on or gives up.
    ops.push(Op::Shift);
    Repair::of(ops)
}

/// About the first `most` tokens of a short way to the end of the input, each with the stack after
/// it. There are fewer where precedence forbids that way.
pub fn close(
    window: &mut Window<'_, '_>,
    mut stack: StackId,
    most: usize,
) -> Vec<(KindId, StackId)> {
    let mut closing = Vec::new();
    // What the stack would be if each production were reduced as soon as it is complete.
    let mut reduced = Some(stack);
    let mut descents = 0;
    while let Some(from) = reduced
        && closing.len() < most
        && descents / DESCENTS_PER_TOKEN < most
    {
        let tokens;
        (tokens, reduced) = descend(window, from);
        descents += 1;
        for token in tokens {
            let Outcome::Shifted(next) = window.feed(stack, token) else { return closing };
            stack = next;
            closing.push((token, stack));
        }
    }
    closing
}

/// The fewest tokens that make `stack` lower, and that lower stack. It is `None` if they end the
/// parse. This is Dijkstra's search, over the stacks that finishing one production leads to.
fn descend(window: &mut Window<'_, '_>, stack: StackId) -> (Vec<KindId>, Option<StackId>) {
    let (table, completions) = (window.recovery.table, window.recovery.wording.completions);
    let stacks = &mut window.stacks;
    let depth = stacks.top(stack).depth;
    let mut seen = Set::default();
    let mut ways = BinaryHeap::from([Reverse((0, Vec::new(), Some(stack)))]);
    while let Some(Reverse((_, tokens, stack))) = ways.pop() {
        let Some(top) = stack.map(|it| stacks.top(it)).filter(|top| top.depth >= depth) else {
            return (tokens, stack);
        };
        if !seen.insert((top.depth, top.cell), ()) {
            continue;
        }
        let fused = top.cell.reduces().then(|| {
            let production = table.production(top.cell.production());
            [Completion::new([0, production.len, production.rule.0, 0, 0])]
        });
        let ways_on = match &fused {
            Some(only) => only,
            None => completions.of(top.cell.state()),
        };
        for completion in ways_on {
            let tokens: Vec<KindId> =
                tokens.iter().copied().chain(completions.missing(completion)).collect();
            let next = (completion.rule != Completion::ACCEPT).then(|| {
                let below = (1..completion.slots).fold(top.below, |it, _| stacks.top(it).below);
                stacks.push(below, table.goto(stacks.top(below).cell, completion.rule))
            });
            ways.push(Reverse((tokens.len(), tokens, next)));
        }
    }
    (Vec::new(), None)
}
