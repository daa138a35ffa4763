//! Offsets in a text, and the lines and columns by which a client names them.

use std::ops::Range;

use gen_lsp_types as lsp;

use crate::format::first_line_end;

const BOM: char = '\u{FEFF}';

/// The unit in which a client counts columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub const ALL: [Self; 3] = [Self::Utf8, Self::Utf16, Self::Utf32];

    /// The protocol's name for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    fn width_of(self, c: char) -> usize {
        match self {
            Self::Utf8 => c.len_utf8(),
            Self::Utf16 => c.len_utf16(),
            Self::Utf32 => 1,
        }
    }

    pub fn width(self, text: &str) -> usize {
        if self == Self::Utf8 || text.is_ascii() {
            text.len()
        } else {
            text.chars().map(|c| self.width_of(c)).sum()
        }
    }

    /// The offset of `column` in `line`. A column past the end means the end, and one inside a
    /// character means that character's start.
    fn offset(self, line: &str, column: usize) -> usize {
        let mut width = 0;
        let found = line.char_indices().find(|&(_, c)| {
            width += self.width_of(c);
            width > column
        });
        found.map_or(line.len(), |(offset, _)| offset)
    }
}

/// A text as the reader sees it: with no byte-order mark, and with every line ending made LF.
///
/// The protocol ends lines where the reader does, so a position means the same in both forms.
#[derive(Debug)]
pub struct Text {
    text: String,
    line_starts: Vec<usize>,
    /// The first line ending of the original, which edits must use.
    line_ending: &'static str,
    /// Whether the client counts a byte-order mark as the first character.
    has_bom: bool,
}

impl Text {
    pub fn new(original: &str) -> Self {
        let body = original.strip_prefix(BOM).unwrap_or(original);
        let line_ending = first_line_end(body);
        let text = if body.contains('\r') {
            body.replace("\r\n", "\n").replace('\r', "\n")
        } else {
            body.to_owned()
        };
        let after_breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(after_breaks).collect();
        Self { text, line_starts, line_ending, has_bom: body.len() < original.len() }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The line of `offset`, from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// The bytes of a line, without its ending. A line past the last is empty, at the end.
    pub fn line(&self, line: usize) -> Range<usize> {
        let start = self.line_starts.get(line).copied().unwrap_or(self.text.len());
        start..self.line_starts.get(line + 1).map_or(self.text.len(), |next| next - 1)
    }

    /// The text from the start of the line of `offset` up to it.
    pub fn before(&self, offset: usize) -> &str {
        &self.text[self.line_starts[self.line_of(offset)]..offset]
    }

    fn margin(&self, line: usize, encoding: Encoding) -> usize {
        if line == 0 && self.has_bom { encoding.width_of(BOM) } else { 0 }
    }

    pub fn offset(&self, position: lsp::Position, encoding: Encoding) -> usize {
        let line = position.line as usize;
        let column = (position.character as usize).saturating_sub(self.margin(line, encoding));
        let bytes = self.line(line);
        bytes.start + encoding.offset(&self.text[bytes], column)
    }

    pub fn offsets(&self, range: lsp::Range, encoding: Encoding) -> Range<usize> {
        let (start, end) = (self.offset(range.start, encoding), self.offset(range.end, encoding));
        start.min(end)..start.max(end)
    }

    pub fn position(&self, offset: usize, encoding: Encoding) -> lsp::Position {
        let mut offset = offset.min(self.text.len());
        while !self.text.is_char_boundary(offset) {
            offset -= 1;
        }
        let line = self.line_of(offset);
        let column = self.margin(line, encoding) + encoding.width(self.before(offset));
        lsp::Position { line: line as u32, character: column as u32 }
    }

    pub fn range(&self, bytes: &Range<usize>, encoding: Encoding) -> lsp::Range {
        let (start, end) = (bytes.start, bytes.end);
        lsp::Range { start: self.position(start, encoding), end: self.position(end, encoding) }
    }

    /// The edit that replaces `bytes`. The lines of `replacement` end in LF.
    pub fn edit(
        &self,
        bytes: &Range<usize>,
        replacement: &str,
        encoding: Encoding,
    ) -> lsp::TextEdit {
        let new_text = replacement.replace('\n', self.line_ending);
        lsp::TextEdit { range: self.range(bytes, encoding), new_text }
    }
}

/// Makes a client's edit in the text as the client has it, with its own line endings. An edit can
/// join a CR and an LF into one ending, so it cannot be made in a `Text`.
pub fn apply(original: &mut String, range: lsp::Range, replacement: &str, encoding: Encoding) {
    let [start, end] = [range.start, range.end].map(|position| {
        let (bytes, mut start) = (original.as_bytes(), 0);
        let line_end = |start: usize| {
            let length = bytes[start..].iter().position(|byte| matches!(byte, b'\r' | b'\n'));
            length.map_or(bytes.len(), |length| start + length)
        };
        for _ in 0..position.line {
            let end = line_end(start);
            if end == bytes.len() {
                return end;
            }
            start = end + if bytes[end..].starts_with(b"\r\n") { 2 } else { 1 };
        }
        start + encoding.offset(&original[start..line_end(start)], position.character as usize)
    });
    original.replace_range(start.min(end)..start.max(end), replacement);
}

/// What two versions of a text share at their starts and at their ends.
pub struct Difference {
    /// The bytes of the old text that were replaced.
    pub old: Range<usize>,
    /// The bytes of the new text that stand in their place.
    pub new: Range<usize>,
}

impl Difference {
    pub fn between(old: &str, new: &str) -> Self {
        let is_same = |(a, b): &(char, char)| a == b;
        let size = |(c, _): (char, char)| c.len_utf8();
        let head: usize = old.chars().zip(new.chars()).take_while(is_same).map(size).sum();
        let tails = old[head..].chars().rev().zip(new[head..].chars().rev());
        let tail: usize = tails.take_while(is_same).map(size).sum();
        Self { old: head..old.len() - tail, new: head..new.len() - tail }
    }

