//! Parsing a text up to its first error.

use alloc::string::String;
use alloc::vec::Vec;

use crate::drivers::{Halt, Reader, Stepper};
use crate::engine::{Sink, Stack, Stop};
use crate::error::{ErrorKind, LexicalReporter, ParseError, Report, ambiguous, out_of_steps};
use crate::format::{Kind, KindId, Language};
use crate::input::{Classified, Cursor, Input, Listed, ListedToken, Text};
use crate::lexer::Lexer;
use crate::span::{Span, mark_len};
use crate::token::Token;
use crate::values::{DirectActions, Values};

/// Runs the engine over all of `text`.
#[inline(always)]
fn run<K: Sink>(
    language: &impl Language,
    entry: usize,
    text: &str,
    sink: &mut K,
) -> Stop<K::Error> {
    let (table, lexer) = (language.tables(), &mut Lexer::default());
    let stack = &mut Stack::new(table.start(entry), mark_len(text));
    Reader::run(language, table, Text::<_, true>::new(language, text, lexer), stack, sink)
}

#[inline(never)]
pub(crate) fn is_valid(language: &impl Language, entry: usize, text: &str) -> bool {
    matches!(run(language, entry, text, &mut ()), Stop::Accepted)
}

/// Runs the actions up to the first error. Also gives the number of reductions.
#[inline(never)]
pub(crate) fn run_actions<'input, V: Values<'input>>(
    entry: usize,
    text: &'input str,
    values: &mut V,
    classified: &mut Classified,
) -> (Stop<V::Error>, usize) {
    let mut sink = DirectActions { values, text, reductions: 0, classified };
    (run(V::LANGUAGE, entry, text, &mut sink), sink.reductions)
}

/// On success, the value is on top of its stack in `values`.
///
/// # Errors
/// The first error of `text`.
#[inline]
pub fn parse<'input, V: Values<'input>>(
    entry: usize,
    text: &'input str,
    values: &mut V,
) -> Result<(), ParseError<V::Error>> {
    let classified = &mut Classified::default();
    let error = match run_actions(entry, text, values, classified).0 {
        Stop::Accepted | Stop::Paused => return Ok(()),
        Stop::Rejected(token) => {
            let report = first_error(V::LANGUAGE, entry, text, classified, usize::MAX);
            ParseError::new(report.unwrap_or_else(|| inconsistent(token.span())))
        }
        // An action may have run on a token that cannot come. Then that token is the real error.
        Stop::Failed(token, span, failure) => {
            let until = token.end.max(token.start + 1);
            match first_error(V::LANGUAGE, entry, text, classified, until) {
                Some(report) => ParseError::new(report),
                None => ParseError::failure(span, failure, V::source_of),
            }
        }
    };
    Err(error.located(text))
}

#[cold]
pub(crate) fn inconsistent(span: Span) -> Report {
    let message = "a `scan` or `classify` function gave two answers for this text".into();
    Report::new(ErrorKind::InvalidToken, span, message)
}

/// The first syntax error among the tokens that start before `until`.
///
/// The expected tokens need the stack as it was before the last reductions. Reading the text again
/// to get that costs valid input nothing.
#[cold]
#[inline(never)]
fn first_error(
    language: &impl Language,
    entry: usize,
    text: &str,
    classified: &Classified,
    until: usize,
) -> Option<Report> {
    let lexer = &mut Lexer::default();
    let input = &mut Text::<_, false>::new(language, text, lexer).classified_as(classified);
    let start = input.start();
    check_input(language, entry, input, start, until, text)
}

/// `text` is what the tokens of `input` lie in.
fn check_input(
    language: &impl Language,
    entry: usize,
    input: &mut impl Input,
    mut cursor: Cursor,
    until: usize,
    text: &str,
) -> Option<Report> {
    let mut stepper = Stepper::new(language, entry, cursor.at);
    let halt = stepper.read(language, input, &mut cursor, until, &mut ());
    halt_report(language, &mut stepper, halt, input, cursor, text)
}

/// The report on why `stepper` has halted at `cursor`, unless an action failed or nothing is wrong.
pub(crate) fn halt_report<E>(
    language: &impl Language,
    stepper: &mut Stepper,
    halt: Halt<E>,
    input: &mut dyn Input,
    cursor: Cursor,
    text: &str,
) -> Option<Report> {
    match halt {
        Halt::Rejected(token) => {
            let (mut report, previous) =
                stepper.syntax_error(language, token, input.text(token, cursor), Some(text));
            if let Some(scanned) = input.scanned(cursor, token) {
                LexicalReporter::new(language).add_to(&mut report, token, previous, &scanned);
            }
            Some(report)
        }
        Halt::Mistake => stepper.mistakes.drain(..).next(),
        _ if language.forks().is_none() => None,
        Halt::OutOfSteps(token) => Some(out_of_steps(token)),
        // Only a sentence can be ambiguous, so a later syntax error comes first.
        Halt::Accepted => stepper.ambiguity.as_ref().map(|it| ambiguous(it, Some(text))),
        Halt::Paused | Halt::Failed(..) => None,
    }
}

/// The first syntax error of `text`. No action runs.
pub fn check(language: &impl Language, entry: usize, text: &str) -> Option<ParseError> {
    let report = first_error(language, entry, text, &Classified::default(), usize::MAX)?;
    Some(ParseError::new(report).located(text))
}

/// As `check`, for tokens that lie in `text`.
pub fn check_tokens(
    language: &impl Language,
    entry: usize,
    text: &str,
    tokens: &[Token<'_, u32>],
) -> Option<ParseError> {
    let tokens: Vec<ListedToken<'_>> = tokens.iter().map(Token::listed).collect();
    let input = &mut Listed::new(&tokens).in_text(text);
    let report = check_input(language, entry, input, Cursor::start(0), usize::MAX, text)?;
    Some(ParseError::new(report).located(text))
}

/// A syntax error in `text` that another kind of parser has found.
#[must_use]
pub fn rejection(text: &str, span: Span, message: String, expected: Vec<String>) -> ParseError {
    let kind = if span.is_empty() { ErrorKind::UnexpectedEnd } else { ErrorKind::UnexpectedToken };
    ParseError::new(Report { expected, ..Report::new(kind, span, message) }).located(text)
}

/// The tokens and trivia of `text`. With no parser to ask, every soft token is taken.
pub fn tokens<'input, K: Kind>(
    language: &impl Language,
    text: &'input str,
) -> impl Iterator<Item = Token<'input, K>> {
    let (mut lexer, mut at, kinds) = (Lexer::default(), mark_len(text), language.tables().kinds());
    core::iter::from_fn(move || {
        let lexeme = lexer.next::<true, true>(language, text, at, |_| true);
        if kinds.is_token(lexeme.kind) || lexeme.start < lexeme.end && lexeme.kind == kinds.invalid
        {
            lexer.take(language, lexeme);
        } else if lexeme.kind == kinds.invalid {
            // A line that is misaligned stays in the block that is open.
            lexer.skip(language, lexeme);
        }
        at = lexeme.end;
        let (kind, span) = (K::from_raw(lexeme.kind.0), lexeme.span());
        (lexeme.kind != KindId::END).then(|| Token::new(kind, &text[span.range()], span))
    })
}
