//! The reader of `.lr` files. It works in two steps, and neither stops at a fault.
//!
//! `parser` turns any text into the tree of `lossless`, which keeps every byte and knows
//! nothing of other files. `surface` derives from that tree what the later stages need. A tool that
//! rewrites or browses text stands on the first, and one that needs meaning on the second.

mod code;
mod cursor;
mod hints;
mod lexical;
pub mod lossless;
mod parser;
mod recovery;
mod surface;
#[cfg(test)]
pub mod tests;

pub use parser::parse;
#[cfg(feature = "cli")]
pub use surface::attributes;
pub use surface::{Builder, FileState};
