//! What a parser of another lexer's tokens keeps, so that it can word a syntax error.
//!
//! The exact expected set needs the stack as it was before the last reductions. A text is simply
//! read again for that, but a lexer gives each token once. So the latest tokens are noted, and now and
//! then a copy of the stack takes their place. After an error a `Stepper` starts from that copy.

use alloc::vec::Vec;

use super::stepper::{Halt, Stepper};
use crate::engine::{Origin, Slot, Stack};
use crate::error::{Brackets, Report};
use crate::format::{Language, Lexeme, TokenInfo, Vocabulary};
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
    /// For each kind of token, whether it closes a bracket and whether it then opens one. This is
    /// filled in when it is first needed.
    roles: Vec<[u8; 2]>,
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
        self.pass_brackets(vocabulary);
        self.previous = self.tokens.pop();
        self.tokens.clear();
        self.slots.clear();
        self.slots.extend_from_slice(slots);
    }

    /// Has the effect of `Brackets::pass` on all tokens. It goes backwards and only counts the pairs,
    /// so that it branches just at the few brackets that stay open.
    fn pass_brackets(&mut self, vocabulary: &Vocabulary<'_>) {
        if self.roles.is_empty() {
            let role = |it: &TokenInfo<'_>| [it.is_closer().into(), it.closer().is_some().into()];
            self.roles.extend(vocabulary.tokens.iter().map(role));
        }
        let (mut unpaired_closers, mut still_open) = (0usize, Vec::new());
        for token in self.tokens.iter().rev() {
            // Only a token that the parser has shifted is here, so its kind has a role.
            let [closes, opens] = self.roles[token.kind.index()];
            unpaired_closers = unpaired_closers.checked_sub(opens.into()).unwrap_or_else(|| {
                push_rarely(&mut still_open, *token);
                0
            }) + usize::from(closes);
        }
        (0..unpaired_closers).for_each(|_| self.brackets.close());
        still_open.into_iter().rev().for_each(|token| self.brackets.open(token));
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

#[cold]
#[inline(never)]
fn push_rarely(tokens: &mut Vec<Lexeme>, token: Lexeme) {
    tokens.push(token);
}
