//! Splits any text into Rust's lexemes. Every byte lands in exactly one, and what is not Rust
//! becomes an `Invalid` lexeme with a fault beside it.
//!
//! `proc_macro2` drops comments, says only "lex error", and needs nesting bounded before it runs.

use unicode_ident::{is_xid_continue, is_xid_start};

use super::brackets::pair;
use super::lexeme::{Fault, FaultKind, Lexeme, LexemeKind};
use crate::syntax::tree::LONGEST_NAME;

/// After so many faults, the rest of the text is one invalid lexeme.
const MOST_FAULTS: usize = 200;

/// The scanner also gives up after so many strings and comments that never end, since each costs a
/// search to the end of the text.
const MOST_UNCLOSED: usize = 20;

/// What to make of a string that goes on over the end of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LongStrings {
    /// It ends at its next quote, as in Rust.
    Trust,
    /// It lacks its closing quote if the next quote looks like the start of another string.
    Doubt,
}

/// The lexemes of sound code, with their brackets paired, or its first fault. White space is left
/// out, and so are plain comments unless `keep_comments`.
pub fn scan(text: &str, keep_comments: bool) -> Result<Vec<Lexeme>, Fault> {
    let (mut lexemes, faults) = split(text, LongStrings::Trust);
    lexemes.retain(|it| !it.kind.is_trivia() || (keep_comments && it.kind == LexemeKind::Comment));
    match faults.into_iter().next().or(pair(text, &mut lexemes)) {
        Some(fault) => Err(fault),
        None => Ok(lexemes),
    }
}

/// The lexemes of `text`, whose brackets are not paired yet, and the faults in order.
pub fn split(text: &str, long_strings: LongStrings) -> (Vec<Lexeme>, Vec<Fault>) {
    let scanner = Scanner { text, long_strings };
    let (mut lexemes, mut faults) = (Vec::new(), Vec::new());
    let (mut at, mut unclosed) = (0, 0);
    while at < text.len() {
        let (kind, end) = match scanner.lexeme(at) {
            Ok(found) => found,
            Err(fault) => {
                if fault.kind == FaultKind::UnclosedString {
                    at = take_back_strings(text, at, &mut lexemes);
                }
                if matches!(fault.kind, FaultKind::UnclosedString | FaultKind::UnclosedComment) {
                    unclosed += 1;
                }
                let gives_up = faults.len() == MOST_FAULTS || unclosed == MOST_UNCLOSED;
                let end = if gives_up { text.len() } else { invalid_end(text, &fault) };
                faults.push(fault);
                (LexemeKind::Invalid, end)
            }
        };
        lexemes.push(Lexeme { kind, range: at..end });
        at = end;
    }
    (lexemes, faults)
}

/// When a line lacks a quote, any of its strings may be the one that lacks it, and then the later
/// ones are inside out. This removes the lexemes from the line's first string up to `at`, and gives
/// the offset where they started.
fn take_back_strings(text: &str, at: usize, lexemes: &mut Vec<Lexeme>) -> usize {
    let line = line_start(text, at);
    let on_line = lexemes.partition_point(|lexeme| lexeme.range.start < line);
    let is_string =
        |lexeme: &Lexeme| matches!(lexeme.kind, LexemeKind::String | LexemeKind::RawString);
    let Some(first) = lexemes[on_line..].iter().position(is_string) else { return at };
    let start = lexemes[on_line + first].range.start;
    lexemes.truncate(on_line + first);
    start
}

/// Guesses where the text that `fault` spoils ends.
fn invalid_end(text: &str, fault: &Fault) -> usize {
    let after = fault.range.end;
    let rest_of_line = &text[after..line_end(text, after)];
    let through =
        |quotes: &[char]| match rest_of_line.char_indices().find(|c| quotes.contains(&c.1)) {
            Some((at, quote)) => after + at + quote.len_utf8(),
            None => after,
        };
    match fault.kind {
        FaultKind::UnclosedString => after + rest_of_line.len(),
        FaultKind::UnclosedComment => unclosed_comment_end(text, fault.range.start),
        FaultKind::StrayQuote | FaultKind::UnexpectedCharacter('‘' | '’') => {
            through(&['\'', '’'])
        }
        FaultKind::UnexpectedCharacter('“' | '„' | '«') => through(&['"', '”', '“', '»']),
        FaultKind::UnexpectedCharacter('`') => through(&['`']),
        _ => after,
    }
}

