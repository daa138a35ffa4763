//! Text that the formatter places as a whole: a lexeme, a comment, or a piece of Rust.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::pretty;
use crate::syntax::lr::lossless::ScannedFile;
use crate::syntax::rust::{CodeKind, LexemeKind};

/// The columns of one level of indentation, and of a tab.
pub const INDENT: usize = 4;

#[derive(Clone)]
pub struct Code {
    /// There is at least one.
    pub lines: Vec<Line>,
    /// The same code on a single line, if it may stand on one.
    pub one_line: Option<String>,
}

#[derive(Clone)]
pub struct Line {
    /// Its indentation counts from that of the line on which the code starts.
    pub text: String,
    /// Whether the line starts inside a string, so that it must not be indented.
    pub is_in_string: bool,
}

impl Line {
    fn new(text: &str) -> Self {
        Self { text: text.to_owned(), is_in_string: false }
    }
}

impl Code {
    fn of_lines(lines: Vec<Line>) -> Self {
        let one_line = (lines.len() == 1).then(|| lines[0].text.clone());
        Self { lines, one_line }
    }

    /// Text of which no byte may change.
    pub fn exact(text: &str) -> Self {
        let lines = text.split('\n').map(|line| Line { is_in_string: true, ..Line::new(line) });
        Self::of_lines(lines.collect())
    }

    /// A comment that `column` blanks stand before. Its lines keep their places relative to it, on
    /// which the meaning of a doc comment depends.
    pub fn comment(text: &str, column: usize) -> Self {
        let blanks = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let has_text = |line: &&str| !matches!(line.trim(), "" | "*/");
        let margin = text.split('\n').skip(1).filter(has_text).map(blanks).fold(column, usize::min);
        let lines = text.split('\n').map(|line| Line::new(&line[margin.min(blanks(line))..]));
        Self::of_lines(lines.collect())
    }

    /// Rust code, laid out anew if that loses nothing.
    pub fn rust(file: &ScannedFile, lexemes: Range<usize>, kind: CodeKind) -> Self {
        let bytes =
            file.lexemes[lexemes.start].range.start..file.lexemes[lexemes.end - 1].range.end;
        match pretty::lay_out(&file.text[bytes], kind) {
            Some(pretty) => Self {
                lines: pretty.text.lines().map(Line::new).collect(),
                one_line: pretty.one_line,
            },
            None => Self::as_written(file, lexemes),
        }
    }

    /// Code in its author's layout, which can only move left or right as a whole.
    pub fn as_written(file: &ScannedFile, lexemes: Range<usize>) -> Self {
        // Each line comes with the columns of its indentation, which its text lacks.
        let mut lines = vec![(0, Line::new(""))];
        let mut margin = usize::MAX;
        let mut closers_of_first_line = Vec::new();
        let mut is_block = false;
        for at in lexemes {
            let lexeme = &file.lexemes[at];
            let mut parts = file.spelling(lexeme).split('\n');
            let first = parts.next().unwrap_or_default();
            let mut parts = parts.peekable();
            let count = lines.len();
            let last = &mut lines[count - 1].1.text;
            match lexeme.kind {
                LexemeKind::Space if parts.peek().is_some() => {}
                LexemeKind::Comment if first.starts_with("//") => last.push_str(trim_blanks(first)),
                _ => last.push_str(first),
            }
            if let (LexemeKind::Open(_, close), 1) = (lexeme.kind, count) {
                closers_of_first_line.push(close);
            }
            for part in parts {
                let text = part.trim_start_matches([' ', '\t']);
                let indentation = &part[..part.len() - text.len()];
                let columns = indentation.len() + (INDENT - 1) * indentation.matches('\t').count();
                lines.push(match lexeme.kind {
                    LexemeKind::Space => (columns, Line::new("")),
                    LexemeKind::Comment | LexemeKind::OuterDoc | LexemeKind::InnerDoc => {
                        (columns, Line::new(text))
                    }
                    _ => (0, Line { is_in_string: true, ..Line::new(part) }),
                });
            }
            if lexeme.kind == LexemeKind::Space && lines.len() > count {
                is_block |= closers_of_first_line.contains(&(at + 1));
                if file.lexemes[at + 1].kind != LexemeKind::Comment {
                    margin = margin.min(lines[lines.len() - 1].0);
                }
            }
        }
        if margin == usize::MAX {
            let movable =
                lines[1..].iter().filter(|(_, it)| !it.is_in_string && !it.text.is_empty());
            margin = movable.map(|(columns, _)| *columns).min().unwrap_or(0);
        }
        // A line that closes a bracket of the first line is level with it. Others continue it.
        let least = if is_block { 0 } else { INDENT };
        for (columns, line) in &mut lines[1..] {
            if !line.is_in_string && !line.text.is_empty() {
                line.text.insert_str(0, &" ".repeat((*columns + least).saturating_sub(margin)));
            }
        }
        Self::of_lines(lines.into_iter().map(|(_, line)| line).collect())
    }

    /// The columns that the code takes on the line where it starts, at the least if it is broken.
    pub fn first_width(&self) -> usize {
        self.lines[0].text.width()
    }

    /// Opens `{ value }` to three lines.
    pub fn open_block(&mut self) {
        if let [only] = self.lines.as_slice()
            && let Some(value) = only.text.strip_prefix("{ ").and_then(|it| it.strip_suffix(" }"))
        {
            self.lines = ["{", &format!("{:INDENT$}{value}", ""), "}"].map(Line::new).into();
        }
    }
}

/// `text` without the spaces and tabs at its end.
pub fn trim_blanks(text: &str) -> &str {
    text.trim_end_matches([' ', '\t'])
}
