//! The events that a tree is built from.

use core::ops::Range;

use crate::span::Span;

/// Receives a parse as events, bottom-up. `K` is the grammar's `SyntaxKind`.
///
/// Think of a stack of finished elements. A token or a piece of trivia is pushed on it, and a node
/// takes the place of a range of it. At the end one element is left, of the kind `ROOT`. Tokens
/// and trivia come in the order of the text, and together they are all of it.
///
/// This builder writes the tree as text, for the grammar that [`Tree`](crate::Tree) shows:
///
/// ```
/// # use doc_parsers::term::{SyntaxKind, TermParser};
/// use lrbuild_runtime::{Span, TreeBuilder};
///
/// struct Bracketed(Vec<String>);
///
/// impl TreeBuilder<'_, SyntaxKind> for Bracketed {
///     fn token(&mut self, _: SyntaxKind, text: &str, _: Span) {
///         self.0.push(text.to_owned());
///     }
///
///     // Trivia must take a place on the stack too, since `children` counts it.
///     fn trivia(&mut self, _: SyntaxKind, _: &str, _: Span) {
///         self.0.push(String::new());
///     }
///
///     fn node(&mut self, kind: SyntaxKind, children: std::ops::Range<usize>, _: Span) {
///         let node = format!("{kind:?}[{}]", self.0[children.clone()].concat());
///         self.0.splice(children, [node]);
///     }
/// }
///
/// let mut builder = Bracketed(Vec::new());
/// assert!(TermParser::new().drive("f( a )", &mut builder).is_empty());
/// assert_eq!(builder.0, ["ROOT[Term[f(Term[a])]]"]);
/// ```
pub trait TreeBuilder<'input, K> {
    /// A token. One that recovery has made up has no text. Text that is no token is an `ERROR`.
    fn token(&mut self, kind: K, text: &'input str, span: Span);

    /// What a `skip` matched, or a byte-order mark.
    fn trivia(&mut self, kind: K, text: &'input str, span: Span);

    /// A node whose children are the elements `children` of the stack, counted from its bottom.
    /// The range may be empty. It ends at the top of the stack, except for an inline or empty rule.
    fn node(&mut self, kind: K, children: Range<usize>, span: Span);

    /// As `node`, with the stamp by which a [`Tree`](crate::Tree) knows labels and fields.
    #[doc(hidden)]
    #[inline(always)]
    fn __stamped_node(&mut self, kind: K, _stamp: u32, children: Range<usize>, span: Span) {
        self.node(kind, children, span);
    }
}
