//! Tokens that a program hands to a parser.

use core::ops::Range;

use crate::format::{KindId, Language, Lexeme};
use crate::input::ListedToken;
use crate::span::Span;

/// A token of a grammar with no `extern` block. `K` is the grammar's `SyntaxKind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Token<'input, K> {
    /// Which token it is.
    pub kind: K,
    /// Its value in actions and hooks.
    pub text: &'input str,
    /// Where it stands.
    pub span: Span,
}

impl<'input, K> Token<'input, K> {
    /// A token with these fields.
    pub fn new(kind: K, text: &'input str, span: impl Into<Span>) -> Self {
        Self { kind, text, span: span.into() }
    }
}

impl<'input> Token<'input, u32> {
    pub(crate) fn listed(&self) -> ListedToken<'input> {
        ListedToken { lexeme: Lexeme::spanning(KindId(self.kind), self.span), text: self.text }
    }
}

/// The kind that the parser takes a token of another lexer as. `None` if it is trivia.
#[inline]
pub(crate) fn kind_for_parser(language: &impl Language, kind: u32) -> Option<KindId> {
    let (kind, kinds) = (KindId(kind), language.tables().kinds());
    match kind {
        _ if kinds.is_trivia(kind) => None,
        _ if language.vocabulary().is_reserved(kind) => Some(kinds.invalid),
        _ => Some(kind),
    }
}

/// A lexer's item: a token of type `T` with its span, or an error that converts into `E`.
///
/// | Item | Comes from |
/// |---|---|
/// | [`Token`] | a parser's `tokens`, or a lexer for a grammar with no `extern` block |
/// | `(T, Range<usize>)`, `(T, Span)` | a lexer that cannot fail |
/// | `(Result<T, _>, Range<usize>)`, `(Result<T, _>, Span)` | logos's `spanned()`; an error `()` is reported as text that is no token |
/// | `(usize, T, usize)`, `Result<(usize, T, usize), _>` | a lexer written for LALRPOP |
///
/// `Form` only tells these apart. It is inferred, except for logos's error `()` where `E` has
/// `From<()>`: map those items to the last form.
pub trait IntoToken<T, E, Form>: Sized {
    /// An error may have no value, and no span.
    #[doc(hidden)]
    fn into_token(self, _: Sealed) -> Item<T, E>;
}

/// No other crate can name this type, and so no other can implement `IntoToken`.
pub struct Sealed;

/// A token with its span, or an error with what is known of it.
pub type Item<T, E> = Result<(T, Span), (Option<E>, Option<Span>)>;

/// Tells the impls of `IntoToken` apart, which would otherwise overlap.
pub struct Form<const N: u8>;

impl<K, E> IntoToken<Self, E, Form<0>> for Token<'_, K> {
    #[inline]
    fn into_token(self, _: Sealed) -> Item<Self, E> {
        let span = self.span;
        Ok((self, span))
    }
}

macro_rules! pairs_with {
    ($($span:ty),*) => {$(
        impl<T, E> IntoToken<T, E, Form<1>> for (T, $span) {
            #[inline]
            fn into_token(self, _: Sealed) -> Item<T, E> {
                Ok((self.0, self.1.into()))
            }
        }

        impl<T, E> IntoToken<T, E, Form<2>> for (Result<T, ()>, $span) {
            #[inline]
            fn into_token(self, _: Sealed) -> Item<T, E> {
                let span = self.1.into();
                self.0.map(|token| (token, span)).map_err(|()| (None, Some(span)))
            }
        }

        impl<T, E: From<L>, L> IntoToken<T, E, Form<3>> for (Result<T, L>, $span) {
            #[inline]
            fn into_token(self, _: Sealed) -> Item<T, E> {
                let span = self.1.into();
                self.0.map(|token| (token, span)).map_err(|error| (Some(error.into()), Some(span)))
            }
        }
    )*};
}

pairs_with!(Range<usize>, Span);

impl<T, E> IntoToken<T, E, Form<4>> for (usize, T, usize) {
    #[inline]
    fn into_token(self, _: Sealed) -> Item<T, E> {
        Ok((self.1, Span::new(self.0, self.2)))
    }
}

impl<T, E: From<L>, L> IntoToken<T, E, Form<5>> for Result<(usize, T, usize), L> {
    #[inline]
    fn into_token(self, _: Sealed) -> Item<T, E> {
        self.map_err(|error| (Some(error.into()), None))?.into_token(Sealed)
    }
}
