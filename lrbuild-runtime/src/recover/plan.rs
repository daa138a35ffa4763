//! The first pass: reads all tokens, quickly where they are right and in a window where they are not.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;

use super::blocks::{Blocks, SavedNest};
use super::distant::Inquiry;
use super::fork_stacks::ForkStacks;
use super::linear_stacks::LinearStacks;
use super::mend::{NeedsWiderWindow, mend};
use super::stacks::Stacks;
use super::window::{Recovery, Window};
use crate::drivers::{Reader, Repairs, Scratch};
use crate::engine::{Sink, Slot, Stack, Stop};
use crate::error::{Report, out_of_steps};
use crate::format::{Language, Lexeme};
use crate::input::{Cursor, Input, Patch, Sourced, Stream, Text};
use crate::lexer::Lexer;

/// Checkpoints lie this many bytes or tokens apart, and further by this much for each slot that
/// they hold. So saving them is linear, however deep the stack is.
const CHECKPOINT_DISTANCE: usize = 4096;
const DISTANCE_PER_SLOT: usize = 64;
/// A window is closed once so many tokens, and one for each slot, have had no error.
const CALM_TOKENS: usize = 256;
/// A window has at least so many tokens before an error, for repairs to go back to.
const ROOM_BEFORE_ERROR: usize = 40;

/// How to get past all syntax errors of an input.
pub struct Plan {
    /// If no sentence could be made, the last one drops all that is left.
    pub patches: Vec<Patch>,
    pub reports: Vec<Report>,
}

/// All that is needed to parse on from one place.
#[derive(Clone)]
struct Checkpoint {
    slots: Vec<Slot>,
    cursor: Cursor,
    nest: SavedNest,
}

/// Makes recovery's stacks, on top of the engine's.
pub(super) type NewStacks<'s, 'a> = &'s dyn Fn(&[Slot]) -> Box<dyn Stacks + 'a>;

#[inline(always)]
pub(super) fn new_stacks<'a>(language: &'a impl Language, slots: &[Slot]) -> Box<dyn Stacks + 'a> {
    match language.forks() {
        Some(forks) => Box::new(ForkStacks::new(language.tables(), forks, slots)),
        None => Box::new(LinearStacks::new(language.tables(), slots)),
    }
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

/// The `Cursor::at` where the next checkpoint is due, after one at `cursor` with this top slot.
#[inline]
pub fn next_checkpoint(cursor: Cursor, top: usize) -> usize {
    cursor.at + CHECKPOINT_DISTANCE + DISTANCE_PER_SLOT * top
}

/// How far a planner is to read, or has read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Past the next error, and past all that follow it closely.
    NextErrors,
    End,
}

/// Makes a plan, at once or in parts. The plan is the same either way.
pub struct Planner<'a> {
    recovery: Recovery<'a>,
    /// There is always one, and reading goes on from the last.
    checkpoints: Vec<Checkpoint>,
    /// The error whose suspects have all been tried in vain.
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

impl Checkpoint {
    fn open<'w, 'a>(
        &self,
        recovery: &'w mut Recovery<'a>,
        input: &'w mut dyn Input,
        new_stacks: NewStacks<'_, 'a>,
    ) -> Window<'w, 'a> {
        input.rewind();
        Window::new(recovery, input, new_stacks(&self.slots), self.cursor, &self.nest)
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

/// Adds a checkpoint, and the fuel for the tokens since the last one.
fn add_checkpoint(
    recovery: &mut Recovery<'_>,
    checkpoints: &mut Vec<Checkpoint>,
    slots: &[Slot],
    cursor: Cursor,
    blocks: &Blocks<'_>,
) {
    let from = checkpoints.last().map_or(0, |last| last.cursor.at);
    recovery.refuel(cursor.at, (cursor.at - from) / 4);
    checkpoints.push(Checkpoint { slots: slots.to_vec(), cursor, nest: blocks.save(blocks.nest) });
}

/// Why a window was closed.
enum WindowEnd {
    /// The input is at its end.
    Done,
    /// The errors have stopped, and the engine can go on from here.
    Calm(Checkpoint),
    /// An error is not yet repaired, as its cause may lie far back.
    Suspects(Box<Inquiry>),
}

/// Reads in a window from a checkpoint on, past `failed_at` and past all errors that follow closely.
/// `failed_at` is moved to each error. The suspects of the one at `inquired` have been tried.
fn read_slowly<'a>(
    recovery: &mut Recovery<'a>,
    input: &mut dyn Input,
    new_stacks: NewStacks<'_, 'a>,
    checkpoints: &mut Vec<Checkpoint>,
    failed_at: &mut usize,
    inquired: Option<usize>,
) -> WindowEnd {
    // Each time that the window is too narrow, it starts twice as many checkpoints earlier.
    let mut dropped = 0;
    loop {
        checkpoints.truncate(checkpoints.len().saturating_sub(dropped).max(1));
        dropped = (2 * dropped).max(1);
        let window = &mut checkpoints[checkpoints.len() - 1].open(recovery, input, new_stacks);
        match read_window(window, failed_at, inquired, checkpoints.len() > 1) {
            Ok(end) => return end,
            // Widening reads all this again, which an `error` alternative has to pay for.
            Err(NeedsWiderWindow) => {
                let fuel = &mut window.recovery.error_fuel;
                *fuel = fuel.saturating_sub(window.entries.len());
            }
        }
    }
}

fn read_window(
    window: &mut Window<'_, '_>,
    failed_at: &mut usize,
    inquired: Option<usize>,
    can_widen: bool,
) -> Result<WindowEnd, NeedsWiderWindow> {
    let mut calm = 0;
    while !window.is_done {
        if window.shift() {
            calm += usize::from(window.now.cursor.at > *failed_at);
            if calm > CALM_TOKENS
                && let Some(checkpoint) = checkpoint(window, calm)
            {
                return Ok(WindowEnd::Calm(checkpoint));
            }
            continue;
        }
        if window.stacks.is_out_of_steps() {
            let (token, _) = window.read(window.now);
            window.recovery.reports.push(out_of_steps(token));
            window.give_up();
            break;
        }
        (*failed_at, calm) = (window.now.cursor.at, 0);
        if can_widen && window.entries.len() < ROOM_BEFORE_ERROR {
            return Err(NeedsWiderWindow);
        }
        // An inquiry reads this window again several times, and so has to pay for that.
        if inquired != Some(*failed_at)
            && let Some(fuel) = window.recovery.fuel.checked_sub(8 * window.entries.len())
            && let Some(inquiry) = Inquiry::open(window)
        {
            window.recovery.fuel = fuel;
            return Ok(WindowEnd::Suspects(Box::new(inquiry)));
        }
        mend(window, can_widen)?;
    }
    Ok(WindowEnd::Done)
}

/// A checkpoint a little way back, so that a repair of the next error has room before it. There is
/// none inside a fork, nor if it would cost more than the `calm` tokens have.
fn checkpoint(window: &Window<'_, '_>, calm: usize) -> Option<Checkpoint> {
    let entry = window.entries[window.entries.len() - ROOM_BEFORE_ERROR];
    let (stack, cursor) = (entry.before.stack, entry.before.cursor);
    if calm < window.stacks.top(stack).depth || !window.stacks.is_single(stack) {
        return None;
    }
    // No span is needed of the slots, but the engine reads on from the end of the top one.
    let slot = |cell| Slot { cell, depth: 0, start: cursor.at, end: cursor.at };
    let slots = window.stacks.cells(stack).into_iter().map(slot).collect();
    Some(Checkpoint { slots, cursor, nest: window.blocks.save(entry.nest) })
}
