//! The nodes that each production adds to a syntax tree.

use super::ids::ProductionId;

#[derive(Clone, Copy)]
pub struct Shapes<'a> {
    /// The shape of each production.
    pub productions: &'a [Shape],
    /// The walks that `Shape::Nested` points to.
    pub nested: &'a [Shape],
    /// The kind of the root.
    pub root: u32,
    /// The kind of trivia that has no name of its own, such as a byte-order mark.
    pub trivia: u32,
}

/// A production's shape is `Hidden`, `Node` or `Nested`.
///
/// A production with inline rules in it makes several nodes. Its shape points to a *walk* over
/// its symbols, which is a list of shapes too. With `#[inline] Op { "+" }`, the walk for
/// `Sum → Sum Op Term` is:
///
/// ```text
/// Open(3)  Hidden  Open(1)  Hidden  Node(Op)  Hidden  Node(Sum)
///           Sum              "+"               Term
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// No node is made, so the symbols join the node above. In a walk, this is one symbol.
    Hidden,
    /// One node of this kind holds all the symbols. In a walk, this is the end of a node.
    Node(u32),
    /// The walk starts and ends at these indices of [`Shapes::nested`].
    Nested(u32, u32),
    /// In a walk, this is the start of a node that holds so many symbols.
    Open(u32),
}

impl Shapes<'_> {
    #[inline(always)]
    pub fn of(&self, production: ProductionId) -> Shape {
        self.productions[production.0 as usize]
    }

    /// The stamp of the node that ends at this index of `nested`. That of a production's only node
    /// is the production's number. [`Fields`](super::Fields) tells what stamps are for.
    #[inline]
    pub fn nested_stamp(&self, index: u32) -> u32 {
        self.productions.len() as u32 + index
    }
}
