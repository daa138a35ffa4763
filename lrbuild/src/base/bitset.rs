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
    pub fn iter(&self) -> impl Iterator<Item = I> {
        let (mut next, mut word) = (0, 0u64);
        std::iter::from_fn(move || {
            while word == 0 {
                word = *self.words.get(next)?;
                next += 1;
            }
            let bit = word.trailing_zeros() as usize;
            word &= word - 1;
            Some(I::new((next - 1) * 64 + bit))
        })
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
