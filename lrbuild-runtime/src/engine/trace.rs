//! Shows each move of the engine, for `lrbuild parse --trace`.

use core::convert::Infallible;

use super::run::{Stop, step};
use super::seams::Sink;
use super::stack::{Slot, Stack};
use crate::format::{Lexeme, ParseTable, ProductionId};

/// What the engine did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift,
    /// It reduced the production with this number.
    Reduce(u32),
    Accept,
    Reject,
}

struct Watcher<F>(F);

impl<F: FnMut(Move)> Sink for Watcher<F> {
    type Error = Infallible;

    fn shift(&mut self, _: Lexeme) {
        self.0(Move::Shift);
    }

    fn reduce(&mut self, production: ProductionId, _: &[Slot]) -> Result<(), Infallible> {
        self.0(Move::Reduce(production.0));
        Ok(())
    }
}

/// Tells `watch` of each move that the engine makes on `tokens`, which are kinds and end with `$`.
pub fn trace(table: &ParseTable<'_>, entry: usize, tokens: &[u32], watch: impl FnMut(Move)) {
    let (mut stack, mut watcher) = (Stack::new(table.start(entry), 0), Watcher(watch));
    for &token in tokens {
        match step(table, &mut stack, Lexeme::new(token, 0, 0), &mut watcher) {
            Stop::Paused => {}
            Stop::Accepted => return watcher.0(Move::Accept),
            Stop::Rejected(_) | Stop::Failed(..) => return watcher.0(Move::Reject),
        }
    }
}
