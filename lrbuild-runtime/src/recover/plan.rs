//! The first pass: reads all tokens, quickly where they are right and in a window where they are not.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;

use super::fork_stacks::ForkStacks;
use super::linear_stacks::LinearStacks;
use super::mend::{NeedsWiderWindow, mend};
use super::search::MOST_BACK;
use super::stacks::Stacks;
use super::window::{Recovery, Window};
use crate::drivers::{Reader, Repairs, Scratch};
use crate::engine::{Sink, Slot, Stack, Stop};
use crate::error::{Brackets, Report, out_of_steps};
use crate::format::{Language, Lexeme, Vocabulary};
use crate::input::{Cursor, Input, Patch, Stream, Text};
use crate::lexer::Lexer;

/// Checkpoints lie this many bytes or tokens apart, and further by this much for each slot that
/// they hold. So saving them is linear, however deep the stack is.
const CHECKPOINT_DISTANCE: usize = 4096;
const DISTANCE_PER_SLOT: usize = 64;
/// A window is closed once so many tokens, and one for each slot, have had no error.
const CALM_TOKENS: usize = 256;

/// How to get past all syntax errors of an input.
pub struct Plan {
    /// If no sentence could be made, the last one drops all that is left.
    pub patches: Vec<Patch>,
    pub reports: Vec<Report>,
}

/// All that is needed to parse on from one place.
struct Checkpoint {
    slots: Vec<Slot>,
    cursor: Cursor,
    /// The open brackets, the innermost first.
    brackets: Vec<Lexeme>,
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
pub fn plan(
    language: &impl Language,
    entry: usize,
    stream: &mut impl Stream,
    start: Cursor,
) -> Plan {
    let Recovery { patches, reports, .. } = run(language, entry, stream, start);
    Plan { patches, reports }
}

/// The steps that recovery takes on `text`, beyond reading it at full speed. This is for tests.
pub fn recovery_work(language: &impl Language, entry: usize, text: &str) -> usize {
    let lexer = &mut Lexer::default();
    let stream = &mut Text::<_, true>::new(language, text, lexer);
    let start = stream.start();
    run(language, entry, stream, start).work
}

fn run<'a>(
    language: &'a impl Language,
    entry: usize,
    stream: &mut impl Stream,
    start: Cursor,
) -> Recovery<'a> {
    let slots = Stack::new(language.tables().start(entry), start.at).slots().to_vec();
    let mut checkpoints = alloc::vec![Checkpoint { slots, cursor: start, brackets: Vec::new() }];
    let mut recovery = Recovery::new(language);
    stream.as_input(|input| input.keep_cursors(true));
    while let Some(failed_at) = recognise(language, stream, &mut recovery, &mut checkpoints) {
        let new_stacks = &|slots: &[Slot]| new_stacks(language, slots);
        let is_done = stream.as_input(|input| {
            read_slowly(&mut recovery, input, new_stacks, &mut checkpoints, failed_at)
        });
        if is_done {
            break;
        }
    }
    stream.as_input(|input| input.rewind());
    recovery
}

/// While the engine only recognises, this keeps track of the brackets.
struct BracketWatch<'a> {
    vocabulary: &'a Vocabulary<'a>,
    /// For each token, whether it opens or closes a bracket.
    is_bracket: Vec<bool>,
    brackets: Brackets,
}

impl Sink for BracketWatch<'_> {
    type Error = Infallible;

    #[inline(always)]
    fn shift(&mut self, token: Lexeme) {
        if self.is_bracket[token.kind.index()] {
            self.brackets.pass(self.vocabulary, token);
        }
    }
}

