//! Parsing the tokens of another lexer, up to their first error.
//!
//! The engine pulls each token from the lexer, and only once it needs one. So an action that needs no
//! lookahead runs before the lexer is asked again, and can change what the lexer does next. A grammar
//! with forks or `#[classify]` goes through the push parser instead.

use core::cell::Cell;

use crate::drivers::History;
use crate::engine::{self, Sink, Slot, Source, Stack, Stop};
use crate::error::{ParseError, Report};
use crate::format::{self, Chains, KindId, Language, Lexeme, ProductionId};
use crate::span::Span;
use crate::token::{IntoToken, Keep, Sealed, kind_for_parser};
use crate::values::{TokenActions, Values};

/// The engine's source: a function that gives the next token, and is told where the last one ends.
struct Pulled<'a, 'h, L, F> {
    language: &'a L,
    next: F,
    /// Tokens that are known to be a sentence need none.
    history: Option<&'h mut History>,
    /// The known mistake that has stopped the engine.
    mistake: Option<(Span, &'a str)>,
}

impl<L: Language, F: FnMut(usize) -> Lexeme> Source for Pulled<'_, '_, L, F> {
    const IS_LAZY: bool = true;

    #[inline(always)]
    fn next<K: Sink>(&mut self, at: usize, _: &[Slot], top: usize, _: &mut K) -> Lexeme {
        if let Some(history) = &mut self.history {
            history.note_read(top);
        }
        (self.next)(at)
    }

    #[inline(always)]
    fn shifted(&mut self, token: Lexeme) {
        if let Some(history) = &mut self.history {
            history.note_shifted(self.language, token);
        }
    }

    #[inline(always)]
    fn replaced(&mut self, index: usize, cell: format::Cell) {
        if let Some(history) = &mut self.history {
            history.note_replaced(index, cell);
        }
    }

    #[inline(always)]
    fn chains(&self) -> Option<&Chains<'_>> {
        self.language.chains()
    }

    #[inline(always)]
    fn allows(&mut self, production: ProductionId, span: impl FnOnce() -> Span) -> bool {
        let Some(message) = self.language.mistakes().and_then(|all| all.message(production)) else {
            return true;
        };
        self.mistake = Some((span(), message));
        false
    }
}

/// Runs the actions on tokens that are a sentence, and also gives the number of reductions. `next`
/// gets the end of the last token, and must leave the lexer's own token in `waiting`.
#[inline(always)]
pub(crate) fn run_actions<'input, V: Values<'input>>(
    entry: usize,
    values: &mut V,
    waiting: &Cell<Option<V::Token>>,
    next: impl FnMut(usize) -> Lexeme,
) -> (Stop<V::Error>, usize) {
    let (language, sink) = (V::LANGUAGE, &mut TokenActions::new(values, waiting));
    let stack = &mut Stack::new(language.tables().start(entry), 0);
    let source = &mut Pulled { language, next, history: None, mistake: None };
    (engine::run(language.tables(), stack, source, sink), sink.reductions)
}

/// On success, the value is on top of its stack in `values`.
///
/// # Errors
/// The first error of the tokens, of their lexer or of an action.
#[inline(never)]
pub fn pull_tokens<'input, V: Values<'input>, Form, K>(
    entry: usize,
    items: impl IntoIterator<Item: IntoToken<V::Token, V::Error, Form>>,
    values: &mut V,
    keep: Keep<V::Token, K>,
) -> Result<(), ParseError<V::Error, K>> {
    let (language, mut items) = (V::LANGUAGE, items.into_iter());
    let (waiting, mut lexer_error) = (Cell::new(None), None);
    let next = |at| loop {
        match items.next().map(|item| item.into_token(Sealed, 0)) {
            Some(Ok((token, span))) => {
                let (kind, _) = V::inspect(&token);
                let kind =
                    if V::IS_EXTERN { Some(KindId(kind)) } else { kind_for_parser(language, kind) };
                if let Some(kind) = kind {
                    waiting.set(Some(token));
                    break Lexeme::spanning(kind, span);
                }
            }
            Some(Err((cause, span))) => {
                lexer_error = cause;
                let invalid = language.tables().kinds().invalid;
                break Lexeme::spanning(invalid, span.unwrap_or(Span::new(at, at)));
            }
            None => break Lexeme::empty(KindId::END, at),
        }
    };
    let (history, mut stack) = (&mut History::new(), Stack::new(language.tables().start(entry), 0));
    let mut source = Pulled { language, next, history: Some(history), mistake: None };
    let sink = &mut TokenActions::new(values, &waiting);
    let (lookahead, failure) = match engine::run(language.tables(), &mut stack, &mut source, sink) {
        Stop::Accepted | Stop::Paused => return Ok(()),
        Stop::Rejected(token) => (token, None),
        Stop::Failed(token, span, failure) => (token, Some((span, failure))),
    };
    let (mistake, token) = (source.mistake, waiting.take());
    // An action may have run on a token that cannot come. Then that token is the real error.
    let text = token.as_ref().map_or("", |token| V::inspect(token).1);
    if lookahead.kind != KindId::UNSURE
        && let Some(report) = history.syntax_error(language, stack, lookahead, text)
    {
        let error = ParseError::<_>::new(report).caused_by(lexer_error, V::source_of);
        return Err(error.with_token(token.and_then(keep)));
    }
    Err(match (failure, mistake) {
        (Some((span, failure)), _) => ParseError::failure(span, failure, V::source_of),
        (None, Some((span, message))) => ParseError::new(Report::mistake(span, message)),
        (None, None) => unreachable!("the engine and the stepper run on the same table"),
    })
}
