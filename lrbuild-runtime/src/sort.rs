//! One sort for the whole crate: a heapsort of keys and indices, which is compiled once.
//!
//! A standard sort is faster, but is compiled anew for each call, in every user's first build. No
//! sort lies on a parser's usual path.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

/// Items with equal keys keep their order.
pub fn sort_by_key<T>(items: &mut [T], key: impl Fn(&T) -> u64) {
    let swaps = swaps(items.len(), &|at| key(&items[at]));
    for (at, &(_, from)) in swaps.iter().enumerate() {
        items.swap(at, from);
    }
}

/// One key that orders by `first`, and then by `second`.
pub fn pair(first: u32, second: u32) -> u64 {
    u64::from(first) << 32 | u64::from(second)
}

/// For each place in turn, the key that belongs there and the place that it is to be swapped with.
fn swaps(len: usize, key: &dyn Fn(usize) -> u64) -> Vec<(u64, usize)> {
    let mut keyed = Vec::with_capacity(len);
    for at in 0..len {
        keyed.push((key(at), at));
    }
    let mut swaps = BinaryHeap::from(keyed).into_sorted_vec();
    for at in 0..len {
        // What stood at an earlier place has been swapped away.
        while swaps[at].1 < at {
            swaps[at].1 = swaps[swaps[at].1].1;
        }
    }
    swaps
}

#[test]
fn it_agrees_with_the_standard_sort() {
    for len in 0..100 {
        let mut ours: Vec<(u64, u64)> = (0..len).map(|at| ((at * at + len) % 11, at)).collect();
        let mut theirs = ours.clone();
        sort_by_key(&mut ours, |item| item.0);
        theirs.sort_by_key(|item| item.0);
        assert_eq!(ours, theirs);
    }
}
