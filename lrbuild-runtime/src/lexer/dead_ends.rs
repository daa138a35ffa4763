//! Keeps the longest match linear, after Reps, "Maximal-munch tokenization in linear time".
//!
//! Reps marks each pair of a state and a position from which no token was found. A DFA's run from
//! such a pair is fixed, so this keeps only the pair that each failed run began with, and moves
//! those along with the scan. That needs no memory in proportion to the text.

use alloc::vec::Vec;

use super::gate::Gate;
use crate::format::{DfaState, LexerTable, Pattern};
use crate::sort::sort_by_key;

/// A run that overshoots by less is cheaper to repeat than to remember.
const WORTH_REMEMBERING: usize = 16;

/// Why the longer matches of a scan were not taken.
#[derive(Clone, Default, PartialEq)]
pub struct Refusals {
    /// The patterns that the gate refused, sorted by kind.
    by_gate: Vec<Pattern>,
    pub by_scanner: bool,
}

impl Refusals {
    pub fn has(&self, pattern: &Pattern) -> bool {
        self.by_gate.contains(pattern)
    }

    pub fn add(&mut self, pattern: &Pattern) {
        if !self.has(pattern) {
            let place = self.by_gate.partition_point(|other| other.kind < pattern.kind);
            self.by_gate.insert(place, *pattern);
        }
    }

    pub fn any(&self) -> bool {
        self.by_scanner || !self.by_gate.is_empty()
    }
}

/// A state of the DFA, and the offset at which a scan was in it.
#[derive(Clone, Copy)]
pub struct Point {
    pub state: DfaState,
    pub at: usize,
}

#[derive(Default)]
pub struct DeadEnds {
    /// States that lead to no token after `at`, as long as the same patterns are refused.
    runs: Vec<(DfaState, Refusals)>,
    at: usize,
    /// Where the last of the runs ends. From there on no dead end is known.
    pub end: usize,
    /// The states of the runs, as a scan moves them along.
    moving: Vec<DfaState>,
}

pub struct ScanEnd {
    /// How far the DFA is known to get.
    pub reach: usize,
    /// If a dead end stopped the scan, these are its refusals.
    pub refusals: Refusals,
}

impl DeadEnds {
    /// Runs the DFA from `start`, and lists in `matches` the accepting points that may be wanted.
    pub fn scan(
        &mut self,
        table: &LexerTable<'_>,
        bytes: &[u8],
        start: Point,
        matches: &mut Vec<Point>,
        gate: &mut Gate<'_>,
    ) -> ScanEnd {
        self.advance(table, bytes, start.at);
        matches.clear();
        self.moving.clear();
        // Runs cannot move back, so a scan that starts before them does without them.
        if self.at == start.at {
            // `DEAD` keeps `moving` in step with `runs`.
            for (state, refusals) in &self.runs {
                let still_holds = !refusals.by_gate.iter().any(|pattern| gate.admits(pattern));
                self.moving.push(if still_holds { *state } else { DfaState::DEAD });
            }
        }
        let mut state = start.state;
        for (at, &byte) in bytes.iter().enumerate().skip(start.at) {
            state = table.step(state, byte);
            if state == DfaState::DEAD {
                return ScanEnd { reach: at, refusals: Refusals::default() };
            }
            if let Some(last) = table.accepts(state).next_back() {
                // Behind a match that nothing can refuse, the shorter ones are of no use.
                if !gate.may_refuse(last) && last.scanner.is_none() {
                    matches.clear();
                }
                matches.push(Point { state, at: at + 1 });
            }
            for (run, (_, refusals)) in self.moving.iter_mut().zip(&self.runs) {
                *run = table.step(*run, byte);
                if *run == state {
                    return ScanEnd { reach: at + 1, refusals: refusals.clone() };
                }
            }
        }
        ScanEnd { reach: bytes.len(), refusals: Refusals::default() }
    }

    /// Notes that a scan found nothing more to take between `from` and its `end`.
    pub fn record(&mut self, table: &LexerTable<'_>, bytes: &[u8], from: Point, end: ScanEnd) {
        // A scanner may decide otherwise for a token that starts elsewhere.
        if end.reach >= from.at + WORTH_REMEMBERING && !end.refusals.by_scanner {
            self.advance(table, bytes, from.at);
            if self.at == from.at {
                self.runs.push((from.state, end.refusals));
                self.end = self.end.max(end.reach);
            }
        }
    }

    /// Moves the runs on to `to`, if that lies ahead.
    fn advance(&mut self, table: &LexerTable<'_>, bytes: &[u8], to: usize) {
        if self.runs.is_empty() {
            self.at = to;
        } else if self.at < to {
            for (state, _) in &mut self.runs {
                *state = table.run(*state, &bytes[self.at..to]);
            }
            self.runs.retain(|(state, _)| *state != DfaState::DEAD);
            sort_by_key(&mut self.runs, |(state, _)| state.0.into());
            self.runs.dedup();
            self.at = to;
        }
    }

    /// Forgets all, as the text is another one or is read again from far back.
    pub fn clear(&mut self) {
        self.runs.clear();
        self.end = 0;
    }
}
