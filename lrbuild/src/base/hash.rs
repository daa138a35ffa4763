//! Hash tables with a cheap, fixed hash. Nothing may depend on their order.

use std::borrow::Borrow;
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hash, Hasher};

use super::index::{Index, IndexVec};

pub type Map<K, V> = HashMap<K, V, BuildHasherDefault<Multiply>>;
pub type Set<K> = HashSet<K, BuildHasherDefault<Multiply>>;

/// A multiplicative hash. The standard hasher would dominate an unoptimised build script.
#[derive(Default)]
pub struct Multiply(u64);

impl Hasher for Multiply {
    fn write(&mut self, mut bytes: &[u8]) {
        while let [a, b, c, d, rest @ ..] = bytes {
            self.write_u64(*a as u64 | (*b as u64) << 8 | (*c as u64) << 16 | (*d as u64) << 24);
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

/// Numbers distinct values in the order of their first appearance.
pub struct Interner<I, T> {
    ids: Map<T, I>,
    pub values: IndexVec<I, T>,
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self { ids: Map::default(), values: IndexVec::default() }
    }
}

impl<I: Index, T: Hash + Eq> Interner<I, T> {
    pub fn intern<Q>(&mut self, value: &Q) -> I
    where
        Q: ToOwned<Owned = T> + Hash + Eq + ?Sized,
        T: Borrow<Q>,
    {
        if let Some(&id) = self.ids.get(value) {
            return id;
        }
        let id = self.values.push(value.to_owned());
        self.ids.insert(value.to_owned(), id);
        id
    }
}
