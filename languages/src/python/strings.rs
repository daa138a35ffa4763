//! What is inside string literals: escapes, and the fields of f-strings. See sections 2.4.1 and
//! 2.4.3 of the language reference.

use lrbuild_runtime::Span;

use crate::SyntaxError;

/// Checks the `literal` that starts at the offset `start`. Gives the spans of the expressions in
/// its fields, which the caller must parse.
pub fn check(literal: &str, start: usize) -> Result<Vec<Span>, SyntaxError> {
    let (prefix, quoted) = literal.split_at(literal.find(['\'', '"']).unwrap_or(0));
    let quotes = if quoted.starts_with("'''") || quoted.starts_with("\"\"\"") { 3 } else { 1 };
    let mut reader = Reader {
        bytes: &literal.as_bytes()[..literal.len() - quotes],
        at: prefix.len() + quotes,
        start,
        is_raw: prefix.contains(['r', 'R']),
        is_bytes: prefix.contains(['b', 'B']),
        is_formatted: prefix.contains(['f', 'F']),
        expressions: Vec::new(),
    };
    if reader.is_bytes && !literal.is_ascii() {
        reader.at = literal.bytes().take_while(u8::is_ascii).count();
        return reader.refuse("a bytes literal can hold only ASCII");
    }
    if reader.is_formatted || literal.contains('\\') {
        reader.text(0)?;
    }
    Ok(reader.expressions)
}

struct Reader<'a> {
    /// The literal without its closing quotes.
    bytes: &'a [u8],
    at: usize,
    /// The offset of `bytes` in the text.
    start: usize,
    is_raw: bool,
    is_bytes: bool,
    is_formatted: bool,
    expressions: Vec<Span>,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    fn eat(&mut self, expected: &[u8]) -> bool {
        let is_there = self.rest().starts_with(expected);
        self.at += if is_there { expected.len() } else { 0 };
        is_there
    }

    fn refuse<T>(&self, message: &str) -> Result<T, SyntaxError> {
        Err(SyntaxError::new(Span::new(self.start + self.at, self.start + self.at), message))
    }

    /// Reads the whole literal, or within `depth` fields a format up to its `}`.
    fn text(&mut self, depth: usize) -> Result<(), SyntaxError> {
        loop {
            match self.rest() {
                [] => return Ok(()),
                [b'\\', ..] if !self.is_raw => self.escape()?,
                _ if !self.is_formatted => self.at += 1,
                [b'{', b'{', ..] | [b'}', b'}', ..] if depth == 0 => self.at += 2,
                [b'{', ..] if depth == 2 => return self.refuse("fields nest only two deep"),
                [b'{', ..] => self.field(depth + 1)?,
                [b'}', ..] if depth == 0 => return self.refuse("write `}}` for a single `}`"),
                [b'}', ..] => return Ok(()),
                _ => self.at += 1,
            }
        }
    }

    /// An unknown escape is only a backslash, and what follows it keeps its meaning.
    fn escape(&mut self) -> Result<(), SyntaxError> {
        self.at += match &self.rest()[1..] {
            [b'\\', ..] => 2,
            [b'x', ..] => self.code(2)?,
            _ if self.is_bytes => 1,
            [b'u', ..] => self.code(4)?,
            [b'U', ..] => self.code(8)?,
            [b'N', ..] => self.character_name()?,
            _ => 1,
        };
        Ok(())
    }

    /// The length of an escape with `count` hexadecimal digits.
    fn code(&self, count: usize) -> Result<usize, SyntaxError> {
        let add = |code: u32, &digit: &u8| Some(code << 4 | char::from(digit).to_digit(16)?);
        match self.rest().get(2..2 + count).and_then(|digits| digits.iter().try_fold(0, add)) {
            None => self.refuse(&format!("this escape needs {count} hexadecimal digits")),
            Some(0x11_0000..) => self.refuse("no character has this code"),
            Some(_) => Ok(2 + count),
        }
    }

    /// The length of an escape such as `\N{EM DASH}`.
    fn character_name(&self) -> Result<usize, SyntaxError> {
        let inner = self.rest().strip_prefix(b"\\N{").unwrap_or_default();
        let name = inner.iter().position(|&byte| byte == b'}').map(|end| &inner[..end]);
        match name.and_then(|name| str::from_utf8(name).ok()) {
            None => self.refuse("`\\N` needs the name of a character in braces"),
            Some(name) if is_character_name(name) => Ok(name.len() + "\\N{}".len()),
            Some(_) => self.refuse("no character has this name"),
        }
    }

    /// Reads `{expression=!r:format}`, in which all but the expression is optional.
    fn field(&mut self, depth: usize) -> Result<(), SyntaxError> {
        self.at += 1;
        let from = self.at;
        self.expression()?;
        let expression = &self.bytes[from..self.at];
        if expression.trim_ascii().is_empty() {
            return self.refuse("this field has no expression");
        }
        if let Some(backslash) = expression.iter().position(|&byte| byte == b'\\') {
            self.at = from + backslash;
            return self.refuse("the expression of a field cannot hold a backslash");
        }
        self.expressions.push(Span::new(self.start + from, self.start + self.at));
        if self.eat(b"=") {
            self.at = self.bytes.len() - self.rest().trim_ascii_start().len();
        }
        if self.eat(b"!") && !(self.eat(b"s") || self.eat(b"r") || self.eat(b"a")) {
            return self.refuse("expected `s`, `r` or `a` after `!`");
        }
        if self.eat(b":") {
            self.text(depth)?;
        }
        if self.eat(b"}") { Ok(()) } else { self.refuse("expected `}` to end the field") }
    }

    /// Finds the end of an expression by its brackets and quotes alone.
    fn expression(&mut self) -> Result<(), SyntaxError> {
        let mut brackets = 0_usize;
        loop {
            match self.rest() {
                [] => return Ok(()),
                [b'#', ..] => return self.refuse("the expression of a field cannot hold `#`"),
                [b'\'' | b'"', ..] => {
                    self.quoted();
                    continue;
                }
                [b'!' | b'=' | b'<' | b'>', b'=', ..] => self.at += 1,
                [b'!' | b'=' | b':' | b')' | b']' | b'}', ..] if brackets == 0 => return Ok(()),
                [b'(' | b'[' | b'{', ..] => brackets += 1,
                [b')' | b']' | b'}', ..] => brackets -= 1,
                _ => {}
            }
            self.at += 1;
        }
    }

    fn quoted(&mut self) {
        let rest = self.rest();
        let quotes = &rest[..if rest.starts_with(&[rest[0]; 3]) { 3 } else { 1 }];
        self.at += quotes.len();
        while !self.eat(quotes) && !self.rest().is_empty() {
            self.at += 1;
        }
    }
}

/// The crate matches loosely, while Python ignores only case.
fn is_character_name(name: &str) -> bool {
    let is_spelt_so = |character| match unicode_names2::name(character) {
        Some(known) => {
            let letters = |text: &str| text.to_ascii_uppercase().replace([' ', '-', '_'], "");
            let known = known.to_string();
            // Other letters mean that `name` is an alias, whose exact spelling the crate lacks.
            known.eq_ignore_ascii_case(name) || letters(&known) != letters(name)
        }
        None => true,
    };
    unicode_names2::character(name).is_some_and(is_spelt_so)
}
