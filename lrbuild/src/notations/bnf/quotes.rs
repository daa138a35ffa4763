//! Quoted terminals.
//!
//! ISO's and W3C's notations have no escapes, so `'\'` is a backslash there. Go's notation and
//! most informal ones have those of C. `detect` chooses one of the two for a whole file.

use crate::notations::characters::control_character;
use crate::notations::scanner::{Result, Scanner};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Backslash {
    Escapes,
    Ordinary,
}

/// Reads the terminal that starts with the next character, `quote`, and gives its text.
pub fn read(scanner: &mut Scanner<'_>, quote: &str, backslash: Backslash) -> Result<String> {
    let start = scanner.at;
    scanner.at += quote.len();
    // Even a file with escapes may write a backslash as "\".
    let after = scanner.rest().strip_prefix('\\').and_then(|rest| rest.strip_prefix(quote));
    if after.is_some_and(|after| after.chars().next().is_none_or(char::is_whitespace)) {
        scanner.at += 1 + quote.len();
        return Ok("\\".to_owned());
    }
    let mut text = String::new();
    while !scanner.eat(quote) {
        match scanner.bump() {
            None | Some('\n') => return Err(scanner.unclosed(start, quote, quote, "terminal")),
            Some('\\') if backslash == Backslash::Escapes => {
                let rest = scanner.rest();
                let is_whole = text.is_empty() && rest.get(1..2) == Some(quote);
                // "\f" is a form feed, but "\frac" is TeX.
                let is_tex = rest.starts_with(['a', 'b', 'f', 'v', '0']) && !is_whole;
                match escape(rest) {
                    Some((character, length)) if !is_tex => {
                        scanner.at += length;
                        text.push(character);
                    }
                    _ => text.push('\\'),
                }
            }
            Some(c) => text.push(c),
        }
    }
    Ok(text)
}

/// The character that `rest` stands for after a backslash, and how many bytes of it say so.
pub fn escape(rest: &str) -> Option<(char, usize)> {
    let hex = |digits: usize| {
        let text = rest.get(1..1 + digits)?;
        if !text.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return None;
        }
        Some((char::from_u32(u32::from_str_radix(text, 16).ok()?)?, 1 + digits))
    };
    let character = match rest.chars().next()? {
        'x' => return hex(2),
        'u' => return hex(4),
        'U' => return hex(8),
        '0' => '\0',
        quoted @ ('"' | '\'' | '\\') => quoted,
        letter => control_character(letter)?,
    };
    Some((character, 1))
}

/// The inside of the `` `text` `` that `rest` starts with, as Go writes a terminal with no escapes.
/// In ``S → `a|`b`` the backquotes are terminals.
pub fn backquoted(rest: &str) -> Option<&str> {
    let inside = rest.strip_prefix('`')?;
    let (text, after) = inside.split_at(inside.find(|c: char| c == '`' || c.is_whitespace())?);
    let is_choice = text.contains('|') && text.contains(char::is_alphanumeric);
    (after.starts_with('`') && !text.is_empty() && !is_choice).then_some(text)
}
