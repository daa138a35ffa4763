//! The readers of yacc, grmtools, LALRPOP, lex, CUP and BNF, and the printer that writes their
//! grammars as `.lr`. `guess` tells the notation of a file, and `read` hands it to its reader.
//!
//! The readers give the same surface tree as the reader of `.lr`. They declare every token under
//! the name that the file spells it with, such as `'+'`, so their rules hold names and no
//! literals. Actions and types are kept only from grmtools. `lalrpop` goes another way: it writes
//! the text of a `.lr` file, and reads that.

#[cfg(test)]
mod bison_tests;
mod bnf;
mod characters;
mod comments;
mod cup;
mod dialects;
mod draft;
mod grmtools;
mod guess;
pub mod lalrpop;
mod lex;
mod print;
mod reach;
mod read;
mod rust;
mod scanner;
mod start;
#[cfg(test)]
pub mod testing;
mod yacc;

pub use dialects::name_dialect;
pub use grmtools::Support;
pub use guess::{guess, of_extension};
pub use print::print;
pub use read::{LexerFile, load};
