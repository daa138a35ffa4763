//! Turning the bytes of a file, as people save it, into text.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::span::Span;

/// A file's text, and which parts of it are a guess.
///
/// ```
/// let decoded = lrbuild_runtime::decode(b"\xFF\xFEh\0i\0").unwrap();
/// assert_eq!(decoded.text, "\u{FEFF}hi");
/// assert!(decoded.guessed.is_empty());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded {
    /// The text. A byte-order mark and the line endings stay as they were.
    pub text: String,
    /// The characters of `text` that were not UTF-8 and were read as Latin-1, in order.
    /// That is harmless in a comment; elsewhere the file's code page matters, and is unknown.
    pub guessed: Vec<Span>,
}

/// The file is UTF-16 or UTF-32, and is damaged or cut short.
///
/// ```
/// let error = lrbuild_runtime::decode(b"\xFF\xFEh").unwrap_err();
/// assert!(error.to_string().contains("UTF-16"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    bits: usize,
    offset: usize,
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { bits, offset } = self;
        write!(f, "the file starts as UTF-{bits}, but byte {offset} is not; save it as UTF-8")
    }
}

impl core::error::Error for DecodeError {}

/// Reads UTF-8, UTF-16 or UTF-32. Stray bytes in UTF-8 are read as Latin-1, and listed.
///
/// ```
/// let decoded = lrbuild_runtime::decode(b"caf\xE9").unwrap();
/// assert_eq!(decoded.text, "café");
/// assert_eq!(decoded.guessed[0].start, 3);
/// ```
///
/// # Errors
/// If the file is UTF-16 or UTF-32 and damaged.
pub fn decode(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes)?,
        // Without a mark, the zero halves of two leading ASCII characters give UTF-16 away.
        [0xFF, 0xFE, ..] | [1..=127, 0, 1..=127, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=127, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => return Ok(utf8(bytes)),
    };
    Ok(Decoded { text, guessed: Vec::new() })
}

fn utf8(bytes: &[u8]) -> Decoded {
    let mut text = String::with_capacity(bytes.len());
    let mut guessed = Vec::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            let start = text.len();
            text.push(char::from(byte));
            guessed.push(Span::new(start, text.len()));
        }
    }
    Decoded { text, guessed }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (units, rest) = bytes.as_chunks();
    let mut text = String::new();
    let mut offset = 0;
    for c in char::decode_utf16(units.iter().copied().map(unit)) {
        let c = c.map_err(|_| DecodeError { bits: 16, offset })?;
        offset += 2 * c.len_utf16();
        text.push(c);
    }
    if rest.is_empty() { Ok(text) } else { Err(DecodeError { bits: 16, offset }) }
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, DecodeError> {
    let read = |(index, chunk): (usize, &[u8])| {
        let c = chunk.try_into().ok().map(unit).and_then(char::from_u32);
        c.ok_or(DecodeError { bits: 32, offset: 4 * index })
    };
    bytes.chunks(4).enumerate().map(read).collect()
}
