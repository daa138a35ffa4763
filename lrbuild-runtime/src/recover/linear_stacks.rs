//! Recovery's stacks for a grammar with no forks: linked lists that share their lower parts.

use alloc::vec::Vec;

use super::stacks::{Outcome, StackId, Stacks, Top, hash_on};
use crate::engine::Slot;
use crate::engine::probe::{Probe, StackView, Verdict};
use crate::format::{Cell, KindId, ParseTable, State};
use crate::map::{Key, Map};

/// A run of reductions is remembered each time that it passes this many slots.
const STRIDE: usize = 32;

/// A point in a run of reductions: a cell, and the index of the top that it lies right on.
type Point = (usize, Cell);

impl Key for Cell {
    fn digest(&self) -> u64 {
        self.0.into()
    }
}

impl Key for KindId {
    fn digest(&self) -> u64 {
        self.0.into()
    }
}

#[derive(Default)]
struct Tops {
    all: Vec<Top>,
    /// How many of `all` will outlast the present search.
    lasting: Option<usize>,
    /// Where the reductions on a token lead from a point. Without these, each error under a long
    /// right-recursive list would reduce all of it again.
    shortcuts: Map<(Point, KindId), Point>,
    /// The points of the present run that are to get a shortcut, and its latest point.
    passed: Vec<(Point, KindId)>,
    latest: Option<Point>,
    work: usize,
}

impl Tops {
    fn push(&mut self, below: StackId, cell: Cell) -> StackId {
        let Top { depth, hash, .. } = self.all[below.0];
        self.all.push(Top { cell, depth: depth + 1, below, hash: hash_on(hash, cell) });
        self.work += 1;
        StackId(self.all.len() - 1)
    }
}

impl StackView for Tops {
    fn cell(&self, at: usize) -> Cell {
        self.all[at].cell
    }

    fn below(&mut self, at: usize, count: usize) -> usize {
        self.work += 1 + count;
        (0..count).fold(at, |at, _| self.all[at].below.0)
    }

    fn skip_ahead(&mut self, base: usize, cell: Cell, token: KindId) -> Point {
        let mut point = (base, cell);
        let Some(lasting) = self.lasting else { return point };
        let stride = |at: usize| self.all[at].depth / STRIDE;
        if base < lasting && self.latest.is_some_and(|(latest, _)| stride(latest) != stride(base)) {
            match self.shortcuts.get(&(point, token)) {
                Some(&end) => point = end,
                None => self.passed.push((point, token)),
            }
        }
        self.latest = Some(point);
        point
    }

    fn end_reductions(&mut self) {
        self.work += 1;
        if let Some(end) = self.latest.take() {
            while let Some(key) = self.passed.pop() {
                self.shortcuts.insert(key, end);
            }
        }
    }
}

pub struct LinearStacks<'a> {
    table: &'a ParseTable<'a>,
    tops: Tops,
    probe: Probe,
    first: StackId,
}

impl<'a> LinearStacks<'a> {
    pub fn new(table: &'a ParseTable<'a>, slots: &[Slot]) -> Self {
        let bottom = Top { cell: slots[0].cell, depth: 0, below: StackId(0), hash: 0 };
        let mut tops = Tops { all: alloc::vec![bottom], ..Tops::default() };
        let first = slots[1..].iter().fold(StackId(0), |below, slot| tops.push(below, slot.cell));
        Self { table, tops, probe: Probe::default(), first }
    }

    fn offer(&mut self, stack: StackId, token: KindId) -> Verdict {
        self.probe.offer(self.table, &mut self.tops, stack.0, token)
    }

    /// Makes a stack of the one that the probe has come to.
    fn keep_probe(&mut self) -> StackId {
        let Self { probe, tops, .. } = self;
        probe.cells.iter().fold(StackId(probe.base), |below, &cell| tops.push(below, cell))
    }
}

impl Stacks for LinearStacks<'_> {
    fn first(&self) -> StackId {
        self.first
    }

    fn top(&self, stack: StackId) -> Top {
        self.tops.all[stack.0]
    }

    fn push(&mut self, below: StackId, cell: Cell) -> StackId {
        self.tops.push(below, cell)
    }

    fn state_for(&mut self, stack: StackId, token: KindId) -> Option<State> {
        (self.offer(stack, token) != Verdict::Rejects).then(|| self.probe.top(&self.tops).state())
    }

    fn reduce_for(&mut self, stack: StackId, token: KindId) -> Option<(StackId, Cell)> {
        let Verdict::Shifts(cell) = self.offer(stack, token) else { return None };
        Some((self.keep_probe(), cell))
    }

    fn feed(&mut self, stack: StackId, token: KindId) -> Outcome {
        match self.offer(stack, token) {
            Verdict::Rejects | Verdict::Forks => Outcome::Rejected,
            Verdict::Accepts => Outcome::Accepted,
            Verdict::Shifts(cell) => {
                self.probe.shift(self.table, &mut self.tops, cell);
                Outcome::Shifted(self.keep_probe())
            }
        }
    }

    fn begin_search(&mut self) {
        self.tops.lasting = Some(self.tops.all.len());
    }

    fn end_search(&mut self) {
        self.tops.all.truncate(self.tops.lasting.take().unwrap_or(usize::MAX));
    }

    fn work(&self) -> usize {
        self.tops.work
    }
}
