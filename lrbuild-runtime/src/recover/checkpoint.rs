//! The places from which recovery can read again, with the engine or in a window.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::blocks::{Blocks, SavedNest};
use super::fork_stacks::ForkStacks;
use super::linear_stacks::LinearStacks;
use super::stacks::Stacks;
use super::state::Recovery;
use super::window::Window;
use crate::engine::Slot;
use crate::format::Language;
use crate::input::{Cursor, Input};

/// Checkpoints lie this many bytes or tokens apart, and further by this much for each slot that
/// they hold. So saving them is linear, however deep the stack is.
const CHECKPOINT_DISTANCE: usize = 4096;
const DISTANCE_PER_SLOT: usize = 64;

/// All that is needed to parse on from one place.
#[derive(Clone)]
pub struct Checkpoint {
    pub slots: Vec<Slot>,
    pub cursor: Cursor,
    pub nest: SavedNest,
}

/// Makes recovery's stacks, on top of the engine's.
pub type NewStacks<'s, 'a> = &'s dyn Fn(&[Slot]) -> Box<dyn Stacks + 'a>;

#[inline(always)]
pub fn new_stacks<'a>(language: &'a impl Language, slots: &[Slot]) -> Box<dyn Stacks + 'a> {
    match language.forks() {
        Some(forks) => Box::new(ForkStacks::new(language.tables(), forks, slots)),
        None => Box::new(LinearStacks::new(language.tables(), slots)),
    }
}

/// The `Cursor::at` where the next checkpoint is due, after one at `cursor` with this top slot.
#[inline]
pub fn next_checkpoint(cursor: Cursor, top: usize) -> usize {
    cursor.at + CHECKPOINT_DISTANCE + DISTANCE_PER_SLOT * top
}

impl Checkpoint {
    /// Opens a window that starts here.
    pub fn open<'w, 'a>(
        &self,
        recovery: &'w mut Recovery<'a>,
        input: &'w mut dyn Input,
        new_stacks: NewStacks<'_, 'a>,
    ) -> Window<'w, 'a> {
        input.rewind();
        Window::new(recovery, input, new_stacks(&self.slots), self.cursor, &self.nest)
    }
}

/// Adds a checkpoint, and the fuel for the tokens since the last one.
pub fn add_checkpoint(
    recovery: &mut Recovery<'_>,
    checkpoints: &mut Vec<Checkpoint>,
    slots: &[Slot],
    cursor: Cursor,
    blocks: &Blocks<'_>,
) {
    let from = checkpoints.last().map_or(0, |last| last.cursor.at);
    recovery.refuel_between(from, cursor.at);
    checkpoints.push(Checkpoint { slots: slots.to_vec(), cursor, nest: blocks.save(blocks.nest) });
}
