//! The lexemes of a BNF file, and whether it is plain or extended.

use crate::diagnostic::Diagnostic;
use crate::notations::scanner::{Result, Scanner, is_typographic_quote};
use crate::source::Loc;
use crate::syntax::tree::{Docs, Text};

/// What may stand between any rule's name and its alternatives.
pub const ARROWS: [&str; 8] = ["::=", "-->", "->", "–>", "—>", "→", "⟶", "⇒"];

const DIRECTIVES: [&str; 10] =
    ["left", "right", "nonassoc", "precedence", "token", "start", "prec", "empty", "bnf", "ebnf"];

#[derive(Clone, Copy, Default)]
pub struct Dialect {
    /// Brackets and postfix signs are EBNF's. Otherwise they are terminals.
    pub is_extended: bool,
    /// `%bnf` or `%ebnf` says so, and nothing needs guessing.
    pub is_declared: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Word,
    /// `<name>`
    Angled,
    Quoted,
    Sign,
    Directive,
}

#[derive(Clone)]
pub struct Lexeme {
    pub kind: Kind,
    /// Without quotes or angle brackets.
    pub text: String,
    pub loc: Loc,
    /// The width of the blanks before it, if it is the first of its line.
    pub indent: Option<usize>,
    /// Whether no space parts it from the lexeme before.
    pub touches: bool,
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

    pub fn name(&self) -> Text {
        Text { text: self.text.clone(), loc: self.loc }
    }
}

pub fn scan(scanner: &mut Scanner<'_>) -> Result<(Vec<Lexeme>, Dialect)> {
    let mut dialect = Dialect::default();
    let start = scanner.clone();
    let mut lexemes: Vec<Lexeme> = Vec::new();
    let last_closer = scanner.text.rfind("*)").unwrap_or(0);
    loop {
        let before = scanner.at;
        scanner.skip_trivia(|at| comment(at, dialect, last_closer))?;
        let at = scanner.at;
        let Some(first) = scanner.peek() else { return Ok((lexemes, dialect)) };
        let gap = &scanner.text[before..at];
        let indent = (lexemes.is_empty() || gap.contains('\n')).then(|| {
            let line = gap.rsplit('\n').next().unwrap_or_default();
            line.chars().map(|c| if c == '\t' { 8 } else { 1 }).sum()
        });
        let touches = indent.is_none() && gap.is_empty();
        if dialect.is_extended && starts_class(scanner.rest()) {
            scanner.bump();
            let error =
                Diagnostic::error("character classes are not supported").at(scanner.since(at), "");
            return Err(
                error.help("write a name here, and after `lrbuild import` give that token a regex")
            );
        }
        let (kind, text) = next(scanner, first, dialect.is_extended && touches)?;
        let loc = scanner.checked_since(at)?;
        let lexeme = Lexeme { kind, text, loc, indent, touches, docs: scanner.docs() };
        let was_extended = dialect.is_extended;
        if lexeme.is_any(&["%bnf", "%ebnf"]) {
            if !lexemes.is_empty() {
                let error = Diagnostic::error(format!("`{}` must come first", lexeme.text));
                return Err(error.at(loc, ""));
            }
            dialect = Dialect { is_extended: lexeme.is("%ebnf"), is_declared: true };
            continue;
        }
        // A `|` cannot be a terminal without quotes, so those tell nothing.
        dialect.is_extended |=
            !dialect.is_declared && kind == Kind::Quoted && !matches!(&*lexeme.text, "|" | "");
        lexemes.push(lexeme);
        if dialect.is_extended != was_extended {
            *scanner = start.clone();
            lexemes.clear();
        }
    }
}

/// The marks of the comment that starts here, other than C's.
fn comment(
    scanner: &Scanner<'_>,
    dialect: Dialect,
    last_closer: usize,
) -> Option<(&'static str, &'static str)> {
    let (before, rest) = scanner.text.split_at(scanner.at);
    let is_spaced = |mark: &str| rest[mark.len()..].starts_with(char::is_whitespace);
    if rest.starts_with('#') && coded(rest).is_none() {
        let stands_apart = (before.ends_with("  ") || before.ends_with('\t')) && is_spaced("#");
        (dialect.is_extended || stands_apart || scanner.starts_line(scanner.at))
            .then_some(("#", "\n"))
    } else if rest.starts_with("(*") && scanner.at + 2 <= last_closer {
        let is_apart = is_spaced("(*") || scanner.starts_line(scanner.at);
        (is_apart || dialect.is_extended && !dialect.is_declared).then_some(("(*", "*)"))
    } else {
        None
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || unicode_ident::is_xid_continue(c) && c != '·'
}

fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '′' | '’' | '″')
}

