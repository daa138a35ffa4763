//! A run of lexemes with no white space and no comments, whose brackets need not be paired.

use std::ops::Range;

use crate::syntax::rust::{Lexeme, LexemeKind};

#[derive(Clone, Copy)]
pub struct Words<'a> {
    text: &'a str,
    list: &'a [Lexeme],
}

pub fn is_word(lexeme: &Lexeme) -> bool {
    !lexeme.kind.is_trivia() && !matches!(lexeme.kind, LexemeKind::OuterDoc | LexemeKind::InnerDoc)
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str, list: &'a [Lexeme]) -> Self {
        Self { text, list }
    }

    pub fn len(self) -> usize {
        self.list.len()
    }

    pub fn is_empty(self) -> bool {
        self.list.is_empty()
    }

    pub fn kind(self, at: usize) -> Option<LexemeKind> {
        self.list.get(at).map(|word| word.kind)
    }

    pub fn is_name(self, at: usize) -> bool {
        self.kind(at) == Some(LexemeKind::Name)
    }

    /// The spelling of a word. Outside the run it is empty, also at `0.wrapping_sub(1)`.
    pub fn get(self, at: usize) -> &'a str {
        self.list.get(at).map_or("", |word| &self.text[word.range.clone()])
    }

    /// The spelling of a name, without `r#`.
    pub fn name(self, at: usize) -> &'a str {
        self.get(at).strip_prefix("r#").unwrap_or(self.get(at))
    }

    /// Whether a sign of several characters, such as `=>`, starts at this word.
    pub fn is_sign(self, at: usize, sign: &str) -> bool {
        let starts = |word: &Lexeme| self.text[word.range.start..].starts_with(sign);
        at.saturating_add(sign.len()) <= self.len() && starts(&self.list[at])
    }

    pub fn range(self, at: usize) -> Range<usize> {
        self.list[at].range.clone()
    }

    /// The bytes from the first word to the last.
    pub fn span(self) -> Option<Range<usize>> {
        Some(self.list.first()?.range.start..self.list.last()?.range.end)
    }

    /// Some of the words. Indices past the end mean the end.
    pub fn slice(self, indices: Range<usize>) -> Self {
        let end = indices.end.min(self.len());
        Self { list: &self.list[indices.start.min(end)..end], ..self }
    }

    pub fn from(self, start: usize) -> Self {
        self.slice(start..self.len())
    }

    /// The words that lie within some bytes.
    pub fn within(self, bytes: &Range<usize>) -> Self {
        let count_before = |offset| self.list.partition_point(|word| word.range.start < offset);
        self.slice(count_before(bytes.start)..count_before(bytes.end))
    }

    /// Whether the word is an opening bracket with a partner. One with none encloses nothing.
    pub fn opens(self, at: usize) -> bool {
        matches!(self.kind(at), Some(LexemeKind::Open(..)))
    }

    pub fn closes(self, at: usize) -> bool {
        self.kind(at) == Some(LexemeKind::Close)
    }

    /// The index of the bracket that closes the one at `open`, or the length if none does.
    pub fn closer(self, open: usize) -> usize {
        if !self.opens(open) {
            return self.len();
        }
        let mut depth = 0usize;
        let is_last = |&at: &usize| {
            depth = (depth + usize::from(self.opens(at))).saturating_sub(self.closes(at).into());
            depth == 0
        };
        (open..self.len()).find(is_last).unwrap_or(self.len())
    }

    /// The indices of the words outside brackets, with the opening brackets themselves.
    pub fn outer(self) -> impl Iterator<Item = usize> {
        let next = move |&at: &usize| Some(1 + if self.opens(at) { self.closer(at) } else { at });
        std::iter::successors(Some(0), next).take_while(move |&at| at < self.len())
    }

    /// The index of the first `word` outside brackets.
    pub fn find(self, word: &str) -> Option<usize> {
        self.outer().find(|&at| self.get(at) == word)
    }

    /// The runs between the separators that stand outside brackets. None of them is empty.
    pub fn split(self, separator: &str) -> Vec<Self> {
        let ends = self.outer().filter(|&at| self.get(at) == separator).chain([self.len()]);
        let mut start = 0;
        let runs = ends.map(|end| self.slice(std::mem::replace(&mut start, end + 1)..end));
        runs.filter(|run| !run.is_empty()).collect()
    }

    /// The column of a word in bytes, if only blanks stand before it on its line.
    pub fn indentation(self, at: usize) -> Option<usize> {
        let before = &self.text[..self.list[at].range.start];
        let rest = before.trim_end_matches([' ', '\t']);
        (rest.is_empty() || rest.ends_with('\n')).then_some(before.len() - rest.len())
    }
}
