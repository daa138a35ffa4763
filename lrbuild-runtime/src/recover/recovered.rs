//! The result of a parse that goes on after errors.

use alloc::vec::Vec;

use crate::error::{BoxedError, ParseError};

/// What a parser's `recover` gives: all errors, and the value of the repaired input.
///
/// ```
/// # use doc_parsers::list::ListParser;
/// let recovered = ListParser::new().recover("[1, 2");
/// assert_eq!(recovered.value, Some(vec![1, 2]));
/// assert_eq!(recovered.errors.len(), 1);
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recovered<T, E = BoxedError, K = ()> {
    /// The value of the input as repaired. `None` if an action failed or could not run.
    pub value: Option<T>,
    /// The errors, in the order of the text. If there is none, `value` is what `parse` gives.
    pub errors: Vec<ParseError<E, K>>,
}

impl<T, E, K> Recovered<T, E, K> {
    /// The outcome of a parse that stops at its first error.
    pub(super) fn of(result: Result<T, ParseError<E, K>>) -> Self {
        match result {
            Ok(value) => Self { value: Some(value), errors: Vec::new() },
            Err(error) => Self { value: None, errors: alloc::vec![error] },
        }
    }

    /// The value if there was no error, else all errors.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// assert_eq!(ListParser::new().recover("[1]").into_result().unwrap(), [1]);
    /// assert!(ListParser::new().recover("[1").into_result().is_err());
    /// ```
    ///
    /// # Errors
    /// If there was any.
    pub fn into_result(self) -> Result<T, Vec<ParseError<E, K>>> {
        match self.value {
            Some(value) if self.errors.is_empty() => Ok(value),
            _ => Err(self.errors),
        }
    }
}
