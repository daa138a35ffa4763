//! Runs actions on tokens from anywhere, and goes on past those that fail.
//!
//! A symbol whose action failed has no value. An action that would need it is not run, and so its
//! own symbol has none either. All other actions still run.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::generated::{Rhs, Texts, Values, classify, depth_limit, is_counted, note_next};
use crate::engine::{DepthLimit, Origin, Sink, Slot, span_of};
use crate::format::{Column, KindId, Language, Lexeme, ProductionId};
use crate::input::Classified;
use crate::span::Span;

/// What a token brings for the actions.
pub enum Content<'input, T> {
    /// A token of another lexer.
    Token(T),
    /// A token's text. If the token carries a value, that is on its stack already.
    Text(&'input str),
    /// The text of a token that recovery made up. An action that fails on it is not reported.
    Guess(&'input str),
    /// Nothing that an action could use.
    Missing,
}

/// Holds the input's tokens until they are shifted.
pub trait Supply<'input, T> {
    /// The content of `token`, which was read at `at`.
    fn content(&mut self, token: Lexeme, at: usize) -> Content<'input, T>;

    /// What tells `token`, which was read at `at`, from all others that `#[classify]` is asked about.
    #[inline]
    fn key(&self, token: Lexeme, _at: usize) -> usize {
        token.start
    }

    /// Takes back a token that was not shifted after all.
    fn put_back(&mut self, _token: T, _at: usize) {}
}

impl<'input, T> Supply<'input, T> for &'input str {
    #[inline]
    fn content(&mut self, token: Lexeme, _: usize) -> Content<'input, T> {
        Content::Text(&self[token.span().range()])
    }
}

impl<'input, T> Supply<'input, T> for Vec<Option<T>> {
    #[inline]
    fn content(&mut self, _: Lexeme, at: usize) -> Content<'input, T> {
        self.get_mut(at).and_then(Option::take).map_or(Content::Missing, Content::Token)
    }

    /// Another lexer's tokens may share a start.
    fn key(&self, _: Lexeme, at: usize) -> usize {
        at
    }

    fn put_back(&mut self, token: T, at: usize) {
        self[at] = Some(token);
    }
}

/// What is known of a symbol on the stack.
#[derive(Clone, Copy)]
struct Symbol {
    /// This tells which stack its value lies on. It is `None` if the symbol has no value.
    column: Option<Column>,
    /// Whether the symbol holds a token that recovery made up.
    is_guess: bool,
}

pub struct TolerantActions<'input, V: Values<'input>, S> {
    pub values: V,
    pub supply: S,
    /// How many reductions an earlier run on the same values has made, of which the last failed.
    /// Their actions are not run again.
    pub already_run: usize,
    pub failures: Vec<(Span, V::Error)>,
    pub classified: Classified,
    /// What the token that was last announced brings, and where that was read.
    next: Content<'input, V::Token>,
    next_at: usize,
    /// These two have an entry for each slot of the stack but the lowest.
    symbols: Vec<Symbol>,
    texts: Vec<&'input str>,
}

impl<'input, V: Values<'input>, S> TolerantActions<'input, V, S> {
    pub fn new(values: V, supply: S) -> Self {
        Self {
            values,
            supply,
            already_run: 0,
            failures: Vec::new(),
            classified: Classified::default(),
            next: Content::Missing,
            next_at: 0,
            symbols: Vec::new(),
            texts: Vec::new(),
        }
    }

    /// Whether every symbol on the stack has its value.
    pub fn has_value(&self) -> bool {
        self.symbols.iter().all(|symbol| symbol.column.is_some())
    }

    /// Drops the top symbol with its value. The caller pops its slot.
    pub fn drop_symbol(&mut self) {
        self.texts.pop();
        if let Some(Symbol { column: Some(column), .. }) = self.symbols.pop() {
            self.values.discard(column.0);
        }
    }

    /// The kind that a token of `kind` with this `text` has now.
    pub fn classify_text(&self, kind: KindId, text: &str) -> KindId {
        let is_asked = V::LANGUAGE.classes().is_some_and(|classes| classes.is_asked(kind));
        if is_asked { classify(&self.values, kind, text) } else { kind }
    }

    fn invented(kind: KindId) -> Content<'input, V::Token> {
        let vocabulary = V::LANGUAGE.vocabulary();
        match vocabulary.token(kind) {
            // What an `error` alternative does is the author's own will, and no guess.
            _ if Some(kind) == vocabulary.error_token() => Content::Text(""),
            Some(info) if info.can_invent => Content::Guess(info.sample.unwrap_or_default()),
            _ => Content::Missing,
        }
    }
}

