//! A cursor over the lexemes of a LALRPOP file, which are Rust's but for names in backquotes. It
//! hands out each comment once.

use std::ops::Range;

use super::tree::Comments;
use crate::diagnostic::Diagnostic;
use crate::notations::scanner::{MOST_LEXEMES, Result, too_many_lexemes};
use crate::source::{FileId, Loc};
use crate::syntax::rust::{self, Fault, FaultKind, Lexeme, LexemeKind, LongStrings};
use crate::syntax::tree::{LONGEST_NAME, Text};

pub struct Cursor<'a> {
    pub text: &'a str,
    file: FileId,
    /// Neither white space nor comments are among these. A name in backquotes is a `Name`.
    lexemes: Vec<Lexeme>,
    pub at: usize,
    comments: Vec<Range<usize>>,
    /// The first comment that has not been handed out.
    next_comment: usize,
    /// The comments that have been passed, and wait for what they belong to.
    waiting: Vec<String>,
}

impl<'a> Cursor<'a> {
    pub fn new(file: FileId, text: &'a str) -> Result<Self> {
        let (all, faults) = rust::split(text, LongStrings::Trust);
        let (mut lexemes, mut comments) = (Vec::new(), Vec::new());
        for lexeme in all {
            let spelling = &text[lexeme.range.clone()];
            let is_backquoted = (3..=LONGEST_NAME).contains(&spelling.len())
                && spelling.strip_prefix('`').is_some_and(|it| it.find('`') == Some(it.len() - 1));
            match lexeme.kind {
                LexemeKind::Space => {}
                LexemeKind::Comment | LexemeKind::OuterDoc | LexemeKind::InnerDoc => {
                    comments.push(lexeme.range)
                }
                LexemeKind::Invalid if is_backquoted => {
                    lexemes.push(Lexeme { kind: LexemeKind::Name, ..lexeme })
                }
                LexemeKind::Invalid => {
                    let fault = faults.iter().find(|fault| fault.range.start >= lexeme.range.start);
                    let whole = Fault { range: lexeme.range, kind: FaultKind::UnclosedString };
                    return Err(lexical_error(file, fault.unwrap_or(&whole)));
                }
                _ => lexemes.push(lexeme),
            }
        }
        if let Some(Lexeme { range, .. }) = lexemes.get(MOST_LEXEMES) {
            return Err(too_many_lexemes(Loc::new(file, range.start, range.end)));
        }
        if let Some(fault) = rust::pair(text, &mut lexemes) {
            return Err(lexical_error(file, &fault));
        }
        Ok(Self { text, file, lexemes, at: 0, comments, next_comment: 0, waiting: Vec::new() })
    }

    /// The place of each lexeme.
    pub fn places(&self) -> impl Iterator<Item = Loc> {
        self.lexemes.iter().map(|it| Loc::new(self.file, it.range.start, it.range.end))
    }

    pub fn kind(&self) -> Option<LexemeKind> {
        self.lexemes.get(self.at).map(|lexeme| lexeme.kind)
    }

    fn range(&self, at: usize) -> Range<usize> {
        self.lexemes.get(at).map_or(self.text.len()..self.text.len(), |it| it.range.clone())
    }

