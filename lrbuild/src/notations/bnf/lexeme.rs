//! The words and signs of a BNF file.

use regex_syntax::hir::ClassUnicode;

use crate::base::text::on_one_line;
use crate::source::Loc;
use crate::syntax::tree::{Docs, LONGEST_NAME, Text};

/// These may stand between any rule's name and its alternatives.
pub const ARROWS: [&str; 8] = ["::=", "-->", "->", "–>", "—>", "→", "⟶", "⇒"];

/// These are common terminals too, so they define rules only where the first rule has them.
pub const WEAK_ARROWS: [&str; 4] = ["=", ":", ":=", "=>"];

/// These may end a rule.
pub const TERMINATORS: [&str; 2] = [";", "."];

pub const OPENERS: [&str; 3] = ["(", "[", "{"];
pub const CLOSERS: [&str; 3] = [")", "]", "}"];
pub const POSTFIX_SIGNS: [&str; 3] = ["?", "*", "+"];
pub const ELLIPSES: [&str; 4] = ["…", "...", "..", "⋯"];

#[derive(Clone, PartialEq, Eq)]
pub enum Kind {
    Word,
    /// `<name>`
    Angled,
    /// `"text"`, `'text'`, `` `text` `` or `#x41`
    Quoted,
    /// `[a-z]` or `"a" … "z"`, with the characters that it matches
    Class(ClassUnicode),
    /// `? any letter ?`: ISO's special sequence, which describes a token in prose
    Special,
    Sign,
    /// `%left` and the like
    Directive,
}

#[derive(Clone)]
pub struct Lexeme {
    pub kind: Kind,
    /// The text has no quotes or angle brackets around it, and its escapes are decoded.
    pub text: String,
    pub loc: Loc,
    /// The width of the blanks before the lexeme, if it is the first of its line.
    pub indent: Option<usize>,
    /// Whether no space parts this lexeme from the one before.
    pub touches: bool,
    /// The comments just above the lexeme.
    pub docs: Docs,
}

impl Lexeme {
    pub fn is(&self, sign: &str) -> bool {
        matches!(self.kind, Kind::Sign | Kind::Directive) && self.text == sign
    }

    pub fn is_any(&self, signs: &[&str]) -> bool {
        signs.iter().any(|sign| self.is(sign))
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Angled)
    }

    /// Whether the lexeme starts a declaration, which takes the rest of its line.
    pub fn is_declaration(&self) -> bool {
        self.kind == Kind::Directive && !self.is_any(&["%prec", "%empty"])
    }

    /// Whether a term of EBNF can start with this lexeme, leaving bare terminal signs aside.
    pub fn starts_term(&self) -> bool {
        !matches!(self.kind, Kind::Sign | Kind::Directive) || self.is_any(&OPENERS)
    }

    /// Whether a term of EBNF can end with this lexeme, leaving bare terminal signs aside.
    pub fn ends_term(&self) -> bool {
        !matches!(self.kind, Kind::Sign | Kind::Directive)
            || self.is_any(&CLOSERS)
            || self.touches && self.is_any(&POSTFIX_SIGNS)
    }

    /// The value of a word of digits.
    pub fn number(&self) -> Option<usize> {
        let is_number = self.kind == Kind::Word && self.text.bytes().all(|b| b.is_ascii_digit());
        is_number.then(|| self.text.parse().unwrap_or(usize::MAX))
    }

    pub fn name(&self) -> Text {
        Text { text: self.text.clone(), loc: self.loc }
    }
}

pub fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || unicode_ident::is_xid_continue(c) && c != '·'
}

pub fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '′' | '’' | '″')
}

/// `name` with one space between its words, and with typographic primes made plain.
pub fn normalised(name: &str) -> String {
    let name = on_one_line(name);
    name.replace(['′', '’'], "'").replace('″', "''")
}

/// The start of `text` up to `closer`, if that is on the same line and near enough for one lexeme.
pub fn closed_on_line(text: &str, closer: char) -> Option<&str> {
    let reach = (0..=text.len().min(LONGEST_NAME)).rfind(|&at| text.is_char_boundary(at))?;
    let inside = &text[..text[..reach].find(closer)?];
    (!inside.contains('\n')).then_some(inside)
}

/// The character of a text that has exactly one.
pub fn single_character(text: &str) -> Option<char> {
    text.parse().ok()
}
