//! The readers of yacc, CUP and BNF, and the printer that writes their grammars as `.lr`.
//!
//! The readers give the same surface tree as the reader of `.lr`. They declare every token under
//! the name that the file spells it with, such as `'+'`, so their rules hold names and no
//! literals. Actions and types are not kept.

#[cfg(test)]
mod bison_tests;
mod bnf;
mod comments;
mod cup;
mod dialects;
mod draft;
mod guess;
mod print;
mod read;
mod scanner;
mod start;
#[cfg(test)]
pub mod testing;
mod yacc;

pub use dialects::name_dialect;
pub use guess::{guess, of_extension};
pub use print::print;
pub use read::load;
