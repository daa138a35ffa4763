//! The little that messages need to know of Unicode.
//!
//! The standard library's tables change with the version of Rust, and a message must not. A crate
//! with the whole tables would cost every program a dependency. So these are the common blocks.

use alloc::string::String;
use core::fmt::Write;

/// Whether `c` shows nothing of its own, or could steer a terminal: control and format characters,
/// spaces other than the plain one, and those for private use.
pub fn is_invisible(c: char) -> bool {
    matches!(c as u32,
        0..=0x1F | 0x7F..=0xA0 | 0xAD | 0x61C | 0x1680 | 0x180E | 0x2000..=0x200F | 0x2028..=0x202F
        | 0x205F..=0x206F | 0x3000 | 0xE000..=0xF8FF | 0xFDD0..=0xFDEF | 0xFEFF | 0xFFF0..=0xFFFB
        | 0xFFFE..=0xFFFF | 0xE0000..=0xE007F | 0xF0000..)
}

/// Whether `c` can be part of a word. Beyond ASCII, all but the blocks of signs are taken as letters.
pub fn is_letter(c: char) -> bool {
    let is_sign = matches!(c as u32, 0xD7 | 0xF7 | 0x2000..=0x2BFF | 0x2E00..=0x2E7F | 0x3000..=0x303F | 0x1F000..=0x1FAFF);
    c.is_ascii_alphabetic() || (c >= '\u{C0}' && !is_sign)
}

/// Adds `c`, as a Rust escape if it could not be seen. A combining mark that `is_first` would join
/// the quote before it, so it is escaped too.
pub fn push_escaped(text: &mut String, c: char, is_first: bool) {
    match c {
        '\0' => text.push_str("\\0"),
        '\t' => text.push_str("\\t"),
        '\n' => text.push_str("\\n"),
        '\r' => text.push_str("\\r"),
        _ if is_invisible(c) || (is_first && columns(c) == 0) => {
            let _ = write!(text, "\\u{{{:x}}}", c as u32);
        }
        _ => text.push(c),
    }
}

/// The columns that `c` takes in a terminal, after Unicode's East Asian Width.
pub fn columns(c: char) -> usize {
    let takes_no_room = matches!(c as u32,
        0x300..=0x36F | 0x483..=0x489 | 0x591..=0x5BD | 0x610..=0x61A | 0x64B..=0x65F
        | 0x900..=0x902 | 0x93A | 0x93C | 0x941..=0x948 | 0x94D | 0x951..=0x957 | 0x962..=0x963
        | 0xE31 | 0xE34..=0xE3A | 0xE47..=0xE4E | 0x1160..=0x11FF | 0x1AB0..=0x1AFF | 0x1DC0..=0x1DFF
        | 0x200B..=0x200F | 0x2060..=0x2064 | 0x20D0..=0x20FF | 0x3099..=0x309A | 0xFE00..=0xFE0F
        | 0xFE20..=0xFE2F | 0xFEFF | 0xE0000..=0xE01EF);
    let is_wide = matches!(c as u32,
        0x1100..=0x115F | 0x231A..=0x231B | 0x23E9..=0x23EC | 0x23F0 | 0x23F3 | 0x2614..=0x2615
        | 0x2648..=0x2653 | 0x26A1 | 0x26AA..=0x26AB | 0x26BD..=0x26BE | 0x26D4 | 0x2705
        | 0x270A..=0x270B | 0x2728 | 0x274C | 0x274E | 0x2753..=0x2755 | 0x2757 | 0x2795..=0x2797
        | 0x2B1B..=0x2B1C | 0x2B50 | 0x2B55 | 0x2E80..=0x303E | 0x3041..=0x4DBF | 0x4E00..=0xA4CF
        | 0xA960..=0xA97F | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF | 0xFE10..=0xFE19 | 0xFE30..=0xFE6F
        | 0xFF00..=0xFF60 | 0xFFE0..=0xFFE6 | 0x16FE0..=0x1B2FF | 0x1F191..=0x1F19A
        | 0x1F200..=0x1F64F | 0x1F680..=0x1F6FF | 0x1F7E0..=0x1F7F0 | 0x1F90C..=0x1F9FF
        | 0x1FA70..=0x1FAFF | 0x20000..=0x3FFFD);
    if takes_no_room { 0 } else { 1 + usize::from(is_wide) }
}
