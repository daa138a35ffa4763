//! The `TreeBuilder` that fills a tree's storage.

use alloc::vec::Vec;
use core::ops::Range;

use super::builder::TreeBuilder;
use super::storage::{Class, Element, Identity, Record, Storage, Tag};
use crate::format::{KindId, Lexeme};
use crate::span::Span;

/// At first there is room for the tree of this many bytes.
const FIRST_ROOM: usize = 4 << 10;

/// A guess at the size of the whole tree is trusted up to this multiple of what there is already.
const MOST_GROWTH: u64 = 32;

pub struct Writer {
    /// The stack of `TreeBuilder`.
    unplaced: Vec<Element>,
    storage: Storage,
    /// The records of the first so many elements know where those lie.
    linked: usize,
}

/// Makes room in `items` for a text of `len` bytes, if the rest is like the `read` bytes so far.
fn reserve<T>(items: &mut Vec<T>, read: usize, len: usize) {
    let (count, room) = (items.len() as u64, items.capacity() as u64);
    let guess = count * len as u64 / read.max(1) as u64;
    if guess > room && count > room / 2 {
        // Counting down from the whole puts the last copy early, when there is still little to copy.
        let mut wanted = guess + guess / 8;
        while wanted > count * MOST_GROWTH {
            wanted /= MOST_GROWTH / 2;
        }
        items.reserve_exact((wanted - count) as usize);
    }
}

impl Writer {
    pub fn for_text(len: usize) -> Self {
        let mut storage = Storage::default();
        storage.elements.reserve_exact(len.min(FIRST_ROOM));
        storage.records.reserve_exact(len.min(FIRST_ROOM) / 4);
        Self { unplaced: Vec::new(), storage, linked: 0 }
    }

    /// Says that `read` of the text's `len` bytes have been read. Growing by doubling would copy
    /// more, and could end with twice the room that is needed.
    pub fn look_ahead(&mut self, read: usize, len: usize) {
        self.link();
        reserve(&mut self.storage.elements, read, len);
        reserve(&mut self.storage.records, read, len);
    }

    /// Tells the record of each new element where that lies. A loop over many elements needs no
    /// branch that is hard to predict, unlike one over the children of each node.
    fn link(&mut self) {
        let Storage { elements, records, .. } = &mut self.storage;
        let Some(last) = records.len().checked_sub(1) else { return };
        for (index, element) in elements.iter().enumerate().skip(self.linked) {
            // A leaf writes to the last record, whose own element is placed after all of these.
            records[element.record_or_beyond().min(last)].element = index as u32;
        }
        self.linked = elements.len();
    }

    /// `invalid` is the kind `ERROR`.
    pub fn finish(mut self, invalid: u32, has_errors: bool) -> Storage {
        self.storage.elements.extend_from_slice(&self.unplaced);
        self.link();
        self.storage.elements.shrink_to_fit();
        self.storage.records.shrink_to_fit();
        self.storage.index(invalid, has_errors);
        self.storage
    }

    /// How many nodes there are. Together with its height, that tells what a writer holds.
    pub fn record_count(&self) -> usize {
        self.storage.records.len()
    }

    /// Tells `visit` of the tokens so far, in the order of the text.
    pub fn visit_tokens(&self, mut visit: impl FnMut(Lexeme)) {
        let storage = &self.storage;
        // For each level, the elements that are still to be read.
        let (mut levels, mut end) = (alloc::vec![&self.unplaced[..]], 0);
        while let Some(mut siblings) = levels.pop() {
            while let [mut element, ref rest @ ..] = *siblings {
                siblings = rest;
                while let Some(record) = element.record()
                    && let [first, ref others @ ..] = storage.elements[storage.children(record)]
                {
                    if !others.is_empty() {
                        levels.push(core::mem::replace(&mut siblings, others));
                    }
                    element = first;
                }
                let (start, Identity { class, kind, .. }) = (end, storage.identity_of(element));
                end += storage.len_of(element);
                if class == Class::Token {
                    visit(Lexeme { kind: KindId(kind), start, end });
                }
            }
        }
    }

