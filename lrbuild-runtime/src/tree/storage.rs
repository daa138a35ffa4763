//! How a `Tree` lies in memory, and the builder that puts it there.
//!
//! Much of the time for a large tree goes into touching fresh pages. So a leaf is four bytes, and
//! holds its length but not its place: that follows from its parent's, as no byte lies between two
//! children.
//!
//! The children of a node lie side by side in `elements`, and the node itself has a record. Both are
//! written when the node ends, so the root is last. For `Sum(Term(1) + 2)`:
//!
//! ```text
//! elements    "1" │ Term  "+"  "2" │ Sum │ ROOT
//! records    Term ┘            Sum ┘ ROOT┘          each tells where its children end
//! ```

use alloc::vec::Vec;
use core::ops::Range;

use super::builder::TreeBuilder;
use crate::span::Span;

/// The longest text that 32-bit places leave room for.
pub const LONGEST_TEXT: usize = 1 << 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Token,
    Trivia,
    Node,
}

/// Under the top bit, the index of a record. Without that bit a leaf: whether it is trivia, its
/// kind and its length.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Element(u32);

impl Element {
    const RECORD: u32 = 1 << 31;
    const TRIVIA: u32 = 1 << 30;
    const LENGTH_BITS: u32 = 16;

    #[inline(always)]
    fn leaf(class: Class, kind: u32, len: usize) -> Option<Self> {
        let flag = if class == Class::Trivia { Self::TRIVIA } else { 0 };
        (len < 1 << Self::LENGTH_BITS && kind < Self::TRIVIA >> Self::LENGTH_BITS)
            .then_some(Self(flag | kind << Self::LENGTH_BITS | len as u32))
    }

    #[inline(always)]
    pub fn record(self) -> Option<usize> {
        (self.0 & Self::RECORD != 0).then_some((self.0 & !Self::RECORD) as usize)
    }

    /// Its class, kind and length.
    #[inline]
    pub fn read(self, records: &[Record]) -> (Class, u32, usize) {
        let Some(record) = self.record() else {
            let class = if self.0 & Self::TRIVIA == 0 { Class::Token } else { Class::Trivia };
            let kind = (self.0 & !Self::TRIVIA) >> Self::LENGTH_BITS;
            return (class, kind, (self.0 % (1 << Self::LENGTH_BITS)) as usize);
        };
        let Record { tag, len, .. } = records[record];
        let class = match tag % 4 {
            0 => Class::Token,
            1 => Class::Trivia,
            _ => Class::Node,
        };
        (class, tag / 4, len as usize)
    }
}

/// A node, or a leaf that does not fit into an element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Record {
    /// The kind, above the class.
    tag: u32,
    pub start: u32,
    len: u32,
    /// Where its children end. They start where those of the record before it end.
    pub children_end: u32,
    /// Its own element.
    pub element: u32,
}

/// Where the children of a record lie among the elements.
pub fn children(records: &[Record], record: usize) -> Range<usize> {
    let start = record.checked_sub(1).map_or(0, |before| records[before].children_end);
    start as usize..records[record].children_end as usize
}

pub struct Builder {
    /// The stack of `TreeBuilder`.
    unplaced: Vec<Element>,
    elements: Vec<Element>,
    records: Vec<Record>,
}

impl Builder {
    pub fn for_text(len: usize) -> Self {
        // Growing would copy. What is not used is never touched, and is given back.
        let len = len.min(1 << 27);
        let (elements, records) = (Vec::with_capacity(len), Vec::with_capacity(len / 4));
        Self { unplaced: Vec::new(), elements, records }
    }

    pub fn finish(mut self) -> (Vec<Element>, Vec<Record>) {
        self.place(0..self.unplaced.len());
        self.elements.shrink_to_fit();
        self.records.shrink_to_fit();
        (self.elements, self.records)
    }

    /// How many nodes there are. Together with its height, that tells what a builder holds.
    pub fn record_count(&self) -> usize {
        self.records.len()
    }

    /// Takes back all events since it had `records` nodes and a stack of this `height`.
    pub fn roll_back(&mut self, records: usize, height: usize) {
        let is_new = |element: &Element| element.record().is_some_and(|record| record >= records);
        let first_new = self.unplaced.iter().position(is_new).unwrap_or(height).min(height);
        // The newer nodes have taken in older elements, which are their first descendants.
        let mut unread: Vec<Element> = self.unplaced.drain(first_new..).rev().collect();
        while self.unplaced.len() < height
            && let Some(element) = unread.pop()
        {
            match element.record() {
                Some(record) if record >= records => {
                    unread.extend(self.elements[children(&self.records, record)].iter().rev());
                }
                _ => self.unplaced.push(element),
            }
        }
        self.records.truncate(records);
        self.elements.truncate(self.records.last().map_or(0, |last| last.children_end as usize));
    }

    #[inline(always)]
    fn leaf(&mut self, class: Class, kind: u32, span: Span) {
        let leaf = Element::leaf(class, kind, span.end - span.start);
        let leaf = leaf.unwrap_or_else(|| self.large_leaf(class, kind, span));
        self.unplaced.push(leaf);
    }

    #[cold]
    fn large_leaf(&mut self, class: Class, kind: u32, span: Span) -> Element {
        self.record(class, kind, span)
    }

    #[inline(always)]
    fn record(&mut self, class: Class, kind: u32, span: Span) -> Element {
        let element = Element(self.records.len() as u32 | Element::RECORD);
        self.records.push(Record {
            tag: kind * 4 + class as u32,
            start: span.start as u32,
            len: (span.end - span.start) as u32,
            children_end: self.elements.len() as u32,
            element: 0,
        });
        element
    }

    #[cold]
    fn replace_inner(&mut self, children: Range<usize>, node: Element) {
        self.unplaced.splice(children, [node]);
    }

    #[inline(always)]
    fn place(&mut self, children: Range<usize>) {
        let (records, first) = (&mut self.records[..], self.elements.len());
        self.elements.extend(self.unplaced[children].iter().enumerate().map(|(at, &child)| {
            // Flipping the bit takes a leaf past all records.
            if let Some(record) = records.get_mut((child.0 ^ Element::RECORD) as usize) {
                record.element = (first + at) as u32;
            }
            child
        }));
    }
}

impl TreeBuilder<'_, u32> for Builder {
    #[inline(always)]
    fn token(&mut self, kind: u32, _: &str, span: Span) {
        self.leaf(Class::Token, kind, span);
    }

    #[inline(always)]
    fn trivia(&mut self, kind: u32, _: &str, span: Span) {
        self.leaf(Class::Trivia, kind, span);
    }

    #[inline(always)]
    fn node(&mut self, kind: u32, children: Range<usize>, span: Span) {
        self.place(children.clone());
        let node = self.record(Class::Node, kind, span);
        if children.end == self.unplaced.len() && children.start < children.end {
            self.unplaced[children.start] = node;
            self.unplaced.truncate(children.start + 1);
        } else {
            self.replace_inner(children, node);
        }
    }
}
