//! Tokens that a program hands to a parser.

use core::ops::Range;

use crate::format::{KindId, Language, Lexeme};
use crate::input::ListedToken;
use crate::span::Span;

/// A token of a grammar with no `extern` block. `K` is the grammar's `SyntaxKind`.
///
/// ```
/// # use doc_parsers::list::{ListParser, SyntaxKind};
/// let token = ListParser::new().tokens("[42]").nth(1).unwrap();
/// assert_eq!((token.kind, token.text, token.span.range()), (SyntaxKind::NUMBER, "42", 1..3));
/// ```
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
    ///
    /// ```
    /// # use doc_parsers::list::{ListParser, SyntaxKind};
    /// # use lrbuild_runtime::Token;
    /// let tokens = [
    ///     Token::new(SyntaxKind::L_BRACKET, "[", 0..1),
    ///     Token::new(SyntaxKind::NUMBER, "7", 1..2),
    ///     Token::new(SyntaxKind::R_BRACKET, "]", 2..3),
    /// ];
    /// assert_eq!(ListParser::new().parse_tokens(tokens).unwrap(), [7]);
    /// ```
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

/// A position of the type that a grammar names with `type Location`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the `Location` of a grammar",
    note = "it must be `Copy` and `Default`, and convert from and into `usize` by `From` or `TryFrom`"
)]
pub trait Offset: Copy {
    /// The location at this offset.
    fn at(offset: usize) -> Self;
    /// The offset of this location.
    fn offset(self) -> usize;
}

// A parser only hands back offsets that it was given, so converting them back does not fail.
#[diagnostic::do_not_recommend]
impl<L: Copy + Default + TryFrom<usize> + TryInto<usize>> Offset for L {
    #[inline]
    fn at(offset: usize) -> Self {
        Self::try_from(offset).unwrap_or_default()
    }

    #[inline]
    fn offset(self) -> usize {
        self.try_into().unwrap_or(usize::MAX)
    }
}

/// What an error keeps of its offending token: `Some` for `#![keep_tokens]`, and else `forget`.
pub type Keep<T, K> = fn(T) -> Option<K>;

/// The same as `Clone`. A bound with a lifetime under `for` is checked only where a method is called.
#[diagnostic::on_unimplemented(
    message = "`recover_tokens` needs `{Self}` to be `Clone`",
    note = "an error keeps a clone of its token, while the parser goes on with the token itself"
)]
pub trait Keepable<'any>: Clone {}

#[diagnostic::do_not_recommend]
impl<T: Clone> Keepable<'_> for T {}

/// The `Keep` of a grammar whose errors hold no token.
#[inline]
pub fn forget<T>(_: T) -> Option<()> {
    None
}

/// A lexer's item: a token of type `T` with its place, or an error that converts into `E`.
///
/// `L` is the grammar's `type Location`, which is `usize` unless it says otherwise.
///
/// | Item | Comes from |
/// |---|---|
/// | [`Token`] | a parser's `tokens`, or a lexer for a grammar with no `extern` block |
/// | `(T, Range<L>)`, `(T, Span)`, `(L, T, L)` | a lexer that cannot fail |
/// | `Result<(T, Range<L>), _>`, and so for the other two | a lexer that can, such as one written for LALRPOP |
/// | `(Result<T, _>, Range<L>)`, `(Result<T, _>, Span)` | logos's `spanned()`; an error `()` is reported as text that is no token |
/// | `T`, `Result<T, _>` | a lexer with no positions, for `type Location = ();`. Spans then count tokens. |
///
/// `Form` only tells these apart. It is inferred, except for logos's error `()` where `E` has
/// `From<()>`: map those items to another form.
///
/// You never implement or call this trait. With a grammar whose tokens are `char`s, these items work:
///
/// ```text
/// // src/signs.lr
/// #![keep_tokens]
///
/// extern char { "+" = '+'; }
///
/// pub Count: usize { signs:"+"* => signs.len() }
/// ```
///
/// ```
/// # use doc_parsers::signs::CountParser;
/// let pairs = [('+', 0..1), ('+', 1..2)];
/// assert_eq!(CountParser::new().parse_tokens(pairs).unwrap(), 2);
/// let triples = [(0, '+', 1)];
/// assert_eq!(CountParser::new().parse_tokens(triples).unwrap(), 1);
/// ```
#[diagnostic::on_unimplemented(
    message = "this parser cannot take `{Self}` as a token",
    label = "its tokens are `{T}`, at locations of the type `{L}`",
    note = "an item is `(Token, Range<Location>)`, `(Token, Span)` or `(Location, Token, Location)`; or one of those in a `Result`; or `(Result<Token, _>, Range<Location>)`",
    note = "a lexer's error must convert into the grammar's `Error` by `From`",
    note = "the grammar sets the type of locations, as in `type Location = u32;`, and takes bare tokens with `type Location = ();`"
)]
pub trait IntoToken<T, E, Form, L = usize>: Sized {
    /// An error may have no value, and no span. `index` counts the items, if they have no place.
    #[doc(hidden)]
    fn into_token(self, _: Sealed, index: usize) -> Item<T, E>;
}

