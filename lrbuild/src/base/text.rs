//! Wording and spelling.

use std::borrow::Cow;

use lrbuild_runtime::__private::edit_distance;

use super::collect::Collect;

/// The candidate that `word` most likely misspells.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let reach = (word.chars().count() / 3).max(1);
    let near = |candidate: &'a str| Some((edit_distance(word, candidate, reach)?, candidate));
    candidates.into_iter().filter_map(near).min().map(|(_, candidate)| candidate)
}

/// A number with its noun, as in "1 state" and "2 states".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Turns `IfElse` into `if_else`, and `HTTPHeader` into `http_header`.
pub fn snake_case(name: &str) -> String {
    let chars: Vec<char> = name.chars().collect_vec();
    let mut snake = String::new();
    for (at, c) in chars.iter().enumerate() {
        if at > 0 && c.is_uppercase() && chars[at - 1] != '_' {
            let starts_word = chars.get(at + 1).is_some_and(|next| next.is_lowercase());
            if !chars[at - 1].is_uppercase() || starts_word {
                snake.push('_');
            }
        }
        snake.extend(c.to_lowercase());
    }
    snake
}

/// The first `most` characters of `text`, and `…` if there are more.
pub fn clipped(text: &str, most: usize) -> Cow<'_, str> {
    text.char_indices()
        .nth(most)
        .map_or(text.into(), |(end, _)| format!("{}…", &text[..end]).into())
}

/// The words of `text`, with one space between them.
pub fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect_vec().join(" ")
}

/// Whether `c` is what a word processor makes of `"` or `'`.
pub fn is_typographic_quote(c: char) -> bool {
    matches!(c, '“' | '”' | '„' | '‘' | '’' | '«' | '»')
}

/// `text` as a Rust string literal. Unlike `{:?}`, which asks the Unicode tables of the standard
/// library, this gives the same result with every version of Rust.
pub fn quoted(text: &str) -> String {
    let mut literal = String::from('"');
    for c in text.chars() {
        match c {
            '\0' => literal.push_str("\\0"),
            '"' | '\\' | '\t' | '\n' | '\r' => literal.extend(c.escape_default()),
            _ if is_invisible(c) => literal.extend(c.escape_unicode()),
            _ => literal.push(c),
        }
    }
    literal + "\""
}

/// Whether `c` is a control, an unusual space, a mark of direction or format, a combining accent
/// or for private use. A reader could not tell such a character in a literal.
fn is_invisible(c: char) -> bool {
    matches!(
        u32::from(c),
        0..=0x1F | 0x7F..=0xA0 | 0xAD | 0x300..=0x36F | 0x61C | 0x1680 | 0x180E | 0x2000..=0x200F
            | 0x2028..=0x202F | 0x205F..=0x206F | 0x3000 | 0xE000..=0xF8FF | 0xFE00..=0xFE0F
            | 0xFEFF | 0xFFF0..=0xFFFB | 0xFFFE..=0xFFFF | 0xE0000..
    )
}

#[cfg(test)]
mod tests {
    use super::quoted;

    #[test]
    fn quoting_escapes_a_fixed_set_of_characters() {
        assert_eq!(quoted("a'\"\\\0\t\n\r\x7F"), r#""a'\"\\\0\t\n\r\u{7f}""#);
        assert_eq!(quoted("é\u{A0}\u{202E}\u{FEFF}"), r#""é\u{a0}\u{202e}\u{feff}""#);
        // No version of Unicode has assigned this yet, and one that does must change nothing.
        assert_eq!(quoted("\u{50000}"), "\"\u{50000}\"");
    }
}
