//! Translates a LALRPOP grammar, as of its versions 0.19 to 0.23, into the text of a `.lr` file
//! with the same types, actions and comments. Commands then read that text.
//!
//! | Step | Modules |
//! |---|---|
//! | Read the file | `cursor`, `words`, `symbol_reader`, `reader` and `tiers` give a `tree`; `bindings` writes out each `<>` |
//! | Find what it means | `instances` expands macros; `values`, `types` and `positions` study the result |
//! | Rewrite its Rust | `rust`, with `library`, `clashes` and `exits` |
//! | Write it | `lexer` or `external` for the `tokens`; `symbols`, `lists`, `rules` and `file`; then the `advice` |

mod advice;
mod bindings;
mod clashes;
mod code;
mod cursor;
mod exits;
mod external;
mod file;
mod instances;
mod lexer;
mod library;
mod lists;
mod names;
mod output;
mod positions;
mod reader;
mod regexes;
mod rules;
mod rust;
mod symbol_reader;
mod symbols;
mod tiers;
mod tokens;
mod translation;
mod tree;
mod types;
mod values;
mod words;

pub use translation::{Translation, is_lalrpop, load};
