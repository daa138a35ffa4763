//! Makes one random slip in a text.

use std::ops::Range;

use fastrand::Rng;

/// The characters that a slip may add.
const TYPED: &[u8] = b"()[]{}<>,.;:=+-*/%&|^~!?@#\\'\"_01789abefjrx \t\n";

/// `text` with one slip at one of its `tokens`, of which there must be some.
pub fn damaged(text: &str, tokens: &[Range<usize>], random: &mut Rng) -> String {
    let index = random.usize(..tokens.len());
    let Range { start, end } = tokens[index];
    let later = |distance: usize| tokens[(index + distance).min(tokens.len() - 1)].clone();
    let (token, other) = (&text[start..end], &text[tokens[random.usize(..tokens.len())].clone()]);
    let typed = char::from(TYPED[random.usize(..TYPED.len())]).to_string();
    let characters: Vec<(usize, char)> = token.char_indices().collect();
    let (offset, character) = characters[random.usize(..characters.len())];
    let inside = start + offset;
    let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
    let line_end = text[start..].find('\n').map_or(text.len(), |at| start + at + 1);

    let (range, replacement) = match random.u8(..12) {
        0 => (start..end, String::new()),
        1 => (start..later(random.usize(1..4)).end, String::new()),
        2 => (start..start, format!("{token} ")),
        3 => (start..start, format!("{other} ")),
        4 | 5 => (start..end, other.to_owned()),
        6 => (start..later(1).end, format!("{} {token}", &text[later(1)])),
        7 => (inside..inside + character.len_utf8(), String::new()),
        8 => (inside..inside, typed),
        9 => (end..end, typed),
        10 => (line_start..line_end, String::new()),
        _ => (line_start..line_start, text[line_start..line_end].to_owned()),
    };
    [&text[..range.start], &replacement, &text[range.end..]].concat()
}
