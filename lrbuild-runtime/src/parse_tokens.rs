//! Parsing the tokens of another lexer, up to their first error.
//!
//! The engine pulls each token from the lexer, and only once it needs one. So an action that needs no
//! lookahead runs before the lexer is asked again, and can change what the lexer does next. A grammar
//! with forks or `#[classify]` goes through the push parser instead.

use core::cell::Cell;

use crate::drivers::History;
use crate::engine::{self, Sink, Slot, Source, Stack, Stop};
use crate::error::{ErrorKind, ParseError, Report};
use crate::format::{Chains, KindId, Language, Lexeme, ProductionId};
use crate::span::Span;
use crate::token::{IntoToken, Keep, Sealed, kind_for_parser};
use crate::values::{TokenActions, Values};

/// The engine's source: a function that gives the next token, and is told the stack.
struct Pulled<'a, L, F> {
    language: &'a L,
    next: F,
}

impl<L: Language, F: FnMut(usize, &[Slot], usize) -> Lexeme> Source for Pulled<'_, L, F> {
    const IS_LAZY: bool = true;

    #[inline(always)]
    fn next<K: Sink>(&mut self, at: usize, slots: &[Slot], top: usize, _: &mut K) -> Lexeme {
        (self.next)(at, slots, top)
    }

    #[inline(always)]
    fn chains(&self) -> Option<&Chains<'_>> {
        self.language.chains()
    }

    #[inline(always)]
    fn allows(&mut self, production: ProductionId, _: impl FnOnce() -> Span) -> bool {
        self.language.mistakes().is_none_or(|all| all.message(production).is_none())
    }
}

/// Runs the actions up to the first error, and also gives the number of reductions. `next` is as
/// `Source::next`, and must leave the lexer's own token in `waiting`.
#[inline(always)]
pub(crate) fn run_actions<'input, V: Values<'input>>(
    entry: usize,
    values: &mut V,
    waiting: &Cell<Option<V::Token>>,
    next: impl FnMut(usize, &[Slot], usize) -> Lexeme,
) -> (Stop<V::Error>, usize) {
    let (language, sink) = (V::LANGUAGE, &mut TokenActions::new(values, waiting));
    let stack = &mut Stack::new(language.tables().start(entry), 0);
    (engine::run(language.tables(), stack, &mut Pulled { language, next }, sink), sink.reductions)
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
    let (mut history, waiting, mut lexer_error) = (History::default(), Cell::new(None), None);
    let next = |at, slots: &[Slot], top| {
        let lexeme = loop {
            match items.next().map(|item| item.into_token(Sealed, 0)) {
                Some(Ok((token, span))) => {
                    let (kind, _) = V::inspect(&token);
                    let kind = if V::IS_EXTERN {
                        Some(KindId(kind))
                    } else {
                        kind_for_parser(language, kind)
                    };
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
        history.note(language, lexeme, slots, top);
        lexeme
    };
    match run_actions(entry, values, &waiting, next).0 {
        Stop::Accepted => Ok(()),
        stop => Err(error::<V, K>(entry, stop, history, waiting.take(), lexer_error, keep)),
    }
}

/// The error for `stop`. `token` or `lexer_error` is what the lexer gave last, if that was not shifted.
#[cold]
fn error<'input, V: Values<'input>, K>(
    entry: usize,
    stop: Stop<V::Error>,
    history: History,
    token: Option<V::Token>,
    lexer_error: Option<V::Error>,
    keep: Keep<V::Token, K>,
) -> ParseError<V::Error, K> {
    let text = token.as_ref().map_or("", |token| V::inspect(token).1);
    let report = history.first_error(V::LANGUAGE, entry, text);
    let is_mistake = |report: &Report| report.kind == ErrorKind::Mistake;
    match (report, stop) {
        // An action may have run on a token that cannot come. Then that token is the real error.
        (Some(report), _) if !is_mistake(&report) => ParseError::<_>::new(report)
            .caused_by(lexer_error, V::source_of)
            .with_token(token.and_then(keep)),
        (_, Stop::Failed(_, span, failure)) => ParseError::failure(span, failure, V::source_of),
        (Some(mistake), _) => ParseError::new(mistake),
        (None, _) => unreachable!("the engine and the stepper run on the same table"),
    }
}
