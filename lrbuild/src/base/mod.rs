//! Containers and small algorithms that know nothing of grammars.
//!
//! Cargo compiles build scripts without optimisation. Hence the `inline(always)` on accessors and
//! the `while` loops over slices: there, each iterator step is several calls.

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
pub use collect::Collect;
pub use hash::Interner;
pub(crate) use index::index_type;
pub use index::{Index, IndexVec};
pub use map::Map;
#[cfg(any(test, feature = "cli"))]
pub use random::Random;
pub use set::Set;
pub use sort::{sort, sort_by_key, sort_ids, sorted};
