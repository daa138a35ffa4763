//! Rust code as a list of words that can be searched and replaced, with its layout kept.
//!
//! The text has words such as `$1`, and is changed in place, so that each replacement sees what the
//! earlier ones have made. `lalrpop::code` is for text that is sound Rust already.

use std::fmt;
use std::ops::Range;

use crate::diagnostic::Diagnostic;
use crate::notations::scanner::Result;
use crate::syntax::rust::{self, LexemeKind, LongStrings};
use crate::syntax::tree::Text;

/// The most words in a type, an action or one item of the program. Each replacement moves the rest.
const MOST_WORDS: usize = 20_000;

#[derive(Clone)]
pub struct Word {
    /// The white space and the comments before it.
    before: String,
    pub text: String,
}

#[derive(Clone, Default)]
pub struct Code {
    pub words: Vec<Word>,
}

impl Code {
    /// The words of `text`, of which `$1` and `$span` are each one.
    pub fn new(text: &str) -> Self {
        let (mut words, mut before) = (Vec::<Word>::new(), String::new());
        let mut is_after_dollar = false;
        for lexeme in rust::split(text, LongStrings::Trust).0 {
            let spelling = &text[lexeme.range];
            if lexeme.kind.is_trivia()
                || matches!(lexeme.kind, LexemeKind::OuterDoc | LexemeKind::InnerDoc)
            {
                before += spelling;
            } else if is_after_dollar && let Some(dollar) = words.last_mut() {
                // `$$` is one dollar sign.
                dollar.text += spelling.trim_start_matches('$');
                is_after_dollar = false;
                continue;
            } else {
                words.push(Word { before: std::mem::take(&mut before), text: spelling.to_owned() });
            }
            is_after_dollar = spelling == "$";
        }
        Self { words }
    }

    pub fn check_size(&self, written: &Text) -> Result<()> {
        if self.words.len() <= MOST_WORDS {
            return Ok(());
        }
        let message = format!("this code has more than {MOST_WORDS} words and signs in one piece");
        Err(Diagnostic::error(message).at(written.loc, ""))
    }

    /// The word at `at`, or nothing beyond the ends.
    pub fn get(&self, at: usize) -> &str {
        self.words.get(at).map_or("", |word| &word.text)
    }

    pub fn before(&self, at: usize) -> &str {
        at.checked_sub(1).map_or("", |at| self.get(at))
    }

    pub fn has(&self, text: &str) -> bool {
        self.words.iter().any(|word| word.text == text)
    }

    pub fn has_comment(&self) -> bool {
        self.words.iter().any(|word| word.before.contains('/'))
    }

    /// The index after `pattern`, if that starts at `at`. The pattern's words have spaces between
    /// them, and `(…)` stands for any arguments.
    pub fn after(&self, at: usize, pattern: &str) -> Option<usize> {
        pattern.split(' ').try_fold(at, |at, wanted| match wanted {
            "(…)" if self.get(at) == "(" => self.closer(at, "(", ")").map(|close| close + 1),
            _ => (self.get(at) == wanted).then_some(at + 1),
        })
    }

    /// The index of the bracket that closes the one at `at`.
    pub fn closer(&self, at: usize, open: &str, close: &str) -> Option<usize> {
        let mut depth = 0;
        (at..self.words.len()).find(|&at| {
            depth += i32::from(self.get(at) == open) - i32::from(self.get(at) == close);
            depth == 0
        })
    }

