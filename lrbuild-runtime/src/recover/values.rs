//! The second pass for `recover`: runs the actions on the repaired input.

use alloc::vec::Vec;
use core::cell::Cell;

use super::plan::{Plan, plan};
use super::recovered::Recovered;
use super::tokens::Gathered;
use super::with_actions::plan_with_actions;
use crate::collect::Collect;
use crate::drivers::{Halt, Reader, Repairs, Scratch};
use crate::engine::{Failure, Stack, Stop};
use crate::error::{ErrorKind, ParseError};
use crate::format::{KindId, Language, Lexeme};
use crate::input::{Classified, Cursor, Input, Listed, ListedToken, Patch, Sourced, Stream, Text};
use crate::lexer::Lexer;
use crate::parse::{is_valid, run_actions};
use crate::parse_tokens;
use crate::sort::sort_by_key;
use crate::span::Span;
use crate::token::IntoToken;
use crate::values::{Content, Supply, TolerantActions, Values};

/// Parses `text` past all its errors. `result` takes the entry point's value from its stack.
pub fn recover<'input, V: Values<'input>, T>(
    entry: usize,
    text: &'input str,
    values: V,
    result: fn(&mut V) -> T,
) -> Recovered<T, V::Error> {
    let mut sink = TolerantActions::new(values, text);
    // Valid text needs no plan, unless an action fails and the others are to go on.
    if V::LANGUAGE.classes().is_none() && is_valid(V::LANGUAGE, entry, text) {
        match run_actions(entry, text, &mut sink.values, &mut Classified::default()) {
            (Stop::Failed(_, span, Failure::Action(cause)), reductions) => {
                (sink.already_run, sink.failures) = (reductions, alloc::vec![(span, cause)]);
            }
            (Stop::Failed(_, span, failure), _) => {
                let error = ParseError::failure(span, failure, V::source_of);
                return Recovered::of(Err(error.located(text)));
            }
            (Stop::Accepted, _) => return Recovered::of(Ok(result(&mut sink.values))),
            (Stop::Rejected(_) | Stop::Paused, _) => return inconsistent(text),
        }
    }
    let lexer = &mut Lexer::default();
    let stream = Text::<_, true>::new(V::LANGUAGE, text, lexer);
    let start = stream.start();
    let mut recovered = run(entry, stream, start, sink, result);
    ParseError::locate_all(&mut recovered.errors, text);
    recovered
}

/// The error for a text that is rejected, though it was valid a moment ago.
#[cold]
fn inconsistent<T, E>(text: &str) -> Recovered<T, E> {
    let report = crate::parse::inconsistent(Span::default());
    Recovered::of(Err(ParseError::new(report).located(text)))
}

/// As `recover`, for the tokens of another lexer.
pub fn recover_tokens<'input, V: Values<'input>, T, Form>(
    entry: usize,
    tokens: impl IntoIterator<Item: IntoToken<V::Token, V::Error, Form>>,
    values: V,
    result: fn(&mut V) -> T,
) -> Recovered<T, V::Error> {
    recover_gathered(entry, Gathered::new(tokens), values, result, |_| ()).0
}

/// As `recover_tokens`, for `#![keep_tokens]`. Most offending tokens go on to be parsed, so an error
/// gets a clone.
pub fn recover_keeping<'input, V: Values<'input, Token: Clone>, T, Form>(
    entry: usize,
    tokens: impl IntoIterator<Item: IntoToken<V::Token, V::Error, Form>>,
    values: V,
    result: fn(&mut V) -> T,
) -> Recovered<T, V::Error, V::Token> {
    let copy = |it: &Gathered<'input, V>| (it.tokens.clone(), it.items.clone());
    let (Recovered { value, errors }, copies) =
        recover_gathered(entry, Gathered::new(tokens), values, result, copy);
    let (tokens, mut items) = copies.unwrap_or_default();
    // Errors and tokens are both in the order of the input.
    let mut next = 0;
    let mut with_token = |error: ParseError<V::Error>| {
        let is_found = |it: &ListedToken<'_>| {
            let name = V::LANGUAGE.vocabulary().token(it.lexeme.kind).map(|info| info.name);
            it.lexeme.span() == error.span() && name == error.found()
        };
        let mut token = None;
        if matches!(error.kind(), ErrorKind::UnexpectedToken | ErrorKind::InvalidToken)
            && let Some(skipped) = tokens[next..].iter().position(is_found)
        {
            next += skipped;
            token = items[next].take();
        }
        error.with_token(token)
    };
    Recovered { value, errors: errors.into_iter().map(&mut with_token).collect_vec() }
}

