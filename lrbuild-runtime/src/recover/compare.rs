//! Judges repairs by parsing on after them: whether one holds, and which of several gets furthest.

use core::cmp::Reverse;

use super::stacks::Outcome;
use super::window::{Position, Window};
use crate::collect::Collect;
use crate::input::Cursor;
use crate::map::Set;

/// How many tokens must parse after a repair.
pub const PROOF: usize = 3;
/// The most tokens that are parsed to tell repairs apart.
const LONGEST_COMPARISON: usize = 10_000;
/// After so many tokens, the repairs have left the part of the input that a search has read.
const NEAR_ERROR: usize = 40;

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

/// The index of the position after which the input parses furthest, and of several the first. They
/// parse on side by side, until all but one have failed or become the same.
pub fn furthest(window: &mut Window<'_, '_>, positions: &[Position]) -> usize {
    // Those that have neither ended nor become the same as an earlier one, each with its index.
    let mut running = positions.iter().copied().enumerate().collect_vec();
    // How far the best of those that have ended came, and its index.
    let mut best_ended = (0, Reverse(usize::MAX));
    let mut seen = Set::default();
    for round in 0..LONGEST_COMPARISON {
        let Some(behind) = running.iter().map(|(_, it)| it.cursor.at).min() else { break };
        let is_decided = running.len() == 1 && behind > best_ended.0;
        if window.recovery.fuel == 0 || is_decided {
            break;
        }
        if round >= NEAR_ERROR {
            window.forget_reads();
        }
        seen.clear();
        running.retain_mut(|(index, position)| {
            if position.cursor.at == behind {
                let (token, cursor) = window.read(*position);
                let outcome = window.feed(position.stack, token.kind);
                let Outcome::Shifted(stack) = outcome else {
                    let reach =
                        if matches!(outcome, Outcome::Accepted) { usize::MAX } else { behind };
                    best_ended = best_ended.max((reach, Reverse(*index)));
                    return false;
                };
                *position = Position { stack, cursor };
            }
            seen.insert((window.stacks.top(position.stack).hash, position.cursor), ())
        });
    }
    match (running.first(), best_ended) {
        (Some(&(index, _)), (reach, _)) if reach < usize::MAX => index,
        (_, (_, Reverse(index))) => index,
    }
}
