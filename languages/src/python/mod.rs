//! All of Python 3.11's syntax, as `ast.parse` judges it. `#![indentation]` finds the blocks,
//! `#[soft]` the keywords `match` and `case`, and `#[fork]` tells targets from expressions.
//!
//! ```
//! use languages::python::parser::{ModuleParser, ast};
//!
//! let module = ModuleParser::new().parse("with (a as b, c):\n    match = 1\n").unwrap();
//! let ast::Statement::With { items, .. } = &module.body[0] else { panic!() };
//! assert_eq!(items.len(), 2);
//! ```

mod encoding;
mod layout;
mod parameters;
mod rules;
mod strings;
mod syntax;

use lrbuild_runtime::{ParseError, Span, Tree};

use crate::{Language, SyntaxError};
use parser::{ModuleParser, SyntaxKind};
pub use syntax::parser;

/// Python 3.11.
pub struct Python;

impl Language for Python {
    type Kind = SyntaxKind;

    fn decode(bytes: &[u8]) -> Result<String, SyntaxError> {
        encoding::decode(bytes)
    }

    fn check(text: &str) -> Result<(), SyntaxError> {
        match text.find('\0') {
            Some(at) => Err(SyntaxError::new(Span::new(at, at + 1), "the text has a NUL")),
            None => rules::check(text),
        }
    }

    fn tree(text: &str) -> (Tree<'_, SyntaxKind>, Vec<ParseError>) {
        ModuleParser::new().tree(text)
    }
}