/// Parses `gathered` past all its errors. If it may have a syntax error, this also gives what
/// `copy` makes of it beforehand.
fn recover_gathered<'input, V: Values<'input>, T, C>(
    entry: usize,
    mut gathered: Gathered<'input, V>,
    mut values: V,
    result: fn(&mut V) -> T,
    copy: impl FnOnce(&Gathered<'input, V>) -> C,
) -> (Recovered<T, V::Error>, Option<C>) {
    let (mut already_run, mut failures, mut copies) = (0, Vec::new(), None);
    // Valid tokens need no plan, unless an action fails and the others are to go on.
    let is_plain = V::LANGUAGE.classes().is_none() && V::LANGUAGE.forks().is_none();
    if is_plain && gathered.is_valid(entry) {
        match run_valid(entry, &mut gathered, &mut values) {
            (Stop::Failed(_, span, Failure::Action(cause)), reductions) => {
                (already_run, failures) = (reductions, alloc::vec![(span, cause)]);
            }
            (Stop::Failed(_, span, failure), _) => {
                return (
                    Recovered::of(Err(ParseError::failure(span, failure, V::source_of))),
                    None,
                );
            }
            _ => return (Recovered::of(Ok(result(&mut values))), None),
        }
    } else {
        copies = Some(copy(&gathered));
    }
    let items = Remaining { tokens: &gathered.tokens, items: core::mem::take(&mut gathered.items) };
    let mut sink = TolerantActions::new(values, items);
    (sink.already_run, sink.failures) = (already_run, failures);
    let mut recovered = run(entry, Listed::new(&gathered.tokens), Cursor::start(0), sink, result);
    gathered.add_causes(&mut recovered.errors);
    (recovered, copies)
}

/// Runs the actions on tokens that are a sentence, and takes those that it shifts out of `gathered`.
/// Also gives the number of reductions.
#[inline(never)]
pub(super) fn run_valid<'input, V: Values<'input>>(
    entry: usize,
    gathered: &mut Gathered<'input, V>,
    values: &mut V,
) -> (Stop<V::Error>, usize) {
    let (waiting, mut rest) = (Cell::new(None), gathered.tokens.iter().zip(&mut gathered.items));
    let outcome = parse_tokens::run_actions(entry, values, &waiting, |at| {
        let Some((token, item)) = rest.next() else { return Lexeme::empty(KindId::END, at) };
        waiting.set(item.take());
        token.lexeme
    });
    let read = gathered.tokens.len() - rest.len();
    if let Some(unshifted) = waiting.take() {
        gathered.items[read - 1] = Some(unshifted);
    }
    outcome
}

/// The tokens for a second run. One that is gone has been shifted by `run_valid`, and its value kept.
struct Remaining<'a, 'input, T> {
    tokens: &'a [ListedToken<'input>],
    items: Vec<Option<T>>,
}

impl<'input, T> Supply<'input, T> for Remaining<'_, 'input, T> {
    #[inline]
    fn content(&mut self, token: Lexeme, at: usize) -> Content<'input, T> {
        match (self.items.content(token, at), self.tokens.get(at)) {
            (Content::Missing, Some(shifted)) => Content::Text(shifted.text),
            (content, _) => content,
        }
    }

    fn key(&self, token: Lexeme, at: usize) -> usize {
        self.items.key(token, at)
    }

    fn put_back(&mut self, token: T, at: usize) {
        self.items.put_back(token, at);
    }
}

