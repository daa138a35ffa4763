//! Takes the parser through a text up to one place, past the errors on the way. No action runs.

use alloc::vec::Vec;

use crate::drivers::{Halt, Stepper};
use crate::engine::Origin;
use crate::error::Trial;
use crate::format::{Classes, KindId, Language, Lexeme};
use crate::input::{Cursor, Input, Patch, Patched, Scanned, Text, forward_to_wrapped_input};
use crate::lexer::Lexer;
use crate::recover::plan;
use crate::span::mark_len;

/// So many patches, besides those at the last place, may only be there to end the text.
const DOUBTFUL_PATCHES: usize = 8;

/// How many tokens, itself included, tell what a token with `#[classify]` is.
const CLASS_LOOKAHEAD: usize = 4;

/// A parser that has read up to some place.
pub struct Reached {
    pub stepper: Stepper,
    pub cursor: Cursor,
    /// The token that stopped it early.
    pub rejected: Option<Lexeme>,
    /// The start of the last token that called for a repair.
    pub last_error: Option<usize>,
}

/// A text, and the offset that no token is read beyond.
pub struct Prefix<'a, L> {
    pub language: &'a L,
    pub entry: usize,
    pub text: &'a str,
    pub cut: usize,
}

impl<L: Language> Prefix<'_, L> {
    /// A parser that has read nothing.
    pub fn start(&self) -> Reached {
        let start = mark_len(self.text);
        let stepper = Stepper::new(self.language, self.entry, start);
        Reached { stepper, cursor: Cursor::start(start), rejected: None, last_error: None }
    }

    /// Reads with `patches` applied, and stops at the first error.
    pub fn read(&self, lexer: &mut Lexer, patches: &[Patch]) -> Reached {
        let mut reached = self.start();
        let text = &mut Text::<_, false>::new(self.language, self.text, lexer).at_offset(0, false);
        let invalid = self.language.tables().kinds().invalid;
        let input = &mut Before { input: Patched { input: text, patches, invalid }, cut: self.cut };
        let Reached { stepper, cursor, .. } = &mut reached;
        reached.rejected = loop {
            match stepper.read(self.language, input, cursor, usize::MAX, &mut ()) {
                Halt::Mistake => stepper.mistakes.clear(),
                Halt::Rejected(token) | Halt::OutOfSteps(token) => break Some(token),
                Halt::Paused | Halt::Accepted | Halt::Failed(..) => break None,
            }
        };
        reached
    }

    /// Reads past errors, with the repairs that the text before the offset `end` gets.
    ///
    /// That text stops short, which recovery takes for one more error. So of its patches only as
    /// many are applied as it takes to get to the cut.
    pub fn read_repaired(&self, lexer: &mut Lexer, end: usize) -> Reached {
        if let Some(classes) = self.language.classes() {
            return self.read_guessing(lexer, classes);
        }
        let mut reached = self.read(lexer, &[]);
        let (mut planned, mut used) = (None, 0);
        while let Some(token) = reached.rejected.filter(|token| token.start < self.cut) {
            let patches: &Vec<Patch> = planned.get_or_insert_with(|| self.plan(lexer, end));
            let Some(last) = patches.get(used..).and_then(<[_]>::last) else { break };
            let before = |at: usize| patches.partition_point(|patch| patch.from.at < at);
            let surely_needed = before(last.from.at).saturating_sub(DOUBTFUL_PATCHES);
            used = (used + 1).max(surely_needed).max(before(token.start + 1));
            reached = self.read(lexer, &patches[..used]);
            reached.last_error = Some(token.start);
        }
        reached
    }

    fn plan(&self, lexer: &mut Lexer, end: usize) -> Vec<Patch> {
        let text = Text::<_, true>::new(self.language, &self.text[..end], lexer);
        let start = text.start();
        plan(self.language, self.entry, &mut text.at_offset(0, false), start).patches
    }

    /// For a grammar with `#[classify]`, whose functions cannot be asked while no action runs.
    /// Each token that has one gets the kind that fits best, and a token that cannot come is dropped.
    fn read_guessing(&self, lexer: &mut Lexer, classes: &Classes<'_>) -> Reached {
        let (language, mut reached) = (self.language, self.start());
        let Reached { stepper, cursor, last_error, .. } = &mut reached;
        let input = &mut Text::<_, false>::new(language, self.text, lexer).at_offset(0, false);
        input.keep_cursors(true);
        loop {
            let (token, fitting, mut after) = stepper.with_trial(language, |trial| {
                let (token, after) = input.read(*cursor, &mut |kind| trial(&[kind]).is_some());
                let (mut ahead, mut at) = (alloc::vec![token.kind], after);
                while classes.is_asked(token.kind) && ahead.len() < CLASS_LOOKAHEAD {
                    let next;
                    (next, at) = input.read(at, &mut |_| false);
                    if is_beyond(next, self.cut) {
                        break;
                    }
                    ahead.push(next.kind);
                }
                let (length, kind) = best_fit(classes, trial, &mut ahead, 0);
                (token, (length > 0).then_some(kind), after)
            });
            if is_beyond(token, self.cut) {
                return reached;
            }
            if let Some(kind) = fitting {
                let (token, origin) = (Lexeme { kind, ..token }, Origin::Read(cursor.at));
                stepper.give(language, token, origin, (*cursor, &mut after), &mut ());
            } else {
                (*last_error, after) = (Some(token.start), input.skip(*cursor, &mut |_| false).1);
            }
            *cursor = after;
        }
    }
}

/// How many of `tokens` can come at best, if those from the index `at` on may be reclassified, and
/// the kind that the one at `at` then has. The lexer's kind wins a tie.
#[inline]
fn best_fit(
    classes: &Classes<'_>,
    trial: Trial<'_>,
    tokens: &mut [KindId],
    at: usize,
) -> (usize, KindId) {
    let Some(&lexed) = tokens.get(at) else { return (at, KindId::END) };
    let members = if classes.is_asked(lexed) { classes.members } else { &[] };
    let others = members.iter().map(|&kind| KindId(kind)).filter(|&kind| kind != lexed);
    let mut best = (at, lexed);
    for kind in core::iter::once(lexed).chain(others) {
        tokens[at] = kind;
        if best.0 < tokens.len() && trial(&tokens[..=at]).is_some() {
            let (length, _) = best_fit(classes, trial, tokens, at + 1);
            best = if length > best.0 { (length, kind) } else { best };
        }
    }
    tokens[at] = lexed;
    best
}

fn is_beyond(token: Lexeme, cut: usize) -> bool {
    token.kind == KindId::END || token.end > cut
}

/// An input that pauses before the first token that ends after the offset `cut`.
struct Before<I> {
    input: I,
    cut: usize,
}

impl<I: Input> Input for Before<I> {
    fn read(&mut self, cursor: Cursor, takes: &mut dyn FnMut(KindId) -> bool) -> (Lexeme, Cursor) {
        match self.input.read(cursor, takes) {
            (token, _) if is_beyond(token, self.cut) => (Lexeme::unsure(cursor.at), cursor),
            read => read,
        }
    }

    forward_to_wrapped_input!();
}