    /// Where some bytes of the old text are in the new, unless they have changed.
    pub fn follow(&self, bytes: &Range<usize>) -> Option<Range<usize>> {
        if bytes.end <= self.old.start {
            return Some(bytes.clone());
        }
        let moved = |offset: usize| offset - self.old.end + self.new.end;
        (bytes.start >= self.old.end).then(|| moved(bytes.start)..moved(bytes.end))
    }
}

/// Whether a cursor at `offset` is inside `bytes` or at one of their ends.
pub fn touches(bytes: &Range<usize>, offset: usize) -> bool {
    (bytes.start..=bytes.end).contains(&offset)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;

    /// Each offset of `original` where a cursor can be, with its position.
    fn positions(original: &str, encoding: Encoding) -> Vec<(usize, lsp::Position)> {
        let (mut all, mut position) = (Vec::new(), lsp::Position::default());
        for (offset, c) in original.char_indices() {
            if c == '\n' && original[..offset].ends_with('\r') {
                continue;
            }
            all.push((offset, position));
            position.character += match encoding {
                Encoding::Utf8 => c.to_string().len() as u32,
                Encoding::Utf16 => c.to_string().encode_utf16().count() as u32,
                Encoding::Utf32 => 1,
            };
            if c == '\n' || c == '\r' {
                position = lsp::Position { line: position.line + 1, character: 0 };
            }
        }
        all.push((original.len(), position));
        all
    }

    #[test]
    fn positions_and_edits_agree_with_counting_characters() {
        let random = &mut Random::new(1);
        for _ in 0..300 {
            let pieces = ["a", "é", "→", "😀", "\n", "\r\n", "\r", "\u{FEFF}"];
            let original: String = (0..random.below(12)).map(|_| *random.pick(&pieces)).collect();
            let (text, encoding) = (Text::new(&original), *random.pick(&Encoding::ALL));
            let all = positions(&original, encoding);
            for &(offset, position) in all.iter().skip(usize::from(text.has_bom)) {
                let plain = Text::new(&original[..offset]).as_str().len();
                assert_eq!(text.offset(position, encoding), plain, "{original:?}");
                assert_eq!(text.position(plain, encoding), position, "{original:?}");
            }
            let (&(from, start), &(to, end)) = (random.pick(&all), random.pick(&all));
            let mut edited = original.clone();
            apply(&mut edited, lsp::Range { start, end }, "\nx", encoding);
            let (before, after) = (&original[..from.min(to)], &original[from.max(to)..]);
            assert_eq!(edited, format!("{before}\nx{after}"));
        }
    }

    #[test]
    fn a_position_outside_the_text_is_moved_into_it() {
        let at = |line, character| lsp::Position { line, character };
        let text = Text::new("😀b\r\nc");
        let offsets = [at(0, 1), at(0, 99), at(7, 0)].map(|it| text.offset(it, Encoding::Utf16));
        assert_eq!(offsets, [0, 5, 7]);
    }

    #[test]
    fn places_follow_an_edit_unless_it_changes_them() {
        let difference = Difference::between("ab é cd", "ab èè cd");
        let followed = [0..2, 3..5, 6..8].map(|bytes| difference.follow(&bytes));
        assert_eq!(followed, [Some(0..2), None, Some(8..10)]);
    }
}
