//! A `collect` that costs rustc little.
//!
//! The standard one is specialised in layers, and brings about a dozen functions of its own for
//! each type of iterator, which is to say for each call. It is still the better one for a long
//! vector whose length is known, as it allocates once.

pub trait Collect: Iterator + Sized {
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> Collect for I {}
