//! Containers and small algorithms that know nothing of grammars.
//!
//! Cargo compiles build scripts without optimisation. Hence the `inline(always)` on accessors and
//! the `while` loops over slices: there, each iterator step is several calls.

mod bitset;
pub mod files;
pub mod graph;
mod hash;
mod index;
#[allow(dead_code, reason = "only tests and the command draw random numbers")]
mod random;
mod sort;
pub mod text;

pub use bitset::{BitMatrix, BitSet};
pub use hash::{Interner, Map, Set};
pub(crate) use index::index_type;
pub use index::{Index, IndexVec};
#[allow(unused_imports, reason = "only tests and the command draw random numbers")]
pub use random::Random;
pub use sort::{sort, sort_by_key, sorted};
