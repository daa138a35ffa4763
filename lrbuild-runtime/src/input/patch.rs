//! An input with recovery's repairs applied.
//!
//! A repair is kept as a few patches, and not as a copy of the tokens. So a large text with one
//! slip needs no more memory than a valid one.

use super::cursor::{Cursor, Input, Scanned};
use super::wrapper::forward_to_wrapped_input;
use crate::engine::Origin;
use crate::format::{KindId, Lexeme};
use crate::span::Span;

/// At one place, leaves out some tokens, puts in one, or does both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Patch {
    /// Where it applies. Its `patches` is this patch's own index.
    pub from: Cursor,
    /// Where reading goes on.
    pub until: Cursor,
    /// The text of the tokens that it leaves out.
    pub skipped: Option<Span>,
    /// If the token stands in for skipped ones, it has their span. Otherwise it is empty.
    pub invented: Option<Lexeme>,
}

impl Patch {
    /// The patch of `patches` that applies at `cursor`.
    pub fn due(patches: &[Self], cursor: Cursor) -> Option<&Self> {
        patches.get(cursor.patches).filter(|patch| patch.from.place() <= cursor.place())
    }
}

pub struct Patched<'a> {
    pub input: &'a mut dyn Input,
    /// They are in the order of the input.
    pub patches: &'a [Patch],
    /// The kind of text that is no token.
    pub invalid: KindId,
}

impl Input for Patched<'_> {
    fn read(
        &mut self,
        mut cursor: Cursor,
        takes: &mut dyn FnMut(KindId) -> bool,
    ) -> (Lexeme, Cursor) {
        while let Some(patch) = Patch::due(self.patches, cursor) {
            // Only a branch of a fork that has split the text otherwise can be past a patch. The
            // repair was not made for that branch, so it dies.
            if patch.from.at < cursor.at {
                return (Lexeme::empty(self.invalid, self.offset(cursor)), cursor);
            }
            cursor = patch.until;
            if let Some(token) = patch.invented {
                return (token, cursor);
            }
        }
        self.input.read(cursor, takes)
    }

    fn origin(&self, before: Cursor, after: Cursor) -> Origin {
        match self.patches[before.patches..after.patches].last() {
            Some(patch) if patch.invented.is_some() => Origin::Invented,
            Some(patch) => Origin::Read(patch.until.at),
            None => Origin::Read(before.at),
        }
    }

    forward_to_wrapped_input!();
}
