//! Containers and small algorithms that know nothing of grammars.
//!
//! Cargo compiles build scripts without optimisation, and every user's first build waits for that.
//! So some of what `std` offers is written again here, to compile or to run faster in such a build.
//! The header of each file says what it gains. That is also the reason for `inline(always)` on
//! accessors, and for `while` loops over slices: unoptimised, each step of an iterator is several
//! calls.

mod bitset;
mod buffer;
mod collect;
pub mod files;
pub mod graph;
mod hash;
mod index;
mod map;
#[cfg(any(test, feature = "cli"))]
mod random;
mod set;
mod sort;
pub mod text;

pub use bitset::{BitMatrix, BitSet};
pub use buffer::Buffer;
pub use collect::{Collect, Pair, PushAll};
pub use hash::Interner;
pub(crate) use index::index_type;
pub use index::{Index, IndexVec};
pub use map::Map;
#[cfg(any(test, feature = "cli"))]
pub use random::Random;
pub use set::Set;
pub use sort::{sort, sort_by_key, sort_ids, sorted};
