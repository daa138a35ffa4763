//! The files of one grammar, and places in them.

use lrbuild_runtime::{DecodeError, Location};

use crate::base::{IndexVec, index_type};

index_type!(FileId);

impl FileId {
    /// The file that a grammar starts in. All others are imported.
    pub const ROOT: Self = Self(0);
}

/// A range of bytes in a grammar file. (A `Span` is a range of a parser's input.)
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Loc {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Loc {
    pub fn new(file: FileId, start: usize, end: usize) -> Self {
        Self { file, start: start as u32, end: end as u32 }
    }

    /// The place from the start of `self` to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }

    pub fn is_imported(self) -> bool {
        self.file != FileId::ROOT
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A file's text, with no byte-order mark and with every line ending made LF.
pub struct SourceFile {
    /// The name that messages give the file.
    pub name: String,
    pub text: String,
    line_starts: Vec<u32>,
    /// The offsets, in order, where a byte that was not UTF-8 has been read as Latin-1.
    guessed: Vec<u32>,
}

#[derive(Default)]
pub struct Sources {
    pub files: IndexVec<FileId, SourceFile>,
}

impl Sources {
    /// Decodes a file, and adds it.
    pub fn add(&mut self, name: &str, bytes: &[u8]) -> Result<FileId, DecodeError> {
        let decoded = lrbuild_runtime::decode(bytes)?;
        let mut guesses = decoded.guessed.iter().peekable();
        let mut file = SourceFile {
            name: name.chars().map(|c| if c.is_control() { '\u{FFFD}' } else { c }).collect(),
            text: String::with_capacity(decoded.text.len()),
            line_starts: vec![0],
            guessed: Vec::new(),
        };
        let saved = decoded.text.as_bytes();
        let mut start =
            if decoded.text.starts_with('\u{FEFF}') { '\u{FEFF}'.len_utf8() } else { 0 };
        loop {
            let mut end = start;
            while end < saved.len() && saved[end] != b'\n' && saved[end] != b'\r' {
                end += 1;
            }
            while let Some(guess) = guesses.next_if(|guess| guess.start < end) {
                file.guessed.push((file.text.len() + guess.start - start) as u32);
            }
            file.text.push_str(&decoded.text[start..end]);
            start = match saved[end..] {
                [] => return Ok(self.files.push(file)),
                [b'\r', b'\n', ..] => end + 2,
                _ => end + 1,
            };
            file.text.push('\n');
            file.line_starts.push(file.text.len() as u32);
        }
    }

    pub fn text(&self, loc: Loc) -> &str {
        &self.files[loc.file].text[loc.range()]
    }

    /// The number of the line where `loc` starts, from 1.
    pub fn line(&self, loc: Loc) -> usize {
        self.files[loc.file].line_starts.partition_point(|&start| start <= loc.start)
    }

    pub fn location(&self, loc: Loc) -> Location {
        let before = Loc { end: loc.start, ..self.whole_lines(loc) };
        Location { line: self.line(loc), column: self.text(before).chars().count() + 1 }
    }

    /// `loc`, grown to the start of its first line and the end of its last.
    pub fn whole_lines(&self, loc: Loc) -> Loc {
        let file = &self.files[loc.file];
        let after = file.line_starts.get(self.line(Loc { start: loc.end, ..loc }));
        let end = after.map_or(file.text.len() as u32, |start| start - 1);
        Loc { file: loc.file, start: file.line_starts[self.line(loc) - 1], end }
    }

    /// The first character in `loc` that was not UTF-8, and so has been guessed.
    pub fn first_guess(&self, loc: Loc) -> Option<Loc> {
        let guessed = &self.files[loc.file].guessed;
        let start = *guessed.get(guessed.partition_point(|&at| at < loc.start))?;
        // Each Latin-1 character beyond ASCII takes two bytes.
        (start < loc.end).then_some(Loc { start, end: start + 2, ..loc })
    }
}
