//! Converts between byte offsets and the lines and columns that editors speak of.

use alloc::vec::Vec;

/// What a column counts.
///
/// ```
/// # use lrbuild_runtime::{Encoding, LineIndex};
/// let column = |encoding| LineIndex::new("🦀!").position(4, encoding).column;
/// assert_eq!([Encoding::Utf8, Encoding::Utf16, Encoding::Utf32].map(column), [4, 2, 1]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    /// Bytes.
    Utf8,
    /// The units of UTF-16, which the Language Server Protocol counts by default.
    Utf16,
    /// Characters.
    Utf32,
}

/// A line and a column, both counted from 0 as in the Language Server Protocol. For messages to
/// people there is [`Location`](crate::Location).
///
/// ```
/// # use lrbuild_runtime::{Encoding, LineIndex, Position};
/// assert_eq!(LineIndex::new("a").position(0, Encoding::Utf8), Position { line: 0, column: 0 });
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// LF, CRLF and CR each end a line.
    pub line: usize,
    /// It counts the units of an [`Encoding`].
    pub column: usize,
}

/// A character of more than one byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct WideChar {
    /// Where it ends in the whole text, counted in each `Encoding`.
    ends: [usize; 3],
    character: char,
}

impl WideChar {
    fn end(self, encoding: Encoding) -> usize {
        self.ends[encoding as usize]
    }

    fn start(self, encoding: Encoding) -> usize {
        self.end(encoding) - lengths(self.character)[encoding as usize]
    }
}

fn lengths(character: char) -> [usize; 3] {
    [character.len_utf8(), character.len_utf16(), 1]
}

/// The lines of a text. It reads the text once and does not keep it, and each conversion is then a
/// binary search, however long the line.
///
/// ```
/// use lrbuild_runtime::{Encoding, LineIndex, Position};
///
/// let lines = LineIndex::new("a\n🦀 b");
/// let position = Position { line: 1, column: 3 };
/// assert_eq!(lines.position(7, Encoding::Utf16), position);
/// assert_eq!(lines.offset(position, Encoding::Utf16), 7);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineIndex {
    /// The offsets at which each line starts and ends, without its line end. There is at least one.
    lines: Vec<(usize, usize)>,
    wide: Vec<WideChar>,
}

impl LineIndex {
    /// The index of `text`.
    ///
    /// ```
    /// # use lrbuild_runtime::LineIndex;
    /// let lines = LineIndex::new(&String::from("The index\noutlives the text."));
    /// assert_eq!(lines.line_count(), 2);
    /// ```
    #[must_use]
    pub fn new(text: &str) -> Self {
        let (mut lines, mut wide) = (Vec::new(), Vec::new());
        let (mut line_start, mut ends) = (0, [0; 3]);
        for (at, character) in text.char_indices() {
            ends = core::array::from_fn(|index| ends[index] + lengths(character)[index]);
            if !character.is_ascii() {
                wide.push(WideChar { ends, character });
            } else if matches!(character, '\n' | '\r') && at >= line_start {
                lines.push((line_start, at));
                line_start = at + if text[at..].starts_with("\r\n") { 2 } else { 1 };
            }
        }
        lines.push((line_start, text.len()));
        Self { lines, wide }
    }

    /// The number of lines. What follows the last line end is one, even if it is empty.
    ///
    /// ```
    /// # use lrbuild_runtime::LineIndex;
    /// assert_eq!(LineIndex::new("a\r\nb\n").line_count(), 3);
    /// ```
    #[must_use]
    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// Where the byte `offset` lies. An offset inside a character or a CRLF counts as the start of
    /// that, and one past the text as its end.
    ///
    /// ```
    /// # use lrbuild_runtime::{Encoding, LineIndex, Position};
    /// let position = LineIndex::new("a\nbc").position(3, Encoding::Utf16);
    /// assert_eq!(position, Position { line: 1, column: 1 });
    /// ```
    #[must_use]
    pub fn position(&self, offset: usize, encoding: Encoding) -> Position {
        let line = self.lines.partition_point(|&(start, _)| start <= offset) - 1;
        let (start, end) = self.lines[line];
        let units = |offset| self.convert(offset, Encoding::Utf8, encoding);
        Position { line, column: units(offset.min(end)) - units(start) }
    }

    /// The byte offset of `position`. A column inside a character counts as its start, one past its
    /// line as the end of that, and a line past the last as the end of the text.
    ///
    /// ```
    /// # use lrbuild_runtime::{Encoding, LineIndex, Position};
    /// let position = Position { line: 1, column: 1 };
    /// assert_eq!(LineIndex::new("a\nbc").offset(position, Encoding::Utf16), 3);
    /// ```
    #[must_use]
    pub fn offset(&self, position: Position, encoding: Encoding) -> usize {
        let Some(&(start, end)) = self.lines.get(position.line) else {
            return self.lines[self.lines.len() - 1].1;
        };
        let units =
            self.convert(start, Encoding::Utf8, encoding) + position.column.min(end - start);
        self.convert(units, encoding, Encoding::Utf8).min(end)
    }

    /// Converts a place that is counted from the start of the text.
    fn convert(&self, place: usize, from: Encoding, to: Encoding) -> usize {
        let passed = self.wide.partition_point(|wide| wide.end(from) <= place);
        let place = self.wide.get(passed).map_or(place, |next| place.min(next.start(from)));
        self.wide[..passed].last().map_or(place, |last| last.end(to) + place - last.end(from))
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use super::*;

    const ENCODINGS: [Encoding; 3] = [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32];

    /// Scans the text before `offset`.
    fn scanned(text: &str, offset: usize, encoding: Encoding) -> Position {
        let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
        let last = before.rsplit('\n').next().unwrap();
        let column = [last.len(), last.encode_utf16().count(), last.chars().count()];
        Position { line: before.matches('\n').count(), column: column[encoding as usize] }
    }

    #[test]
    fn every_short_text_agrees_with_a_scan() {
        const CHARS: [char; 6] = ['a', '\n', '\r', 'é', '€', '🦀'];
        for number in 0..6_usize.pow(4) {
            let text: String = (0..4).map(|digit| CHARS[number / 6_usize.pow(digit) % 6]).collect();
            let lines = LineIndex::new(&text);
            let is_place = |&at: &usize| {
                text.is_char_boundary(at)
                    && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
            };
            for encoding in ENCODINGS {
                for offset in 0..text.len() + 2 {
                    let place = (0..=offset).rfind(is_place).unwrap();
                    let position = scanned(&text, place, encoding);
                    assert_eq!(lines.position(offset, encoding), position, "{text:?} {offset}");
                    assert_eq!(lines.offset(position, encoding), place, "{text:?} {offset}");
                }
            }
        }
    }

    #[test]
    fn positions_outside_the_text_are_moved_into_it() {
        let lines = LineIndex::new("a🦀\r\nb");
        let offset = |line, column| lines.offset(Position { line, column }, Encoding::Utf16);
        assert_eq!([offset(0, 2), offset(0, usize::MAX), offset(9, 0)], [1, 5, 8]);
        assert_eq!(lines.line_count(), 2);
    }
}
