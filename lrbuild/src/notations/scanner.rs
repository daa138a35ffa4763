//! A cursor over a file's text, which the readers share. It steps over comments, keeps
//! those that may document a rule, and holds the limit on the number of lexemes.

use super::comments;
use crate::base::text::{is_typographic_quote, quoted};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Loc, Sources};
use crate::syntax::encoding::check_encoding;
use crate::syntax::tree::{Docs, LONGEST_NAME};

pub type Result<T> = std::result::Result<T, Diagnostic>;

/// How many words and signs a file may have. PostgreSQL's grammar has about 15,000.
pub const MOST_LEXEMES: usize = 500_000;

#[derive(Clone)]
pub struct Scanner<'a> {
    pub sources: &'a Sources,
    file: FileId,
    pub text: &'a str,
    pub at: usize,
    /// The comments on lines of their own that end just above `at`.
    comments: Vec<&'a str>,
    lexemes: usize,
    /// Whether comments in `(* … *)` nest. They do until one is met that would then never close.
    comments_nest: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(sources: &'a Sources, file: FileId) -> Self {
        Self {
            sources,
            file,
            text: &sources.files[file].text,
            at: 0,
            comments: Vec::new(),
            lexemes: 0,
            comments_nest: true,
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    pub fn take_while(&mut self, takes: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !takes(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Steps over the digits that come next, but over no more than `most`.
    pub fn take_digits(&mut self, radix: u32, most: usize) -> &'a str {
        let rest = self.rest();
        let length = rest.chars().take(most).take_while(|c| c.is_digit(radix)).count();
        self.at += length;
        &rest[..length]
    }

    pub fn since(&self, start: usize) -> Loc {
        Loc::new(self.file, start, self.at)
    }

    pub fn between(&self, start: usize, end: usize) -> Loc {
        Loc::new(self.file, start, end)
    }

    /// The place of what has been read since `start`, which must be sound UTF-8, and not too long.
    pub fn checked_since(&self, start: usize) -> Result<Loc> {
        if self.at - start > LONGEST_NAME {
            return Err(symbol_too_long(self.since(start)));
        }
        check_encoding(self.sources, self.since(start)).map(|()| self.since(start))
    }

    /// Whether only blanks stand before `at` on its line.
    pub fn starts_line(&self, at: usize) -> bool {
        let before = self.text[..at].trim_end_matches(|c: char| c != '\n' && c.is_whitespace());
        before.is_empty() || before.ends_with('\n')
    }

    /// Counts more lexemes, which stand at `loc`.
    pub fn count(&mut self, lexemes: usize, loc: Loc) -> Result<()> {
        self.lexemes = self.lexemes.saturating_add(lexemes);
        if self.lexemes <= MOST_LEXEMES { Ok(()) } else { Err(too_many_lexemes(loc)) }
    }

    /// Steps to the next lexeme, over white space and comments. `other` gives the marks of a
    /// comment that starts here and is not C's.
    pub fn skip_trivia(
        &mut self,
        other: impl Fn(&Self) -> Option<(&'static str, &'static str)>,
    ) -> Result<()> {
        self.comments.clear();
        loop {
            let space = self.take_while(char::is_whitespace);
            if !self.comments.is_empty() && space.matches('\n').count() > 1 {
                self.comments.clear();
            }
            let (open, close) = match self.rest().as_bytes() {
                [b'/', b'/', ..] => ("//", "\n"),
                [b'/', b'*', ..] => ("/*", "*/"),
                _ => match other(self) {
                    Some(marks) => marks,
                    None => return self.count(1, self.since(self.at)),
                },
            };
            let start = self.at;
            let comment = self.enclosed(open, close, "comment")?;
            if self.starts_line(start) {
                self.comments.push(comment);
            }
        }
    }

    /// Steps over `open`, which comes next, and up to `close`. A line's end is left.
    pub fn enclosed(&mut self, open: &str, close: &str, what: &str) -> Result<&'a str> {
        let start = self.at;
        self.at += open.len();
        if close == "\n" {
            return Ok(self.take_while(|c| c != '\n'));
        }
        let rest = self.rest();
        let mut length = rest.find(close).ok_or_else(|| self.unclosed(start, open, close, what))?;
        if open == "(*" && self.comments_nest {
            match nested_comment_length(rest) {
                Some(nested) => length = nested,
                None => self.comments_nest = false,
            }
        }
        self.at += length + close.len();
        Ok(&rest[..length])
    }

    pub fn unclosed(&self, start: usize, open: &str, close: &str, what: &str) -> Diagnostic {
        let error = Diagnostic::error(format!("this {what} is never closed"))
            .at(Loc::new(self.file, start, start + open.len()), format!("`{close}` is missing"));
        let line = self.text[start..].lines().next().unwrap_or_default();
        if matches!(close, "'" | "\"") && line.contains(is_typographic_quote) {
            return error.help(format!("a typographic quote does not close it; type `{close}`"));
        }
        error
    }

    /// The comments just above, as a doc comment.
    pub fn docs(&self) -> Docs {
        comments::to_docs(&self.comments)
    }

    /// The error for the character at `start`, which starts nothing.
    pub fn stray(&mut self, start: usize) -> Diagnostic {
        self.at = start;
        let c = self.bump().unwrap_or_default();
        self.checked_since(start).map_or_else(std::convert::identity, |loc| {
            if is_typographic_quote(c) {
                let error = Diagnostic::error(format!("`{c}` is a typographic quote"));
                error.at(loc, "type a plain `'` or `\"`")
            } else {
                Diagnostic::error(format!("unexpected character {}", quoted_character(c)))
                    .at(loc, "")
            }
        })
    }

    /// The error for the lexeme at `loc`, which is empty at the end of the file.
    pub fn expected(&self, what: &str, loc: Loc) -> Diagnostic {
        let found = match self.text[loc.range()].lines().next() {
            Some(line) => format!("`{}`", line.chars().take(40).collect::<String>()),
            None => "the end of the file".to_owned(),
        };
        Diagnostic::error(format!("expected {what}, found {found}")).at(loc, "")
    }
}

pub fn symbol_too_long(loc: Loc) -> Diagnostic {
    Diagnostic::error(format!("this symbol is longer than {LONGEST_NAME} bytes")).at(loc, "")
}

pub fn too_many_lexemes(loc: Loc) -> Diagnostic {
    let message = format!("the grammar has more than {MOST_LEXEMES} words and signs");
    Diagnostic::error(message).at(loc, "the limit was reached here")
}

/// `c` as a Rust character literal.
fn quoted_character(c: char) -> String {
    match c {
        '"' => "'\"'".to_owned(),
        '\'' => r"'\''".to_owned(),
        _ => quoted(&c.to_string()).replace('"', "'"),
    }
}

/// The length of the inside of a `(* … *)`, which starts `text`. As in ISO 14977, comments nest,
/// and a mark in quotes is no mark.
fn nested_comment_length(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 1);
    loop {
        at += match &text.as_bytes()[at..] {
            [] => return None,
            [open @ (b'"' | b'\''), b'(', b'*', close, ..]
            | [open @ (b'"' | b'\''), b'*', b')', close, ..]
                if open == close =>
            {
                4
            }
            [b'*', b')', ..] if depth == 1 => return Some(at),
            [b'*', b')', ..] => {
                depth -= 1;
                2
            }
            [b'(', b'*', ..] => {
                depth += 1;
                2
            }
            _ => 1,
        };
    }
}
