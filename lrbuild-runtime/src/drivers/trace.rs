//! Shows each move of the engine, for `lrbuild parse --trace`.

use core::convert::Infallible;

use crate::engine::{self, Sink, Slot, Source, Stack, Stop};
use crate::fork::{Branches, Ground, Progress};
use crate::format::{Cell, Forks, Lexeme, ParseTable, ProductionId};
use crate::input::Cursor;

/// What the engine did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// It shifted the next token.
    Shift,
    /// It reduced the production with this number.
    Reduce(u32),
    /// It accepted the input.
    Accept,
    /// It stopped at an error.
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

/// Gives the engine a list of kinds. A token's place is its index.
struct KindList<'a> {
    table: &'a ParseTable<'a>,
    forks: Option<&'a Forks<'a>>,
    kinds: &'a [u32],
    branches: Branches,
}

fn token_at(kinds: &[u32], at: usize) -> Lexeme {
    kinds.get(at).map_or(Lexeme::unsure(at), |&kind| Lexeme::new(kind, at, at + 1))
}

impl Source for KindList<'_> {
    const PAUSES: bool = true;

    fn next<K: Sink>(&mut self, at: usize, _: &[Slot], _: usize, _: &mut K) -> Lexeme {
        token_at(self.kinds, at)
    }

    fn has_forks(&self) -> bool {
        self.forks.is_some()
    }

    fn choose(&mut self, token: Lexeme, slots: &[Slot]) -> Cell {
        let branches = &mut self.branches;
        if let Some(forks) = self.forks
            && branches.replay.choices.is_empty()
        {
            let ground = Ground { table: self.table, forks, slots };
            branches.open(ground, Cursor::start(token.start));
            for at in token.start..self.kinds.len() {
                match branches.give(ground, token_at(self.kinds, at), at, Cursor::start(at + 1)) {
                    Progress::Paused => continue,
                    Progress::Rejected(..) => branches.settle_on_any(ground),
                    Progress::Settled(_) | Progress::OutOfSteps(_) => {}
                }
                break;
            }
            branches.replay.tokens.clear();
        }
        branches.replay.choices.pop_front().unwrap_or(Cell::ERROR)
    }
}

/// Tells `watch` of each move that the engine makes on `tokens`, which are kinds and end with `$`.
///
/// Through a fork, these are the moves of the reading that wins. If all readings fail, they are
/// those of one that gets furthest. An ambiguous input shows one reading, and is rejected at its end.
pub fn trace(
    table: &ParseTable<'_>,
    forks: Option<&Forks<'_>>,
    entry: usize,
    tokens: &[u32],
    watch: impl FnMut(Move),
) {
    let (mut stack, mut watcher) = (Stack::new(table.start(entry), 0), Watcher(watch));
    let mut source = KindList { table, forks, kinds: tokens, branches: Branches::default() };
    match engine::run(table, &mut stack, &mut source, &mut watcher) {
        Stop::Paused => {}
        Stop::Accepted if source.branches.ambiguities.is_empty() => watcher.0(Move::Accept),
        Stop::Accepted | Stop::Rejected(_) | Stop::Failed(..) => watcher.0(Move::Reject),
    }
}