    /// Takes back all events since it had `records` nodes and a stack of this `height`.
    pub fn roll_back(&mut self, records: usize, height: usize) {
        let Self { unplaced, storage, .. } = self;
        let is_new = |element: &Element| element.record().is_some_and(|record| record >= records);
        let first_new = unplaced.iter().position(is_new).unwrap_or(height).min(height);
        // The newer nodes have taken in older elements, which are their first descendants.
        let mut unread: Vec<Element> = unplaced.drain(first_new..).rev().collect();
        while unplaced.len() < height
            && let Some(element) = unread.pop()
        {
            match element.record() {
                Some(record) if record >= records => {
                    unread.extend(storage.elements[storage.children(record)].iter().rev());
                }
                _ => unplaced.push(element),
            }
        }
        storage.records.truncate(records);
        let placed = storage.records.last().map_or(0, |last| last.children_end as usize);
        storage.elements.truncate(placed);
        self.linked = self.linked.min(placed);
    }

    #[inline(always)]
    fn leaf(&mut self, class: Class, kind: u32, span: Span) {
        let leaf = Element::leaf(class, kind, span.end - span.start);
        let leaf = leaf.unwrap_or_else(|| self.large_leaf(class, kind, span));
        self.unplaced.push(leaf);
    }

    #[cold]
    fn large_leaf(&mut self, class: Class, kind: u32, span: Span) -> Element {
        self.storage.add_record(class, kind, 0, span)
    }

    /// Puts `node` in the place of `children`, which are none or do not end at the top of the stack.
    #[inline(never)]
    fn replace_inner(&mut self, children: Range<usize>, node: Element) {
        if children.is_empty() {
            return self.unplaced.insert(children.start, node);
        }
        self.unplaced[children.start] = node;
        self.unplaced.drain(children.start + 1..children.end);
    }
}

impl Storage {
    #[cold]
    fn wide_tag(&mut self, class: Class, kind: u32, stamp: u32) -> Tag {
        self.wide.push(Identity { class, kind, stamp });
        Tag::wide(self.wide.len() - 1)
    }

    /// Adds a record whose children are all that were placed since the last one.
    #[inline(always)]
    fn add_record(&mut self, class: Class, kind: u32, stamp: u32, span: Span) -> Element {
        let tag = Tag::packed(Identity { class, kind, stamp });
        let tag = tag.unwrap_or_else(|| self.wide_tag(class, kind, stamp));
        let element = Element::of_record(self.records.len());
        self.records.push(Record {
            tag,
            start: span.start as u32,
            len: (span.end - span.start) as u32,
            children_end: self.elements.len() as u32,
            element: 0,
        });
        element
    }
}

impl TreeBuilder<'_, u32> for Writer {
    #[inline(always)]
    fn token(&mut self, kind: u32, _: &str, span: Span) {
        self.leaf(Class::Token, kind, span);
    }

    #[inline(always)]
    fn trivia(&mut self, kind: u32, _: &str, span: Span) {
        self.leaf(Class::Trivia, kind, span);
    }

    fn node(&mut self, kind: u32, children: Range<usize>, span: Span) {
        self.__stamped_node(kind, 0, children, span);
    }

    #[inline(always)]
    fn __stamped_node(&mut self, kind: u32, stamp: u32, children: Range<usize>, span: Span) {
        let Self { unplaced, storage, .. } = self;
        // Most nodes of a grammar with tiers have one child.
        if children.end == children.start + 1 {
            let place = &mut unplaced[children.start];
            storage.elements.push(*place);
            *place = storage.add_record(Class::Node, kind, stamp, span);
            return;
        }
        storage.elements.extend_from_slice(&unplaced[children.clone()]);
        let node = storage.add_record(Class::Node, kind, stamp, span);
        if children.end == unplaced.len() && children.start < children.end {
            unplaced[children.start] = node;
            unplaced.truncate(children.start + 1);
        } else {
            self.replace_inner(children, node);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_text_of_few_leaves_reserves_little() {
        let (len, mut writer) = (100 << 20, Writer::for_text(100 << 20));
        writer.token(1, "", Span::new(0, 1));
        writer.look_ahead(1, len);
        assert!(writer.storage.elements.capacity() + writer.storage.records.capacity() < 10_000);
    }

    #[test]
    fn kinds_and_stamps_that_fit_no_tag_are_kept() {
        let mut writer = Writer::for_text(1);
        writer.token(20_000, "", Span::new(0, 1));
        writer.__stamped_node(7, 70_000, 0..1, Span::new(0, 1));
        writer.__stamped_node(16_383, 65_535, 0..1, Span::new(0, 1));
        let storage = writer.finish(3, false);
        let found = [0, 1, 2].map(|index| storage.identity(index)).map(|it| (it.kind, it.stamp));
        assert_eq!(found, [(20_000, 0), (7, 70_000), (16_383, 65_535)]);
    }
}
