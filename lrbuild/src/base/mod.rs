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
#[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "some methods serve only the command"))]
mod map;
#[allow(dead_code, reason = "only tests and the command draw random numbers")]
mod random;
#[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "some methods serve only the command"))]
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
#[allow(unused_imports, reason = "only tests and the command draw random numbers")]
pub use random::Random;
pub use set::Set;
pub use sort::{sort, sort_by_key, sort_ids, sorted};
