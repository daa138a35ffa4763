//! Builds a `Tree`.

use alloc::vec::Vec;

use super::builder::TreeBuilder;
use super::drive::{drive_tokens_with, drive_with, with_gathered};
use super::gaps::fit_tokens;
use super::rebuild::build_tree;
use super::run::{OtherLexer, OwnLexer, Run};
use super::storage::LONGEST_TEXT;
use super::whole::Tree;
use super::writer::Writer;
use crate::error::{ErrorKind, ParseError, Report};
use crate::format::{Kind, Language};
use crate::input::ListedToken;
use crate::span::Span;
use crate::token::{IntoToken, Token};
use crate::values::Values;

type TreeAndErrors<'input, K, E> = (Tree<'input, K>, Vec<ParseError<E>>);

/// The tree of `text`, and its syntax errors.
pub fn tree<'input, K: Kind, E>(
    language: &impl Language,
    entry: usize,
    text: &'input str,
) -> TreeAndErrors<'input, K, E> {
    build(language, text, |builder| {
        let mut errors = build_tree(Run::new(language, entry, text, OwnLexer::default(), builder));
        ParseError::locate_all(&mut errors, text);
        errors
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
    build(V::LANGUAGE, text, |builder| {
        with_gathered::<V, _>(text, tokens, |tokens| {
            build_tree(Run::new(V::LANGUAGE, entry, text, tokens, builder))
        })
    })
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
        let tokens = OtherLexer { tokens: &tokens, trivia: &[] };
        let mut errors = build_tree(Run::new(language, entry, text, tokens, builder));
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
