//! Sequences of tokens that can be read again from any earlier place. Forks and recovery need that,
//! to try more than one way on.

mod cursor;
mod listed;
mod patch;
mod text;
mod wrapper;

pub use cursor::{Cursor, Input, Scanned, Sourced, Stream};
pub use listed::{Listed, ListedToken};
pub use patch::{Patch, Patched};
pub use text::{Classified, Text};
pub(crate) use wrapper::forward_to_wrapped_input;
