//! Reads in a window, and mends each error, until the errors have stopped.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::checkpoint::{Checkpoint, NewStacks};
use super::distant::Inquiry;
use super::mend::{NeedsWiderWindow, mend};
use super::state::Recovery;
use super::window::Window;
use crate::collect::Collect;
use crate::engine::Slot;
use crate::error::out_of_steps;
use crate::input::Input;

/// A window is closed once so many tokens, and one for each slot, have had no error.
const CALM_TOKENS: usize = 256;
/// A window has at least so many tokens before an error, for repairs to go back to.
const ROOM_BEFORE_ERROR: usize = 40;
/// An inquiry reads its window again several times, and pays this much fuel for each token there.
const INQUIRY_FUEL_PER_TOKEN: usize = 8;

/// Why a window was closed.
pub enum WindowEnd {
    /// The input is at its end.
    Done,
    /// The errors have stopped, and the engine can go on from here.
    Calm(Checkpoint),
    /// An error is not yet repaired, as its cause may lie far back.
    Suspects(Box<Inquiry>),
}

/// Reads in a window from a checkpoint on, past `failed_at` and past all errors that follow closely.
/// `failed_at` is moved to each error. The suspects of the one at `inquired` have been tried.
pub fn read_slowly<'a>(
    recovery: &mut Recovery<'a>,
    input: &mut dyn Input,
    new_stacks: NewStacks<'_, 'a>,
    checkpoints: &mut Vec<Checkpoint>,
    failed_at: &mut usize,
    inquired: Option<usize>,
) -> WindowEnd {
    // Each time that the window is too narrow, it starts twice as many checkpoints earlier.
    let mut dropped = 0;
    loop {
        checkpoints.truncate(checkpoints.len().saturating_sub(dropped).max(1));
        dropped = (2 * dropped).max(1);
        let window = &mut checkpoints[checkpoints.len() - 1].open(recovery, input, new_stacks);
        match read_window(window, failed_at, inquired, checkpoints.len() > 1) {
            Ok(end) => return end,
            // Widening reads all this again, which an `error` alternative has to pay for.
            Err(NeedsWiderWindow) => {
                let fuel = &mut window.recovery.error_fuel;
                *fuel = fuel.saturating_sub(window.taken.len());
            }
        }
    }
}

fn read_window(
    window: &mut Window<'_, '_>,
    failed_at: &mut usize,
    inquired: Option<usize>,
    can_widen: bool,
) -> Result<WindowEnd, NeedsWiderWindow> {
    let mut calm = 0;
    while !window.is_done {
        if window.shift() {
            calm += usize::from(window.now.cursor.at > *failed_at);
            if calm > CALM_TOKENS
                && let Some(checkpoint) = checkpoint(window, calm)
            {
                return Ok(WindowEnd::Calm(checkpoint));
            }
            continue;
        }
        if window.stacks.is_out_of_steps() {
            let (token, _) = window.read(window.now);
            window.recovery.reports.push(out_of_steps(token));
            window.give_up();
            break;
        }
        (*failed_at, calm) = (window.now.cursor.at, 0);
        if can_widen && window.taken.len() < ROOM_BEFORE_ERROR {
            return Err(NeedsWiderWindow);
        }
        let cost = INQUIRY_FUEL_PER_TOKEN * window.taken.len();
        if inquired != Some(*failed_at)
            && let Some(fuel) = window.recovery.fuel.checked_sub(cost)
            && let Some(inquiry) = Inquiry::open(window)
        {
            window.recovery.fuel = fuel;
            return Ok(WindowEnd::Suspects(Box::new(inquiry)));
        }
        mend(window, can_widen)?;
    }
    Ok(WindowEnd::Done)
}

/// A checkpoint a little way back, so that a repair of the next error has room before it. There is
/// none inside a fork, nor if it would cost more than the `calm` tokens have.
fn checkpoint(window: &Window<'_, '_>, calm: usize) -> Option<Checkpoint> {
    let taken = window.taken[window.taken.len() - ROOM_BEFORE_ERROR];
    let (stack, cursor) = (taken.before.stack, taken.before.cursor);
    if calm < window.stacks.top(stack).depth || !window.stacks.is_single(stack) {
        return None;
    }
    // No span is needed of the slots, but the engine reads on from the end of the top one.
    let slot = |cell| Slot { cell, depth: 0, start: cursor.at, end: cursor.at };
    let slots = window.stacks.cells(stack).into_iter().map(slot).collect_vec();
    Some(Checkpoint { slots, cursor, nest: window.blocks.save(taken.nest) })
}
