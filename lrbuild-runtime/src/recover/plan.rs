//! The first pass: reads all tokens, quickly where they are right and in a window where they are not.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::blocks::{Blocks, SavedNest};
use super::checkpoint::{Checkpoint, add_checkpoint, new_stacks, next_checkpoint};
use super::slow_reading::{WindowEnd, read_slowly};
use super::state::Recovery;
use crate::drivers::{Reader, Repairs, Scratch};
use crate::engine::{Sink, Slot, Stack, Stop};
use crate::error::Report;
use crate::format::{Language, Lexeme};
use crate::input::{Cursor, Input, Patch, Sourced, Stream, Text};
use crate::lexer::Lexer;

/// How to get past all syntax errors of an input.
pub struct Plan {
    /// If no sentence could be made, the last one drops all that is left.
    pub patches: Vec<Patch>,
    pub reports: Vec<Report>,
}

/// Plans the repairs of `stream`, which starts at `start`. All its cursors stay valid afterwards.
pub fn plan<'text>(
    language: &impl Language,
    entry: usize,
    stream: &mut (impl Stream + Sourced<'text>),
    start: Cursor,
) -> Plan {
    let mut planner = Planner::new(language, entry, start, stream.source());
    planner.advance(language, stream, Reach::End);
    planner.into_plan()
}

/// The steps that recovery takes on `text`, beyond reading it at full speed. This is for tests.
pub fn recovery_work(language: &impl Language, entry: usize, text: &str) -> usize {
    let lexer = &mut Lexer::default();
    let stream = &mut Text::<_, true>::new(language, text, lexer);
    let mut planner = Planner::new(language, entry, stream.start(), Some(text));
    planner.advance(language, stream, Reach::End);
    planner.recovery.work
}

/// How far a planner is to read, or has read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// It gets past the next error, and past all that follow it closely.
    NextErrors,
    End,
}

/// Makes a plan, at once or in parts. The plan is the same either way.
pub struct Planner<'a> {
    recovery: Recovery<'a>,
    /// There is always one, and reading goes on from the last.
    checkpoints: Vec<Checkpoint>,
    /// The `Cursor::at` of the error whose suspects have all been tried in vain.
    inquired: Option<usize>,
}

impl<'a> Planner<'a> {
    /// `source` is the text that the tokens lie in, if that is known.
    pub fn new(
        language: &'a impl Language,
        entry: usize,
        start: Cursor,
        source: Option<&'a str>,
    ) -> Self {
        let slots = Stack::new(language.tables().start(entry), start.at).slots().to_vec();
        let first = Checkpoint { slots, cursor: start, nest: SavedNest::default() };
        let recovery = Recovery::new(language, source);
        Self { recovery, checkpoints: alloc::vec![first], inquired: None }
    }

    /// Spares a new planner the start of the input, which has been parsed with its table already.
    ///
    /// `pauses` has the stack and the place at each `next_checkpoint`. `replay` must tell of each token
    /// that was shifted, with the `Cursor::at` after it.
    pub fn catch_up(
        &mut self,
        mut pauses: &[(&[Slot], Cursor)],
        replay: impl FnOnce(&mut dyn FnMut(Lexeme, usize)),
    ) {
        let Self { recovery, checkpoints, .. } = self;
        let nest = &SavedNest::default();
        let mut blocks = Blocks::new(recovery.wording.vocabulary, recovery.source, nest, false);
        replay(&mut |token, at| {
            while let [(slots, cursor), later @ ..] = pauses
                && cursor.at < at
            {
                add_checkpoint(recovery, checkpoints, slots, *cursor, &blocks);
                pauses = later;
            }
            blocks.pass(token);
        });
        for (slots, cursor) in pauses {
            add_checkpoint(recovery, checkpoints, slots, *cursor, &blocks);
        }
    }

    /// The patches so far. Reading further may also change the last ones.
    pub fn patches(&self) -> &[Patch] {
        &self.recovery.patches
    }

    pub fn into_plan(self) -> Plan {
        Plan { patches: self.recovery.patches, reports: self.recovery.reports }
    }

