//! Warns of what builds, but cannot do what it says.
//!
//! These checks need only the lowered grammar. Those that need the lexer's automaton are in
//! `lexer::lints`. A warning is given only where the fault is certain, or where there is a way to
//! write the same thing that gets none. A new one must be `Diagnostic::advisory`.

pub mod attributes;
pub mod bindings;
pub mod extern_patterns;
pub mod modes;
mod pattern_shape;
