//! How a tree lies in memory.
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

/// The longest text that 32-bit places leave room for.
pub const LONGEST_TEXT: usize = 1 << 30;

/// Each block of this many elements has a record or a landmark in it, and so a known place.
const BLOCK: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Token,
    Trivia,
    Node,
}

/// What an element is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Identity {
    pub class: Class,
    pub kind: u32,
    /// For a rule's node, see `format/fields.rs`. For an error node it is the token that the node
    /// stands in for, or `$` if it only holds what was skipped.
    pub stamp: u32,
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
    pub fn leaf(class: Class, kind: u32, len: usize) -> Option<Self> {
        let flag = if class == Class::Trivia { Self::TRIVIA } else { 0 };
        (len < 1 << Self::LENGTH_BITS && kind < Self::TRIVIA >> Self::LENGTH_BITS)
            .then_some(Self(flag | kind << Self::LENGTH_BITS | len as u32))
    }

    #[inline(always)]
    pub fn of_record(record: usize) -> Self {
        Self(record as u32 | Self::RECORD)
    }

    #[inline(always)]
    pub fn record(self) -> Option<usize> {
        (self.0 & Self::RECORD != 0).then_some((self.0 & !Self::RECORD) as usize)
    }

    /// As `record`, but a leaf gives an index past all records, which spares the caller a test.
    #[inline(always)]
    pub fn record_or_beyond(self) -> usize {
        (self.0 ^ Self::RECORD) as usize
    }
}

/// An `Identity` in one word: from the top, its stamp, its kind and its class. With a fourth
/// class, the bits above that are an index of `Storage::wide`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Tag(u32);

impl Tag {
    const WIDE: u32 = 3;
    const KINDS: u32 = 1 << 14;
    const STAMPS: u32 = 1 << 16;

    #[inline(always)]
    pub fn packed(Identity { class, kind, stamp }: Identity) -> Option<Self> {
        (kind < Self::KINDS && stamp < Self::STAMPS)
            .then(|| Self((stamp * Self::KINDS + kind) * 4 + class as u32))
    }

    pub fn wide(index: usize) -> Self {
        Self(index as u32 * 4 + Self::WIDE)
    }

    /// This says what `unpack` would, in fewer steps.
    #[inline]
    fn is_node_of(self, kind: u32, wide: &[Identity]) -> bool {
        if self.0 % 4 == Self::WIDE {
            let identity = self.unpack(wide);
            return identity.kind == kind && identity.class == Class::Node;
        }
        self.0 % (4 * Self::KINDS) == 4 * kind + Class::Node as u32
    }

    #[inline]
    fn unpack(self, wide: &[Identity]) -> Identity {
        let rest = self.0 / 4;
        let class = match self.0 % 4 {
            0 => Class::Token,
            1 => Class::Trivia,
            2 => Class::Node,
            _ => return wide[rest as usize],
        };
        Identity { class, kind: rest % Self::KINDS, stamp: rest / Self::KINDS }
    }
}

/// A node, or a leaf that does not fit into an element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Record {
    pub tag: Tag,
    pub start: u32,
    pub len: u32,
    /// Where its children end. They start where those of the record before it end.
    pub children_end: u32,
    /// Its own element.
    pub element: u32,
}

/// The place of a leaf in a long run of them.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Landmark {
    element: u32,
    start: u32,
}

/// All of a tree but its text.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Storage {
    /// The children of each node lie side by side, and the root is last.
    pub elements: Vec<Element>,
    /// They are in the order of their children.
    pub records: Vec<Record>,
    /// The identities that fit into no tag. Only a very large grammar has any.
    pub wide: Vec<Identity>,
    /// The kind `ERROR`.
    pub invalid: u32,
    /// The records of the error nodes, in the order of the text.
    pub errors: Vec<u32>,
    /// There is one at the start of each block that has no record.
    landmarks: Vec<Landmark>,
}

impl Storage {
    /// Adds what lookups need, once all elements are there. Valid text has no errors to look for.
    pub fn index(&mut self, invalid: u32, has_errors: bool) {
        self.invalid = invalid;
        if has_errors {
            for (index, record) in self.records.iter().enumerate() {
                if record.tag.is_node_of(invalid, &self.wide) {
                    self.errors.push(index as u32);
                }
            }
        }
        for first in (0..self.elements.len() / BLOCK).map(|block| block * BLOCK) {
            if self.elements[first..first + BLOCK].iter().all(|it| it.record().is_none()) {
                let start = self.start(first) as u32;
                self.landmarks.push(Landmark { element: first as u32, start });
            }
        }
    }

    #[inline]
    pub fn root(&self) -> usize {
        self.elements.len() - 1
    }

    #[inline]
    pub fn identity(&self, index: usize) -> Identity {
        self.identity_of(self.elements[index])
    }

    #[inline]
    pub fn identity_of(&self, element: Element) -> Identity {
        if let Some(record) = element.record() {
            return self.records[record].tag.unpack(&self.wide);
        }
        let class = if element.0 & Element::TRIVIA == 0 { Class::Token } else { Class::Trivia };
        Identity { class, kind: (element.0 & !Element::TRIVIA) >> Element::LENGTH_BITS, stamp: 0 }
    }

    #[inline]
    pub fn len(&self, index: usize) -> usize {
        self.len_of(self.elements[index])
    }

    #[inline]
    pub fn len_of(&self, element: Element) -> usize {
        let of_leaf = element.0 % (1 << Element::LENGTH_BITS);
        element.record().map_or(of_leaf, |record| self.records[record].len) as usize
    }

    /// Where the children of a record lie among the elements.
    #[inline]
    pub fn children(&self, record: usize) -> Range<usize> {
        let start = record.checked_sub(1).map_or(0, |before| self.records[before].children_end);
        start as usize..self.records[record].children_end as usize
    }

    /// The record that has this element as a child.
    #[inline]
    pub fn holder(&self, index: usize) -> Option<usize> {
        Some(self.records.partition_point(|record| record.children_end as usize <= index))
            .filter(|&at| at < self.records.len())
    }

    /// The offset at which an element starts.
    pub fn start(&self, index: usize) -> usize {
        self.holder(index).map_or(0, |holder| self.start_within(holder, index))
    }

    /// As `start`, for a child of the record `holder`. It reads at most two blocks.
    fn start_within(&self, holder: usize, mut index: usize) -> usize {
        let (first, mut passed) = (self.children(holder).start, 0);
        loop {
            if let Some(record) = self.elements[index].record() {
                return self.records[record].start as usize + passed;
            }
            if index == first {
                return self.records[holder].start as usize + passed;
            }
            if index.is_multiple_of(BLOCK)
                && let Ok(at) =
                    self.landmarks.binary_search_by_key(&index, |it| it.element as usize)
            {
                return self.landmarks[at].start as usize + passed;
            }
            index -= 1;
            passed += self.len(index);
        }
    }

    /// The first child of `holder` that ends after `offset`, and its start.
    pub fn child_at(&self, holder: usize, offset: usize) -> Option<(usize, usize)> {
        let Range { start: mut low, end } = self.children(holder);
        let (mut high, mut start) = (end, self.records[holder].start as usize);
        while high - low > BLOCK {
            let middle = low + (high - low) / 2;
            match self.start_within(holder, middle) {
                found if found <= offset => (low, start) = (middle, found),
                _ => high = middle,
            }
        }
        (low..high).find_map(|index| {
            let own_start = start;
            start += self.len(index);
            (start > offset).then_some((index, own_start))
        })
    }
}
