//! All of Lua 5.4's syntax. `#![ast]` generates the tree, and `#[scan]` finds the long brackets.
//!
//! ```
//! use languages::lua::parser::{ChunkParser, ast};
//! use ast::Visitor;
//!
//! struct Strings<'a>(Vec<&'a str>);
//!
//! impl<'a> Visitor<'a> for Strings<'a> {
//!     fn visit_expr(&mut self, expr: &'a ast::Expr<'a>) {
//!         if let ast::Expr::String { text, .. } = expr {
//!             self.0.push(text);
//!         }
//!         ast::walk_expr(self, expr);
//!     }
//! }
//!
//! let chunk = ChunkParser::new().parse("print 'a' --[[ 'b' ]] t = { [==[ ]] ]==] }").unwrap();
//! let mut strings = Strings(Vec::new());
//! strings.visit_chunk(&chunk);
//! assert_eq!(strings.0, ["'a'", "[==[ ]] ]==]"]);
//! ```

use lrbuild_runtime::{ParseError, Scan, Tree};

use crate::{Language, MAX_DEPTH, SyntaxError};
use parser::{ChunkParser, SyntaxKind, ast};

lrbuild_runtime::include_parser!(
    /// The generated parser.
    pub parser, "lua/lua"
);

/// Lua 5.4.
pub struct Lua;

impl Language for Lua {
    type Kind = SyntaxKind;

    fn check(text: &str) -> Result<(), SyntaxError> {
        ChunkParser::with(&mut ast::Builder::with_max_depth(MAX_DEPTH)).parse(text)?;
        Ok(())
    }

    fn tree(text: &str) -> (Tree<'_, SyntaxKind>, Vec<ParseError>) {
        ChunkParser::new().tree(text)
    }
}

/// `rest[..opened]` ends with `[`, some `=` and `[`. As many `=` between two `]` close it.
fn long_bracket(rest: &str, opened: usize) -> Scan {
    let closer = format!("]{}]", "=".repeat(rest[..opened].matches('=').count()));
    rest[opened..]
        .find(&closer)
        .map_or(Scan::Unterminated, |at| Scan::Length(opened + at + closer.len()))
}

/// After its dashes, a comment is a long bracket, or else the rest of the line.
fn comment(rest: &str, dashes: usize) -> Scan {
    let after_level = rest[dashes..].strip_prefix('[').map(|inner| inner.trim_start_matches('='));
    match after_level.and_then(|inner| inner.strip_prefix('[')) {
        Some(body) => long_bracket(rest, rest.len() - body.len()),
        None => Scan::Length(
            rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len()),
        ),
    }
}