    /// Puts the words of `text` in the place of those in `range`. Comments among those are kept.
    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        let mut new = Self::new(text).words;
        let old: Vec<Word> = self.words.drain(range.clone()).collect();
        let kept =
            old.iter().enumerate().filter(|(at, word)| *at == 0 || word.before.contains('/'));
        let before: String = kept.map(|(_, word)| word.before.as_str()).collect();
        if let Some(first) = new.first_mut().or(self.words.get_mut(range.start)) {
            first.before.insert_str(0, &before);
        }
        self.words.splice(range.start..range.start, new);
    }

    /// Replaces, from left to right, the words from each place up to the end that `find` gives.
    pub fn replace_all(&mut self, mut find: impl FnMut(&Self, usize) -> Option<(usize, String)>) {
        let mut at = 0;
        while at < self.words.len() {
            if let Some((end, text)) = find(self, at) {
                self.replace(at..end, &text);
            }
            at += 1;
        }
    }

    /// The code with no space before it, and with its least indented later line at `column`.
    pub fn indented(&self, column: usize) -> String {
        fn split(line: &str) -> (usize, &str) {
            // Where a `.y` file mixes tabs and spaces, its tabs are mostly eight columns wide.
            let text = line.trim_start_matches([' ', '\t']);
            let blanks = line[..line.len() - text.len()].chars();
            (blanks.fold(0, |at, blank| if blank == '\t' { at / 8 * 8 + 8 } else { at + 1 }), text)
        }
        let last_lines = self.words.iter().skip(1).filter_map(|word| word.before.rsplit_once('\n'));
        let margin = last_lines.map(|(_, line)| split(line).0).min().unwrap_or(0);
        let mut text = String::new();
        for word in &self.words {
            let mut lines = word.before.split('\n');
            text.extend(lines.next());
            for (own, line) in lines.map(split) {
                text.extend(["\n", &" ".repeat(column + own.saturating_sub(margin)), line]);
            }
            text += &word.text;
        }
        text.trim_start().to_owned()
    }

    /// As `indented`, for a block, whose last word then stands at `column` if it starts a line.
    pub fn indented_block(&self, column: usize) -> String {
        let Some((last, inside)) = self.words.split_last() else { return String::new() };
        let inside = Self { words: inside.to_vec() }.indented(column + 4);
        match last.before.rsplit_once('\n').filter(|(_, line)| line.trim().is_empty()) {
            Some((comments, _)) => {
                format!("{inside}{}\n{:column$}{}", comments.trim_end(), "", last.text)
            }
            None => format!("{inside}{}{}", last.before, last.text),
        }
    }

    /// Writes `text` for each `word` that is not part of a longer path.
    pub fn rename(&mut self, word: &str, text: &str) {
        self.replace_all(|code, at| {
            let is_in_path =
                code.before(at) == "." || at >= 2 && code.after(at - 2, ": :").is_some();
            (code.get(at) == word && !is_in_path).then(|| (at + 1, text.to_owned()))
        });
    }

    /// Writes `Span` for grmtools' type of that name, whose ends are methods where ours are fields.
    pub fn use_our_span(&mut self) {
        self.replace_all(|code, at| {
            let start =
                if code.before(at) == "span" { at } else { code.after(at, ": :").unwrap_or(at) };
            let paths = ["cfgrammar : : Span", "cfgrammar : : span : : Span", "lrpar : : Span"];
            if let Some(end) = paths.iter().find_map(|path| code.after(start, path)) {
                return Some((end, "Span".to_owned()));
            }
            let is_span = code.before(at).ends_with("span")
                || at >= 3 && code.after(at - 3, "span ( )").is_some();
            let end = code.after(at, ". start ( )").or(code.after(at, ". end ( )"))?;
            is_span.then(|| (end, format!(".{}", code.get(at + 1))))
        });
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.words.iter().try_for_each(|word| write!(f, "{}{}", word.before, word.text))
    }
}

/// The slice of `input` that the arguments of `span_str` stand for, if their `(` is at `open`, and
/// the index after them.
pub fn slice(code: &Code, open: usize, input: &str) -> Option<(usize, String)> {
    let close = code.closer(open, "(", ")")?;
    let last = if code.get(close - 1) == "," { close - 1 } else { close };
    let span = Code { words: code.words.get(open + 1..last)?.to_vec() };
    let span = if span.get(0) == "*" { format!("({span})") } else { span.to_string() };
    let borrow = if code.get(close + 1) == "." { "" } else { "&" };
    Some((close + 1, format!("{borrow}{input}[{span}.range()]")))
}
