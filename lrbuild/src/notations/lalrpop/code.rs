//! A piece of Rust as a list of words, to search and to edit with its layout kept.
//!
//! The text is sound Rust and never changes, so each bracket knows its partner, and edits are
//! collected and made at once. The actions of grmtools are no Rust yet, and need `grmtools::code`.

use std::ops::Range;

use crate::syntax::rust::{self, Lexeme, LexemeKind};

pub struct Code<'a> {
    pub text: &'a str,
    lexemes: Vec<Lexeme>,
    /// The index of the innermost bracket that is open at each word.
    parents: Vec<Option<usize>>,
}

/// Bytes of the code, and the text that takes their place.
pub type Edit = (Range<usize>, String);

impl<'a> Code<'a> {
    /// Text that is not Rust has no words. The reader of `.lr` reports it later.
    pub fn new(text: &'a str) -> Self {
        let lexemes = rust::scan(text, false).unwrap_or_default();
        let (mut parents, mut open) = (Vec::new(), Vec::new());
        for (at, lexeme) in lexemes.iter().enumerate() {
            if lexeme.kind == LexemeKind::Close {
                open.pop();
            }
            parents.push(open.last().copied());
            open.extend(matches!(lexeme.kind, LexemeKind::Open(..)).then_some(at));
        }
        Self { text, lexemes, parents }
    }

    pub fn indices(&self) -> Range<usize> {
        0..self.lexemes.len()
    }

    /// The word at `at`, or nothing beyond the end.
    pub fn get(&self, at: usize) -> &'a str {
        self.lexemes.get(at).map_or("", |lexeme| &self.text[lexeme.range.clone()])
    }

    pub fn is_name(&self, at: usize) -> bool {
        self.lexemes.get(at).is_some_and(|lexeme| lexeme.kind == LexemeKind::Name)
    }

    /// The index after `pattern`, if that starts at `at`. The pattern's words have spaces between
    /// them.
    pub fn after(&self, at: usize, pattern: &str) -> Option<usize> {
        pattern.split(' ').try_fold(at, |at, wanted| (self.get(at) == wanted).then_some(at + 1))
    }

    /// Whether `pattern` ends right before `at`.
    pub fn follows(&self, at: usize, pattern: &str) -> bool {
        at.checked_sub(pattern.split(' ').count())
            .is_some_and(|it| self.after(it, pattern).is_some())
    }

    /// The index of the bracket that closes the one at `at`.
    pub fn closer(&self, at: usize) -> Option<usize> {
        match self.lexemes.get(at)?.kind {
            LexemeKind::Open(_, close) => Some(close),
            _ => None,
        }
    }

    /// The indices of the brackets that are open at `at`, from the innermost.
    pub fn enclosing(&self, at: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.parents[at], |&open| self.parents[open])
    }

    /// The bytes of the words in `words`, of which there is at least one.
    pub fn bytes(&self, words: Range<usize>) -> Range<usize> {
        self.lexemes[words.start].range.start..self.lexemes[words.end - 1].range.end
    }

    pub fn replace(&self, words: Range<usize>, text: impl Into<String>) -> Edit {
        (self.bytes(words), text.into())
    }

    /// Whether the word at `at` is `name`, and is neither a field nor a later part of a path.
    pub fn is_free(&self, at: usize, name: &str) -> bool {
        let word = self.get(at);
        let is_field = self.follows(at, ".") && !self.follows(at, ". .");
        word.strip_prefix("r#").unwrap_or(word) == name && !is_field && !self.follows(at, ": :")
    }

    pub fn free(&self, name: &str) -> impl Iterator<Item = usize> {
        self.indices().filter(move |&at| self.is_free(at, name))
    }

    /// Whether a string could capture the variable `name` as an argument of a format.
    pub fn captures(&self, name: &str) -> bool {
        let forms = [format!("{{{name}}}"), format!("{{{name}:"), format!("{name}$")];
        let is_string =
            |it: &&Lexeme| matches!(it.kind, LexemeKind::String | LexemeKind::RawString);
        let mut strings =
            self.lexemes.iter().filter(is_string).map(|it| &self.text[it.range.clone()]);
        strings.any(|string| forms.iter().any(|form| string.contains(form)))
    }

    /// Whether the code may use the variable or the type `name`.
    pub fn mentions(&self, name: &str) -> bool {
        self.text.contains(name) && (self.free(name).next().is_some() || self.captures(name))
    }

    /// Whether the code may use a variable `name` from outside, which a `let` of its own can hide.
    pub fn uses(&self, name: &str) -> bool {
        let mut mentions = self.free(name);
        let is_let = |at: usize| {
            ["{ let", "; let", "{ let mut", "; let mut"].iter().any(|it| self.follows(at, it))
        };
        match mentions
            .next()
            .filter(|&at| is_let(at) && self.is_block() && self.parents[at] == Some(0))
        {
            Some(own) if !self.captures(name) => {
                let end = (own..self.lexemes.len())
                    .find(|&at| self.get(at) == ";" && self.parents[at] == Some(0));
                mentions.next().is_some_and(|at| end.is_none_or(|end| at < end))
            }
            _ => self.mentions(name),
        }
    }

    /// Whether the name at `at` seems to declare a variable or a function.
    pub fn is_declaration(&self, at: usize) -> bool {
        ["let", "let mut", "fn", "for"].iter().any(|before| self.follows(at, before))
            || self.follows(at, "|") && matches!(self.get(at + 1), "|" | "," | ":")
    }

    pub fn is_block(&self) -> bool {
        self.get(0) == "{" && self.closer(0) == Some(self.lexemes.len() - 1)
    }

    /// The text with `edits` made. One that overlaps an earlier one is left out.
    pub fn edited(&self, mut edits: Vec<Edit>) -> String {
        edits.sort_by_key(|(range, _)| range.start);
        let (mut text, mut copied) = (String::new(), 0);
        for (range, new) in edits {
            if range.start >= copied {
                text.extend([&self.text[copied..range.start], &new]);
                copied = range.end;
            }
        }
        text + &self.text[copied..]
    }

    /// The text with each free name replaced for which `new` has a replacement.
    pub fn renamed(&self, new: impl Fn(&str) -> Option<String>) -> String {
        let free = self.indices().filter(|&at| self.is_free(at, self.get(at)));
        self.edited(
            free.filter_map(|at| Some(self.replace(at..at + 1, new(self.get(at))?))).collect(),
        )
    }

    /// A block that runs `statements`, and then this code.
    pub fn after_statements(&self, statements: &[String]) -> String {
        if statements.is_empty() {
            return self.text.to_owned();
        }
        let margin = |line: &'a str| &line[..line.len() - line.trim_start().len()];
        let mut later =
            self.text.lines().skip(1).filter(|line| !line.trim().is_empty()).map(margin);
        let lines = |margin: &str| {
            statements.iter().map(|it| format!("\n{margin}{it}")).collect::<String>()
        };
        if self.is_block() {
            let margin = later.next().unwrap_or("    ");
            return format!("{{{}\n{margin}{}", lines(margin), self.text[1..].trim_start());
        }
        let margin =
            later.min_by_key(|margin| margin.len()).filter(|it| it.len() >= 4).unwrap_or("    ");
        let outer = margin.get(4..).unwrap_or_default();
        format!("{{{}\n{margin}{}\n{outer}}}", lines(margin), self.text)
    }
}
