//! The part of the input around errors, with the parser's stack before each of its tokens.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::blocks::{Blocks, Nest, SavedNest};
use super::repair::{Effect, Op};
use super::stacks::{Outcome, StackId, Stacks};
use super::state::Recovery;
use crate::format::{KindId, Lexeme};
use crate::input::{Cursor, Input, Patch, Patched};
use crate::map::{Key, Map};
use crate::span::Span;

/// A token costs one unit of fuel, and one more for each time that it takes so many steps.
const STEPS_PER_FUEL: usize = 64;

/// A stack, and the input that is left.
#[derive(Clone, Copy)]
pub struct Position {
    pub stack: StackId,
    pub cursor: Cursor,
}

/// A token that the parser has taken, and how things stood before it.
#[derive(Clone, Copy)]
pub struct Taken {
    pub token: Lexeme,
    pub before: Position,
    pub nest: Nest,
}

pub struct Window<'w, 'a> {
    pub recovery: &'w mut Recovery<'a>,
    pub input: &'w mut dyn Input,
    pub stacks: Box<dyn Stacks + 'a>,
    pub now: Position,
    pub taken: Vec<Taken>,
    pub blocks: Blocks<'a>,
    /// The token before the first of `taken`, if that is known.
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
        let taken = Vec::new();
        Self {
            recovery,
            input,
            stacks,
            now,
            taken,
            blocks,
            earlier: None,
            is_done: false,
            known: None,
        }
    }

    /// The stacks that are made from now on last only until `end_search`.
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
        if let Some(known) = &mut self.known {
            known.clear();
        }
    }

    /// How things stood so many tokens `back`.
    pub fn position(&self, back: usize) -> Position {
        self.taken.get(self.taken.len() - back).map_or(self.now, |taken| taken.before)
    }

    /// How many of the last tokens lie after all earlier repairs, up to `most`.
    pub fn editable(&self, most: usize) -> usize {
        let is_editable =
            |taken: &&Taken| taken.before.cursor.patches == self.recovery.patches.len();
        self.taken.iter().rev().take(most).take_while(is_editable).count()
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
        if has_asked {
            let settled = stacks.settle_token(position.stack, &mut input, position.cursor);
            return settled.unwrap_or(read);
        }
        if let Some(known) = &mut self.known {
            known.insert(position.cursor, read);
        }
        read
    }

    /// The kind that `token` would have at `position` if it were not a soft keyword. `None` if it is
    /// none. No patch lies ahead of `position`.
    pub fn as_name(&mut self, position: Position, token: Lexeme) -> Option<KindId> {
        if !self.recovery.wording.vocabulary.token(token.kind)?.is_keyword() {
            return None;
        }
        let stacks = &mut self.stacks;
        let (name, _) = self.input.read(position.cursor, &mut |kind| {
            kind != token.kind && stacks.state_for(position.stack, kind).is_some()
        });
        (name.kind != token.kind && name.span() == token.span()).then_some(name.kind)
    }

    /// As `read`, for a token that is dropped. No patch lies ahead of `position`.
    pub fn skip(&mut self, position: Position) -> (Lexeme, Cursor) {
        let stacks = &mut self.stacks;
        self.recovery.work += 1;
        self.input.skip(position.cursor, &mut |it| stacks.state_for(position.stack, it).is_some())
    }

    /// Tries `token` on `stack`, and pays for that with fuel.
    pub fn feed(&mut self, stack: StackId, token: KindId) -> Outcome {
        // A fork can make one token as dear as many.
        let before = self.stacks.work();
        let outcome = self.stacks.feed(stack, token);
        let cost = 1 + (self.stacks.work() - before) / STEPS_PER_FUEL;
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
        let taken = Taken { token, before: self.now, nest: self.blocks.nest };
        match self.stacks.feed(self.now.stack, token.kind) {
            Outcome::Rejected => return false,
            Outcome::Accepted => self.is_done = true,
            Outcome::Shifted(stack) => self.now = Position { stack, cursor: after },
        }
        self.taken.push(taken);
        self.blocks.pass(token);
        let count = &mut self.recovery.counts[token.kind.index()];
        *count = count.saturating_add(1);
        self.recovery.refuel(after.at, 1);
        true
    }

    /// Takes back the last `count` tokens.
    pub fn go_back(&mut self, count: usize) {
        let first = self.taken.len() - count;
        if let Some(taken) = self.taken.get(first) {
            (self.now, self.blocks.nest) = (taken.before, taken.nest);
            self.taken.truncate(first);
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

    /// Drops the next token, by a patch.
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

    /// Puts in a token of `kind`, by a patch. `None` if the parser rejects it.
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
