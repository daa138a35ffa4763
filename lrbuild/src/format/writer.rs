//! Writes words in the order of the file, and the comments that stood between them.
//!
//! A comment stays between the same two words. If it ended or started a line, it still does.

use unicode_width::UnicodeWidthStr;

use super::code::{Code, INDENT, trim_blanks};
use super::words::{self, Joint, Word};
use crate::syntax::lr::lossless::ScannedFile;
use crate::syntax::rust::LexemeKind;

/// The columns of a line. Only a word that cannot be broken, or a comment, goes beyond them.
pub const WIDTH: usize = 100;

/// Whether a blank line stands before a line, or before the comments above it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blank {
    Never,
    AsWritten,
    Always,
}

pub struct Writer<'a> {
    file: &'a ScannedFile,
    text: String,
    /// The index of the first lexeme that has been neither written nor passed over.
    next: usize,
    /// The indentation of the item or entry at hand. Its further lines get one level more.
    margin: usize,
    /// The indentation of the last line that a word or a comment started.
    indentation: usize,
    column: usize,
    /// Whether the last thing written is a `//` comment, which nothing can follow on its line.
    is_line_over: bool,
}

/// The comments before a word, and the line ends around them.
struct Gap {
    /// The index of each comment, and the line ends before it.
    comments: Vec<(usize, usize)>,
    line_ends: usize,
}

impl<'a> Writer<'a> {
    pub fn new(file: &'a ScannedFile) -> Self {
        let text = String::with_capacity(file.text.len());
        Self { file, text, next: 0, margin: 0, indentation: 0, column: 0, is_line_over: false }
    }

    /// Writes the last comments, and gives the whole text.
    pub fn finish(mut self) -> String {
        self.end_block(self.file.lexemes.len(), 0, Blank::AsWritten);
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text
    }

    pub fn fits(&self, width: usize) -> bool {
        self.column + width <= WIDTH
    }

    pub fn fits_next_line(&self, width: usize) -> bool {
        self.margin + INDENT + width <= WIDTH
    }

