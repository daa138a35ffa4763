//! The part of the input around errors, with the parser's stack before each of its tokens.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::blocks::{Blocks, Nest, SavedNest};
use super::repair::{Effect, Op};
use super::stacks::{Outcome, StackId, Stacks};
use crate::error::{LexicalReporter, Report, Wording};
use crate::format::{Cell, KindId, Language, Lexeme, ParseTable};
use crate::input::{Cursor, Input, Patch, Patched};
use crate::map::{Key, Map};
use crate::span::Span;

/// The work, in tokens tried, that searches can have saved up, and that each token read adds.
/// When it is used up there is only skipping, which keeps garbage linear with a small factor.
const MOST_FUEL: usize = 1 << 20;
const FUEL_PER_TOKEN: usize = 32;

/// What lasts from one window to the next.
pub struct Recovery<'a> {
    pub table: &'a ParseTable<'a>,
    pub wording: Wording<'a>,
    /// The text that the tokens lie in, if that is known.
    pub source: Option<&'a str>,
    pub lexical: LexicalReporter<'a>,
    pub patches: Vec<Patch>,
    pub reports: Vec<Report>,
    pub fuel: usize,
    /// The fuel for `error` alternatives, which no search must starve.
    pub error_fuel: usize,
    /// The `Cursor::at` up to which tokens have given their fuel.
    fuelled: usize,
    /// How often each token has been read in a window.
    pub counts: Vec<u32>,
    /// The states after `error` from which a long skip has found nothing up to the end.
    pub hopeless: Vec<Cell>,
    /// The steps of all windows that have been closed. Tests see by it that recovery is linear.
    pub work: usize,
}

impl<'a> Recovery<'a> {
    pub fn new(language: &'a impl Language, source: Option<&'a str>) -> Self {
        Self {
            table: language.tables(),
            wording: Wording::of(language),
            source,
            lexical: LexicalReporter::new(language),
            patches: Vec::new(),
            reports: Vec::new(),
            fuel: MOST_FUEL,
            error_fuel: MOST_FUEL,
            fuelled: 0,
            counts: alloc::vec![0; language.vocabulary().tokens.len()],
            hopeless: Vec::new(),
            work: 0,
        }
    }

    /// Adds the fuel of so many `tokens`, which end at `at`, unless they have been read before.
    pub fn refuel(&mut self, at: usize, tokens: usize) {
        if at > self.fuelled {
            let more = tokens.saturating_mul(FUEL_PER_TOKEN).min(MOST_FUEL);
            (self.fuel, self.fuelled) = (MOST_FUEL.min(self.fuel + more), at);
            self.error_fuel = MOST_FUEL.min(self.error_fuel + more);
        }
    }
}

/// A stack, and the input that is left.
#[derive(Clone, Copy)]
pub struct Position {
    pub stack: StackId,
    pub cursor: Cursor,
}

/// A token that the parser has taken, and how things stood before it.
#[derive(Clone, Copy)]
pub struct Entry {
    pub token: Lexeme,
    pub before: Position,
    pub nest: Nest,
}

pub struct Window<'w, 'a> {
    pub recovery: &'w mut Recovery<'a>,
    pub input: &'w mut dyn Input,
    pub stacks: Box<dyn Stacks + 'a>,
    pub now: Position,
    pub entries: Vec<Entry>,
    pub blocks: Blocks<'a>,
    /// The token before the first entry, if that is known.
    pub earlier: Option<Lexeme>,
    /// Whether the end of the input has been accepted, or recovery has given up.
    pub is_done: bool,
    /// During a search, which reads the same places over and over, the tokens that did not depend on
    /// the parser's state.
    known: Option<Map<Cursor, (Lexeme, Cursor)>>,
}