impl<'input, V: Values<'input>, S: Supply<'input, V::Token>> Sink
    for TolerantActions<'input, V, S>
{
    type Error = Infallible;
    const WANTS_UNITS: bool = false;
    const EMPTY_AT_NEXT_TOKEN: bool = V::EMPTY_AT_NEXT_TOKEN;

    #[inline]
    fn announce(&mut self, token: Lexeme, origin: Origin) {
        if V::LANGUAGE.classes().is_some()
            && let Content::Token(rejected) = core::mem::replace(&mut self.next, Content::Missing)
        {
            self.supply.put_back(rejected, self.next_at);
        }
        self.next = match origin {
            Origin::Read(at) => {
                self.next_at = at;
                self.supply.content(token, at)
            }
            Origin::Invented => Self::invented(token.kind),
        };
    }

    #[inline]
    fn classify(&mut self, token: Lexeme) -> KindId {
        note_next(&mut self.values, token);
        let kind = match &self.next {
            _ if V::LANGUAGE.classes().is_none() => return token.kind,
            Content::Token(other) => self.classify_text(token.kind, V::inspect(other).1),
            Content::Text(text) => self.classify_text(token.kind, text),
            Content::Guess(_) | Content::Missing => return token.kind,
        };
        let start = self.supply.key(token, self.next_at);
        self.classified.note(Lexeme { start, ..token }, kind);
        kind
    }

    #[inline]
    fn shift(&mut self, token: Lexeme) {
        let is_guess = matches!(self.next, Content::Guess(_));
        let text = match core::mem::replace(&mut self.next, Content::Missing) {
            Content::Token(token) => {
                let (_, text) = V::inspect(&token);
                self.values.keep(token);
                Some(text)
            }
            Content::Text(text) | Content::Guess(text) => Some(text),
            Content::Missing => None,
        };
        self.symbols.push(Symbol { column: text.map(|_| token.kind.into()), is_guess });
        self.texts.push(text.unwrap_or_default());
    }

    #[inline]
    fn reduce(&mut self, production: ProductionId, handle: &[Slot]) -> Result<(), Infallible> {
        let count = handle.len() - 1;
        let first = self.symbols.len() - count;
        let symbols = &self.symbols[first..];
        let is_guess = symbols.iter().any(|symbol| symbol.is_guess);
        let has_value = if self.already_run > 0 {
            self.already_run -= usize::from(is_counted::<V>(production));
            self.already_run > 0
        } else if symbols.iter().all(|symbol| symbol.column.is_some()) {
            let rhs =
                Rhs { slots: handle, below: count, texts: Texts::Listed(&self.texts[first..]) };
            match self.values.reduce(production.0, rhs) {
                Ok(_) => true,
                Err(_) if is_guess => false,
                Err(error) => {
                    self.failures.push((span_of(handle), error));
                    false
                }
            }
        } else {
            let columns = symbols.iter().rev().filter_map(|symbol| symbol.column);
            columns.for_each(|column| self.values.discard(column.0));
            false
        };
        let rule = V::LANGUAGE.tables().production(production).rule;
        self.symbols.truncate(first);
        self.symbols.push(Symbol { column: has_value.then_some(rule), is_guess });
        self.texts.truncate(first);
        self.texts.push("");
        Ok(())
    }

    #[inline]
    fn depth_limit(&self) -> Option<DepthLimit> {
        depth_limit(&self.values)
    }
}
