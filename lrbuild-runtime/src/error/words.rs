//! What a message calls a piece of text or a token.

use alloc::borrow::ToOwned;
use alloc::string::String;

use crate::format::{KindId, TokenInfo, Vocabulary};
use crate::names::in_words;
use crate::unicode::{is_letter, push_escaped};

/// How many characters a quote of the input has at most, between its marks.
const LONGEST_QUOTE: usize = 24;

/// The marks that strings are commonly written between.
pub const QUOTES: [char; 3] = ['"', '\'', '`'];

/// What word processors make of `"` and `'`.
pub const TYPOGRAPHIC_QUOTES: [char; 5] = ['“', '”', '„', '‘', '’'];

/// The last words of the names of tokens that stand for many texts.
const NOUNS: [&str; 12] = [
    "character",
    "comment",
    "constant",
    "float",
    "identifier",
    "integer",
    "literal",
    "name",
    "number",
    "string",
    "text",
    "word",
];

/// `text` in backquotes, on one line and not too long.
pub fn quote(text: &str) -> String {
    let mark = if text.chars().take(LONGEST_QUOTE).any(|c| c == '`') { '\'' } else { '`' };
    let mut quoted = String::from(mark);
    for (at, c) in text.chars().enumerate() {
        if quoted.chars().count() > LONGEST_QUOTE {
            quoted.push('…');
            break;
        }
        push_escaped(&mut quoted, c, at == 0);
    }
    quoted.push(mark);
    quoted
}

/// Whether `text` is one line end, and nothing else.
pub fn is_just_line_end(text: &str) -> bool {
    matches!(text, "\n" | "\r\n" | "\r")
}

impl<'a> Vocabulary<'a> {
    /// As `token`, for a `kind` that is known to be a token.
    #[inline]
    pub(crate) fn info(&self, kind: KindId) -> &'a TokenInfo<'a> {
        &self.tokens[kind.index()]
    }
}

impl TokenInfo<'_> {
    /// The token itself, as a message calls it.
    pub(crate) fn describe(&self) -> String {
        if let Some(text) = self.literal().filter(|text| !text.trim_ascii().is_empty()) {
            return quote(text);
        }
        let is_line_end = self.sample.is_some_and(is_just_line_end);
        match (self.title, in_words(self.name)) {
            (Some(title), _) => title.to_owned(),
            _ if is_line_end => "a line end".to_owned(),
            // A token with no pattern may well be a keyword, and `IF` is not "an if".
            (_, Some(words))
                if self.sample.is_some() || NOUNS.iter().any(|noun| words.ends_with(noun)) =>
            {
                words
            }
            _ => self.name.to_owned(),
        }
    }

    pub(crate) fn is_keyword(&self) -> bool {
        self.literal().is_some_and(|text| text.starts_with(is_letter))
    }

    /// Whether the token is made of signs, and is neither a terminator nor the start of a block.
    pub(crate) fn is_operator(&self) -> bool {
        self.literal()
            .is_some_and(|text| !text.contains(is_letter) && !text.trim_ascii().is_empty())
            && !self.is_terminator()
            && self.closer() != Some('}')
    }
}
