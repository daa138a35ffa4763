//! Gathers the items of another lexer, so that they can be read more than once.

use alloc::vec::Vec;

use crate::drivers::Reader;
use crate::engine::{Stack, Stop};
use crate::error::{ErrorKind, ParseError, Report};
use crate::format::{KindId, Language, Lexeme};
use crate::input::{Listed, ListedToken};
use crate::span::Span;
use crate::token::{IntoToken, Sealed, kind_for_parser};
use crate::values::Values;

pub struct Gathered<'input, V: Values<'input>> {
    /// What the parser is to see. An error of the lexer is a token of the invalid kind.
    pub tokens: Vec<ListedToken<'input>>,
    /// The lexer's own token for each of those.
    pub items: Vec<Option<V::Token>>,
    pub trivia: Vec<Lexeme>,
    /// The errors of the lexer, each with the index of its token.
    pub causes: Vec<(usize, V::Error)>,
}

impl<'input, V: Values<'input>> Gathered<'input, V> {
    pub fn new<Form>(items: impl IntoIterator<Item: IntoToken<V::Token, V::Error, Form>>) -> Self {
        Self::gather::<true, Form>(items.into_iter())
    }

    /// As `new`, but `items` stays empty, as no action is to run.
    pub fn without_items<Form>(
        items: impl IntoIterator<Item: IntoToken<V::Token, V::Error, Form>>,
    ) -> Self {
        Self::gather::<false, Form>(items.into_iter())
    }

    fn gather<const KEEPS_ITEMS: bool, Form>(
        items: impl Iterator<Item: IntoToken<V::Token, V::Error, Form>>,
    ) -> Self {
        let count = items.size_hint().0;
        let mut this = Self {
            tokens: Vec::with_capacity(count),
            items: Vec::with_capacity(if KEEPS_ITEMS { count } else { 0 }),
            trivia: Vec::new(),
            causes: Vec::new(),
        };
        for item in items {
            let (kind, span, text, item) = match item.into_token(Sealed, 0) {
                Ok((token, span)) => {
                    let (kind, text) = V::inspect(&token);
                    let Some(kind) = kind_for_parser(V::LANGUAGE, kind) else {
                        this.trivia.push(Lexeme::spanning(KindId(kind), span));
                        continue;
                    };
                    (kind, span, text, Some(token))
                }
                Err((cause, span)) => {
                    let end = this.tokens.last().map_or(0, |last| last.lexeme.end);
                    this.causes.extend(cause.map(|cause| (this.tokens.len(), cause)));
                    let invalid = V::LANGUAGE.tables().kinds().invalid;
                    (invalid, span.unwrap_or(Span::new(end, end)), "", None)
                }
            };
            this.tokens.push(ListedToken { lexeme: Lexeme::spanning(kind, span), text });
            if KEEPS_ITEMS {
                this.items.push(item);
            }
        }
        this
    }

    /// Whether the tokens are a sentence. No action runs.
    pub fn is_valid(&self, entry: usize) -> bool {
        is_valid(V::LANGUAGE, entry, &self.tokens)
    }

    /// Each error of the lexer joins the syntax error at its place, or else stands as one of its
    /// own. `errors` are in the order of the input, and stay so.
    pub fn add_causes(&mut self, errors: &mut Vec<ParseError<V::Error>>) {
        let mut earlier = core::mem::take(errors).into_iter().peekable();
        for (index, cause) in self.causes.drain(..) {
            let span = self.tokens[index].lexeme.span();
            let is_same = |error: &ParseError<V::Error>| {
                error.span() == span && error.kind() == ErrorKind::InvalidToken
            };
            let is_before = |error: &ParseError<V::Error>| error.span().start <= span.start;
            while let Some(error) = earlier.next_if(|error| is_before(error) && !is_same(error)) {
                errors.push(error);
            }
            let alone = || ParseError::new(Report::new(ErrorKind::InvalidToken, span, "".into()));
            let error = earlier.next_if(is_same).unwrap_or_else(alone);
            errors.push(error.caused_by(Some(cause), V::source_of));
        }
        errors.extend(earlier);
    }
}

#[inline(never)]
fn is_valid(language: &impl Language, entry: usize, tokens: &[ListedToken<'_>]) -> bool {
    let table = language.tables();
    let stack = &mut Stack::new(table.start(entry), 0);
    matches!(Reader::run(language, table, Listed::new(tokens), stack, &mut ()), Stop::Accepted)
}
