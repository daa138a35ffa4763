//! The answer to each request. None of them needs a sound grammar.

pub mod colours;
pub mod completion;
pub mod fixes;
pub mod formatting;
mod glossary;
pub mod hover;
pub mod navigation;
pub mod outline;
pub mod rename;
mod view;

pub use view::View;
