//! The tokens of another lexer, gathered in a list.

use super::cursor::{Cursor, Input, Sourced, Stream};
use crate::engine::Sink;
use crate::format::{KindId, Lexeme};
use crate::span::mark_len;

#[derive(Clone, Copy)]
pub struct ListedToken<'input> {
    pub lexeme: Lexeme,
    /// It is empty if it is not known.
    pub text: &'input str,
}

pub struct Listed<'a, 'input> {
    /// None of them is trivia.
    tokens: &'a [ListedToken<'input>],
    /// The index of the token that the stream gives next.
    next: usize,
    source: Option<&'input str>,
}

impl<'a, 'input> Listed<'a, 'input> {
    pub fn new(tokens: &'a [ListedToken<'input>]) -> Self {
        Self { tokens, next: 0, source: None }
    }

    /// The tokens lie in `text`, in order and on the boundaries of characters.
    pub fn in_text(self, text: &'input str) -> Self {
        Self { source: Some(text), ..self }
    }

    #[inline(always)]
    fn token(&self, index: usize) -> Lexeme {
        let end = || Lexeme::empty(KindId::END, self.offset(Cursor::start(self.tokens.len())));
        self.tokens.get(index).map_or_else(end, |token| token.lexeme)
    }
}

impl Input for Listed<'_, '_> {
    fn read(&mut self, cursor: Cursor, _: &mut dyn FnMut(KindId) -> bool) -> (Lexeme, Cursor) {
        (self.token(cursor.at), Cursor { at: self.tokens.len().min(cursor.at + 1), ..cursor })
    }

    fn offset(&self, cursor: Cursor) -> usize {
        self.tokens[..cursor.at]
            .last()
            .map_or_else(|| self.source.map_or(0, mark_len), |last| last.lexeme.end)
    }

    fn text(&self, _: Lexeme, cursor: Cursor) -> &str {
        self.tokens.get(cursor.at).map_or("", |token| token.text)
    }

    fn pass_over(
        &mut self,
        from: Cursor,
        until: Cursor,
        _: &mut dyn FnMut(KindId) -> bool,
        visit: &mut dyn FnMut(Lexeme),
    ) {
        self.tokens[from.at..until.at].iter().for_each(|token| visit(token.lexeme));
    }
}

impl<'input> Sourced<'input> for Listed<'_, 'input> {
    fn source(&self) -> Option<&'input str> {
        self.source
    }
}

impl Stream for Listed<'_, '_> {
    #[inline(always)]
    fn next<K: Sink>(&mut self, _: usize, _: impl FnMut(KindId) -> bool, _: &mut K) -> Lexeme {
        let token = self.token(self.next);
        self.next = self.tokens.len().min(self.next + 1);
        token
    }

    #[inline(always)]
    fn position(&self, _: usize) -> usize {
        self.next
    }

    #[inline(always)]
    fn cursor(&self, _: usize) -> Cursor {
        Cursor::start(self.next)
    }

    #[inline(always)]
    fn seek(&mut self, cursor: Cursor) {
        self.next = cursor.at;
    }

    #[inline(always)]
    fn as_input<T>(&mut self, work: impl FnOnce(&mut dyn Input) -> T) -> T {
        work(&mut Listed { next: 0, ..*self })
    }
}