/// No other crate can name this type, and so no other can implement `IntoToken`.
pub struct Sealed;

/// A token with its span, or an error with what is known of it.
pub type Item<T, E> = Result<(T, Span), (Option<E>, Option<Span>)>;

/// Tells the impls of `IntoToken` apart, which would otherwise overlap.
pub struct Form<const N: u8>;

/// An item whose locations have been turned into offsets.
pub struct InOffsets<T, E>(Item<T, E>);

/// The items for a grammar with `type Location`, as those for one without.
#[inline]
pub fn in_offsets<L, T, E, F>(
    items: impl IntoIterator<Item: IntoToken<T, E, F, L>>,
) -> impl Iterator<Item = InOffsets<T, E>> {
    items.into_iter().enumerate().map(|(index, item)| InOffsets(item.into_token(Sealed, index)))
}

/// Each line is an `impl`: its own generics, the number of its form, its locations and its type.
macro_rules! items {
    ($([$($generics:tt)*] $form:literal, $location:ty, $item:ty: |$this:pat_param, $index:pat_param| $body:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, $($generics)*> IntoToken<T, E, Form<$form>, $location> for $item {
            #[inline]
            fn into_token(self, _: Sealed, $index: usize) -> Item<T, E> {
                let $this = self;
                $body
            }
        }
    )*};
}

items! {
    [E, L: Offset] 1, L, (T, Range<L>): |(token, at), _| Ok((token, between(at.start, at.end)));
    [E, L] 1, L, (T, Span): |item, _| Ok(item);
    [E, L: Offset] 2, L, (Result<T, ()>, Range<L>):
        |(token, at), _| placed(token.map_err(|()| None), between(at.start, at.end));
    [E, L] 2, L, (Result<T, ()>, Span): |(token, span), _| placed(token.map_err(|()| None), span);
    [E: From<X>, X, L: Offset] 3, L, (Result<T, X>, Range<L>):
        |(token, at), _| placed(token.map_err(cause), between(at.start, at.end));
    [E: From<X>, X, L] 3, L, (Result<T, X>, Span): |(token, span), _| placed(token.map_err(cause), span);
    [E, L: Offset] 4, L, (L, T, L): |(start, token, end), _| Ok((token, between(start, end)));
    [E: From<X>, X, L: Offset] 5, L, Result<(L, T, L), X>:
        |item, _| item.map(|(start, token, end)| (token, between(start, end))).map_err(unplaced);
    [E: From<X>, X, L: Offset] 6, L, Result<(T, Range<L>), X>:
        |item, _| item.map(|(token, at)| (token, between(at.start, at.end))).map_err(unplaced);
    [E: From<X>, X, L] 6, L, Result<(T, Span), X>: |item, _| item.map_err(unplaced);
    [E] 7, (), T: |token, index| Ok((token, Span::new(index, index + 1)));
    [E: From<X>, X] 8, (), Result<T, X>:
        |token, index| placed(token.map_err(cause), Span::new(index, index + 1));
    [E] 9, usize, InOffsets<T, E>: |InOffsets(item), _| item;
}

#[diagnostic::do_not_recommend]
impl<K, E> IntoToken<Self, E, Form<0>> for Token<'_, K> {
    #[inline]
    fn into_token(self, _: Sealed, _: usize) -> Item<Self, E> {
        let span = self.span;
        Ok((self, span))
    }
}

#[inline]
fn between<L: Offset>(start: L, end: L) -> Span {
    Span::new(start.offset(), end.offset())
}

#[inline]
fn placed<T, E>(token: Result<T, Option<E>>, span: Span) -> Item<T, E> {
    token.map(|token| (token, span)).map_err(|cause| (cause, Some(span)))
}

fn cause<E: From<X>, X>(error: X) -> Option<E> {
    Some(error.into())
}

fn unplaced<E: From<X>, X>(error: X) -> (Option<E>, Option<Span>) {
    (cause(error), None)
}
