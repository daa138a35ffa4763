//! Asks what the engine would do with a token, and leaves the stack as it is.
//!
//! A look at the table is not enough. Merged states and default actions reduce on tokens that
//! cannot come, and the error shows only after those reductions. So a probe makes them, on a small
//! stack of its own that stands on the real one. This is Denny and Malloy's lookahead correction.

use alloc::vec::Vec;

use super::stack::Slot;
use crate::format::{Cell, KindId, ParseTable, State};

/// A stack that is only read. A number stands for one of its slots, and so for the stack up to there.
pub trait StackView {
    fn cell(&self, at: usize) -> Cell;

    /// The slot that lies `count` slots below `at`.
    fn below(&mut self, at: usize, count: usize) -> usize;

    /// Reductions on `token` have put `cell` right on `base`. A view that remembers earlier probes
    /// may answer with a later such point of the same run of reductions.
    #[inline]
    fn skip_ahead(&mut self, base: usize, cell: Cell, _token: KindId) -> (usize, Cell) {
        (base, cell)
    }

    /// The run of reductions is over.
    #[inline]
    fn end_reductions(&mut self) {}
}

impl StackView for &[Slot] {
    #[inline]
    fn cell(&self, at: usize) -> Cell {
        self[at].cell
    }

    #[inline]
    fn below(&mut self, at: usize, count: usize) -> usize {
        at - count
    }
}

/// What the engine would do with a token, once it has made its reductions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Rejects,
    Accepts,
    /// The reductions lead to a fork cell, so one stack cannot tell.
    Forks,
    /// The token is shifted by this cell.
    Shifts(Cell),
}

/// A stack that is made of a viewed stack up to the slot `base`, and of `cells` on top of that.
#[derive(Default)]
pub struct Probe {
    pub base: usize,
    pub cells: Vec<Cell>,
}

impl Probe {
    /// Makes the reductions that `token` calls for on the stack that ends at `top`.
    #[inline]
    pub fn offer(
        &mut self,
        table: &ParseTable<'_>,
        stack: &mut impl StackView,
        top: usize,
        token: KindId,
    ) -> Verdict {
        self.base = top;
        self.cells.clear();
        self.offer_next(table, stack, token)
    }

    /// As `offer`, on the stack that the probe has come to.
    #[inline]
    fn offer_next(
        &mut self,
        table: &ParseTable<'_>,
        stack: &mut impl StackView,
        token: KindId,
    ) -> Verdict {
        let mut state = self.top(stack);
        let verdict = loop {
            let cell = if state.reduces() { state } else { table.action(state, token) };
            if state.reduces() || (cell.reduces() && !cell.pushes()) {
                state = self.reduce(table, stack, cell, token);
            } else if cell.pushes() {
                break Verdict::Shifts(cell);
            } else {
                break match cell {
                    Cell::ERROR => Verdict::Rejects,
                    Cell::ACCEPT => Verdict::Accepts,
                    _ => Verdict::Forks,
                };
            }
        };
        stack.end_reductions();
        verdict
    }

    #[inline]
    pub fn top(&self, stack: &impl StackView) -> Cell {
        self.cells.last().copied().unwrap_or_else(|| stack.cell(self.base))
    }

    /// Shifts the token that was offered, and makes the reductions that are fused with that.
    pub fn shift(&mut self, table: &ParseTable<'_>, stack: &mut impl StackView, mut cell: Cell) {
        self.cells.push(cell);
        while cell.reduces() {
            cell = self.reduce(table, stack, cell, KindId::UNSURE);
        }
        stack.end_reductions();
    }

    /// Reduces by `cell`, and returns the new top.
    #[inline]
    pub fn reduce(
        &mut self,
        table: &ParseTable<'_>,
        stack: &mut impl StackView,
        cell: Cell,
        token: KindId,
    ) -> Cell {
        let production = table.production(cell.production());
        let own = self.cells.len().min(production.len as usize);
        self.cells.truncate(self.cells.len() - own);
        self.base = stack.below(self.base, production.len as usize - own);
        let mut next;
        if let Some(&below) = self.cells.last() {
            next = table.goto(below, production.rule);
        } else {
            next = table.goto(stack.cell(self.base), production.rule);
            (self.base, next) = stack.skip_ahead(self.base, next, token);
        }
        self.cells.push(next);
        next
    }

    /// As `offer`, on the engine's stack.
    #[inline]
    pub fn ask(&mut self, table: &ParseTable<'_>, mut slots: &[Slot], token: KindId) -> Verdict {
        let top = slots.len() - 1;
        self.offer(table, &mut slots, top, token)
    }

    /// If `tokens` can come next on the engine's stack, one after the other, the state that takes
    /// the last of them. The table has no forks.
    pub fn ask_all(
        &mut self,
        table: &ParseTable<'_>,
        mut slots: &[Slot],
        tokens: &[KindId],
    ) -> Option<State> {
        let (&last, first) = tokens.split_last()?;
        self.base = slots.len() - 1;
        self.cells.clear();
        for &token in first {
            let Verdict::Shifts(cell) = self.offer_next(table, &mut slots, token) else {
                return None;
            };
            self.shift(table, &mut slots, cell);
        }
        let verdict = self.offer_next(table, &mut slots, last);
        (verdict != Verdict::Rejects).then(|| self.top(&slots).state())
    }
}
