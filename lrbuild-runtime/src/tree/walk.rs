//! A walk that tells when it enters a node and when it leaves it.

use alloc::vec::Vec;
use core::fmt;

use super::node::{Node, Siblings};
use crate::format::Kind;

/// One step of a [`Preorder`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WalkEvent<T> {
    /// It comes before all that the node holds.
    Enter(T),
    /// It comes after all that the node holds.
    Leave(T),
}

/// The iterator that [`Node::preorder`] gives.
pub struct Preorder<'tree, 'input, K> {
    /// The node that the walk starts at, until it has been entered.
    first: Option<Node<'tree, 'input, K>>,
    /// Each node that has been entered and not left, with the children that are still to come.
    open: Vec<(Node<'tree, 'input, K>, Option<Siblings<'tree, 'input, K>>)>,
}

impl<'tree, 'input, K: Kind> Node<'tree, 'input, K> {
    /// Enters and leaves itself and all below it, tokens and trivia too, in the order of the text.
    pub fn preorder(self) -> Preorder<'tree, 'input, K> {
        Preorder { first: Some(self), open: Vec::new() }
    }
}

impl<K> Preorder<'_, '_, K> {
    /// Skips what is left of the innermost node that has been entered and not left. The next event
    /// leaves that node.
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
