//! One type for the errors of a grammar and those of the checks around it.

use std::fmt;

use lrbuild_runtime::{Location, ParseError, Span};

/// Why a text is not a program.
#[derive(Debug)]
pub enum SyntaxError {
    /// The parser refused it.
    Parse(ParseError),
    /// It breaks a rule that the grammar does not state.
    Rule {
        /// The part of the text that is wrong.
        span: Span,
        /// What is wrong with it.
        message: String,
    },
}

impl SyntaxError {
    /// A breach of a rule that the grammar does not state.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self::Rule { span, message: message.into() }
    }

    /// The part of the text that is wrong.
    #[must_use]
    pub fn span(&self) -> Span {
        match self {
            Self::Parse(error) => error.span(),
            Self::Rule { span, .. } => *span,
        }
    }

    /// The message, and under it `file:line:column`. `text` is what was parsed.
    #[must_use]
    pub fn render(&self, text: &str, file: &str) -> String {
        match self {
            Self::Parse(error) => error.render(text, file),
            Self::Rule { span, message } => {
                format!("error: {message}\n --> {file}:{}", Location::of(text, span.start))
            }
        }
    }
}

impl From<ParseError> for SyntaxError {
    fn from(error: ParseError) -> Self {
        Self::Parse(error)
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parse(error) => f.write_str(&error.message()),
            Self::Rule { message, .. } => f.write_str(message),
        }
    }
}

impl std::error::Error for SyntaxError {}
