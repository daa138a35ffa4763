//! The lossless tree → the surface tree. This is where attributes, strings and doc comments get
//! their values, so the faults of those are found here.

pub mod attributes;
mod items;
mod rules;
mod values;

pub use items::{Builder, FileState};
