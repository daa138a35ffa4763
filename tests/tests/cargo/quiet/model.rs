//! What the grammars beside this file import.

use alloc::string::String;

/// The tokens of another lexer.
#[derive(Clone, Debug)]
pub enum Tok<'a> {
    /// A plus sign.
    Plus,
    /// A word.
    Word(&'a str),
    /// A string.
    Quoted(String),
}

/// What the actions fail with.
#[derive(Clone, Copy, Debug)]
pub enum Error {
    /// The only reason.
    Bad,
}

/// Only actions call this, so it is dead code if they are.
pub(crate) fn give_up(_reason: &str) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

/// Only the lexer calls this.
pub(crate) fn rest_of_line(rest: &str, matched: usize) -> Option<usize> {
    rest.find('\n').map(|end| end.max(matched))
}
