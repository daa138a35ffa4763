//! The lexemes of a yacc file, up to its epilogue. Code is stepped over.

use crate::diagnostic::Diagnostic;
use crate::notations::characters::control_character;
use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;
use crate::syntax::tree::Docs;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `%token` and the like: without the `%`, and with `-` for `_`.
    Directive(String),
    /// `%%`
    Separator,
    Name,
    /// A name with a `:` after it, and the comments above it.
    RuleName(Docs),
    Character(String),
    String(String),
    /// `_("…")`
    Translated(String),
    Number(usize),
    /// `<type>`
    Tag,
    /// `{ … }`
    Code,
    /// `%?{ … }`
    Predicate,
    /// `%{ … %}`
    Prologue,
    /// `[name]`
    Reference,
    Punctuation(char),
    End,
}

#[derive(Clone)]
pub struct Lexeme {
    pub kind: Kind,
    pub loc: Loc,
}

/// The last lexeme of the result is `Kind::End`.
pub fn scan(scanner: &mut Scanner<'_>) -> Result<Vec<Lexeme>> {
    let mut lexemes: Vec<Lexeme> = Vec::new();
    let mut separators = 0;
    let mut docs = Docs::new();
    loop {
        scanner.skip_trivia(|at| at.rest().starts_with("#line ").then_some(("#line ", "\n")))?;
        let start = scanner.at;
        let mut kind = next(scanner)?;
        match kind {
            Kind::Separator if separators == 1 => kind = Kind::End,
            Kind::Separator => separators += 1,
            Kind::Name => docs = scanner.docs(),
            // Bison takes a stray comma for white space.
            Kind::Punctuation(',') => continue,
            Kind::Punctuation(':') => {
                lexemes.pop_if(|last| last.kind == Kind::Reference);
                if let Some(name) = lexemes.last_mut().filter(|last| last.kind == Kind::Name) {
                    name.kind = Kind::RuleName(std::mem::take(&mut docs));
                    continue;
                }
            }
            _ => {}
        }
        let loc = match kind {
            Kind::Code | Kind::Predicate | Kind::Prologue | Kind::Tag => scanner.since(start),
            _ => scanner.checked_since(start)?,
        };
        let is_last = kind == Kind::End;
        lexemes.push(Lexeme { kind, loc });
        if is_last {
            return Ok(lexemes);
        }
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '-')
}

fn next(scanner: &mut Scanner<'_>) -> Result<Kind> {
    let start = scanner.at;
    let Some(first) = scanner.bump() else { return Ok(Kind::End) };
    Ok(match first {
        '%' if scanner.eat("%") => Kind::Separator,
        '%' if scanner.eat("{") => code(scanner, start, "%{", "%}").map(|()| Kind::Prologue)?,
        '%' if scanner.eat("?") => {
            scanner.take_while(char::is_whitespace);
            if !scanner.eat("{") {
                return Err(scanner.stray(start));
            }
            code(scanner, start, "%?", "}").map(|()| Kind::Predicate)?
        }
        '%' if scanner.peek().is_some_and(char::is_alphabetic) => {
            Kind::Directive(scanner.take_while(is_in_name).replace('_', "-"))
        }
        '{' => code(scanner, start, "{", "}").map(|()| Kind::Code)?,
        '<' => tag(scanner, start).map(|()| Kind::Tag)?,
        '[' => {
            scanner.skip_trivia(|_| None)?;
            scanner.take_while(is_in_name);
            scanner.skip_trivia(|_| None)?;
            if !scanner.eat("]") {
                return Err(scanner.unclosed(start, "[", "]", "named reference"));
            }
            Kind::Reference
        }
        '\'' => {
            let text = literal(scanner, "'")?;
            if text.chars().count() != 1 {
                return Err(Diagnostic::error("a character literal holds one character")
                    .at(scanner.checked_since(start)?, "")
                    .help("longer text goes in double quotes"));
            }
            Kind::Character(text)
        }
        '"' => Kind::String(literal(scanner, "\"")?),
        '_' if scanner.eat("(\"") => {
            let text = literal(scanner, "\"")?;
            if !scanner.eat(")") {
                return Err(scanner.unclosed(start, "_(", ")", "alias"));
            }
            Kind::Translated(text)
        }
        '0'..='9' => {
            let is_hex = first == '0' && (scanner.eat("x") || scanner.eat("X"));
            scanner.at = if is_hex { scanner.at } else { start };
            let digits = scanner.take_while(char::is_alphanumeric);
            let number = usize::from_str_radix(digits, if is_hex { 16 } else { 10 });
            Kind::Number(number.map_err(|_| scanner.expected("a number", scanner.since(start)))?)
        }
        ':' | '|' | ';' | '=' | ',' => Kind::Punctuation(first),
        _ if first != '-' && is_in_name(first) => {
            scanner.take_while(is_in_name);
            Kind::Name
        }
        _ => return Err(scanner.stray(start)),
    })
}

