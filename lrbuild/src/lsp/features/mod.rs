//! The answer to each request. None of them needs a sound grammar.

pub mod completion;
pub mod fixes;
pub mod folding;
pub mod formatting;
mod help;
pub mod hover;
pub mod navigation;
pub mod outline;
pub mod rename;
pub mod semantic_tokens;
mod view;

pub use view::View;
