//! Saves a formatted text in the encoding and with the line ends of the file that it came from.

use crate::source::{FileId, Loc, Sources};
use crate::syntax::rust::{self, LexemeKind, LongStrings};

const MARK: char = '\u{FEFF}';

/// The bytes of `formatted`, for the file `file` that was read from `saved`.
pub fn encode_like(saved: &[u8], sources: &Sources, file: FileId, formatted: &str) -> Vec<u8> {
    let source = &sources.files[file];
    let decoded = lrbuild_runtime::decode(saved).map(|it| it.text).unwrap_or_default();
    let line_end = first_line_end(&decoded);
    let with_line_ends = |text: &str| text.replace('\n', line_end);
    let mark = if decoded.starts_with(MARK) { MARK.to_string() } else { String::new() };
    // The reader has decided what the encoding is. It is the one that gives the same bytes again.
    let wide: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        |text| text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
    ];
    if let Some(encode) = wide.iter().find(|encode| !saved.is_empty() && encode(&decoded) == saved)
    {
        return encode(&(mark + &with_line_ends(formatted)));
    }

    // A comment may hold bytes of some code page, which were read as Latin-1. Formatting keeps the
    // characters beyond ASCII in their order, so the nth of them is saved as the nth was.
    let mut bytes = mark.into_bytes();
    let mut copied = 0;
    for ((old, _), (new, c)) in beyond_ascii(&source.text).zip(beyond_ascii(formatted)) {
        if sources.first_guess(Loc::new(file, old, old + 1)).is_some() {
            bytes.extend(with_line_ends(&formatted[copied..new]).bytes());
            bytes.push(c as u8);
            copied = new + c.len_utf8();
        }
    }
    bytes.extend(with_line_ends(&formatted[copied..]).bytes());
    bytes
}

/// The line end that `text` has first, or LF if it has none.
pub fn first_line_end(text: &str) -> &'static str {
    let first = &text[text.find(['\r', '\n']).unwrap_or(text.len())..];
    ["\r\n", "\r"].into_iter().find(|end| first.starts_with(end)).unwrap_or("\n")
}

/// The characters that are neither ASCII nor white space between lexemes, with their offsets.
fn beyond_ascii(text: &str) -> impl Iterator<Item = (usize, char)> {
    let lexemes = rust::split(text, LongStrings::Trust).0.into_iter();
    lexemes.filter(|lexeme| lexeme.kind != LexemeKind::Space).flat_map(|lexeme| {
        let start = lexeme.range.start;
        let chars = text[lexeme.range].char_indices().filter(|(_, c)| !c.is_ascii());
        chars.map(move |(at, c)| (start + at, c))
    })
}
