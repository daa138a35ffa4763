//! Builds a `Tree`.

use alloc::vec::Vec;

use super::builder::TreeBuilder;
use super::drive::{TextRun, drive_with};
use super::events::Snapshot;
use super::of_tokens::{Lexed, drive_lexed, drive_tokens, drive_tokens_with, fit_tokens};
use super::storage::LONGEST_TEXT;
use super::whole::Tree;
use super::writer::Writer;
use crate::engine::{Slot, Stack, Stop};
use crate::error::{ErrorKind, ParseError, Report};
use crate::format::{Kind, Language};
use crate::input::{Cursor, ListedToken};
use crate::recover::Plan;
use crate::span::Span;
use crate::token::{IntoToken, Token};
use crate::values::Values;

/// Checkpoints lie this many bytes apart, and further by this much for each slot that they hold.
const CHECKPOINT_DISTANCE: usize = 16 << 10;
const DISTANCE_PER_SLOT: usize = 256;

type TreeAndErrors<'input, K, E> = (Tree<'input, K>, Vec<ParseError<E>>);

/// All that is needed to build on from one place.
struct Checkpoint {
    slots: Vec<Slot>,
    cursor: Cursor,
    events: Snapshot,
    records: usize,
}

/// The tree of `text`, and its syntax errors.
///
/// Valid text is read once. At an error the repairs are planned, and the tree is set back only to
/// the last checkpoint before the first of them.
pub fn tree<'input, K: Kind, E>(
    language: &impl Language,
    entry: usize,
    text: &'input str,
) -> TreeAndErrors<'input, K, E> {
    build(language, text, |builder| {
        let mut run = TextRun::new(language, entry, text, builder);
        run.lexer.keep_contexts(true);
        let mut checkpoints = Vec::new();
        loop {
            let pause_at = run.cursor.at + CHECKPOINT_DISTANCE + DISTANCE_PER_SLOT * run.stack.top;
            match run.run(&[], pause_at) {
                Stop::Accepted => return run.finish(Vec::new()),
                Stop::Rejected(_) | Stop::Failed(..) => break,
                Stop::Paused => checkpoints.push(Checkpoint {
                    slots: run.stack.slots().to_vec(),
                    cursor: run.cursor,
                    events: run.events.snapshot(),
                    records: run.events.builder.record_count(),
                }),
            }
            run.events.builder.look_ahead(run.cursor.at, text.len());
        }
        let Plan { patches, reports } = run.plan(entry);
        let first_change = patches.first().map_or(0, |patch| patch.from.at);
        checkpoints.retain(|checkpoint| checkpoint.cursor.at < first_change);
        let (lexer, mut run) = match checkpoints.pop() {
            Some(Checkpoint { slots, cursor, events, records }) => {
                run.events.builder.roll_back(records, events.height);
                run.events.restore(events);
                run.scratch.forget_from(cursor.at);
                (run.stack, run.cursor) = (Stack::of(&slots), cursor);
                (core::mem::take(&mut run.lexer), run)
            }
            None => {
                let TextRun { lexer, events, .. } = run;
                events.builder.roll_back(0, 0);
                (lexer, TextRun::new(language, entry, text, events.builder))
            }
        };
        // The patches hold places that only this lexer knows.
        run.lexer = lexer;
        run.run(&patches, usize::MAX);
        run.finish(reports)
    })
}

/// As `tree`, for a grammar with `#[classify]`. Its actions run, and their errors are given too.
pub fn tree_with<'input, V: Values<'input>>(
    entry: usize,
    text: &'input str,
    values: V,
) -> TreeAndErrors<'input, V::Kind, V::Error> {
    build(V::LANGUAGE, text, |builder| drive_with(entry, text, values, builder))
}

/// As `tree`, for the tokens of another lexer, which lie in `text`. `V` only tells their kinds.
pub fn tree_tokens<'input, V: Values<'input>, Form>(
    entry: usize,
    text: &'input str,
    tokens: impl IntoIterator<Item: IntoToken<V::Token, V::Error, Form>>,
) -> TreeAndErrors<'input, V::Kind, V::Error> {
    build(V::LANGUAGE, text, |builder| drive_tokens::<V, _, _>(entry, text, tokens, builder))
}

/// As `tree_tokens`, for a grammar with `#[classify]`.
pub fn tree_tokens_with<'input, V: Values<'input>, Form>(
    entry: usize,
    text: &'input str,
    tokens: impl IntoIterator<Item: IntoToken<V::Token, V::Error, Form>>,
    values: V,
) -> TreeAndErrors<'input, V::Kind, V::Error> {
    build(V::LANGUAGE, text, |builder| drive_tokens_with(entry, text, tokens, values, builder))
}

/// As `tree_tokens`, for tables that no module was generated of.
pub fn tree_of_tokens<'input, E>(
    language: &impl Language,
    entry: usize,
    text: &'input str,
    tokens: &[Token<'input, u32>],
) -> TreeAndErrors<'input, u32, E> {
    let mut tokens: Vec<ListedToken<'input>> = tokens.iter().map(Token::listed).collect();
    fit_tokens(&mut tokens, text);
    build(language, text, |builder| {
        let lexed = Lexed { text, tokens: &tokens, trivia: &[] };
        let mut errors = drive_lexed(language, entry, lexed, builder);
        ParseError::locate_all(&mut errors, text);
        errors
    })
}

fn build<'input, K, E>(
    language: &impl Language,
    text: &'input str,
    drive: impl FnOnce(&mut Writer) -> Vec<ParseError<E>>,
) -> TreeAndErrors<'input, K, E> {
    let mut builder = Writer::for_text(text.len());
    let errors = if text.len() > LONGEST_TEXT {
        builder.node(language.shapes().root, 0..0, Span::default());
        let message = "a tree holds at most 1 GiB of text".into();
        let report = Report::new(ErrorKind::Limit, Span::default(), message);
        alloc::vec![ParseError::new(report).located(text)]
    } else {
        drive(&mut builder)
    };
    (Tree::new(text, builder.finish(language.tables().invalid, !errors.is_empty())), errors)
}
