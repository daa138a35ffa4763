//! One sort for all that is not hot. Each other type that the standard sorts are used on adds
//! thousands of lines to every user's first build. So the standard sort only ever sorts indices
//! here, and the items are then swapped into that order.

use std::cmp::Ordering;

use super::collect::Collect;
use super::index::Index;

const LONGEST_INSERTION_SORT: usize = 64;

pub fn sort<T: Ord>(items: &mut [T]) {
    swap_all(&swaps(items.len(), &|a, b| items[a].cmp(&items[b])), items);
}

/// The sort is stable.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    swap_all(&swaps(items.len(), &|a, b| key(&items[a]).cmp(&key(&items[b]))), items);
}

/// Sorts typed indices. Unlike `sort`, this is quick enough for hot code.
pub fn sort_ids<I: Index>(ids: &mut [I]) {
    if ids.len() > LONGEST_INSERTION_SORT {
        let mut numbers = ids.iter().map(|id| id.index() as u32).collect_vec();
        numbers.sort_unstable();
        for at in 0..ids.len() {
            ids[at] = I::new(numbers[at] as usize);
        }
        return;
    }
    let mut sorted = 1;
    while sorted < ids.len() {
        let (id, mut at) = (ids[sorted], sorted);
        while at > 0 && ids[at - 1].index() > id.index() {
            ids[at] = ids[at - 1];
            at -= 1;
        }
        ids[at] = id;
        sorted += 1;
    }
}

/// The distinct values, in rising order.
pub fn sorted<T: Ord>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut values = values.into_iter().collect_vec();
    sort(&mut values);
    values.dedup();
    values
}

fn swap_all<T>(swaps: &[usize], items: &mut [T]) {
    for (at, &from) in swaps.iter().enumerate() {
        if at != from {
            items.swap(at, from);
        }
    }
}

/// For each place in turn, the place that it is to be swapped with.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut swaps: Vec<usize> = (0..len).collect();
    swaps.sort_by(|&a, &b| compare(a, b));
    for at in 0..len {
        // What stood at an earlier place has been swapped away.
        while swaps[at] < at {
            swaps[at] = swaps[swaps[at]];
        }
    }
    swaps
}

#[cfg(test)]
mod tests {
    use crate::base::{Random, index_type};

    index_type!(Id);

    #[test]
    fn ids_are_sorted_as_numbers_are() {
        let mut random = Random::new(1);
        for len in 0..100 {
            let mut ours: Vec<Id> = (0..len).map(|_| Id(random.below(50) as u32)).collect();
            let mut theirs = ours.clone();
            super::sort_ids(&mut ours);
            theirs.sort_unstable();
            assert_eq!(ours, theirs);
        }
    }

    #[test]
    fn it_agrees_with_the_standard_sort() {
        let mut random = Random::new(1);
        for len in 0..100 {
            let mut ours: Vec<(usize, usize)> = (0..len).map(|at| (random.below(9), at)).collect();
            let mut theirs = ours.clone();
            super::sort_by_key(&mut ours, |item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);
        }
    }
}
