//! MiniJava: a grammar with hooks, an AST that they build, and visitors that print it.
//!
//! ```
//! let text = "class A { public static void main(String[] a) { System.out.println(((1) + 2) * 3); } }";
//! let program = demo_minijava::parse(text).unwrap();
//! assert!(demo_minijava::PrettyPrint::program(&program).contains("println((1 + 2) * 3);"));
//! ```

pub mod ast;
mod builder;
mod outline;
mod pretty;
pub mod visit;

lrbuild_runtime::include_parser!(
    /// The generated parser.
    pub parser, "minijava"
);

pub use builder::Builder;
pub use outline::Outline;
pub use pretty::PrettyPrint;

/// The AST of `text`.
///
/// # Errors
/// If `text` has a syntax error; only the first is reported.
pub fn parse(text: &str) -> Result<ast::Program<'_>, lrbuild_runtime::ParseError> {
    parser::ProgramParser::with(&mut Builder::default()).parse(text)
}

/// Indentation stops growing here, so that output stays linear in size.
const DEEPEST_INDENT: usize = 64;