/// The name in the `<name>` or `⟨name⟩` that `text` starts with, and the length of all that.
fn angled(text: &str) -> Option<(&str, usize)> {
    let inside = text.strip_prefix(['<', '⟨'])?;
    let length = inside.find(|c| !(is_in_word(c) || is_prime(c) || " -".contains(c)))?;
    let (name, after) = inside.split_at(length);
    let after = after.strip_prefix(['>', '⟩'])?;
    (name.starts_with(is_in_word) && !name.ends_with(' '))
        .then_some((name, text.len() - after.len()))
}

/// The character of the `#x20` that `text` starts with, and the length of that.
fn coded(text: &str) -> Option<(char, usize)> {
    let digits = text.strip_prefix("#x")?.split(|c| !is_in_word(c)).next()?;
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, digits.len() + 2))
}

/// Whether `text` starts with a class such as `[a-z_]` or `[^"]`, and not with an optional `[if-else]`.
fn starts_class(text: &str) -> bool {
    let Some(inside) = text.strip_prefix('[') else { return false };
    let (mut rest, mut has_range) = (inside.as_bytes(), false);
    loop {
        rest = match rest {
            [first, b'-', last, more @ ..]
                if first.is_ascii_alphanumeric() && first < last && *last != b']' =>
            {
                has_range = true;
                more
            }
            [b'_' | b'.' | b'+' | b'-' | b'$' | b':', more @ ..] => more,
            [b']', ..] => return has_range,
            _ => return inside.starts_with('^') || coded(inside).is_some(),
        }
    }
}

fn next(scanner: &mut Scanner<'_>, first: char, may_be_postfix: bool) -> Result<(Kind, String)> {
    let (start, rest) = (scanner.at, scanner.rest());
    let with_plain_primes = |name: &str| name.replace(['′', '’'], "'").replace('″', "''");
    if let Some((character, length)) = coded(rest) {
        scanner.at += length;
        return Ok((Kind::Quoted, character.to_string()));
    }
    if let Some((name, length)) = angled(rest) {
        scanner.at += length;
        let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        return Ok((Kind::Angled, with_plain_primes(&(name + scanner.take_while(is_prime)))));
    }
    if is_in_word(first) {
        // A dash joins words, and so does a prime: `if-stmt`, `E'T`.
        while !scanner.take_while(|c| is_in_word(c) || is_prime(c)).is_empty()
            && scanner.rest().strip_prefix('-').is_some_and(|after| after.starts_with(is_in_word))
        {
            scanner.at += 1;
        }
        return Ok((Kind::Word, with_plain_primes(&scanner.text[start..scanner.at])));
    }
    if first == '"' || first == '\'' {
        return quoted(scanner, &rest[..1]).map(|text| (Kind::Quoted, text));
    }
    if is_typographic_quote(first) || first.is_control() || matches!(first, '\u{200B}' | '\u{FEFF}')
    {
        return Err(scanner.stray(start));
    }
    scanner.bump();
    // What typesetting makes of a bar.
    if matches!(first, '∣' | '│' | '｜') {
        return Ok((Kind::Sign, "|".to_owned()));
    }
    if first == '%' && DIRECTIVES.contains(&scanner.clone().take_while(is_in_word)) {
        scanner.take_while(is_in_word);
        return Ok((Kind::Directive, scanner.text[start..scanner.at].to_owned()));
    }
    let joins = |c: char| c.is_ascii_punctuation() && !"()[]{}|,;'\"_".contains(c);
    if let Some(arrow) = ARROWS.iter().find(|arrow| rest.starts_with(**arrow)) {
        scanner.at = start + arrow.len();
    } else if first == '|' {
        scanner.eat("|");
    } else if joins(first) && !(may_be_postfix && "*+?".contains(first)) {
        while scanner.peek().is_some_and(joins) && angled(scanner.rest()).is_none() {
            scanner.bump();
        }
    }
    Ok((Kind::Sign, scanner.text[start..scanner.at].to_owned()))
}

fn quoted(scanner: &mut Scanner<'_>, quote: &str) -> Result<String> {
    let start = scanner.at;
    scanner.at += 1;
    // Notations with no escapes write a backslash as "\".
    let after = scanner.rest().strip_prefix('\\').and_then(|rest| rest.strip_prefix(quote));
    if after.is_some_and(|after| after.chars().next().is_none_or(char::is_whitespace)) {
        scanner.at += 2;
        return Ok("\\".to_owned());
    }
    let mut text = String::new();
    while !scanner.eat(quote) {
        text.push(match scanner.bump() {
            None | Some('\n') => return Err(scanner.unclosed(start, quote, quote, "terminal")),
            Some('\\') => {
                let escapes =
                    [("n", '\n'), ("t", '\t'), ("r", '\r'), ("\"", '"'), ("'", '\''), ("\\", '\\')];
                escapes.into_iter().find(|(letter, _)| scanner.eat(letter)).map_or('\\', |e| e.1)
            }
            Some(c) => c,
        });
    }
    Ok(text)
}
