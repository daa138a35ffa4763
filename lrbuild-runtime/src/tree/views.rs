//! What the generated views of `#![nodes]` are made of. Each list of `forms` is sorted.

use super::fields::form;
use super::node::Node;
use crate::format::Kind;

/// The child that `node` passes on, if it is of one of the `forms`. Its other children are then
/// tokens, trivia or errors.
pub fn passed_by<'tree, 'input, K: Kind>(
    node: Node<'tree, 'input, K>,
    forms: &[usize],
) -> Option<Node<'tree, 'input, K>> {
    forms.binary_search(&form(node)?).ok()?;
    node.children_without_trivia().find(|child| !child.is_token() && !child.is_error())
}

/// The first node from `node` down that is of none of the `forms`, which all pass something on.
pub fn innermost<'tree, 'input, K: Kind>(
    mut node: Node<'tree, 'input, K>,
    forms: &[usize],
) -> Node<'tree, 'input, K> {
    while let Some(held) = passed_by(node, forms) {
        node = held;
    }
    node
}

/// `child`, unless it stands in for a token that the text lacks.
pub fn written<'tree, 'input, K: Kind>(
    child: Node<'tree, 'input, K>,
) -> Option<Node<'tree, 'input, K>> {
    (!child.is_error()).then_some(child)
}
