//! What a parser of another lexer's tokens keeps, so that it can word a syntax error.
//!
//! The exact expected set needs the stack as it was before the last reductions. A text is simply
//! read again for that, but a lexer gives each token once. So the latest tokens are noted, and now and
//! then a copy of the stack takes their place. After an error a `Stepper` starts from that copy.

use alloc::vec::Vec;

use super::stepper::{Halt, Stepper};
use crate::engine::{Origin, Slot, Stack};
use crate::error::{Brackets, Report};
use crate::format::{Language, Lexeme, Vocabulary};
use crate::input::Cursor;

/// A short input needs little memory, and a long one few copies.
const FEWEST_TOKENS: usize = 32;
const USUAL_TOKENS: usize = 512;

#[derive(Default)]
pub struct History {
    /// The stack before the first of `tokens`. It is empty at the start of the input.
    slots: Vec<Slot>,
    /// The brackets that were open then, and the token before.
    brackets: Brackets,
    previous: Option<Lexeme>,
    tokens: Vec<Lexeme>,
    /// Whether each kind of token is a bracket. It is filled in when that is first asked.
    is_bracket: Vec<bool>,
}

impl History {
    /// Notes that `token` comes next. All earlier tokens have been shifted onto `slots[..=top]`.
    #[inline(always)]
    pub fn note(&mut self, language: &impl Language, token: Lexeme, slots: &[Slot], top: usize) {
        if self.tokens.len() == self.tokens.capacity() {
            self.make_room(language.vocabulary(), &slots[..=top]);
        }
        crate::values::put(&mut self.tokens, token);
    }

    /// There is room for at least as many tokens as the stack has slots, so copying stays linear.
    #[cold]
    #[inline(never)]
    fn make_room(&mut self, vocabulary: &Vocabulary<'_>, slots: &[Slot]) {
        if self.tokens.len() < slots.len().max(USUAL_TOKENS) {
            return self.tokens.reserve(FEWEST_TOKENS);
        }
        if self.is_bracket.is_empty() {
            let all = vocabulary.tokens.iter();
            self.is_bracket.extend(all.map(|it| it.is_closer() || it.closer().is_some()));
        }
        for &token in &self.tokens {
            if self.is_bracket.get(token.kind.index()) == Some(&true) {
                self.brackets.pass(vocabulary, token);
            }
        }
        self.previous = self.tokens.pop();
        self.tokens.clear();
        self.slots.clear();
        self.slots.extend_from_slice(slots);
    }

    /// The first syntax error or known mistake among the tokens. `text` is that of the last.
    #[cold]
    #[inline(never)]
    pub fn first_error(self, language: &impl Language, entry: usize, text: &str) -> Option<Report> {
        let mut stepper = Stepper::new(language, entry, 0);
        if !self.slots.is_empty() {
            stepper.stack = Stack::of(&self.slots);
        }
        (stepper.brackets, stepper.previous) = (self.brackets, self.previous);
        for token in self.tokens {
            let places = (Cursor::start(0), &mut Cursor::start(0));
            match stepper.give(language, token, Origin::Read(0), places, &mut ()) {
                Halt::Rejected(_) => {
                    return Some(stepper.syntax_error(language, token, text, None).0);
                }
                Halt::Mistake => return stepper.mistakes.drain(..).next(),
                _ => {}
            }
        }
        None
    }
}