/// A comment with no end takes its line, and the lines below that are indented more or start with `*`.
fn unclosed_comment_end(text: &str, start: usize) -> usize {
    let indentation = |line: &str| line.len() - line.trim_start().len();
    let own = indentation(&text[line_start(text, start)..start]);
    let mut end = line_end(text, start);
    for line in text[end..].split('\n').skip(1) {
        if indentation(line) <= own && !line.trim_start().starts_with('*') {
            break;
        }
        end += 1 + line.len();
    }
    end
}

fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind('\n').map_or(0, |newline| newline + 1)
}

fn line_end(text: &str, at: usize) -> usize {
    text[at..].find('\n').map_or(text.len(), |length| at + length)
}

/// The kind of a lexeme, and the offset of its end.
type Scanned = Result<(LexemeKind, usize), Fault>;

struct Scanner<'a> {
    text: &'a str,
    long_strings: LongStrings,
}

impl Scanner<'_> {
    fn lexeme(&self, start: usize) -> Scanned {
        let bytes = self.text.as_bytes();
        Ok(match bytes[start] {
            b' ' | b'\n' | b'\t' => (LexemeKind::Space, self.space_end(start)),
            b'/' if bytes.get(start + 1) == Some(&b'/') => {
                let end = line_end(self.text, start);
                (line_comment_kind(&bytes[start..end]), end)
            }
            b'/' if bytes.get(start + 1) == Some(&b'*') => {
                let end = self.block_comment_end(start)?;
                (block_comment_kind(&bytes[start..end]), end)
            }
            b'"' => (LexemeKind::String, self.string_end(start, start)?),
            b'\'' => self.character_or_lifetime(start)?,
            bracket @ (b'(' | b'[' | b'{') => (LexemeKind::Unclosed(bracket), start + 1),
            b')' | b']' | b'}' => (LexemeKind::Unopened, start + 1),
            b'0'..=b'9' => (LexemeKind::Literal, self.word_end(start)),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => self.word(start)?,
            sign if sign.is_ascii_punctuation() && sign != b'\\' && sign != b'`' => {
                (LexemeKind::Punct(sign), start + 1)
            }
            _ => match self.text[start..].chars().next().unwrap_or_default() {
                c if is_space(c) => (LexemeKind::Space, self.space_end(start)),
                c if is_xid_start(c) => self.word(start)?,
                c => {
                    let kind = FaultKind::UnexpectedCharacter(c);
                    return Err(Fault { range: start..start + c.len_utf8(), kind });
                }
            },
        })
    }

    // This and `word_end` take ASCII in a plain loop, since build scripts are not optimised.
    fn space_end(&self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        while at < bytes.len() && matches!(bytes[at], b' ' | b'\n') {
            at += 1;
        }
        if at == bytes.len() || matches!(bytes[at], b'!'..=b'~') {
            return at;
        }
        self.text.len() - self.text[at..].trim_start_matches(is_space).len()
    }

    fn word_end(&self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        while at < bytes.len()
            && matches!(bytes[at], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_')
        {
            at += 1;
        }
        if at == bytes.len() || bytes[at] < 0x80 {
            return at;
        }
        self.text.len() - self.text[at..].trim_start_matches(is_xid_continue).len()
    }

    fn block_comment_end(&self, start: usize) -> Result<usize, Fault> {
        let (mut at, mut depth) = (start + 2, 1usize);
        while depth > 0 {
            match &self.text.as_bytes()[at..] {
                [b'/', b'*', ..] => (at, depth) = (at + 2, depth + 1),
                [b'*', b'/', ..] => (at, depth) = (at + 2, depth - 1),
                [] => {
                    return Err(Fault {
                        range: start..start + 2,
                        kind: FaultKind::UnclosedComment,
                    });
                }
                _ => at += 1,
            }
        }
        Ok(at)
    }

    /// A name, or a literal with a prefix such as `r` or `b`.
    fn word(&self, start: usize) -> Scanned {
        let end = self.word_end(start);
        let bytes = self.text.as_bytes();
        let mut after_hashes = end;
        while after_hashes < bytes.len() && bytes[after_hashes] == b'#' {
            after_hashes += 1;
        }
        match (&bytes[start..end], after_hashes - end, bytes.get(after_hashes)) {
            (b"r", _, Some(b'"')) => {
                Ok((LexemeKind::RawString, self.raw_end(start, end, after_hashes)?))
            }
            (b"br" | b"cr", _, Some(b'"')) => {
                Ok((LexemeKind::Literal, self.raw_end(start, end, after_hashes)?))
            }
            (b"b" | b"c", 0, Some(b'"')) => Ok((LexemeKind::Literal, self.string_end(start, end)?)),
            (b"b", 0, Some(b'\'')) => Ok((LexemeKind::Literal, self.character_or_lifetime(end)?.1)),
            (b"r", 1, _) if self.word_end(after_hashes) > after_hashes => {
                named(LexemeKind::Name, start, self.word_end(after_hashes))
            }
            _ => named(LexemeKind::Name, start, end),
        }
    }

    /// The end of the raw string whose `#` signs stand from `hashes` up to `quote`.
    fn raw_end(&self, start: usize, hashes: usize, quote: usize) -> Result<usize, Fault> {
        let closer = format!("\"{}", &self.text[hashes..quote]);
        match self.text[quote + 1..].find(&closer).map(|length| quote + 1 + length + closer.len()) {
            Some(end) if !self.has_run_away(start, end) => Ok(end),
            _ => Err(Fault { range: start..quote + 1, kind: FaultKind::UnclosedString }),
        }
    }

    fn string_end(&self, start: usize, quote: usize) -> Result<usize, Fault> {
        let bytes = self.text.as_bytes();
        let mut at = quote + 1;
        while at < bytes.len() && bytes[at] != b'"' {
            at += if bytes[at] == b'\\' { 2 } else { 1 };
        }
        if at < bytes.len() && !self.has_run_away(start, at + 1) {
            return Ok(at + 1);
        }
        Err(Fault { range: start..quote + 1, kind: FaultKind::UnclosedString })
    }

    /// Whether the string at `start..end` seems to have taken the opening quote of a later line's
    /// string for its end. A word then follows it at once, or that line is left with an odd quote.
    fn has_run_away(&self, start: usize, end: usize) -> bool {
        if self.long_strings == LongStrings::Trust || !self.text[start..end].contains('\n') {
            return false;
        }
        let rest = &self.text[end..line_end(self.text, end)];
        let quotes = rest.replace("\\\\", "").replace("\\\"", "").replace("'\"'", "");
        rest.starts_with(is_xid_continue) || quotes.matches('"').count() % 2 == 1
    }

    fn character_or_lifetime(&self, start: usize) -> Scanned {
        /// The most characters after `\u`, if each digit has a `_` behind it.
        const LONGEST_ESCAPE: usize = "{1_0_F_F_F_F_}'".len();
        let mut chars = self.text[start + 1..].char_indices();
        let close = match (chars.next(), chars.next()) {
            (Some((_, '\\')), Some(_)) => chars.take(LONGEST_ESCAPE).find(|&(_, c)| c == '\''),
            (Some(_), Some((at, '\''))) => Some((at, '\'')),
            (Some((_, c)), _) if c == '_' || is_xid_start(c) => {
                let end = self.word_end(start + 1);
                if !self.text[end..].starts_with('\'') {
                    return named(LexemeKind::Lifetime, start, end);
                }
                None
            }
            _ => None,
        };
        match close {
            Some((at, _)) => Ok((LexemeKind::Literal, start + at + 2)),
            None => Err(Fault { range: start..start + 1, kind: FaultKind::StrayQuote }),
        }
    }
}

fn named(kind: LexemeKind, start: usize, end: usize) -> Scanned {
    if end - start > LONGEST_NAME {
        return Err(Fault { range: start..end, kind: FaultKind::NameTooLong });
    }
    Ok((kind, end))
}

/// Rust also counts the left-to-right and right-to-left marks as white space.
fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{200E}' || c == '\u{200F}'
}

fn line_comment_kind(comment: &[u8]) -> LexemeKind {
    match &comment[2..] {
        [b'!', ..] => LexemeKind::InnerDoc,
        [b'/', b'/', ..] => LexemeKind::Comment,
        [b'/', ..] => LexemeKind::OuterDoc,
        _ => LexemeKind::Comment,
    }
}

fn block_comment_kind(comment: &[u8]) -> LexemeKind {
    match &comment[2..] {
        [b'!', ..] => LexemeKind::InnerDoc,
        [b'*', b'*', ..] | [b'*', b'/'] => LexemeKind::Comment,
        [b'*', ..] => LexemeKind::OuterDoc,
        _ => LexemeKind::Comment,
    }
}
