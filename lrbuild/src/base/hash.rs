//! What `Map`, `Set` and `Interner` share: a cheap, fixed hash, and an index that is not generic.
//!
//! The standard tables are compiled afresh for each type of key and value. That was a sixth of this
//! crate's code, in every user's first build, and unoptimised they are slow as well. So entries lie
//! in a plain vector, and one index of their hashes serves all types.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};

use super::index::{Index, IndexVec};

/// A multiplicative hash. The standard hasher would dominate an unoptimised build script.
struct Multiply(u64);

impl Hasher for Multiply {
    fn write(&mut self, mut bytes: &[u8]) {
        while let [a, b, c, d, e, f, g, h, rest @ ..] = bytes {
            self.write_u64(u64::from_le_bytes([*a, *b, *c, *d, *e, *f, *g, *h]));
            bytes = rest;
        }
        if let [a, b, c, d, rest @ ..] = bytes {
            self.write_u32(u32::from_le_bytes([*a, *b, *c, *d]));
            bytes = rest;
        }
        while let [byte, rest @ ..] = bytes {
            self.write_u64(*byte as u64);
            bytes = rest;
        }
    }

    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        let product = (self.0 ^ word).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        self.0 = product ^ product >> 32;
    }

    #[inline(always)]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0
    }
}

pub(super) fn hash_of<T: Hash + ?Sized>(value: &T) -> u32 {
    let mut hasher = Multiply(0);
    value.hash(&mut hasher);
    // One more round, so that the highest bits of the last word count as well.
    hasher.write_u64(0);
    hasher.0 as u32
}

/// Ends a chain.
const END: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Link {
    hash: u32,
    /// The next entry of the same bucket.
    next: u32,
}

/// Finds the entries of a vector by their hashes, with a chain for each bucket.
#[derive(Clone, Default)]
pub(super) struct HashIndex {
    /// The first entry of each bucket. The length is zero or a power of two, and at least that of
    /// `links`.
    heads: Box<[u32]>,
    /// One for each entry, in the order of the vector.
    links: Vec<Link>,
}

impl HashIndex {
    /// The first entry with this hash.
    pub fn first(&self, hash: u32) -> Option<usize> {
        let buckets = self.heads.len();
        if buckets == 0 {
            None
        } else {
            self.search(self.heads[hash as usize & (buckets - 1)], hash)
        }
    }

    /// The next entry with the same hash as the entry `at`.
    pub fn next(&self, at: usize) -> Option<usize> {
        self.search(self.links[at].next, self.links[at].hash)
    }

    #[inline(always)]
    fn search(&self, mut at: u32, hash: u32) -> Option<usize> {
        let links = self.links.as_slice();
        while at != END {
            if links[at as usize].hash == hash {
                return Some(at as usize);
            }
            at = links[at as usize].next;
        }
        None
    }

    /// Follows a push onto the vector.
    pub fn push(&mut self, hash: u32) {
        let at = self.links.len();
        self.links.push(Link { hash, next: END });
        if at < self.heads.len() {
            self.link(at, at + 1);
        } else {
            self.heads = vec![END; (4 * at).max(8)].into();
            self.link(0, at + 1);
        }
    }

    /// Follows `swap_remove(at)` on the vector.
    pub fn swap_remove(&mut self, at: usize) {
        let last = self.links.len() - 1;
        self.unlink(at);
        if at != last {
            self.unlink(last);
            self.links[at] = self.links[last];
            self.link(at, at + 1);
        }
        self.links.pop();
    }

    /// Takes time for each entry, however many buckets there are.
    pub fn clear(&mut self) {
        while let Some(link) = self.links.pop() {
            self.heads[link.hash as usize & (self.heads.len() - 1)] = END;
        }
    }

    /// Puts each of the entries `at..end` first in its bucket.
    fn link(&mut self, mut at: usize, end: usize) {
        let links = self.links.as_mut_slice();
        while at < end {
            let head = &mut self.heads[links[at].hash as usize & (self.heads.len() - 1)];
            links[at].next = *head;
            *head = at as u32;
            at += 1;
        }
    }

    fn unlink(&mut self, at: usize) {
        let Link { hash, next } = self.links[at];
        let mut pointer = &mut self.heads[hash as usize & (self.heads.len() - 1)];
        while *pointer != at as u32 {
            let before = *pointer as usize;
            pointer = &mut self.links[before].next;
        }
        *pointer = next;
    }
}

/// Numbers distinct values in the order of their first appearance.
pub struct Interner<I, T> {
    index: HashIndex,
    /// Nothing more can be interned once these have been changed.
    pub values: IndexVec<I, T>,
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self { index: HashIndex::default(), values: IndexVec::default() }
    }
}

impl<I: Index, T> Interner<I, T> {
    pub fn intern<Q>(&mut self, value: &Q) -> I
    where
        Q: ToOwned<Owned = T> + Hash + Eq + ?Sized,
        T: Borrow<Q>,
    {
        let hash = hash_of(value);
        let mut candidate = self.index.first(hash);
        while let Some(at) = candidate {
            if self.values[I::new(at)].borrow() == value {
                return I::new(at);
            }
            candidate = self.index.next(at);
        }
        self.index.push(hash);
        self.values.push(value.to_owned())
    }
}