/// Steps over the rest of `<…>`, in which `<…>` nests and `->` closes nothing.
fn tag(scanner: &mut Scanner<'_>, start: usize) -> Result<()> {
    let mut depth = 1;
    while depth > 0 {
        match scanner.bump().ok_or_else(|| scanner.unclosed(start, "<", ">", "type tag"))? {
            '<' => depth += 1,
            '>' => depth -= 1,
            '-' => _ = scanner.eat(">"),
            _ => {}
        }
    }
    Ok(())
}

/// The value of the rest of a literal, with C's escapes.
///
/// An octal or hexadecimal escape is a byte, so `"\303\251"` is `é` in UTF-8. A byte that is no
/// part of a UTF-8 sequence stands for the character of its number: `'\351'` is `é` too.
fn literal(scanner: &mut Scanner<'_>, quote: &str) -> Result<String> {
    let start = scanner.at - 1;
    let mut bytes = Vec::new();
    while !scanner.eat(quote) {
        let is_byte = matches!(scanner.rest().as_bytes(), [b'\\', b'0'..=b'7' | b'x', ..]);
        let character = match scanner.bump() {
            None | Some('\n') => return Err(scanner.unclosed(start, quote, quote, "literal")),
            Some('\\') => escape(scanner)?,
            Some(c) => c,
        };
        match u8::try_from(character) {
            Ok(byte) if is_byte => bytes.push(byte),
            _ => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    Ok(text)
}

fn escape(scanner: &mut Scanner<'_>) -> Result<char> {
    let start = scanner.at - 1;
    let number = |scanner: &mut Scanner<'_>, radix, most| {
        u32::from_str_radix(scanner.take_digits(radix, most), radix).ok().and_then(char::from_u32)
    };
    let escaped = match scanner.bump() {
        Some('0'..='7') => {
            scanner.at -= 1;
            number(scanner, 8, 3)
        }
        Some('x' | 'U') => number(scanner, 16, 8),
        Some('u') => number(scanner, 16, 4),
        Some(c @ ('\\' | '\'' | '"' | '?')) => Some(c),
        Some(c) => control_character(c),
        None => None,
    };
    escaped.ok_or_else(|| Diagnostic::error("C has no such escape").at(scanner.since(start), ""))
}

/// Steps over the rest of some code in C or a language like it.
fn code(scanner: &mut Scanner<'_>, start: usize, open: &str, close: &str) -> Result<()> {
    let bytes = scanner.text.as_bytes();
    let counts_braces = close == "}";
    let (mut at, mut depth) = (scanner.at, 1);
    while depth > 0 {
        at += match bytes.get(at..).unwrap_or_default() {
            [] => return Err(scanner.unclosed(start, open, close, "code")),
            [b'/', b'*', ..] => {
                scanner.at = at;
                scanner.enclosed("/*", "*/", "comment")?.len() + 4
            }
            rest @ [b'/', b'/', ..] => within_line(rest, b'\n').unwrap_or(rest.len()),
            // A quote that its line does not close is no literal, as in `1'000` and `&'a str`.
            rest @ [quote @ (b'"' | b'\''), ..] => within_line(rest, *quote).unwrap_or(1),
            [b'<', b'<', ..] => 2,
            [b'%', b'}', ..] if !counts_braces => {
                depth = 0;
                2
            }
            rest @ ([b'{', ..] | [b'<', b'%', ..]) if counts_braces => {
                depth += 1;
                1 + usize::from(rest[0] == b'<')
            }
            rest @ ([b'}', ..] | [b'%', b'>', ..]) if counts_braces => {
                depth -= 1;
                1 + usize::from(rest[0] == b'%')
            }
            _ => 1,
        };
    }
    scanner.at = at;
    Ok(())
}

/// The length up to and with the next `end` that is not escaped, if this line has one.
fn within_line(bytes: &[u8], end: u8) -> Option<usize> {
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            byte if byte == end => return Some(at + 1),
            b'\n' => return None,
            // C joins the lines even if blanks follow the backslash.
            b'\\' => {
                let blanks =
                    bytes[at + 1..].iter().take_while(|b| matches!(b, b' ' | b'\t')).count();
                at += 2 + if bytes.get(at + 1 + blanks) == Some(&b'\n') { blanks } else { 0 };
            }
            _ => at += 1,
        }
    }
}
