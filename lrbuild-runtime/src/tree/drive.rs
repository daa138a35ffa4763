//! Gives a `TreeBuilder` the events of an input, valid or repaired.

use alloc::vec::Vec;

use super::builder::TreeBuilder;
use super::gaps::fit_tokens;
use super::run::{OtherLexer, OwnLexer, Run, Tokens};
use crate::error::ParseError;
use crate::format::{Kind, Language, Lexeme};
use crate::input::{Cursor, Listed, ListedToken, Text};
use crate::recover::{Gathered, Plan, plan, run_classified};
use crate::token::IntoToken;
use crate::values::{TolerantActions, Values};

/// Another's builder cannot take events back, so all repairs are known before the first.
fn plan_and_run<'input, K: Kind, E>(
    mut run: Run<'_, 'input, impl Language, impl Tokens, K, impl TreeBuilder<'input, K>>,
) -> Vec<ParseError<E>> {
    let Plan { patches, reports } =
        plan(run.language, run.entry, &mut run.tokens.stream(run.language, run.text).0, run.cursor);
    run.run(&patches, usize::MAX);
    run.finish(reports)
}

/// Gives `builder` the events of `text`, repaired if need be, and returns its syntax errors.
pub fn drive<'input, K: Kind, E>(
    language: &impl Language,
    entry: usize,
    text: &'input str,
    builder: &mut impl TreeBuilder<'input, K>,
) -> Vec<ParseError<E>> {
    let mut errors = plan_and_run(Run::new(language, entry, text, OwnLexer::default(), builder));
    ParseError::locate_all(&mut errors, text);
    errors
}

/// As `drive`, for a grammar with `#[classify]`. Its actions run, and their errors are given too.
pub fn drive_with<'input, V: Values<'input>, K: Kind>(
    entry: usize,
    text: &'input str,
    values: V,
    builder: &mut impl TreeBuilder<'input, K>,
) -> Vec<ParseError<V::Error>> {
    let mut run = Run::new(V::LANGUAGE, entry, text, OwnLexer::default(), builder);
    let sink = &mut TolerantActions::new(values, text);
    let input = &mut Text::<_, true>::new(V::LANGUAGE, text, &mut run.tokens.lexer);
    let (patches, mut errors, _) = run_classified(entry, input, run.cursor, sink);
    run.tokens.classified = core::mem::take(&mut sink.classified);
    run.run(&patches, usize::MAX);
    run.finish_tree();
    ParseError::locate_all(&mut errors, text);
    errors
}

/// Lends `work` the `tokens` of another lexer, fitted to `text`. Its errors get their causes and
/// their locations. `V` only tells the kinds of the tokens.
pub fn with_gathered<'input, V: Values<'input>, Form>(
    text: &'input str,
    tokens: impl IntoIterator<Item: IntoToken<V::Token, V::Error, Form>>,
    work: impl FnOnce(OtherLexer<'_>) -> Vec<ParseError<V::Error>>,
) -> Vec<ParseError<V::Error>> {
    let mut gathered = Gathered::<V>::without_items(tokens);
    fit_tokens(&mut gathered.tokens, text);
    let mut errors = work(OtherLexer { tokens: &gathered.tokens, trivia: &gathered.trivia });
    gathered.add_causes(&mut errors);
    ParseError::locate_all(&mut errors, text);
    errors
}

/// As `drive`, for the `tokens` of another lexer, which lie in `text`.
pub fn drive_tokens<'input, V: Values<'input>, K: Kind, Form>(
    entry: usize,
    text: &'input str,
    tokens: impl IntoIterator<Item: IntoToken<V::Token, V::Error, Form>>,
    builder: &mut impl TreeBuilder<'input, K>,
) -> Vec<ParseError<V::Error>> {
    with_gathered::<V, _>(text, tokens, |tokens| {
        plan_and_run(Run::new(V::LANGUAGE, entry, text, tokens, builder))
    })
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
    let tokens = OtherLexer { tokens: &gathered.tokens, trivia: &gathered.trivia };
    let mut run = Run::new(V::LANGUAGE, entry, text, tokens, builder);
    run.run(&patches, usize::MAX);
    run.finish_tree();
    gathered.add_causes(&mut errors);
    ParseError::locate_all(&mut errors, text);
    errors
}
