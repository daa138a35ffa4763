//! A place in a run of lexemes, and the small things that can be read there.
//!
//! A cursor is `Copy`, so looking ahead is reading from a copy. It steps over trivia, and over a
//! pair of brackets as one piece; `enter` gives a new cursor for what the brackets hold.

use std::ops::Range;

use super::lossless::{Node, NodeKind, ScannedFile};
use crate::diagnostic::Diagnostic;
use crate::source::Loc;
use crate::syntax::rust::LexemeKind;
use crate::syntax::tree::Text;

pub type Result<T> = std::result::Result<T, Diagnostic>;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub file: &'a ScannedFile,
    /// The index of the next lexeme that is not trivia, or `end`.
    at: usize,
    end: usize,
    /// The index after the last lexeme that was read. Only trivia lies between it and `at`.
    read_to: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(file: &'a ScannedFile, lexemes: Range<usize>) -> Self {
        let mut cursor = Self { file, at: 0, end: lexemes.end, read_to: 0 };
        cursor.move_to(lexemes.start);
        cursor
    }

    pub fn over(file: &'a ScannedFile, node: &Node) -> Self {
        Self::new(file, node.lexemes.clone())
    }

    /// A cursor over what has been read since `start`.
    pub fn over_read(&self, start: Self) -> Self {
        Self { end: self.read_to.max(start.at), ..start }
    }

    fn move_to(&mut self, index: usize) {
        let lexemes: &[_] = &self.file.lexemes;
        (self.read_to, self.at) = (index, index);
        while self.at < self.end && lexemes[self.at].kind.is_trivia() {
            self.at += 1;
        }
    }

    /// The index of the next lexeme.
    pub fn index(&self) -> usize {
        self.at
    }

    #[inline(always)]
    pub fn is_done(&self) -> bool {
        self.at >= self.end
    }

    pub fn kind(&self) -> Option<LexemeKind> {
        if self.is_done() { None } else { Some(self.file.lexemes[self.at].kind) }
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind(), Some(LexemeKind::Name))
    }

    pub fn is_string(&self) -> bool {
        matches!(self.kind(), Some(LexemeKind::String))
    }

    /// The next lexeme as written, or nothing at the end.
    pub fn spelling(&self) -> &'a str {
        if self.is_done() { "" } else { self.file.spelling(&self.file.lexemes[self.at]) }
    }

    /// The next lexeme's place. At the end it is that of the closing bracket, or of the last lexeme.
    pub fn loc(&self) -> Loc {
        let lexemes = &self.file.lexemes;
        let lexeme = lexemes.get(self.at).or_else(|| lexemes.iter().rfind(|l| !l.kind.is_trivia()));
        self.file.loc_of(lexeme.map_or(&(0..0), |lexeme| &lexeme.range))
    }

    /// The place of the last lexeme that was read.
    pub fn last_loc(&self) -> Loc {
        self.file.loc_of(&self.file.lexemes[self.read_to - 1].range)
    }

    /// The place from `start` to the last lexeme that was read.
    pub fn since(&self, start: Self) -> Loc {
        if self.at == start.at { start.loc() } else { start.loc().to(self.last_loc()) }
    }

    /// The source from `start` to the last lexeme that was read.
    pub fn text_since(&self, start: Self) -> Text {
        let loc = self.since(start);
        Text { text: self.file.text[loc.range()].to_owned(), loc }
    }

    /// Whether the next lexeme touches the last one.
    pub fn is_glued(&self) -> bool {
        self.at == self.read_to
    }

    /// The bytes of white space before the next lexeme, if that is the first on its line.
    pub fn indentation(&self) -> Option<usize> {
        let Some(before) = self.at.checked_sub(1) else { return Some(0) };
        let lexeme = &self.file.lexemes[before];
        if lexeme.kind != LexemeKind::Space {
            return None;
        }
        let space = self.file.spelling(lexeme);
        match space.rsplit_once('\n') {
            Some((_, indentation)) => Some(indentation.len()),
            None => (before == 0).then_some(space.len()),
        }
    }

    pub fn starts_line(&self) -> bool {
        self.indentation().is_some()
    }

    /// Steps over one lexeme, or over a pair of brackets with all that it holds.
    pub fn bump(&mut self) {
        match self.kind() {
            Some(LexemeKind::Open(_, close)) => self.move_to(close + 1),
            Some(_) => self.move_to(self.at + 1),
            None => {}
        }
    }

    /// The cursor one step further on.
    pub fn next(mut self) -> Self {
        self.bump();
        self
    }

    /// Whether a word, an opening bracket, or punctuation with no space inside it comes next.
    pub fn is(&self, text: &str) -> bool {
        let first = text.as_bytes()[0];
        match self.kind() {
            Some(LexemeKind::Punct(sign)) if sign == first => {
                self.file.text[self.file.lexemes[self.at].range.start..].starts_with(text)
            }
            Some(LexemeKind::Open(bracket, _) | LexemeKind::Unclosed(bracket)) => bracket == first,
            Some(LexemeKind::Name) => first.is_ascii_alphabetic() && self.spelling() == text,
            _ => false,
        }
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    /// Steps over a word or punctuation, if it comes next.
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.is(text);
        if found {
            self.move_to(self.at + if self.is_name() { 1 } else { text.len() });
        }
        found
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn expect_end(&self, otherwise: &str) -> Result<()> {
        if self.is_done() { Ok(()) } else { Err(self.expected(otherwise)) }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.file.lexemes.get(self.at) {
            None => "the end of the file".to_owned(),
            Some(lexeme) if matches!(lexeme.kind, LexemeKind::OuterDoc | LexemeKind::InnerDoc) => {
                "a doc comment".to_owned()
            }
            Some(lexeme) => {
                let line = self.file.spelling(lexeme).lines().next().unwrap_or_default();
                format!("`{}`", line.chars().take(40).collect::<String>())
            }
        };
        Diagnostic::error(format!("expected {what}, found {found}")).at(self.loc(), "")
    }

    /// Steps over the brackets that come next, and gives a cursor over their contents. A `{` that
    /// is never closed holds all that is left.
    pub fn enter(&mut self, bracket: &str) -> Result<Self> {
        let (end, after) = match self.kind() {
            Some(LexemeKind::Open(_, close)) if self.is(bracket) => (close, close + 1),
            Some(LexemeKind::Unclosed(b'{')) if self.is(bracket) => {
                let mut last = *self;
                last.skip_to_end();
                (last.read_to, last.read_to)
            }
            _ => return Err(self.expected(&format!("`{bracket}`"))),
        };
        let inside = Self::new(self.file, self.at + 1..end);
        self.move_to(after);
        Ok(inside)
    }

    /// Steps to the next lexeme outside brackets that `stop` takes, or to the end.
    pub fn skip_until(&mut self, stop: impl Fn(&Self) -> bool) {
        while !self.is_done() && !stop(self) {
            self.bump();
        }
    }

    pub fn skip_to_end(&mut self) {
        self.skip_until(|_| false);
    }

    /// The node for what has been read since `start`.
    pub fn node(&self, kind: NodeKind, start: Self, children: Vec<Node>) -> Node {
        Node { kind, lexemes: start.at..self.read_to.max(start.at), children }
    }

    /// Makes a node of the next lexeme.
    pub fn leaf(&mut self, kind: NodeKind) -> Node {
        let start = *self;
        self.bump();
        self.node(kind, start, Vec::new())
    }

    /// Makes a node of the name that must come next.
    pub fn name_leaf(&mut self, kind: NodeKind, what: &str) -> Result<Node> {
        if self.is_name() { Ok(self.leaf(kind)) } else { Err(self.expected(what)) }
    }
}
