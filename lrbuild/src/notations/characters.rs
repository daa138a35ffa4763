//! Classes of characters, and the escapes that the notations have from C.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

pub fn range(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

pub fn class_of(only: char) -> ClassUnicode {
    range(only, only)
}

pub fn contains(class: &ClassUnicode, c: char) -> bool {
    let at = class.ranges().partition_point(|range| range.end() < c);
    class.ranges().get(at).is_some_and(|range| range.start() <= c)
}

/// The control character that `letter` stands for after a backslash, as `n` does for a line end.
pub fn control_character(letter: char) -> Option<char> {
    Some(match letter {
        'a' => '\x07',
        'b' => '\x08',
        't' => '\t',
        'n' => '\n',
        'v' => '\x0B',
        'f' => '\x0C',
        'r' => '\r',
        _ => return None,
    })
}
