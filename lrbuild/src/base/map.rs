//! A hash map with the methods of the standard one. `hash` says why that is not used.
//!
//! Entries keep the order in which they were inserted, until one is removed.

use std::borrow::Borrow;
use std::hash::Hash;
use std::{fmt, iter, ops, slice, vec};

use super::hash::{HashIndex, hash_of};

#[derive(Clone)]
pub struct Map<K, V> {
    index: HashIndex,
    entries: Vec<(K, V)>,
}

impl<K, V> Map<K, V> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn clear(&mut self) {
        self.index.clear();
        self.entries.clear();
    }

    pub fn iter(&self) -> Iter<'_, K, V> {
        self.entries.iter().map(|(key, value)| (key, value))
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> + Clone {
        self.entries.iter().map(|(key, _)| key)
    }

    pub fn values(&self) -> impl Iterator<Item = &V> + Clone {
        self.entries.iter().map(|(_, value)| value)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
        self.entries.iter_mut().map(|(_, value)| value)
    }

    pub fn into_values(self) -> impl Iterator<Item = V> {
        self.entries.into_iter().map(|(_, value)| value)
    }

    /// Adds an entry whose key the map does not have, and gives its place.
    fn push(&mut self, hash: u32, key: K, value: V) -> usize {
        self.entries.push((key, value));
        self.index.push(hash);
        self.entries.len() - 1
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    fn find<Q: Eq + ?Sized>(&self, hash: u32, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        let mut candidate = self.index.first(hash);
        while let Some(at) = candidate
            && self.entries.as_slice()[at].0.borrow() != key
        {
            candidate = self.index.next(at);
        }
        candidate
    }

    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(hash_of(key), key).is_some()
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.entries.as_slice()[self.find(hash_of(key), key)?].1)
    }

    pub fn get_key_value<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
    {
        let (key, value) = &self.entries[self.find(hash_of(key), key)?];
        Some((key, value))
    }

    pub fn get_mut<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        let at = self.find(hash_of(key), key)?;
        Some(&mut self.entries.as_mut_slice()[at].1)
    }

    /// Returns the value that the key had before.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let hash = hash_of(&key);
        if let Some(at) = self.find(hash, &key) {
            return Some(std::mem::replace(&mut self.entries.as_mut_slice()[at].1, value));
        }
        self.push(hash, key, value);
        None
    }

    pub fn remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let at = self.find(hash_of(key), key)?;
        self.index.swap_remove(at);
        Some(self.entries.swap_remove(at).1)
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&K, &mut V) -> bool) {
        for (key, mut value) in std::mem::take(self) {
            if keep(&key, &mut value) {
                self.push(hash_of(&key), key, value);
            }
        }
    }

    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        let hash = hash_of(&key);
        Entry { found: self.find(hash, &key), map: self, hash, key }
    }
}

/// The place of a key in a map, whether or not it has a value yet.
pub struct Entry<'m, K, V> {
    map: &'m mut Map<K, V>,
    hash: u32,
    key: K,
    found: Option<usize>,
}

impl<'m, K, V> Entry<'m, K, V> {
    pub fn or_insert_with_key(self, value: impl FnOnce(&K) -> V) -> &'m mut V {
        let at = match self.found {
            Some(at) => at,
            None => {
                let value = value(&self.key);
                self.map.push(self.hash, self.key, value)
            }
        };
        &mut self.map.entries.as_mut_slice()[at].1
    }

    pub fn or_insert_with(self, value: impl FnOnce() -> V) -> &'m mut V {
        self.or_insert_with_key(|_| value())
    }

    pub fn or_insert(self, value: V) -> &'m mut V {
        self.or_insert_with_key(|_| value)
    }

    pub fn or_default(self) -> &'m mut V
    where
        V: Default,
    {
        self.or_insert_with_key(|_| V::default())
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { index: HashIndex::default(), entries: const { Vec::new() } }
    }
}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for Map<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

/// The order of the entries does not count.
impl<K: Hash + Eq, V: PartialEq> PartialEq for Map<K, V> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl<K: Hash + Eq, V: Eq> Eq for Map<K, V> {}

impl<K: Hash + Eq + Borrow<Q>, Q: Hash + Eq + ?Sized, V> ops::Index<&Q> for Map<K, V> {
    type Output = V;
    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the map has the key")
    }
}

impl<K: Hash + Eq, V> Extend<(K, V)> for Map<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        map.extend(entries);
        map
    }
}

impl<K, V> IntoIterator for Map<K, V> {
    type Item = (K, V);
    type IntoIter = vec::IntoIter<(K, V)>;
    fn into_iter(self) -> Self::IntoIter {
        self.entries.into_iter()
    }
}

pub type Iter<'m, K, V> = iter::Map<slice::Iter<'m, (K, V)>, fn(&(K, V)) -> (&K, &V)>;

impl<'m, K, V> IntoIterator for &'m Map<K, V> {
    type Item = (&'m K, &'m V);
    type IntoIter = Iter<'m, K, V>;
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;
    use std::hash::{Hash, Hasher};

    use super::Map;
    use crate::base::{Random, sorted};

    /// Three keys share each hash.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Key(usize);

    impl Hash for Key {
        fn hash<H: Hasher>(&self, hasher: &mut H) {
            hasher.write_usize(self.0 / 3);
        }
    }

    #[test]
    fn it_agrees_with_the_standard_map() {
        let mut random = Random::new(1);
        let (mut ours, mut theirs) = (Map::default(), BTreeMap::new());
        for step in 0..20_000 {
            let key = Key(random.below(1 + step / 50));
            match random.below(1000) {
                0 => {
                    ours.clear();
                    theirs.clear();
                }
                1..5 => {
                    ours.retain(|_, value| *value % 4 != 0);
                    theirs.retain(|_, value| *value % 4 != 0);
                }
                5..300 => assert_eq!(ours.insert(key, step), theirs.insert(key, step)),
                300..500 => {
                    assert_eq!(ours.entry(key).or_insert(step), theirs.entry(key).or_insert(step));
                }
                500..750 => assert_eq!(ours.remove(&key), theirs.remove(&key)),
                _ => assert_eq!(ours.get(&key), theirs.get(&key)),
            }
            assert_eq!(ours.len(), theirs.len());
        }
        assert_eq!(sorted(ours), Vec::from_iter(theirs));
    }
}
