//! All that is known of an error but its cause. Without that, the code for errors is not generic.

use alloc::string::String;
use alloc::vec::Vec;

use crate::span::{Location, Span};

/// The kinds of [`ParseError`](crate::ParseError).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The input ends too soon.
    UnexpectedEnd,
    /// Text that is no token. The error of another lexer is the [`cause`](crate::ParseError::cause).
    InvalidToken,
    /// An action or a hook failed, with the [`cause`](crate::ParseError::cause).
    Action,
    /// The input nests deeper than the hooks allow, is too long for a tree, or keeps too many
    /// readings of a fork alive.
    Limit,
    /// A fork has two readings of one text, and no `#[priority]` chooses between them.
    Ambiguous,
}

/// One step of a repair: replace `span` with `text`. An insertion has an empty span, and a
/// deletion an empty text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What is taken out.
    pub span: Span,
    /// What is put in: one token, with no white space around it. For a token that is not a
    /// literal this is an example, or its name if there is none.
    pub text: String,
    /// That token, spelled as in the grammar.
    pub token: Option<String>,
}

/// Another place that helps to see a fault.
#[derive(Clone, PartialEq, Eq)]
pub struct Related {
    pub span: Span,
    pub remark: String,
    /// It is found along with the error's own line, so that rendering need not search for it.
    pub line: Option<usize>,
}

impl Related {
    pub fn new(span: Span, remark: impl Into<String>) -> Self {
        Self { span, remark: remark.into(), line: None }
    }
}

/// The fields are what the methods of `ParseError` give.
#[derive(Clone, PartialEq, Eq)]
pub struct Report {
    pub kind: ErrorKind,
    pub span: Span,
    pub location: Option<Location>,
    pub message: String,
    pub found: Option<String>,
    pub expected: Vec<String>,
    pub related: Option<Related>,
    pub repair: Vec<Edit>,
    pub help: Option<String>,
}

impl Report {
    pub fn new(kind: ErrorKind, span: Span, message: String) -> Self {
        Self {
            kind,
            span,
            location: None,
            message,
            found: None,
            expected: Vec::new(),
            related: None,
            repair: Vec::new(),
            help: None,
        }
    }
}
