//! The value of `@error`.

use alloc::vec::Vec;

use super::parse_error::ParseError;
use crate::span::Span;

/// A syntax error that an alternative with `@error` has caught.
///
/// `E` is the grammar's error type, and `T` the type of its tokens.
///
/// ```text
/// // src/caught.lr
/// pub Skipped: usize {
///     "(" "a" "b" ")" => 0,
///     "(" caught:@error ")" => caught.dropped_tokens.len(),
/// }
/// ```
///
/// ```
/// # use doc_parsers::caught::SkippedParser;
/// let recovered = SkippedParser::new().recover("(bb)");
/// assert_eq!((recovered.value, recovered.errors.len()), (Some(2), 1));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Caught<E, T> {
    /// The error, which holds the offending [`token`](ParseError::token).
    pub error: ParseError<E, T>,
    /// The tokens that were passed over until one could follow `@error`. If there are any, the first
    /// is the offending one.
    pub dropped_tokens: Vec<(T, Span)>,
}
