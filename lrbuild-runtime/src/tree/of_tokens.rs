//! Gives a `TreeBuilder` the events of another lexer's tokens. The text between them is trivia.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::builder::TreeBuilder;
use super::events::Events;
use crate::drivers::{Reader, Repairs, Scratch};
use crate::engine::{Origin, Sink, Slot, Stack};
use crate::error::{ParseError, Report};
use crate::format::{Kind, KindId, Language, Lexeme, ProductionId};
use crate::input::{Cursor, Listed, ListedToken, Patch};
use crate::recover::{Gathered, Plan, plan, run_classified, sorted};
use crate::span::{Span, mark_len};
use crate::token::IntoToken;
use crate::values::{TolerantActions, Values};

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
        let span = fitted(token.lexeme.span(), end, text);
        (token.lexeme, end) = (Lexeme::spanning(token.lexeme.kind, span), span.end);
        if token.text.is_empty() {
            token.text = &text[span.range()];
        }
    }
}

/// Passes the engine's moves on, and adds the trivia before each token.
struct WithGaps<'a, S> {
    events: S,
    text: &'a str,
    /// How far the text has been passed on.
    end: usize,
    /// The trivia that the lexer has named and that lies ahead. All else is of the kind `unnamed`.
    named: &'a [Lexeme],
    unnamed: KindId,
}

impl<S: Sink> WithGaps<'_, S> {
    fn fill(&mut self, until: usize) {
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

    #[inline]
    fn announce(&mut self, token: Lexeme, origin: Origin) {
        self.events.announce(token, origin);
    }

    #[inline]
    fn shift(&mut self, token: Lexeme) {
        self.fill(token.start);
        self.events.shift(token);
        self.end = token.end;
    }

    #[inline]
    fn reduce(&mut self, production: ProductionId, handle: &[Slot]) -> Result<(), Infallible> {
        self.events.reduce(production, handle)
    }
}

/// Tokens that `fit_tokens` has fitted to `text`, and the trivia that their lexer has named.
#[derive(Clone, Copy)]
pub struct Lexed<'a, 'input> {
    pub text: &'input str,
    pub tokens: &'a [ListedToken<'input>],
    pub trivia: &'a [Lexeme],
}

/// Gives `builder` the events of the patched tokens, and adds the errors of forks to `reports`.
fn replay<'input, K: Kind>(
    language: &impl Language,
    entry: usize,
    Lexed { text, tokens, trivia }: Lexed<'_, 'input>,
    (patches, reports): (&[Patch], &mut Vec<Report>),
    builder: &mut impl TreeBuilder<'input, K>,
) {
    let (events, unnamed) =
        (Events::new(language, text, builder), KindId(language.shapes().trivia));
    let mut sink = WithGaps { events, text, end: mark_len(text), named: trivia, unnamed };
    let (table, scratch) = (language.full_tables(), &mut Scratch::default());
    let (stack, repairs) =
        (&mut Stack::new(table.start(entry), sink.end), &mut Repairs::new(patches, 0));
    let reader =
        Reader::patched(language, table, Listed::new(tokens).in_text(text), scratch, repairs);
    reader.run_until(stack, &mut Cursor::start(0), usize::MAX, &mut sink);
    scratch.add_reports(language, Some(text), reports);
    sink.fill(text.len());
    sink.events.finish(text.len());
}

/// Repairs the tokens if need be. The errors are sorted, and have no locations yet.
pub fn drive_lexed<'input, K: Kind, E>(
    language: &impl Language,
    entry: usize,
    lexed: Lexed<'_, 'input>,
    builder: &mut impl TreeBuilder<'input, K>,
) -> Vec<ParseError<E>> {
    let Plan { patches, mut reports } =
        plan(language, entry, &mut Listed::new(lexed.tokens).in_text(lexed.text), Cursor::start(0));
    replay(language, entry, lexed, (&patches, &mut reports), builder);
    sorted(reports.into_iter().map(ParseError::new).collect())
}

/// Gives `builder` the events of `tokens`, which lie in `text`, and returns all syntax errors. `V`
/// only tells the kinds of the tokens.
pub fn drive_tokens<'input, V: Values<'input>, K: Kind, Form>(
    entry: usize,
    text: &'input str,
    tokens: impl IntoIterator<Item: IntoToken<V::Token, V::Error, Form>>,
    builder: &mut impl TreeBuilder<'input, K>,
) -> Vec<ParseError<V::Error>> {
    let mut gathered = Gathered::<V>::new(tokens);
    gathered.items = Vec::new();
    fit_tokens(&mut gathered.tokens, text);
    let lexed = Lexed { text, tokens: &gathered.tokens, trivia: &gathered.trivia };
    let mut errors = drive_lexed(V::LANGUAGE, entry, lexed, builder);
    gathered.add_causes(&mut errors);
    ParseError::locate_all(&mut errors, text);
    errors
}

/// As `drive_tokens`, for a grammar with `#[classify]`. Its actions run.
pub fn drive_tokens_with<'input, V: Values<'input>, K: Kind, Form>(
    entry: usize,
    text: &'input str,
    tokens: impl IntoIterator<Item: IntoToken<V::Token, V::Error, Form>>,
    values: V,
    builder: &mut impl TreeBuilder<'input, K>,
) -> Vec<ParseError<V::Error>> {
    let mut gathered = Gathered::<V>::new(tokens);
    fit_tokens(&mut gathered.tokens, text);
    let sink = &mut TolerantActions::new(values, core::mem::take(&mut gathered.items));
    let input = &mut Listed::new(&gathered.tokens).in_text(text);
    let (patches, mut errors, _) = run_classified(entry, input, Cursor::start(0), sink);
    for (index, ListedToken { lexeme, .. }) in gathered.tokens.iter_mut().enumerate() {
        if V::LANGUAGE.classes().is_some_and(|classes| classes.is_asked(lexeme.kind)) {
            lexeme.kind = sink.classified.kind_of(Lexeme { start: index, ..*lexeme });
        }
    }
    let lexed = Lexed { text, tokens: &gathered.tokens, trivia: &gathered.trivia };
    replay(V::LANGUAGE, entry, lexed, (&patches, &mut Vec::new()), builder);
    gathered.add_causes(&mut errors);
    ParseError::locate_all(&mut errors, text);
    errors
}
