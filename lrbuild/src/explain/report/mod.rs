//! Puts the evidence on a conflict into words and drawings.

mod conflict;
mod derivation;
mod draw;
mod names;

pub use conflict::report;
pub use derivation::Derivation;
