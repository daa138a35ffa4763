//! Places in the input.

use core::fmt;
use core::ops::Range;

/// A range of the input, in bytes.
///
/// ```
/// # use doc_parsers::list::ListParser;
/// let text = "[1, x]";
/// let span = ListParser::new().parse(text).unwrap_err().span();
/// assert_eq!((span.start, span.end), (4, 5));
/// assert_eq!(&text[span.range()], "x");
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl Span {
    /// The bytes `start..end`.
    ///
    /// ```
    /// # use lrbuild_runtime::Span;
    /// assert_eq!(Span::new(2, 5), Span::from(2..5));
    /// ```
    #[inline]
    #[must_use]
    pub const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The same bytes, for slicing: `&text[span.range()]`.
    ///
    /// ```
    /// # use lrbuild_runtime::Span;
    /// assert_eq!(&"a + b"[Span::new(2, 5).range()], "+ b");
    /// ```
    #[inline]
    #[must_use]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The number of bytes.
    ///
    /// ```
    /// # use lrbuild_runtime::Span;
    /// assert_eq!(Span::new(2, 5).len(), 3);
    /// ```
    #[inline]
    #[must_use]
    pub const fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }

    /// Whether it holds no byte.
    ///
    /// ```
    /// # use lrbuild_runtime::Span;
    /// assert!(Span::new(2, 2).is_empty());
    /// ```
    #[inline]
    #[must_use]
    pub const fn is_empty(self) -> bool {
        self.start >= self.end
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.start, self.end)
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}

impl From<Span> for Range<usize> {
    #[inline]
    fn from(span: Span) -> Self {
        span.range()
    }
}

/// The value of `Spanned<X>` in a grammar.
///
/// ```text
/// // src/words.lr
/// token WORD = r"[a-z]+";
/// skip " ";
///
/// pub Words: Vec<Spanned<&str>> { Spanned<WORD>* }
/// ```
///
/// ```
/// # use doc_parsers::words::WordsParser;
/// let words = WordsParser::new().parse("to be").unwrap();
/// assert_eq!((words[1].value, words[1].span.range()), ("be", 3..5));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Spanned<T> {
    /// The value of `X`.
    pub value: T,
    /// From its first token to its last.
    pub span: Span,
}

/// A place as editors show it.
///
/// ```
/// # use doc_parsers::list::ListParser;
/// let location = ListParser::new().parse("[1,\n  x]").unwrap_err().location().unwrap();
/// assert_eq!((location.line, location.column), (2, 3));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// Counted from 1. LF, CRLF and CR each end a line.
    pub line: usize,
    /// Counted from 1, in characters. A leading byte-order mark takes no column.
    pub column: usize,
}

impl Location {
    /// Where the byte `offset` of `text` lies.
    ///
    /// ```
    /// # use lrbuild_runtime::Location;
    /// assert_eq!(Location::of("a\né b", 5).to_string(), "2:3");
    /// ```
    #[must_use]
    pub fn of(text: &str, offset: usize) -> Self {
        Locator::default().locate(text, offset)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// The length of a leading byte-order mark.
#[inline]
pub(crate) fn mark_len(text: &str) -> usize {
    if text.starts_with('\u{FEFF}') { '\u{FEFF}'.len_utf8() } else { 0 }
}

/// Locates rising offsets in one pass over a text, which may grow in between.
pub(crate) struct Locator {
    offset: usize,
    location: Location,
}

impl Default for Locator {
    fn default() -> Self {
        Self { offset: 0, location: Location { line: 1, column: 1 } }
    }
}

impl Locator {
    pub(crate) fn locate(&mut self, text: &str, offset: usize) -> Location {
        if offset < self.offset {
            *self = Self::default();
        }
        self.offset = self.offset.max(mark_len(text));
        let bytes = text.as_bytes();
        let ahead = bytes.get(self.offset..offset.min(bytes.len())).unwrap_or_default();
        // Only the last line needs columns. Those before it are just counted, which is much faster.
        if let Some(last) = ahead.iter().rposition(|&byte| byte == b'\n') {
            let line = self.location.line + line_ends_before_last(&ahead[..=last]) + 1;
            (self.offset, self.location) = (self.offset + last + 1, Location { line, column: 1 });
        }
        while self.offset < offset.min(bytes.len()) {
            let byte = bytes[self.offset];
            self.offset += 1;
            if byte == b'\n' || (byte == b'\r' && bytes.get(self.offset) != Some(&b'\n')) {
                self.location = Location { line: self.location.line + 1, column: 1 };
            } else if byte != b'\r' && text.is_char_boundary(self.offset) {
                self.location.column += 1;
            }
        }
        self.location
    }
}

/// How many lines end before the last of `bytes`, which only tells whether a `\r` before it ends one.
fn line_ends_before_last(bytes: &[u8]) -> usize {
    // Sums that fit in a byte let the compiler test many bytes at once.
    const CHUNK: usize = 128;
    let is_end = |(&byte, &next): (&u8, &u8)| (byte == b'\n') | (byte == b'\r') & (next != b'\n');
    let count = |(here, next): (&[u8], &[u8])| {
        usize::from(here.iter().zip(next).map(|pair| u8::from(is_end(pair))).sum::<u8>())
    };
    bytes.chunks(CHUNK).zip(bytes[1..].chunks(CHUNK)).map(count).sum()
}

#[test]
fn counting_lines_at_once_agrees_with_going_byte_by_byte() {
    for padding in 120..132 {
        let text = ("a".repeat(padding) + "\r\n\r\ré\n\n\rb").repeat(3);
        let mut slow = Locator::default();
        for offset in 0..=text.len() {
            assert_eq!(Location::of(&text, offset), slow.locate(&text, offset), "{offset}");
        }
        assert_eq!(Location::of(&text, text.len()), Location { line: 19, column: 2 });
    }
}