/// Runs the engine from the last checkpoint on, and adds more of them. Returns the `Cursor::at`
/// where it failed, or `None` if the input was accepted.
#[inline(never)]
fn recognise(
    language: &impl Language,
    stream: &mut impl Stream,
    recovery: &mut Recovery<'_>,
    checkpoints: &mut Vec<Checkpoint>,
) -> Option<usize> {
    let Checkpoint { slots, cursor, brackets } = checkpoints.last()?;
    let (mut stack, mut cursor, vocabulary) = (Stack::of(slots), *cursor, language.vocabulary());
    let tokens = vocabulary.tokens.iter();
    let is_bracket = tokens.map(|info| info.is_closer() || info.closer().is_some()).collect();
    let mut watch = BracketWatch { vocabulary, is_bracket, brackets: Brackets::of(brackets) };
    let scratch = &mut Scratch::default();
    loop {
        let from = cursor.at;
        let pause_at = from + CHECKPOINT_DISTANCE + DISTANCE_PER_SLOT * stack.top;
        let repairs = &mut Repairs::new(&recovery.patches, cursor.patches);
        let reader = Reader::patched(language, language.tables(), &mut *stream, scratch, repairs);
        match reader.run_until(&mut stack, &mut cursor, pause_at, &mut watch) {
            Stop::Accepted => return None,
            Stop::Rejected(_) | Stop::Failed(..) => return Some(cursor.at),
            Stop::Paused => {}
        }
        recovery.refuel(cursor.at, (cursor.at - from) / 4);
        let brackets = watch.brackets.list(watch.brackets.open);
        checkpoints.push(Checkpoint { slots: stack.slots().to_vec(), cursor, brackets });
    }
}

/// Reads in a window from a checkpoint on, past `failed_at` and past all errors that follow closely.
/// Returns whether the input is at its end. If not, the last checkpoint is where to go on.
fn read_slowly<'a>(
    recovery: &mut Recovery<'a>,
    input: &mut dyn Input,
    new_stacks: NewStacks<'_, 'a>,
    checkpoints: &mut Vec<Checkpoint>,
    mut failed_at: usize,
) -> bool {
    // Each time that the window is too narrow, it starts twice as many checkpoints earlier.
    let mut dropped = 0;
    loop {
        checkpoints.truncate(checkpoints.len().saturating_sub(dropped).max(1));
        dropped = (2 * dropped).max(1);
        let Checkpoint { slots, cursor, brackets } = &checkpoints[checkpoints.len() - 1];
        input.rewind();
        let window = &mut Window::new(recovery, input, new_stacks(slots), *cursor, brackets);
        match read_window(window, &mut failed_at, checkpoints.len() > 1) {
            Ok(calm) => {
                checkpoints.extend(calm);
                return window.is_done;
            }
            // Widening reads all this again, which an `error` alternative has to pay for.
            Err(NeedsWiderWindow) => {
                let fuel = &mut window.recovery.error_fuel;
                *fuel = fuel.saturating_sub(window.entries.len());
            }
        }
    }
}

/// Returns a checkpoint once the errors have stopped, or `None` at the end of the input.
fn read_window(
    window: &mut Window<'_, '_>,
    failed_at: &mut usize,
    can_widen: bool,
) -> Result<Option<Checkpoint>, NeedsWiderWindow> {
    let mut calm = 0;
    while !window.is_done {
        if window.shift() {
            calm += usize::from(window.now.cursor.at > *failed_at);
            if calm > CALM_TOKENS
                && let Some(checkpoint) = checkpoint(window, calm)
            {
                return Ok(Some(checkpoint));
            }
        } else if window.stacks.is_out_of_steps() {
            let (token, _) = window.read(window.now);
            window.recovery.reports.push(out_of_steps(token));
            window.give_up();
        } else {
            (*failed_at, calm) = (window.now.cursor.at, 0);
            if can_widen && window.entries.len() < MOST_BACK {
                return Err(NeedsWiderWindow);
            }
            mend(window, can_widen)?;
        }
    }
    Ok(None)
}

/// A checkpoint a little way back, so that a repair of the next error has room before it. There is
/// none inside a fork, nor if it would cost more than the `calm` tokens have.
fn checkpoint(window: &Window<'_, '_>, calm: usize) -> Option<Checkpoint> {
    let entry = window.entries[window.entries.len() - MOST_BACK];
    let (stack, cursor) = (entry.before.stack, entry.before.cursor);
    if calm < window.stacks.top(stack).depth || !window.stacks.is_single(stack) {
        return None;
    }
    // No span is needed of the slots, but the engine reads on from the end of the top one.
    let slot = |cell| Slot { cell, depth: 0, start: cursor.at, end: cursor.at };
    let slots = window.stacks.cells(stack).into_iter().map(slot).collect();
    Some(Checkpoint { slots, cursor, brackets: window.brackets.list(entry.brackets) })
}