impl<'w, 'a> Window<'w, 'a> {
    /// A window that starts at `cursor`, with the brackets of `nest` open.
    pub fn new(
        recovery: &'w mut Recovery<'a>,
        input: &'w mut dyn Input,
        stacks: Box<dyn Stacks + 'a>,
        cursor: Cursor,
        nest: &SavedNest,
    ) -> Self {
        let blocks = Blocks::new(recovery.wording.vocabulary, recovery.source, nest, true);
        let now = Position { stack: stacks.first(), cursor };
        let entries = Vec::new();
        Self {
            recovery,
            input,
            stacks,
            now,
            entries,
            blocks,
            earlier: None,
            is_done: false,
            known: None,
        }
    }

    pub fn begin_search(&mut self) {
        self.known = Some(Map::default());
        self.stacks.begin_search();
    }

    pub fn end_search(&mut self) {
        self.known = None;
        self.stacks.end_search();
    }

    /// Frees the tokens that the search has read so far.
    pub fn forget_reads(&mut self) {
        self.known.iter_mut().for_each(Map::clear);
    }

    /// How things stood so many tokens `back`.
    pub fn position(&self, back: usize) -> Position {
        self.entries.get(self.entries.len() - back).map_or(self.now, |entry| entry.before)
    }

    /// How many of the last tokens lie after all earlier repairs, up to `most`.
    pub fn editable(&self, most: usize) -> usize {
        let is_editable =
            |entry: &&Entry| entry.before.cursor.patches == self.recovery.patches.len();
        self.entries.iter().rev().take(most).take_while(is_editable).count()
    }

    /// The next token at `position`, and the place after it.
    pub fn read(&mut self, position: Position) -> (Lexeme, Cursor) {
        if let Some(&known) = self.known.as_ref().and_then(|known| known.get(&position.cursor)) {
            return known;
        }
        let Self { recovery, stacks, .. } = self;
        let mut has_asked = false;
        let invalid = recovery.table.kinds().invalid;
        let mut input = Patched { input: self.input, patches: &recovery.patches, invalid };
        let read = input.read(position.cursor, &mut |token| {
            has_asked = true;
            stacks.state_for(position.stack, token).is_some()
        });
        if !has_asked && let Some(known) = &mut self.known {
            known.insert(position.cursor, read);
        }
        if has_asked {
            return stacks
                .settle_token(position.stack, &mut input, position.cursor)
                .unwrap_or(read);
        }
        read
    }

    /// As `read`, for a token that is dropped. No patch lies ahead of `position`.
    pub fn skip(&mut self, position: Position) -> (Lexeme, Cursor) {
        let stacks = &mut self.stacks;
        self.recovery.work += 1;
        self.input.skip(position.cursor, &mut |it| stacks.state_for(position.stack, it).is_some())
    }

    pub fn feed(&mut self, stack: StackId, token: KindId) -> Outcome {
        // A fork can make one token as dear as many.
        let before = self.stacks.work();
        let outcome = self.stacks.feed(stack, token);
        let cost = 1 + (self.stacks.work() - before) / 64;
        self.recovery.fuel = self.recovery.fuel.saturating_sub(cost);
        outcome
    }

    /// Where the move `op` would lead from `position`. `None` if the parser rejects it.
    pub fn after(&mut self, position: Position, op: Op) -> Option<Position> {
        let (kind, cursor) = match op {
            Op::Shift => {
                let (token, after) = self.read(position);
                (token.kind, after)
            }
            Op::Delete => return Some(Position { cursor: self.skip(position).1, ..position }),
            Op::Insert(kind) => (kind, position.cursor),
            Op::Replace(kind) => (kind, self.skip(position).1),
            Op::CloseQuote(kind, at) => (kind, Cursor { at, ..position.cursor }),
        };
        let Outcome::Shifted(stack) = self.feed(position.stack, kind) else { return None };
        let cursor = if op == Op::Shift { cursor } else { self.input.insert(cursor, kind) };
        Some(Position { stack, cursor })
    }

    /// Takes the next token, unless the parser rejects it.
    pub fn shift(&mut self) -> bool {
        let (token, after) = self.read(self.now);
        self.take(token, after)
    }

