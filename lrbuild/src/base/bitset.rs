//! Sets of small indices.

use std::marker::PhantomData;

use super::index::Index;

/// A set of `I`. Sets that meet in one operation must have been made with the same capacity.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitSet<I> {
    words: Box<[u64]>,
    index: PhantomData<I>,
}

impl<I: Index> BitSet<I> {
    pub fn new(capacity: usize) -> Self {
        Self { words: vec![0; capacity.div_ceil(64)].into(), index: PhantomData }
    }

    /// Returns whether `id` is new.
    #[inline(always)]
    pub fn insert(&mut self, id: I) -> bool {
        let index = id.index();
        let old = self.words[index / 64];
        self.words[index / 64] = old | 1 << (index % 64);
        old >> (index % 64) & 1 == 0
    }

    #[inline(always)]
    pub fn remove(&mut self, id: I) {
        self.words[id.index() / 64] &= !(1 << (id.index() % 64));
    }

    #[inline(always)]
    pub fn contains(&self, id: I) -> bool {
        let index = id.index();
        self.words[index / 64] >> (index % 64) & 1 != 0
    }

    pub fn clear(&mut self) {
        self.words.fill(0);
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Adds all of `other`, and returns whether any was new.
    pub fn union(&mut self, other: &Self) -> bool {
        let (mut at, mut added) = (0, 0);
        while at < self.words.len() {
            added |= other.words[at] & !self.words[at];
            self.words[at] |= other.words[at];
            at += 1;
        }
        added != 0
    }

    pub fn intersect(&mut self, other: &Self) {
        let mut at = 0;
        while at < self.words.len() {
            self.words[at] &= other.words[at];
            at += 1;
        }
    }

    /// Whether the two have a member in common.
    pub fn meets(&self, other: &Self) -> bool {
        let mut at = 0;
        while at < self.words.len() && self.words[at] & other.words[at] == 0 {
            at += 1;
        }
        at < self.words.len()
    }

    /// The members, in rising order.
    pub fn iter(&self) -> Members<'_, I> {
        Members { words: &self.words, next: 0, word: 0, index: PhantomData }
    }

    /// The members from `first` on, which must be below the capacity.
    pub fn iter_from(&self, first: I) -> Members<'_, I> {
        let (at, bit) = (first.index() / 64, first.index() % 64);
        let word = self.words[at] >> bit << bit;
        Members { words: &self.words, next: at + 1, word, index: PhantomData }
    }
}

pub struct Members<'a, I> {
    words: &'a [u64],
    /// The index of the first word that is not yet begun, and what is left of the word before it.
    next: usize,
    word: u64,
    index: PhantomData<I>,
}

impl<I: Index> Iterator for Members<'_, I> {
    type Item = I;

    fn next(&mut self) -> Option<I> {
        while self.word == 0 {
            if self.next == self.words.len() {
                return None;
            }
            self.word = self.words[self.next];
            self.next += 1;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(I::new((self.next - 1) * 64 + bit))
    }
}

/// Many sets of `I` in one allocation.
pub struct BitMatrix<I> {
    words: Box<[u64]>,
    width: usize,
    index: PhantomData<I>,
}

impl<I: Index> BitMatrix<I> {
    pub fn new(rows: usize, capacity: usize) -> Self {
        let width = capacity.div_ceil(64);
        Self { words: vec![0; rows * width].into(), width, index: PhantomData }
    }

    pub fn insert(&mut self, row: usize, id: I) {
        self.words[row * self.width + id.index() / 64] |= 1 << (id.index() % 64);
    }

    pub fn set_row(&mut self, row: usize, set: &BitSet<I>) {
        self.words[row * self.width..][..self.width].copy_from_slice(&set.words);
    }

    pub fn row(&self, row: usize) -> BitSet<I> {
        BitSet { words: self.words[row * self.width..][..self.width].into(), index: PhantomData }
    }

    /// The members of a row, in rising order.
    pub fn members(&self, row: usize) -> Members<'_, I> {
        let words = &self.words[row * self.width..(row + 1) * self.width];
        Members { words, next: 0, word: 0, index: PhantomData }
    }

    /// Adds the row `from` to the row `into`.
    #[inline(always)]
    pub fn union_rows(&mut self, into: usize, from: usize) {
        let words = &mut *self.words;
        let (mut into, mut from) = (into * self.width, from * self.width);
        let end = into + self.width;
        while into < end {
            words[into] |= words[from];
            into += 1;
            from += 1;
        }
    }
}
