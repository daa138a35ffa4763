//! Diagnostics: `stages` finds them on other threads, and `publisher` sends those that are current.

mod finding;
mod publisher;
mod stages;

pub use finding::{Finding, Relocator};
pub use publisher::Publisher;
pub use stages::{Report, Stages};
