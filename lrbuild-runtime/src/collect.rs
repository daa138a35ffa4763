//! Plain loops in place of `collect` and `extend`, for vectors that are short or seldom made.
//!
//! The standard ones are specialised in layers, and rustc compiles those layers anew for each type
//! of iterator, which is to say for each call.

use alloc::vec::Vec;

pub trait Collect: Iterator + Sized {
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        self.push_to(&mut items);
        items
    }

    fn push_to(self, items: &mut Vec<Self::Item>) {
        for item in self {
            items.push(item);
        }
    }
}

impl<I: Iterator> Collect for I {}
