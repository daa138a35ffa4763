//! Hand-written recursive-descent parsers, as a careful author would write them for speed: on
//! bytes, with no token buffer and no allocation beyond the AST. They check all of the syntax,
//! report only where it fails, and do not limit their depth.
//!
//! With `EXACT` a parser allocates each list once and at its exact size, as lrbuild does.

pub mod json;
mod list;
pub mod minijava;

/// The offset at which the text stops making sense.
#[derive(Debug)]
pub struct Error(pub usize);

type Result<T> = std::result::Result<T, Error>;

struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    /// The next byte, or zero at the end.
    #[inline]
    fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline]
    fn eat(&mut self, expected: &[u8]) -> bool {
        let found = self.rest().starts_with(expected);
        if found {
            self.at += expected.len();
        }
        found
    }

    #[inline]
    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let (bytes, mut at) = (self.text.as_bytes(), self.at);
        while at < bytes.len() && wanted(bytes[at]) {
            at += 1;
        }
        self.at = at;
    }

    /// Skips eight bytes at a time, up to the first in which `stops` sets a bit, or near the end.
    #[inline]
    fn skip_words(&mut self, stops: impl Fn(u64) -> u64) {
        while let Some(word) = self.rest().first_chunk() {
            let stops = stops(u64::from_le_bytes(*word));
            if stops != 0 {
                self.at += stops.trailing_zeros() as usize / 8;
                return;
            }
            self.at += 8;
        }
    }

    #[inline]
    fn skip_space(&mut self) {
        while let byte @ (b' ' | b'\t' | b'\r' | b'\n') = self.peek() {
            self.at += 1;
            if byte == b'\n' {
                self.skip_words(|word| word ^ each(b' '));
            }
        }
    }

    fn fail<T>(&self) -> Result<T> {
        Err(Error(self.at))
    }
}

/// A word with `byte` in each place.
const fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}
