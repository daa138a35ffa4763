//! Errors and warnings as data. They become text only at the edge, in `render`.

mod fix;
mod list;
mod model;
mod render;

pub use fix::{Fix, Loss, TextEdit};
pub use list::Diagnostics;
#[cfg(any(test, feature = "cli"))]
pub use model::Footer;
pub use model::{Cause, ConflictFacts, Diagnostic, Severity};
pub use render::{Colour, render};
