//! Surface tree → plain productions, with all else that is known of them kept beside them.
//!
//! `model` holds the result, as plain data. The header of each pass says what holds after it, and
//! `passes` runs them in this order:
//!
//! | Pass | Job |
//! |---|---|
//! | `tokens` | Numbers the declared tokens and modes |
//! | `names` | Resolves the names in rules, and finds the rules in scope |
//! | `switches` | Finds the parameters that only `#[if]` looks at, whose arguments are no tokens |
//! | `precedence` | Gives the tokens their levels |
//! | `lexer_state` | Resolves `#[after]`, `#![indentation]` and `#[classify]` |
//! | `rust_types` | Reads the Rust types |
//! | `expand` | Writes out EBNF, parameters and inline rules |
//! | `useless` | Drops the rules that match no input, for notations other than `.lr` |
//!
//! `faults` then checks the grammar as a whole. It has `combinations` refuse features that do not go
//! together, and `lints` warn of what cannot work.

mod combinations;
mod expand;
pub mod faults;
mod lexer_state;
mod lints;
mod model;
mod names;
mod passes;
mod precedence;
mod rust_types;
mod switches;
mod tokens;
#[cfg(feature = "cli")]
mod useless;

pub use lints::attributes::needless_attribute;
pub use model::lowered::{Lowered, TreeNode, WrittenId};
pub use model::{forms, lexicon, semantics, types};
#[cfg(feature = "cli")]
pub use names::{BUILT_INS, BuiltIn};
pub use names::{Scope, should_be_used};
pub use passes::{check_names, declared_lexicon, lower};
