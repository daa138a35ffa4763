//! A whole tree, which borrows its text or owns it, and finding a place in it.

use alloc::boxed::Box;
use core::fmt;
use core::marker::PhantomData;

use super::node::{Node, NodeId};
use super::storage::Storage;
use crate::format::Kind;
use crate::span::Span;

/// A syntax tree that keeps every byte of its text. `K` is the grammar's `SyntaxKind`.
///
/// It lies in flat vectors, so no depth is a danger to the call stack. `Display` gives its text,
/// and `Debug` an outline.
///
/// The examples for trees and their nodes use this grammar:
///
/// ```text
/// // src/term.lr
/// #![ast]
///
/// token NAME = r"[a-z]+";
/// skip r"\s+|#[^\n]*";
///
/// pub Term {
///     function:NAME "(" arguments:Sep<Term, ","> ")" -> Call,
///     name:NAME -> Name,
/// }
/// ```
///
/// ```
/// # use doc_parsers::term::TermParser;
/// let (tree, errors) = TermParser::new().tree("f(a # Note.");
/// assert_eq!(errors.len(), 1);
/// assert_eq!(tree.to_string(), "f(a # Note.");
/// assert_eq!(tree.token_at(2).unwrap().text(), "a");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Tree<'input, K> {
    text: &'input str,
    storage: Storage,
    kind: PhantomData<K>,
}

/// A [`Tree`] with its own copy of the text. It is `'static`, `Send` and `Sync`.
///
/// ```
/// # use doc_parsers::term::{SyntaxKind, TermParser};
/// # use lrbuild_runtime::OwnedTree;
/// fn read(text: String) -> OwnedTree<SyntaxKind> {
///     TermParser::new().tree(&text).0.into_owned()
/// }
///
/// assert_eq!(read("f(a)".into()).root().text(), "f(a)");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct OwnedTree<K> {
    text: Box<str>,
    storage: Storage,
    kind: PhantomData<K>,
}

impl<'input, K> Tree<'input, K> {
    pub(super) fn new(text: &'input str, storage: Storage) -> Self {
        Self { text, storage, kind: PhantomData }
    }

    /// The same tree with a copy of the text, so that it can be kept in a struct.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let text = String::from("f(a)");
    /// let tree = TermParser::new().tree(&text).0.into_owned();
    /// drop(text);
    /// assert_eq!(tree.text(), "f(a)");
    /// ```
    #[must_use]
    pub fn into_owned(self) -> OwnedTree<K> {
        OwnedTree { text: self.text.into(), storage: self.storage, kind: PhantomData }
    }
}

/// Gives both sorts of tree the same methods. `$input` is how long the text lives.
macro_rules! tree_methods {
    ([$($lifetime:lifetime)?] $tree:ident, $input:lifetime, |$this:ident| $text:expr) => {
        impl<$($lifetime,)? K> $tree<$($lifetime,)? K> {
            /// The node of the kind `ROOT`. It spans the whole text, and holds the entry point's
            /// node with whatever lies before and after that.
            ///
            /// ```
            /// # use doc_parsers::term::TermParser;
            /// let (tree, _) = TermParser::new().tree(" a ");
            /// let parts: Vec<_> = tree.root().children().map(|node| node.text()).collect();
            /// assert_eq!(parts, [" ", "a", " "]);
            /// ```
            #[must_use]
            pub fn root(&self) -> Node<'_, $input, K> {
                Node::root(&self.storage, self.text())
            }

            /// The text that was parsed.
            ///
            /// ```
            /// # use doc_parsers::term::TermParser;
            /// let (tree, _) = TermParser::new().tree("f(a");
            /// assert_eq!(tree.text(), "f(a");
            /// ```
            #[must_use]
            pub fn text(&self) -> &$input str {
                let $this = self;
                $text
            }
        }

        impl<$($lifetime,)? K: Kind> $tree<$($lifetime,)? K> {
            /// The token or the trivia that has the byte at `offset`. It is `None` from the end of
            /// the text on.
            ///
            /// ```
            /// # use doc_parsers::term::TermParser;
            /// let (tree, _) = TermParser::new().tree("f(abc)");
            /// assert_eq!(tree.token_at(3).unwrap().text(), "abc");
            /// assert_eq!(tree.token_at(6), None);
            /// ```
            #[must_use]
            pub fn token_at(&self, offset: usize) -> Option<Node<'_, $input, K>> {
                let found = self.covering(Span::new(offset, offset.checked_add(1)?));
                (!found.is_root()).then_some(found)
            }

            /// The smallest node, token or trivia that holds all of `span`, or else the root. An
            /// empty span belongs to the byte after it.
            ///
            /// ```
            /// # use doc_parsers::term::TermParser;
            /// let (tree, _) = TermParser::new().tree("f(g(a), b)");
            /// assert_eq!(tree.covering((3..5).into()).text(), "g(a)");
            /// ```
            #[must_use]
            pub fn covering(&self, span: Span) -> Node<'_, $input, K> {
                covering(self.root(), span)
            }

            /// The node that has this `id`. An id from another tree gives `None` or any node.
            ///
            /// ```
            /// # use doc_parsers::term::TermParser;
            /// let (tree, _) = TermParser::new().tree("f(a)");
            /// let id = tree.token_at(2).unwrap().id();
            /// assert_eq!(tree.node(id).unwrap().text(), "a");
            /// ```
            #[must_use]
            pub fn node(&self, NodeId(index): NodeId) -> Option<Node<'_, $input, K>> {
                let index = Some(index as usize).filter(|&index| index <= self.storage.root())?;
                Some(self.root().starting(index, self.storage.start(index)))
            }
        }

        impl<$($lifetime,)? K: Kind + fmt::Debug> fmt::Debug for $tree<$($lifetime,)? K> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.root().fmt(f)
            }
        }

        impl<$($lifetime,)? K> fmt::Display for $tree<$($lifetime,)? K> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.text())
            }
        }
    };
}

tree_methods!(['input] Tree, 'input, |tree| tree.text);
tree_methods!([] OwnedTree, '_, |tree| &tree.text);

fn covering<'tree, 'input, K: Kind>(
    mut node: Node<'tree, 'input, K>,
    span: Span,
) -> Node<'tree, 'input, K> {
    while let Some(record) = node.record()
        && let Some((index, start)) = node.storage.child_at(record, span.start)
        && span.end <= start + node.storage.len(index)
    {
        node = node.starting(index, start);
    }
    node
}