    /// Reads at least as far as `reach`, and tells how far. It must not be asked again after the end.
    pub fn advance(
        &mut self,
        language: &'a impl Language,
        stream: &mut impl Stream,
        reach: Reach,
    ) -> Reach {
        stream.as_input(|input| input.keep_cursors(true));
        let mut reached = Reach::NextErrors;
        while reached != Reach::End {
            let Self { recovery, checkpoints, .. } = self;
            reached = match recognise(language, stream, recovery, checkpoints, usize::MAX) {
                Recognised::FailsAt(at) => self.repair(language, stream, at),
                Recognised::Accepted | Recognised::FarEnough => Reach::End,
            };
            if reached == reach {
                break;
            }
        }
        stream.as_input(|input| input.rewind());
        reached
    }

    /// Gets past the error at the `Cursor::at` `failed_at`, and past all that follow it closely.
    fn repair(
        &mut self,
        language: &'a impl Language,
        stream: &mut impl Stream,
        mut failed_at: usize,
    ) -> Reach {
        let Self { recovery, checkpoints, inquired } = self;
        let new_stacks = &|slots: &[Slot]| new_stacks(language, slots);
        loop {
            let slowly = |input: &mut dyn Input| {
                read_slowly(recovery, input, new_stacks, checkpoints, &mut failed_at, *inquired)
            };
            let inquiry = match stream.as_input(slowly) {
                WindowEnd::Done => return Reach::End,
                WindowEnd::Calm(checkpoint) => {
                    checkpoints.push(checkpoint);
                    return Reach::NextErrors;
                }
                WindowEnd::Suspects(inquiry) => inquiry,
            };
            *inquired = Some(failed_at);
            for &suspect in &inquiry.suspects {
                let patches = recovery.patches.len();
                let (kept, report) = stream.as_input(|input| {
                    let is_before = |it: &Checkpoint| input.offset(it.cursor) < suspect.at;
                    let kept = checkpoints.partition_point(is_before).max(1);
                    let mut window = checkpoints[kept - 1].open(recovery, input, new_stacks);
                    (kept, inquiry.patch(&mut window, suspect))
                });
                if let Some(report) = report {
                    let mut trial = alloc::vec![checkpoints[kept - 1].clone()];
                    let found = recognise(language, stream, recovery, &mut trial, inquiry.proof);
                    if !matches!(found, Recognised::FailsAt(at) if at < inquiry.proof) {
                        checkpoints.splice(kept - 1.., trial);
                        recovery.reports.push(report);
                        match found {
                            Recognised::Accepted => return Reach::End,
                            Recognised::FarEnough => return Reach::NextErrors,
                            Recognised::FailsAt(at) => failed_at = at,
                        }
                        break;
                    }
                }
                recovery.patches.truncate(patches);
            }
        }
    }
}

/// While the engine only recognises, the brackets are still watched.
impl Sink for Blocks<'_> {
    type Error = Infallible;
    const WANTS_UNITS: bool = false;

    #[inline(always)]
    fn shift(&mut self, token: Lexeme) {
        self.pass(token);
    }
}

/// Why `recognise` stopped.
#[derive(Clone, Copy)]
enum Recognised {
    Accepted,
    FarEnough,
    /// There is an error at this `Cursor::at`.
    FailsAt(usize),
}

/// Runs the engine from the last checkpoint on, and adds more of them, until one has reached the
/// `Cursor::at` `far_enough`.
#[inline(never)]
fn recognise(
    language: &impl Language,
    stream: &mut impl Stream,
    recovery: &mut Recovery<'_>,
    checkpoints: &mut Vec<Checkpoint>,
    far_enough: usize,
) -> Recognised {
    let Checkpoint { slots, cursor, nest } = &checkpoints[checkpoints.len() - 1];
    let (mut stack, mut cursor) = (Stack::of(slots), *cursor);
    let mut blocks = Blocks::new(language.vocabulary(), recovery.source, nest, false);
    let scratch = &mut Scratch::default();
    stream.as_input(|input| input.rewind());
    while cursor.at < far_enough {
        let pause_at = next_checkpoint(cursor, stack.top);
        let repairs = &mut Repairs::new(&recovery.patches, cursor.patches);
        let reader = Reader::patched(language, language.tables(), &mut *stream, scratch, repairs);
        match reader.run_until(&mut stack, &mut cursor, pause_at, &mut blocks) {
            Stop::Accepted => return Recognised::Accepted,
            Stop::Rejected(_) | Stop::Failed(..) => return Recognised::FailsAt(cursor.at),
            Stop::Paused => add_checkpoint(recovery, checkpoints, stack.slots(), cursor, &blocks),
        }
    }
    Recognised::FarEnough
}
