//! A tree, and moving about in it. Nothing here recurses.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use super::storage::{Builder, Class, Element, Record};
use crate::format::Kind;
use crate::span::Span;
use crate::unicode::push_escaped;

/// Deeper than this, an outline gives the depth as a number: indenting would make it quadratic.
const DEEPEST_INDENT: usize = 64;

/// A syntax tree that keeps every byte of its text. `K` is the grammar's `SyntaxKind`.
///
/// It lies in two flat vectors, so no depth is a danger to the call stack. `Display` gives its
/// text, and `Debug` an outline.
#[derive(Clone, PartialEq, Eq)]
pub struct Tree<'input, K> {
    text: &'input str,
    /// The children of each node lie side by side, and the root is last.
    elements: Vec<Element>,
    /// In the order of their children.
    records: Vec<Record>,
    kind: PhantomData<K>,
}

/// A place in a [`Tree`]: a rule's node, a token, or a piece of trivia.
pub struct Node<'tree, 'input, K> {
    tree: &'tree Tree<'input, K>,
    index: usize,
    start: usize,
}

impl<'input, K> Tree<'input, K> {
    /// `builder` has had all events of `text`.
    pub(super) fn new(text: &'input str, builder: Builder) -> Self {
        let (elements, records) = builder.finish();
        Self { text, elements, records, kind: PhantomData }
    }

    /// The node of the kind `ROOT`. It spans the whole text, and holds the entry point's node with
    /// whatever lies before and after that.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'input, K> {
        Node { tree: self, index: self.elements.len() - 1, start: 0 }
    }

    /// The text that was parsed.
    #[must_use]
    pub fn text(&self) -> &'input str {
        self.text
    }

    fn children(&self, record: usize) -> Range<usize> {
        super::storage::children(&self.records, record)
    }

    /// The record that has this element as a child.
    fn holder(&self, index: usize) -> Option<usize> {
        Some(self.records.partition_point(|record| record.children_end as usize <= index))
            .filter(|&at| at < self.records.len())
    }

    /// The class, the kind and the length of an element.
    fn read(&self, index: usize) -> (Class, u32, usize) {
        self.elements[index].read(&self.records)
    }

    fn starting(&self, index: usize, start: usize) -> Node<'_, 'input, K> {
        Node { tree: self, index, start }
    }

    fn ending(&self, index: usize, end: usize) -> Node<'_, 'input, K> {
        self.starting(index, end - self.read(index).2)
    }
}

/// Neighbouring elements, and the text that they cover.
struct Siblings<'tree, 'input, K> {
    tree: &'tree Tree<'input, K>,
    indices: Range<usize>,
    span: Span,
}

impl<K> Clone for Siblings<'_, '_, K> {
    fn clone(&self) -> Self {
        Self { indices: self.indices.clone(), ..*self }
    }
}

impl<'tree, 'input, K: Kind> Iterator for Siblings<'tree, 'input, K> {
    type Item = Node<'tree, 'input, K>;

    fn next(&mut self) -> Option<Self::Item> {
        let node = self.tree.starting(self.indices.next()?, self.span.start);
        self.span.start = node.span().end;
        Some(node)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<K: Kind> DoubleEndedIterator for Siblings<'_, '_, K> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let node = self.tree.ending(self.indices.next_back()?, self.span.end);
        self.span.end = node.start;
        Some(node)
    }
}

impl<K: Kind> ExactSizeIterator for Siblings<'_, '_, K> {}

impl<'tree, 'input, K: Kind> Node<'tree, 'input, K> {
    fn class(self) -> Class {
        self.tree.read(self.index).0
    }

    fn below(self) -> Siblings<'tree, 'input, K> {
        let record = self.tree.elements[self.index].record();
        let indices = record.map_or(0..0, |record| self.tree.children(record));
        Siblings { tree: self.tree, indices, span: self.span() }
    }

    /// Which rule, token or trivia it is.
    #[must_use]
    pub fn kind(self) -> K {
        K::from_raw(self.tree.read(self.index).1)
    }

    /// Whether it is a token, and so neither trivia nor a node that can have children.
    #[must_use]
    pub fn is_token(self) -> bool {
        self.class() == Class::Token
    }

    /// Whether a `skip` matched it.
    #[must_use]
    pub fn is_trivia(self) -> bool {
        self.class() == Class::Trivia
    }

    /// From its first token to its last.
    #[must_use]
    pub fn span(self) -> Span {
        Span::new(self.start, self.start + self.tree.read(self.index).2)
    }

    /// The text of its span.
    #[must_use]
    pub fn text(self) -> &'input str {
        &self.tree.text[self.span().range()]
    }

    /// Its children in the order of the text, with the trivia between them.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        self.below()
    }

    /// `None` for the root.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        let record = self.tree.records[self.tree.holder(self.index)?];
        Some(self.tree.starting(record.element as usize, record.start as usize))
    }

    /// The child of its parent that comes after it.
    #[must_use]
    pub fn next_sibling(self) -> Option<Self> {
        Some(self.tree.starting(self.sibling(self.index + 1)?, self.span().end))
    }

    /// The child of its parent that comes before it.
    #[must_use]
    pub fn previous_sibling(self) -> Option<Self> {
        Some(self.tree.ending(self.sibling(self.index.checked_sub(1)?)?, self.start))
    }

    fn sibling(self, index: usize) -> Option<usize> {
        self.tree.children(self.tree.holder(self.index)?).contains(&index).then_some(index)
    }

    /// Itself and all below it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.walk().map(|(_, node)| node)
    }

    /// As [`descendants`](Self::descendants), each with how many levels below this one it lies.
    pub fn walk(self) -> impl Iterator<Item = (usize, Self)> {
        let indices = self.index..self.index + 1;
        let mut open = alloc::vec![Siblings { tree: self.tree, indices, span: self.span() }];
        core::iter::from_fn(move || {
            loop {
                if let Some(node) = open.last_mut()?.next() {
                    open.push(node.below());
                    return Some((open.len() - 2, node));
                }
                open.pop();
            }
        })
    }
}

impl<K> Clone for Node<'_, '_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for Node<'_, '_, K> {}

/// The same place in the same tree.
impl<K> PartialEq for Node<'_, '_, K> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl<K> Eq for Node<'_, '_, K> {}

/// `text` as it would stand between the quotes of a Rust string.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        escaped.extend(matches!(c, '"' | '\\').then_some('\\'));
        push_escaped(&mut escaped, c, at == 0);
    }
    escaped
}

/// An outline, with a line for it and for each descendant.
impl<K: Kind + fmt::Debug> fmt::Debug for Node<'_, '_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (depth, node) in self.walk() {
            match depth {
                0 => {}
                1..=DEEPEST_INDENT => write!(f, "\n{:1$}", "", 2 * depth)?,
                _ => write!(f, "\n[{depth}] ")?,
            }
            write!(f, "{:?} {:?}", node.kind(), node.span())?;
            if node.class() != Class::Node {
                write!(f, " \"{}\"", escaped(node.text()))?;
            }
        }
        Ok(())
    }
}

impl<K: Kind + fmt::Debug> fmt::Debug for Tree<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl<K> fmt::Display for Tree<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text)
    }
}