/// Plans the repairs of `stream`, and runs the actions on the repaired input.
fn run<'input, 'text, V: Values<'input>, S: Supply<'input, V::Token>, T>(
    entry: usize,
    mut stream: impl Stream + Input + Sourced<'text>,
    mut cursor: Cursor,
    mut sink: TolerantActions<'input, V, S>,
    result: fn(&mut V) -> T,
) -> Recovered<T, V::Error> {
    let (language, text) = (V::LANGUAGE, stream.source());
    let (errors, is_accepted) = if language.classes().is_some() {
        let (_, errors, is_accepted) = run_classified(entry, &mut stream, cursor, &mut sink);
        (errors, is_accepted)
    } else {
        let mut plan = plan(language, entry, &mut stream, cursor);
        let (scratch, repairs) = (&mut Scratch::default(), &mut Repairs::new(&plan.patches, 0));
        let stack = &mut Stack::new(language.tables().start(entry), stream.offset(cursor));
        let reader = Reader::patched(language, language.tables(), stream, scratch, repairs);
        let halt = Halt::of(reader.run_until(stack, &mut cursor, usize::MAX, &mut sink));
        scratch.add_reports(language, text, &mut plan.reports);
        let is_accepted = matches!(halt, Halt::Accepted);
        (all_errors(&mut plan, halt, &mut sink), is_accepted)
    };
    Recovered { value: (is_accepted && sink.has_value()).then(|| result(&mut sink.values)), errors }
}

/// For a grammar with `#[classify]`: runs the actions, and gives the patches, all errors, and
/// whether a sentence was made.
pub fn run_classified<'input, 'text, V: Values<'input>, S: Supply<'input, V::Token>>(
    entry: usize,
    input: &mut (impl Input + Sourced<'text>),
    start: Cursor,
    sink: &mut TolerantActions<'input, V, S>,
) -> (Vec<Patch>, Vec<ParseError<V::Error>>, bool) {
    let source = input.source();
    let (mut plan, halt) = plan_with_actions(entry, input, start, source, sink);
    let is_accepted = matches!(halt, Halt::Accepted);
    let errors = all_errors(&mut plan, halt, sink);
    (plan.patches, errors, is_accepted)
}

/// The syntax errors of `plan`, and those of the actions that have run on it.
fn all_errors<'input, V: Values<'input>, S, E>(
    plan: &mut Plan,
    halt: Halt<E>,
    sink: &mut TolerantActions<'input, V, S>,
) -> Vec<ParseError<V::Error>> {
    let mut errors = plan.reports.drain(..).map(ParseError::new).collect_vec();
    let error_token = V::LANGUAGE.vocabulary().error_token();
    let is_guess = |patch: &&Patch| patch.invented.is_none_or(|it| Some(it.kind) != error_token);
    let deleted = plan.patches.iter().filter(is_guess).filter_map(|it| it.skipped).collect_vec();
    for (span, cause) in sink.failures.drain(..) {
        // A failure on text that a repair has shortened would blame the user for our guess.
        let next_deleted = deleted.get(deleted.partition_point(|it| it.start < span.start));
        if next_deleted.is_none_or(|it| it.start >= span.end) {
            errors.push(ParseError::failure(span, Failure::Action(cause), V::source_of));
        }
    }
    if let Halt::Failed(span, Failure::TooDeep(most)) = halt {
        errors.push(ParseError::failure(span, Failure::TooDeep(most), V::source_of));
    }
    sorted(errors)
}

/// `errors` in the order of the text. Those that start at one place keep their order.
pub fn sorted<E>(mut errors: Vec<ParseError<E>>) -> Vec<ParseError<E>> {
    sort_by_key(&mut errors, |error| error.span().start as u64);
    errors
}
