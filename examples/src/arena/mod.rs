//! An AST in an arena, which the actions reach through `Context`.
//!
//! ```
//! use lrbuild_examples::arena::{Sexp, parser::SexpParser};
//!
//! let arena = bumpalo::Bump::new();
//! let tree = {
//!     let text = String::from("(car '(a))");
//!     SexpParser::with(&mut &arena).parse(&text).unwrap()
//! };
//! assert_eq!(tree, Sexp::List(&[Sexp::Atom("car"), Sexp::Quote(&Sexp::List(&[Sexp::Atom("a")]))]));
//! ```

lrbuild_runtime::include_parser!(
    /// The generated parser.
    pub parser, "arena/lisp"
);

/// An S-expression. It owns nothing, so dropping it takes no time and no stack.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sexp<'arena> {
    /// `a`
    Atom(&'arena str),
    /// `'a`
    Quote(&'arena Self),
    /// `(a b)`
    List(&'arena [Self]),
}
