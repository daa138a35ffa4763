//! Lays another lexer's tokens over a text. What lies between them is trivia.

use core::convert::Infallible;

use crate::engine::{Origin, Sink, Slot};
use crate::format::{Column, KindId, Lexeme, ParseTable, ProductionId};
use crate::input::ListedToken;
use crate::span::{Span, mark_len};

/// Moves `span` to the nearest one that lies in `text`, starts at `from` or later, and cuts no
/// character. A tree needs that of its leaves, and another lexer may not keep to it.
fn fitted(span: Span, from: usize, text: &str) -> Span {
    let fit = |at: usize, least: usize| {
        (least..=at.clamp(least, text.len()))
            .rfind(|&at| text.is_char_boundary(at))
            .unwrap_or(least)
    };
    let start = fit(span.start, from);
    Span::new(start, fit(span.end, start))
}

/// Gives each of `tokens` a span that follows the last, and its text.
pub fn fit_tokens<'input>(tokens: &mut [ListedToken<'input>], text: &'input str) {
    let mut end = mark_len(text);
    for token in tokens {
        let mut span = token.lexeme.span();
        let own =
            text.get(span.start..span.end).filter(|_| span.start >= end).unwrap_or_else(|| {
                span = fitted(span, end, text);
                &text[span.range()]
            });
        (token.lexeme, end) = (Lexeme::spanning(token.lexeme.kind, span), span.end);
        if token.text.is_empty() {
            token.text = own;
        }
    }
}

/// Passes the engine's moves on, and adds the trivia before each token.
pub struct WithGaps<'a, S> {
    events: &'a mut S,
    text: &'a str,
    /// How far the text has been passed on.
    end: usize,
    /// The trivia that the lexer has named and that lies ahead. All else is of the kind `unnamed`.
    named: &'a [Lexeme],
    unnamed: KindId,
}

impl<'a, S: Sink> WithGaps<'a, S> {
    /// `events` has got the text up to `end`. `named` is all the trivia that the lexer has named.
    pub fn new(
        events: &'a mut S,
        text: &'a str,
        end: usize,
        named: &'a [Lexeme],
        unnamed: KindId,
    ) -> Self {
        let named = &named[named.partition_point(|trivia| trivia.end <= end)..];
        Self { events, text, end, named, unnamed }
    }

    /// Passes on the trivia up to the offset `until`.
    #[inline(always)]
    pub fn fill(&mut self, until: usize) {
        if self.end >= until {
            return;
        }
        let mut gap = Lexeme { kind: self.unnamed, start: self.end, end: until };
        match self.named {
            [next, rest @ ..] if next.span() == gap.span() => {
                (gap.kind, self.named) = (next.kind, rest)
            }
            [next, ..] if next.start < until => return self.fill_in_pieces(until),
            _ => {}
        }
        self.events.trivia(gap);
        self.end = until;
    }

    #[inline(never)]
    fn fill_in_pieces(&mut self, until: usize) {
        while self.end < until {
            let next = self.named.first().filter(|next| next.start < until);
            let (kind, span) = next.map_or((self.unnamed, Span::new(until, until)), |next| {
                (next.kind, fitted(next.span(), self.end, &self.text[..until]))
            });
            self.named = &self.named[usize::from(next.is_some())..];
            let gap = Lexeme::spanning(self.unnamed, Span::new(self.end, span.start));
            for trivia in [gap, Lexeme::spanning(kind, span)] {
                if trivia.start < trivia.end {
                    self.events.trivia(trivia);
                }
            }
            self.end = span.end;
        }
    }
}

impl<S: Sink<Error = Infallible>> Sink for WithGaps<'_, S> {
    type Error = Infallible;

    /// This is told only of the tokens that recovery skips.
    fn trivia(&mut self, skipped: Lexeme) {
        self.fill(skipped.start);
        self.events.trivia(skipped);
        self.end = skipped.end;
    }

    #[inline(always)]
    fn announce(&mut self, token: Lexeme, origin: Origin) {
        self.events.announce(token, origin);
    }

    #[inline(always)]
    fn shift(&mut self, token: Lexeme) {
        self.fill(token.start);
        self.events.shift(token);
        self.end = token.end;
    }

    #[inline(always)]
    fn reduce_top(
        &mut self,
        table: &ParseTable<'_>,
        production: ProductionId,
        slots: &[Slot],
        top: usize,
    ) -> Result<(usize, Column), Infallible> {
        self.events.reduce_top(table, production, slots, top)
    }
}
