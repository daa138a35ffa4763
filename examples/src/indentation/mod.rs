//! A language whose blocks are indented, as Python's are.
//!
//! ```
//! use lrbuild_examples::indentation::{parse, parser::BlockParser};
//!
//! assert_eq!(parse("if a:\n  b\n\n  if c:\n      d\ne").unwrap(), "(if a b (if c d)) e");
//! // Within brackets, and on a line with no token, indentation means nothing.
//! assert_eq!(parse("f(x,\n      y)\n   # done\n").unwrap(), r#"f["x", "y"]"#);
//!
//! let error = parse("if a:\nb\n").unwrap_err();
//! assert_eq!(error.message(), "expected an indented block, found `b`");
//! // No block starts in this column.
//! let text = "if a:\n    b\n  c\n";
//! assert_eq!(parse(text).unwrap_err().span().start, 14);
//! // The tree has all of the text even so.
//! let (tree, errors) = BlockParser::new().tree(text);
//! assert_eq!((tree.root().text(), errors.len()), (text, 1));
//! ```

use lrbuild_runtime::ParseError;

lrbuild_runtime::include_parser!(
    /// The generated parser.
    pub parser,
    "indentation/blocks"
);

/// The program, with its blocks in parentheses.
///
/// # Errors
/// If it has a syntax error.
pub fn parse(text: &str) -> Result<String, ParseError> {
    parser::BlockParser::new().parse(text)
}
