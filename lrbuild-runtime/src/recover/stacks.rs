//! Stacks of states that are never changed, so that recovery can try many ways on from each.

use alloc::vec::Vec;

use crate::collect::Collect;
use crate::format::{Cell, KindId, Lexeme, State};
use crate::input::{Cursor, Input};

/// A stack, or with forks a set of stacks. It means something only to the `Stacks` that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StackId(pub usize);

/// The top slot of a stack. For a set, it is that of its first stack.
#[derive(Clone, Copy)]
pub struct Top {
    pub cell: Cell,
    /// The number of slots below it.
    pub depth: usize,
    pub below: StackId,
    /// A hash of all cells, of all stacks in a set. Recovery takes equal hashes for equal stacks.
    pub hash: u64,
}

/// The hash of `cell` on top of a stack with the hash `below`.
pub fn hash_on(below: u64, cell: Cell) -> u64 {
    (below.rotate_left(23) ^ u64::from(cell.0)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// What became of a token that was given to a stack.
pub enum Outcome {
    Rejected,
    Accepted,
    Shifted(StackId),
}

pub trait Stacks {
    /// The engine's stack, from which all others are made.
    fn first(&self) -> StackId;

    fn top(&self, stack: StackId) -> Top;

    fn push(&mut self, below: StackId, cell: Cell) -> StackId;

    /// The state that would shift or accept `token`.
    fn state_for(&mut self, stack: StackId, token: KindId) -> Option<State>;

    /// The stack that `token` would be shifted onto after its reductions, and the shift.
    fn reduce_for(&mut self, stack: StackId, token: KindId) -> Option<(StackId, Cell)>;

    /// Makes the reductions that `token` calls for, and shifts it.
    fn feed(&mut self, stack: StackId, token: KindId) -> Outcome;

    /// The stacks that are made from now on are dropped by `end_search`.
    fn begin_search(&mut self);

    fn end_search(&mut self);

    /// The steps that have been taken so far.
    fn work(&self) -> usize;

    /// Whether `stack` is one stack, and not a set of several.
    fn is_single(&self, _stack: StackId) -> bool {
        true
    }

    /// The token after `cursor` and the place after it, if the stacks of a set disagree on a soft
    /// token there. Only those that read this token then take it.
    fn settle_token(
        &mut self,
        _stack: StackId,
        _input: &mut dyn Input,
        _cursor: Cursor,
    ) -> Option<(Lexeme, Cursor)> {
        None
    }

    /// Whether the last token was rejected only because a fork went past its limit.
    fn is_out_of_steps(&self) -> bool {
        false
    }

    /// The cells of `stack`, from the bottom up.
    fn cells(&self, stack: StackId) -> Vec<Cell> {
        let below = |top: &Top| (top.depth > 0).then(|| self.top(top.below));
        let tops = core::iter::successors(Some(self.top(stack)), below);
        let mut cells = tops.map(|top| top.cell).collect_vec();
        cells.reverse();
        cells
    }
}
