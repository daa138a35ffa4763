//! A walk that tells when it enters a node and when it leaves it.

use alloc::vec::Vec;
use core::fmt;

use super::node::{Node, Siblings};
use crate::format::Kind;

/// One step of a [`Preorder`].
///
/// ```
/// # use lrbuild_runtime::WalkEvent;
/// # use doc_parsers::term::TermParser;
/// let (tree, _) = TermParser::new().tree("a");
/// let token = tree.token_at(0).unwrap();
/// let events: Vec<_> = token.preorder().collect();
/// assert_eq!(events, [WalkEvent::Enter(token), WalkEvent::Leave(token)]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WalkEvent<T> {
    /// It comes before all that the node holds.
    Enter(T),
    /// It comes after all that the node holds.
    Leave(T),
}

/// The iterator that [`Node::preorder`] gives. It has two events for each node.
///
/// ```
/// # use doc_parsers::term::TermParser;
/// let (tree, _) = TermParser::new().tree("f(a)");
/// assert_eq!(tree.root().preorder().count(), 2 * tree.root().descendants().count());
/// ```
pub struct Preorder<'tree, 'input, K> {
    /// The node that the walk starts at, until it has been entered.
    first: Option<Node<'tree, 'input, K>>,
    /// Each node that has been entered and not left, with the children that are still to come.
    open: Vec<(Node<'tree, 'input, K>, Option<Siblings<'tree, 'input, K>>)>,
}

impl<'tree, 'input, K: Kind> Node<'tree, 'input, K> {
    /// Enters and leaves itself and all below it, tokens and trivia too, in the order of the text.
    ///
    /// ```
    /// # use lrbuild_runtime::WalkEvent;
    /// # use doc_parsers::term::{SyntaxKind, TermParser};
    /// let (tree, _) = TermParser::new().tree("f(a)");
    /// let mut shown = String::new();
    /// for event in tree.root().preorder() {
    ///     match event {
    ///         WalkEvent::Enter(node) if node.is_token() => shown += node.text(),
    ///         WalkEvent::Enter(node) if node.kind() == SyntaxKind::Term => shown += "<",
    ///         WalkEvent::Leave(node) if node.kind() == SyntaxKind::Term => shown += ">",
    ///         _ => {}
    ///     }
    /// }
    /// assert_eq!(shown, "<f(<a>)>");
    /// ```
    pub fn preorder(self) -> Preorder<'tree, 'input, K> {
        Preorder { first: Some(self), open: Vec::new() }
    }
}

impl<K> Preorder<'_, '_, K> {
    /// Skips what is left of the innermost node that has been entered and not left. The next event
    /// leaves that node.
    ///
    /// ```
    /// # use lrbuild_runtime::WalkEvent;
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f(a)");
    /// let mut events = tree.root().preorder();
    /// assert_eq!(events.next(), Some(WalkEvent::Enter(tree.root())));
    /// events.skip_subtree();
    /// assert_eq!(events.next(), Some(WalkEvent::Leave(tree.root())));
    /// ```
    pub fn skip_subtree(&mut self) {
        if let Some((_, children)) = self.open.last_mut() {
            *children = None;
        }
    }
}

impl<'tree, 'input, K: Kind> Iterator for Preorder<'tree, 'input, K> {
    type Item = WalkEvent<Node<'tree, 'input, K>>;

    fn next(&mut self) -> Option<Self::Item> {
        let next_child = || self.open.last_mut()?.1.as_mut()?.next();
        let Some(node) = self.first.take().or_else(next_child) else {
            return self.open.pop().map(|(node, _)| WalkEvent::Leave(node));
        };
        self.open.push((node, Some(node.below())));
        Some(WalkEvent::Enter(node))
    }
}

impl<K> fmt::Debug for Preorder<'_, '_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Preorder").field("depth", &self.open.len()).finish_non_exhaustive()
    }
}
