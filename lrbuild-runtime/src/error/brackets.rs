//! The brackets that are open. A grammar need not declare them: they are known by their text.

use alloc::vec::Vec;

use crate::collect::Collect;
use crate::format::{Lexeme, TokenInfo, Vocabulary};
use crate::linked::{Link, LinkedStacks};

impl TokenInfo<'_> {
    /// The bracket that closes the token, if that ends in an opening one as `(` and `${` do.
    #[inline]
    pub(crate) fn closer(&self) -> Option<char> {
        match self.literal()?.as_bytes().last()? {
            b'(' => Some(')'),
            b'[' => Some(']'),
            b'{' => Some('}'),
            _ => None,
        }
    }

    /// Whether the token starts with a closing bracket.
    #[inline]
    pub(crate) fn is_closer(&self) -> bool {
        self.literal().is_some_and(|text| matches!(text.as_bytes(), [b')' | b']' | b'}', ..]))
    }

    /// Whether the token is a closing bracket or a separator, which people most often leave out.
    pub(crate) fn is_terminator(&self) -> bool {
        self.is_closer() || matches!(self.literal(), Some(";" | ","))
    }
}

#[derive(Default)]
pub struct Brackets {
    pub all: LinkedStacks<Lexeme>,
    /// The brackets that are open now.
    pub open: Link,
}

impl Brackets {
    pub fn innermost(&self) -> Option<Lexeme> {
        self.all.top(self.open)
    }

    /// The brackets of `open`, the innermost first.
    pub fn list(&self, open: Link) -> Vec<Lexeme> {
        self.all.downward(open).map(|(bracket, _)| bracket).collect_vec()
    }

    /// The parser has taken `token`.
    #[inline]
    pub fn pass(&mut self, vocabulary: &Vocabulary<'_>, token: Lexeme) {
        let Some(info) = vocabulary.token(token.kind) else { return };
        if info.is_closer() {
            self.close();
        }
        if info.closer().is_some() {
            self.open(token);
        }
    }

    #[inline]
    pub fn open(&mut self, bracket: Lexeme) {
        self.open = self.all.push(self.open, bracket);
    }

    /// Closes the innermost bracket, whatever its shape.
    #[inline]
    pub fn close(&mut self) {
        self.open = self.all.pop(self.open).map_or(Link::EMPTY, |(_, below)| below);
    }
}
