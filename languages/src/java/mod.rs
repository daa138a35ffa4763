//! Java 17. `#[fork]` tells casts, lambdas and type arguments from other expressions, and `#[soft]`
//! splits `>>`.
//!
//! ```
//! use languages::java::parser::{CompilationUnitParser, ast};
//!
//! let text = "record Point(int x, int y) {}";
//! let unit = CompilationUnitParser::new().parse(text).unwrap();
//! assert!(matches!(unit.types[0].declaration, ast::TypeDeclaration::Record { name: "Point", .. }));
//! ```

mod numbers;
mod rules;
mod syntax;

use lrbuild_runtime::{ParseError, Tree};

use crate::{Language, MAX_DEPTH, SyntaxError};
use parser::{CompilationUnitParser, SyntaxKind, ast};
pub use syntax::parser;

/// Java 17, without its preview features.
pub struct Java;

impl Language for Java {
    type Kind = SyntaxKind;

    fn check(text: &str) -> Result<(), SyntaxError> {
        let mut builder = ast::Builder::with_max_depth(MAX_DEPTH);
        rules::check(&CompilationUnitParser::with(&mut builder).parse(text)?)
    }

    fn tree(text: &str) -> (Tree<'_, SyntaxKind>, Vec<ParseError>) {
        CompilationUnitParser::new().tree(text)
    }
}
