//! The tokens on which each state reduces, for `#![reduce_before_errors]`.
//!
//! The parse table has forgotten them: a default or fused reduction is made on any token.

use super::ids::KindId;
use super::parse_table::Cell;

#[derive(Clone, Copy)]
pub struct Lookaheads<'a> {
    /// The cells that enter a state with a reduction, in ascending order.
    pub cells: &'a [u32],
    /// For each of those, the index of the first word of its set. Equal sets share their words.
    pub starts: &'a [u32],
    /// Each set has a bit for every token and for the invalid kind, the lowest bit first.
    pub words: &'a [u32],
}

impl<'a> Lookaheads<'a> {
    pub const fn new(cells: &'a [u32], starts: &'a [u32], words: &'a [u32]) -> Self {
        Self { cells, starts, words }
    }

    /// Whether `token` is a lookahead of some reduction of the state that `top` entered.
    #[inline]
    pub(crate) fn has(&self, top: Cell, token: KindId) -> bool {
        self.cells.binary_search(&top.0).is_ok_and(|at| {
            self.words[self.starts[at] as usize + token.index() / 32] >> (token.0 % 32) & 1 == 1
        })
    }
}
