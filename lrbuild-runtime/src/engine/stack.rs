//! The engine's stack of states, which also knows where each symbol lies in the input.

use alloc::vec::Vec;

use crate::format::Cell;
use crate::span::Span;

/// A symbol on the stack.
///
/// An empty symbol has the start of the token after it and the end of the token before it, so its
/// `start` may exceed its `end`. That way the span of any run of slots follows from the start of
/// the first and the end of the last, whichever of them are empty.
#[derive(Clone, Copy)]
pub struct Slot {
    /// The cell that pushed the symbol.
    pub cell: Cell,
    /// How deep the values of hooks nest in it. This is kept only if there is a limit.
    pub depth: u32,
    pub start: usize,
    pub end: usize,
}

/// The span of a production's symbols. `handle` holds the slot below them, and then theirs.
#[inline(always)]
pub fn span_of(handle: &[Slot]) -> Span {
    span_between(handle.get(1), &handle[handle.len() - 1])
}

/// The span from `first` to `last`. With no token there it is empty, and follows the token before.
#[inline(always)]
pub fn span_between(first: Option<&Slot>, last: &Slot) -> Span {
    Span::new(first.map_or(last.end, |first| first.start.min(last.end)), last.end)
}

const INLINE_SLOTS: usize = 24;

/// The slots above `top` are spare, so that a push is one comparison and a store.
pub struct Stack {
    /// The slots lie here at first, so that a short input needs no allocation.
    small: [Slot; INLINE_SLOTS],
    /// This is empty for as long as `small` is enough, and then takes over.
    large: Vec<Slot>,
    /// The index of the top slot. Slot 0 holds the start state, and no symbol.
    pub top: usize,
}

impl Stack {
    /// A stack for an input that starts at `offset`.
    #[inline(always)]
    pub fn new(start: Cell, offset: usize) -> Self {
        let mut small = [Slot { cell: Cell::ERROR, depth: 0, start: 0, end: 0 }; INLINE_SLOTS];
        small[0] = Slot { cell: start, depth: 0, start: offset, end: offset };
        Self { small, large: Vec::new(), top: 0 }
    }

    /// A stack of `slots`, of which there is at least one.
    pub fn of(slots: &[Slot]) -> Self {
        Self { small: [slots[0]; INLINE_SLOTS], large: slots.to_vec(), top: slots.len() - 1 }
    }

    /// The slots that are in use.
    #[inline]
    pub fn slots(&self) -> &[Slot] {
        if self.large.is_empty() { &self.small[..=self.top] } else { &self.large[..=self.top] }
    }

    /// Goes back to the height `top`, and to the cells from before those `replaced` since, which
    /// are listed in order, each with its index. The spans stay as they are.
    pub fn put_back(&mut self, top: usize, replaced: &[(usize, Cell)]) {
        self.top = top;
        for &(index, cell) in replaced.iter().rev() {
            self.storage()[index].cell = cell;
        }
    }

    /// All slots, the spare ones too.
    #[inline(always)]
    pub(super) fn storage(&mut self) -> &mut [Slot] {
        if self.large.is_empty() { &mut self.small } else { &mut self.large }
    }

    /// As `storage`, after making it twice as long.
    #[cold]
    #[inline(never)]
    pub(super) fn doubled(&mut self) -> &mut [Slot] {
        if self.large.is_empty() {
            self.large.extend(self.small);
        }
        self.large.extend_from_within(..);
        &mut self.large
    }
}
