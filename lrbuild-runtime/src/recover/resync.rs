//! Getting back in step when no small repair is found.
//!
//! Tokens are skipped and open constructs are closed, as few of both as will let the parse go on.
//! This is Röhrich's "Methods for the Automatic Construction of Error Correcting Parsers".

use alloc::vec::Vec;

use super::closing::close;
use super::compare::prove;
use super::repair::{Op, Repair};
use super::window::{Position, Window};
use crate::collect::Collect;
use crate::format::KindId;

/// How many tokens may be put in to close what is open, unless the input is at its end.
const MOST_CLOSING: usize = 48;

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
    core::iter::repeat_n(Op::Delete, skips).push_to(&mut ops);
    closing.iter().map(|&(token, _)| Op::Insert(token)).push_to(&mut ops);
    // The next token is part of the repair, so that recovery either gets on or gives up.
    ops.push(Op::Shift);
    Repair::of(ops)
}
