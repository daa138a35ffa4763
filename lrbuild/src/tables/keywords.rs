//! Finds a perfect hash for the keywords that one pattern matches. The runtime's `Keywords` says how
//! it is used.

use bumpalo::Bump as Arena;
use lrbuild_runtime::__private::{Keyword, Keywords};

use crate::base::{Collect, Set, sort_by_key};

pub fn table<'a>(mut all: Vec<Keyword<'a>>, arena: &'a Arena) -> Keywords<'a> {
    sort_by_key(&mut all, Keyword::key);
    let mut firsts: Vec<(u64, usize)> = all.iter().map(Keyword::key).zip(0..).collect_vec();
    firsts.dedup_by_key(|(key, _)| *key);
    // The multipliers are tried in a fixed order, so that a module is the same every time.
    let mut multiplier: u64 = 0x9E37_79B9_7F4A_7C15;
    loop {
        if let Some((nudges, slots)) = displace(&firsts, multiplier) {
            let (nudges, slots) = (arena.alloc_slice_copy(&nudges), arena.alloc_slice_copy(&slots));
            return Keywords { multiplier, nudges, slots, all: arena.alloc_slice_copy(&all) };
        }
        multiplier = multiplier.wrapping_mul(0xD134_2543_DE82_EF95).wrapping_add(2);
    }
}

/// Finds for each bucket of keys, the fullest first, a nudge that puts them all in free slots.
fn displace(keys: &[(u64, usize)], multiplier: u64) -> Option<(Vec<u16>, Vec<u16>)> {
    let size = (4 * keys.len()).next_power_of_two().min(1 << 16);
    let mut buckets = vec![Vec::new(); size / 4];
    for &(key, index) in keys {
        let (bucket, slot) = Keywords::hash(key, multiplier);
        buckets[bucket % (size / 4)].push((slot % size, index));
    }
    let mut order: Vec<usize> = (0..buckets.len()).collect_vec();
    sort_by_key(&mut order, |&bucket| std::cmp::Reverse(buckets[bucket].len()));
    // An unused slot may point at any keyword, as the key is compared anyway.
    let (mut nudges, mut slots, mut is_taken) =
        (vec![0; size / 4], vec![0; size], vec![false; size]);
    for bucket in order {
        let keys = &buckets[bucket];
        if keys.iter().map(|key| key.0).collect::<Set<_>>().len() < keys.len() {
            return None;
        }
        let nudge =
            (0..size).find(|nudge| keys.iter().all(|key| !is_taken[(key.0 + nudge) % size]))?;
        nudges[bucket] = nudge as u16;
        for &(slot, index) in keys {
            (is_taken[(slot + nudge) % size], slots[(slot + nudge) % size]) = (true, index as u16);
        }
    }
    Some((nudges, slots))
}
