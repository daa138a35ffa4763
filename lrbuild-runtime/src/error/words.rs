//! What a message calls a piece of text or a token.

use alloc::borrow::ToOwned;
use alloc::string::String;

use crate::format::TokenInfo;
use crate::unicode::push_escaped;

/// How many characters of the input a message quotes.
const LONGEST_QUOTE: usize = 32;

/// What word processors make of `"` and `'`.
pub const TYPOGRAPHIC_QUOTES: [char; 5] = ['“', '”', '„', '‘', '’'];

/// `text` in backquotes, on one line and not too long.
pub fn quote(text: &str) -> String {
    let mark = if text.chars().take(LONGEST_QUOTE).any(|c| c == '`') { '\'' } else { '`' };
    let mut quoted = String::from(mark);
    for (at, c) in text.chars().take(LONGEST_QUOTE).enumerate() {
        push_escaped(&mut quoted, c, at == 0);
    }
    quoted.extend(text.chars().nth(LONGEST_QUOTE).map(|_| '…'));
    quoted.push(mark);
    quoted
}

impl TokenInfo<'_> {
    /// The token itself, as a message calls it.
    pub(crate) fn describe(&self) -> String {
        self.literal().map_or_else(|| self.title.unwrap_or(self.name).to_owned(), quote)
    }
}
