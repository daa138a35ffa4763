//! Reads the Rust types that a grammar writes.
//!
//! After this pass, and no error, every lifetime in a type is `'input`, `'static`, bound by the type
//! itself, or one that `parameters` declares or that `Context` or `extern` names.
//! `WrittenTypes::read` then gives the `Type` for any written type and any arguments of its rule.
//!
//! A type is kept as its Rust tokens, so that it reaches the generated module as it was written.
//! What each token means is taken from the type's syntax tree (`roles`).

mod parameters;
mod roles;
mod template;
#[cfg(test)]
mod tests;
mod written;

pub use written::WrittenTypes;
