//! What a parser of another lexer's tokens keeps, so that it can word a syntax error.
//!
//! The exact expected set needs the stack as it was before the reductions that the bad token has set
//! off. A text is simply read again for that, but a lexer gives each token once. A reduction changes
//! only one cell of the stack, since the slots that it pops stay where they are. So those cells are
//! noted until the next shift, and are put back after an error.

use alloc::vec::Vec;

use super::stepper::Stepper;
use crate::engine::Stack;
use crate::error::Report;
use crate::format::{Cell, Language, Lexeme, Vocabulary};

/// What a kind of token does to the open brackets. A `match` on an enum would become an indirect
/// jump, which is slower than two comparisons.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Role(u8);

impl Role {
    /// It has not been looked up yet, or it closes one bracket and opens another.
    const OTHER: Self = Self(0);
    const PLAIN: Self = Self(1);
    const OPENS: Self = Self(2);
    const CLOSES: Self = Self(3);
}

/// The role of a later kind is looked up for each token.
const KINDS_WITH_ROLES: usize = 1024;

pub struct History {
    /// The top of the stack when the last token was read.
    top: usize,
    /// The cells that reductions have replaced since then, each with the index of its slot.
    replaced: Vec<(usize, Cell)>,
    /// The last token that was shifted. It means nothing while `top` is 0.
    previous: Lexeme,
    /// The brackets that are open, the innermost last.
    brackets: Vec<Lexeme>,
    /// A role is looked up when its kind first comes, so that a short input pays for few.
    roles: [Role; KINDS_WITH_ROLES],
}

impl History {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            top: 0,
            replaced: Vec::new(),
            previous: Lexeme::unsure(0),
            brackets: Vec::new(),
            roles: [Role::OTHER; KINDS_WITH_ROLES],
        }
    }

    /// A token has been read, with the stack at the height `top`.
    #[inline(always)]
    pub fn note_read(&mut self, top: usize) {
        self.top = top;
        self.replaced.clear();
    }

    /// A reduction on that token replaces `cell` in the slot `index`.
    #[inline(always)]
    pub fn note_replaced(&mut self, index: usize, cell: Cell) {
        self.replaced.push((index, cell));
    }

    /// Has the effect of `Brackets::pass`, and makes `token` the previous one.
    #[inline(always)]
    pub fn note_shifted(&mut self, language: &impl Language, token: Lexeme) {
        self.previous = token;
        match self.roles.get(token.kind.index()) {
            Some(&Role::PLAIN) => {}
            Some(&Role::OPENS) => self.brackets.push(token),
            Some(&Role::CLOSES) => _ = self.brackets.pop(),
            _ => self.pass_by_spelling(language.vocabulary()),
        }
    }

    /// Lets `previous` close and open its brackets, and notes the role of its kind.
    #[cold]
    fn pass_by_spelling(&mut self, vocabulary: &Vocabulary<'_>) {
        let Some(info) = vocabulary.token(self.previous.kind) else { return };
        let (closes, opens) = (info.is_closer(), info.closer().is_some());
        if closes {
            self.brackets.pop();
        }
        if opens {
            self.brackets.push(self.previous);
        }
        if let Some(role) = self.roles.get_mut(self.previous.kind.index()) {
            *role = match (closes, opens) {
                (false, false) => Role::PLAIN,
                (false, true) => Role::OPENS,
                (true, false) => Role::CLOSES,
                (true, true) => Role::OTHER,
            };
        }
    }

    /// The syntax error, unless `token` can come next. It is the last that was read, and was not shifted.
    #[cold]
    #[inline(never)]
    pub fn syntax_error(
        &self,
        language: &impl Language,
        mut stack: Stack,
        token: Lexeme,
        text: &str,
    ) -> Option<Report> {
        stack.put_back(self.top, &self.replaced);
        let mut stepper = Stepper::on(stack);
        stepper.previous = (self.top > 0).then_some(self.previous);
        if let Some(&innermost) = self.brackets.last() {
            stepper.brackets.open(innermost);
        }
        if stepper.takes(language, token.kind) {
            return None;
        }
        Some(stepper.syntax_error(language, token, text, None).0)
    }
}
