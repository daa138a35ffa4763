//! All of Go 1.19's syntax, as `gofmt` judges it. `#[after]` puts in the semicolons, and `#[fork]`
//! tells the names of parameters from their types.
//!
//! ```
//! use languages::go::parser::{FileParser, ast};
//!
//! let file = FileParser::new().parse("package p\nfunc f[T any](a, b T) (T, error)\n").unwrap();
//! let ast::TopLevel::Function { signature, .. } = &file.declarations[0] else { panic!() };
//! assert!(matches!(signature.parameters, ast::Parameters::Named { .. }));
//! ```

mod rules;
mod syntax;

use lrbuild_runtime::{ParseError, Span, Tree};

use crate::{Language, MAX_DEPTH, SyntaxError};
use parser::{FileParser, SyntaxKind, ast};
pub use syntax::parser;

/// Go 1.19.
pub struct Go;

impl Language for Go {
    type Kind = SyntaxKind;

    fn decode(bytes: &[u8]) -> Result<String, SyntaxError> {
        str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
            let at = error.valid_up_to();
            SyntaxError::new(Span::new(at, at), "this is not UTF-8, which Go requires")
        })
    }

    fn check(text: &str) -> Result<(), SyntaxError> {
        let file = FileParser::with(&mut ast::Builder::with_max_depth(MAX_DEPTH)).parse(text)?;
        rules::check(&file, text)
    }

    fn tree(text: &str) -> (Tree<'_, SyntaxKind>, Vec<ParseError>) {
        FileParser::new().tree(text)
    }
}