    /// Gives the parser `token`, which leads to the place `after`. Returns whether it took it.
    pub fn take(&mut self, token: Lexeme, after: Cursor) -> bool {
        let entry = Entry { token, before: self.now, nest: self.blocks.nest };
        match self.stacks.feed(self.now.stack, token.kind) {
            Outcome::Rejected => return false,
            Outcome::Accepted => self.is_done = true,
            Outcome::Shifted(stack) => self.now = Position { stack, cursor: after },
        }
        self.entries.push(entry);
        self.blocks.pass(token);
        let count = &mut self.recovery.counts[token.kind.index()];
        *count = count.saturating_add(1);
        self.recovery.refuel(after.at, 1);
        true
    }

    /// Takes back the last `count` tokens.
    pub fn go_back(&mut self, count: usize) {
        let first = self.entries.len() - count;
        if let Some(entry) = self.entries.get(first) {
            (self.now, self.blocks.nest) = (entry.before, entry.nest);
            self.entries.truncate(first);
        }
    }

    /// Makes the moves of a repair, as patches. `None` if the parser rejects one of them.
    pub fn carry_out(&mut self, ops: &[Op]) -> Option<Vec<Effect>> {
        let mut effects = Vec::new();
        for &op in ops {
            if let Op::Delete | Op::Replace(_) = op {
                effects.push(self.delete());
            }
            match op {
                Op::Shift => effects.push(self.shift().then_some(Effect::Kept)?),
                Op::Insert(kind) | Op::Replace(kind) => effects.push(self.insert(kind)?),
                Op::CloseQuote(kind, end) => {
                    let (start, mut patch) = (self.read(self.now).0.start, self.open_patch());
                    (patch.until.at, patch.skipped) = (end, Some(Span::new(start, end)));
                    effects.push(Effect::Quoted(self.invent(patch, kind)?));
                }
                Op::Delete => {}
            }
        }
        Some(effects)
    }

    /// The patch that the next move joins: one that has just dropped tokens, or else a new one.
    fn open_patch(&mut self) -> Patch {
        let cursor = self.now.cursor;
        let is_open = |patch: &mut Patch| patch.until == cursor && patch.invented.is_none();
        let until = Cursor { patches: cursor.patches + 1, ..cursor };
        let new = Patch { from: cursor, until, skipped: None, invented: None };
        self.recovery.patches.pop_if(is_open).unwrap_or(new)
    }

    pub fn delete(&mut self) -> Effect {
        let before = self.now.cursor;
        let (token, after) = self.skip(self.now);
        let mut patch = self.open_patch();
        patch.until = Cursor { patches: patch.until.patches, ..after };
        patch.skipped =
            Some(Span::new(patch.skipped.map_or(token.start, |it| it.start), token.end));
        self.recovery.patches.push(patch);
        (self.now.cursor, self.is_done) = (patch.until, token.kind == KindId::END);
        Effect::Deleted(token, before)
    }

    fn insert(&mut self, kind: KindId) -> Option<Effect> {
        self.stacks.state_for(self.now.stack, kind)?;
        let (patch, bracket) = (self.open_patch(), self.blocks.innermost());
        Some(Effect::Inserted(self.invent(patch, kind)?, bracket))
    }

    /// Ends `patch` with a token of `kind`, and gives that to the parser.
    fn invent(&mut self, mut patch: Patch, kind: KindId) -> Option<Lexeme> {
        patch.until = self.input.insert(patch.until, kind);
        let at = self.input.offset(patch.until);
        let token = Lexeme::spanning(kind, Span::new(patch.skipped.map_or(at, |it| it.start), at));
        self.recovery.patches.push(Patch { invented: Some(token), ..patch });
        self.now.cursor = patch.from;
        self.take(token, patch.until).then_some(token)
    }

    /// Drops all that is left, since no sentence can be made of it.
    pub fn give_up(&mut self) {
        while !self.is_done {
            self.delete();
        }
    }
}

impl Drop for Window<'_, '_> {
    fn drop(&mut self) {
        self.recovery.work += self.stacks.work();
    }
}

/// Few cursors share a place, as they then differ only in a repair or in the lexer's state.
impl Key for Cursor {
    fn digest(&self) -> u64 {
        self.place().digest()
    }
}
