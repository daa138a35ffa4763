//! What lowering produces, as plain data. The passes and all later stages stand on it.

pub mod forms;
pub mod lexicon;
pub mod lowered;
pub mod semantics;
pub mod types;