    /// Adds text that is not taken from the file, such as a comma.
    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += text.width();
    }

    /// Starts the line of an item or an entry whose first lexeme is `first`.
    pub fn start_line(&mut self, first: usize, margin: usize, blank: Blank) {
        let gap = self.take_gap(first);
        self.margin = margin;
        let (has_own_line, blank) = self.comments(&gap, margin, blank);
        if has_own_line && gap.line_ends == 0 && !self.is_doc(first) {
            self.push(" ");
        } else {
            self.new_line(margin, blank.is_due(gap.line_ends));
        }
    }

    /// Writes the comments that stand last in a block, up to its closing lexeme.
    pub fn end_block(&mut self, close: usize, margin: usize, blank: Blank) {
        let gap = self.take_gap(close);
        self.comments(&gap, margin, blank);
    }

    /// Writes `words`, and breaks the line where it would leave no room for `reserve` more columns.
    /// If they need several lines anyway, the author's breaks are kept.
    pub fn fill(&mut self, words: &[Word], reserve: usize) {
        // `ends[i]` is the width of the first `i` words.
        let mut ends = vec![0];
        words.iter().for_each(|word| ends.push(ends[ends.len() - 1] + word.width()));
        ends[words.len()] += reserve;
        let is_long = !self.fits(ends[words.len()]);
        for (at, word) in words.iter().enumerate() {
            let Joint::Break(depth) = word.before else {
                self.word(word, false);
                continue;
            };
            let width_to_break = |deepest: usize| {
                let is_break = |it: &Word| matches!(it.before, Joint::Break(d) if d <= deepest);
                let mut later = words[at + 1..].iter().take(WIDTH);
                let count = later.position(is_break).unwrap_or((words.len() - at - 1).min(WIDTH));
                ends[at + 1 + count] - ends[at]
            };
            // Brackets move to the next line as a whole, unless they must be broken there too.
            let whole = width_to_break(depth);
            let needed =
                if self.fits_next_line(whole - 1) { whole } else { width_to_break(usize::MAX) };
            let was_broken = is_long && self.gap(word.lexemes.start).line_ends > 0;
            self.word(word, was_broken || !self.fits(needed));
        }
    }

    /// Writes `word`, on one line if it has such a form that fits.
    pub fn word(&mut self, word: &Word, starts_line: bool) {
        self.separate(word, starts_line);
        match &word.code.one_line {
            Some(line) if self.fits(line.width() + " {".len()) => self.push(line),
            _ => self.code(&word.code),
        }
        let first = self.file.spelling(&self.file.lexemes[word.lexemes.start]);
        self.is_line_over = first.starts_with("//");
    }

    /// Writes what stands before `word`, and takes the word as written.
    pub fn separate(&mut self, word: &Word, starts_line: bool) {
        let gap = self.take_gap(word.lexemes.start);
        let (has_own_line, _) = self.comments(&gap, self.margin + INDENT, Blank::Never);
        let has_comments = !gap.comments.is_empty();
        let is_after_comment_line = has_comments && gap.line_ends > 0 || self.is_line_over;
        if is_after_comment_line || starts_line && !has_own_line {
            self.new_line(self.margin + INDENT, false);
        } else if word.before != Joint::Nothing || has_comments {
            self.push(" ");
        }
        self.next = word.lexemes.end;
    }

    /// Writes the lines of `code`.
    pub fn code(&mut self, code: &Code) {
        self.push(&code.lines[0].text);
        for line in &code.lines[1..] {
            self.text.push('\n');
            self.column = 0;
            if !line.is_in_string && !line.text.is_empty() {
                self.push(&" ".repeat(self.indentation));
            }
            self.push(&line.text);
        }
    }

    /// Starts a line, unless nothing has been written yet.
    pub fn new_line(&mut self, indentation: usize, is_after_blank: bool) {
        if !self.text.is_empty() {
            self.text.push_str(if is_after_blank { "\n\n" } else { "\n" });
        }
        (self.column, self.indentation, self.is_line_over) = (0, indentation, false);
        self.push(&" ".repeat(indentation));
    }

    fn is_doc(&self, at: usize) -> bool {
        matches!(self.file.lexemes[at].kind, LexemeKind::OuterDoc | LexemeKind::InnerDoc)
    }

    /// What stands before the lexeme `end`. Separators in it are passed over.
    fn gap(&self, end: usize) -> Gap {
        let mut gap = Gap { comments: Vec::new(), line_ends: 0 };
        for at in self.next..end {
            let lexeme = &self.file.lexemes[at];
            if lexeme.kind == LexemeKind::Comment {
                gap.comments.push((at, std::mem::take(&mut gap.line_ends)));
            } else {
                let line_ends = self.file.spelling(lexeme).matches('\n').count();
                gap.line_ends = gap.line_ends.max(line_ends);
            }
        }
        gap
    }

    fn take_gap(&mut self, end: usize) -> Gap {
        let gap = self.gap(end);
        self.next = end;
        gap
    }

    /// Writes the comments of `gap`. It tells whether any started a line, and what is left of
    /// `blank`.
    fn comments(&mut self, gap: &Gap, indentation: usize, mut blank: Blank) -> (bool, Blank) {
        let mut has_own_line = false;
        for &(at, line_ends) in &gap.comments {
            let spelling = self.file.spelling(&self.file.lexemes[at]);
            let starts_line = line_ends > 0 || self.text.is_empty();
            if starts_line {
                self.new_line(indentation, blank.is_due(line_ends));
                (has_own_line, blank) = (true, Blank::AsWritten);
            } else {
                self.push(" ");
            }
            if spelling.starts_with("//") {
                self.push(trim_blanks(spelling));
            } else if starts_line {
                self.code(&words::comment(self.file, at));
            } else {
                self.code(&Code::exact(spelling));
            }
        }
        (has_own_line, blank)
    }
}

impl Blank {
    fn is_due(self, line_ends: usize) -> bool {
        self == Self::Always || self == Self::AsWritten && line_ends > 1
    }
}