    /// The text of the lexeme that is `ahead` places on, or nothing beyond the end.
    pub fn peek(&self, ahead: usize) -> &'a str {
        &self.text[self.range(self.at + ahead)]
    }

    /// Whether `word` comes next. It is one lexeme, or signs with no space between them.
    pub fn is(&self, word: &str) -> bool {
        match self.kind() {
            Some(LexemeKind::Punct(_)) => self.text[self.range(self.at).start..].starts_with(word),
            _ => self.peek(0) == word,
        }
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let found = self.is(word);
        let end = self.range(self.at).start + word.len();
        while found && self.kind().is_some() && self.range(self.at).start < end {
            self.at += 1;
        }
        found
    }

    pub fn expect(&mut self, word: &str) -> Result<()> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let label = if self.kind().is_none() { "the file ends here" } else { "" };
        Diagnostic::error(format!("expected {what}")).at(self.loc(), label)
    }

    /// Steps over one lexeme, or over a pair of brackets with all that they hold.
    pub fn skip(&mut self) {
        self.at = match self.kind() {
            Some(LexemeKind::Open(_, close)) => close + 1,
            _ => self.at + 1,
        };
    }

    /// Whether a closing bracket or the end of the file comes next.
    pub fn is_at_end(&self) -> bool {
        matches!(self.kind(), None | Some(LexemeKind::Close))
    }

    /// Whether no space parts the next lexeme from the last.
    pub fn touches(&self) -> bool {
        self.last_end() == self.range(self.at).start
    }

    fn last_end(&self) -> usize {
        self.at.checked_sub(1).map_or(0, |last| self.range(last).end)
    }

    pub fn loc(&self) -> Loc {
        let range = self.range(self.at);
        Loc::new(self.file, range.start, range.end)
    }

    /// The place of the lexemes from the index `start` up to here.
    pub fn since(&self, start: usize) -> Loc {
        let start = self.range(start).start;
        Loc::new(self.file, start, self.last_end().max(start))
    }

    /// The lexemes from the index `start` up to here on one line, without their comments.
    pub fn words_since(&self, start: usize) -> Text {
        let mut text = String::new();
        for at in start..self.at {
            if at > start && self.range(at - 1).end < self.range(at).start {
                text.push(' ');
            }
            text += &self.text[self.range(at)];
        }
        Text { text, loc: self.since(start) }
    }

    /// Reads Rust up to a comma, a semicolon or a closing bracket. The comments in it stay there.
    pub fn code(&mut self) -> Text {
        let start = self.at;
        self.pass_comments(self.range(start).start);
        while !(self.is_at_end() || self.is(",") || self.is(";")) {
            self.skip();
        }
        let loc = self.since(start);
        let end = loc.end as usize;
        self.next_comment =
            self.next_comment.max(self.comments.partition_point(|it| it.start < end));
        Text { text: self.text[loc.range()].to_owned(), loc }
    }

    fn pass_comments(&mut self, end: usize) {
        while let Some(comment) = self.comments.get(self.next_comment).filter(|it| it.start < end) {
            self.waiting.push(self.text[comment.clone()].trim_end().to_owned());
            self.next_comment += 1;
        }
    }

    /// Starts an item, an alternative or an entry: it takes the comments and blank lines above.
    pub fn open_comments(&mut self) -> Comments {
        let mut before = std::mem::take(&mut self.waiting);
        let next = self.range(self.at).start;
        loop {
            let comment =
                self.comments.get(self.next_comment).filter(|it| it.start < next).cloned();
            let above = &self.text[..comment.as_ref().map_or(next, |it| it.start)];
            if above[above.trim_end().len()..].matches('\n').count() > 1 {
                before.push(String::new());
            }
            let Some(comment) = comment else { return Comments { before, after: Vec::new() } };
            before.push(self.text[comment].trim_end().to_owned());
            self.next_comment += 1;
        }
    }

    /// Adds to `comments` those that have been passed since they were opened.
    pub fn add_comments(&mut self, comments: &mut Comments) {
        self.pass_comments(self.last_end());
        comments.before.append(&mut self.waiting);
    }

    /// Ends what `open_comments` started, with the comments on the rest of the line.
    pub fn close_comments(&mut self, mut comments: Comments) -> Comments {
        self.add_comments(&mut comments);
        let gap = self.last_end()..self.range(self.at).start;
        let line_end = self.text[gap.clone()].find('\n').map_or(gap.end, |at| gap.start + at);
        self.pass_comments(line_end);
        comments.after = std::mem::take(&mut self.waiting);
        comments
    }

    /// Lets `lines` stand above whatever is opened next.
    pub fn leave_comments(&mut self, lines: Vec<String>) {
        self.waiting.extend(lines);
    }
}

fn lexical_error(file: FileId, fault: &Fault) -> Diagnostic {
    let message = match fault.kind {
        FaultKind::UnclosedString => "this string never ends".to_owned(),
        FaultKind::UnclosedComment => "this comment never ends".to_owned(),
        FaultKind::StrayQuote => "this quote starts neither a character nor a lifetime".to_owned(),
        FaultKind::UnexpectedCharacter(c) => format!("unexpected character {c:?}"),
        FaultKind::NameTooLong => format!("this name is longer than {LONGEST_NAME} bytes"),
        FaultKind::UnclosedBracket => "this bracket is never closed".to_owned(),
        FaultKind::UnopenedBracket => "this bracket closes nothing".to_owned(),
        FaultKind::MismatchedBracket(_) => "this bracket closes one of another shape".to_owned(),
        FaultKind::BracketsTooDeep => format!("brackets nest more than {} deep", rust::DEEPEST),
    };
    Diagnostic::error(message).at(Loc::new(file, fault.range.start, fault.range.end), "")
}
