//! A small hash map with chains, for keys that are a few numbers. Its hash has no secret seed.
//!
//! `alloc` has no hash map. Its `BTreeMap` would do, but rustc compiles much more code for each
//! type of that, in every user's first build.

use alloc::vec::Vec;

/// What a map can be keyed by.
pub trait Key: Copy + Eq {
    /// A number that is the same for equal keys, and for few others. It need not look random.
    fn digest(&self) -> u64;
}

impl Key for u64 {
    fn digest(&self) -> u64 {
        *self
    }
}

impl Key for usize {
    fn digest(&self) -> u64 {
        *self as u64
    }
}

impl Key for u32 {
    fn digest(&self) -> u64 {
        u64::from(*self)
    }
}

impl<A: Key, B: Key> Key for (A, B) {
    fn digest(&self) -> u64 {
        mixed(self.0.digest()) ^ self.1.digest()
    }
}

fn mixed(digest: u64) -> u64 {
    let product = digest.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    product ^ product >> 32
}

#[derive(Clone)]
pub struct Map<K, V> {
    buckets: Buckets,
    entries: Vec<(K, V)>,
}

/// `insert(key, ())` tells whether the key is new.
pub type Set<K> = Map<K, ()>;

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { buckets: Buckets::default(), entries: Vec::new() }
    }
}

impl<K: Key, V> Map<K, V> {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The time depends on the number of entries, and not on how large the map once was.
    pub fn clear(&mut self) {
        self.buckets.clear();
        self.entries.clear();
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        Some(&self.entries[self.find(key)?].1)
    }

    /// Sets the value of `key`, and returns whether the key is new.
    pub fn insert(&mut self, key: K, value: V) -> bool {
        if let Some(at) = self.find(&key) {
            self.entries[at].1 = value;
            return false;
        }
        self.buckets.push(key.digest());
        self.entries.push((key, value));
        true
    }

    #[inline(never)]
    fn find(&self, key: &K) -> Option<usize> {
        let mut at = self.buckets.first(key.digest());
        while self.entries.get(at)?.0 != *key {
            at = self.buckets.links[at].1;
        }
        Some(at)
    }
}

/// Ends a chain. No entry has this index.
const END: usize = usize::MAX;

/// Chains of the entries whose hashes end alike.
#[derive(Clone, Default)]
struct Buckets {
    /// The first entry of each chain. The length is zero or a power of two.
    heads: Vec<usize>,
    /// For each entry, its hash and the next entry of its chain.
    links: Vec<(usize, usize)>,
}

impl Buckets {
    fn first(&self, digest: u64) -> usize {
        let bucket = mixed(digest) as usize & self.heads.len().wrapping_sub(1);
        self.heads.get(bucket).copied().unwrap_or(END)
    }

    #[inline(never)]
    fn push(&mut self, digest: u64) {
        let mut unlinked = self.links.len();
        self.links.push((mixed(digest) as usize, END));
        if unlinked == self.heads.len() {
            self.heads = alloc::vec![END; (2 * unlinked).max(16)];
            unlinked = 0;
        }
        let mask = self.heads.len() - 1;
        for at in unlinked..self.links.len() {
            let (hash, next) = &mut self.links[at];
            *next = core::mem::replace(&mut self.heads[*hash & mask], at);
        }
    }

    #[inline]
    fn clear(&mut self) {
        while let Some((hash, _)) = self.links.pop() {
            let mask = self.heads.len() - 1;
            self.heads[hash & mask] = END;
        }
    }
}

#[test]
fn it_agrees_with_the_standard_map() {
    let (mut ours, mut theirs) = (Map::default(), alloc::collections::BTreeMap::new());
    for step in 0..20_000 {
        let key = (mixed(step) % 40, mixed(mixed(step)) % 30);
        assert_eq!(ours.get(&key), theirs.get(&key));
        assert_eq!(ours.insert(key, step), theirs.insert(key, step).is_none());
        if step % 3000 == 0 {
            ours.clear();
            theirs.clear();
        }
        assert_eq!(ours.is_empty(), theirs.is_empty());
    }
}
