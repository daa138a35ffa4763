//! A pattern of flex → a regex of `.lr`, spelled as much like it as can be.
//!
//! Flex matches bytes, and lrbuild characters. Of a character beyond ASCII, the first byte here
//! stands for all of it, and the later bytes for nothing. That keeps the meaning of `[\x80-\xff]+`
//! and of `[\xc2-\xdf][\x80-\xbf]`, the two usual ways to match UTF-8.

use std::ops::Range;

use crate::base::{Map, Set};
use crate::diagnostic::Diagnostic;
use crate::notations::characters::control_character;
use crate::notations::lex::model::{Fragment, free_name};
use crate::notations::lex::regexes::{self, spell_character, spell_range};
use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;
use crate::syntax::tree::Text;

/// How deep groups and definitions may nest.
const DEEPEST: usize = 50;

#[derive(Clone, Default)]
pub struct Translation {
    /// The regex, which names fragments.
    pub regex: String,
    /// The same with those written out.
    pub whole: String,
    pub uses: Vec<usize>,
    /// Whether a repetition after it would take all of it.
    is_atom: bool,
}

impl Translation {
    fn atom(regex: String) -> Self {
        Self { whole: regex.clone(), regex, uses: Vec::new(), is_atom: true }
    }

    fn push(&mut self, next: &Self) {
        self.is_atom = self.regex.is_empty() && next.is_atom;
        self.regex += &next.regex;
        self.whole += &next.whole;
        self.uses.extend(&next.uses);
    }

    fn push_str(&mut self, signs: &str) {
        self.push(&Self { is_atom: false, ..Self::atom(signs.to_owned()) });
    }

    fn grouped(self, opener: &str) -> Self {
        let group = |inside: &str| format!("{opener}{inside})");
        Self { regex: group(&self.regex), whole: group(&self.whole), is_atom: true, ..self }
    }
}

/// The definitions of a file. Each is translated when it is first used, as flex does.
#[derive(Default)]
pub struct Definitions {
    /// The name of each, and the bytes of its pattern.
    pub written: Map<String, (Text, Range<usize>)>,
    translated: Map<String, Translation>,
    taken: Set<String>,
    pub fragments: Vec<Fragment>,
}

/// The pattern of a rule.
pub struct Read {
    pub translation: Translation,
    /// The `^`, `$` or `/…` that the regex lacks.
    pub context: Option<Loc>,
    /// A place where only some values of a later byte of UTF-8 match.
    pub partial_byte: Option<Loc>,
}

/// Reads a rule's pattern, up to the white space after it.
pub fn read(scanner: &mut Scanner<'_>, definitions: &mut Definitions) -> Result<Read> {
    let start = scanner.at;
    let end = scanner.text.len();
    let mut reader = Reader { scanner, definitions, end, context: None, partial_byte: None };
    if reader.scanner.eat("^") {
        reader.context = Some(reader.scanner.since(start));
    }
    let translation = reader.with_context(0)?;
    let Reader { context, partial_byte, .. } = reader;
    Ok(Read { translation, context, partial_byte })
}

/// A character, or a byte beyond ASCII.
#[derive(Clone, Copy)]
enum Unit {
    Character(char),
    Byte(u8),
}

struct Reader<'a, 's> {
    scanner: &'a mut Scanner<'s>,
    definitions: &'a mut Definitions,
    /// The end of the definition at hand, or else of the file.
    end: usize,
    context: Option<Loc>,
    partial_byte: Option<Loc>,
}

impl Reader<'_, '_> {
    fn peek(&self) -> Option<char> {
        if self.scanner.at < self.end { self.scanner.peek() } else { None }
    }

    fn error(&self, message: &str, start: usize) -> Diagnostic {
        Diagnostic::error(message).at(self.scanner.since(start), "")
    }

    /// Reads a whole pattern or definition, and notes what must follow it.
    fn with_context(&mut self, depth: usize) -> Result<Translation> {
        let translation = self.choices(depth, false)?;
        let start = self.scanner.at;
        if self.peek() == Some('/') {
            self.scanner.bump();
            self.choices(depth, false)?;
        }
        if self.peek() == Some('$') {
            self.scanner.bump();
        }
        if self.scanner.at > start {
            self.context = Some(self.scanner.since(start));
        }
        match self.peek() {
            Some(c) if !c.is_ascii_whitespace() => Err(self.scanner.stray(self.scanner.at)),
            _ => Ok(translation),
        }
    }

    /// With `is_spaced`, which is flex's option `x`, white space and comments mean nothing.
    fn choices(&mut self, depth: usize, is_spaced: bool) -> Result<Translation> {
        let start = self.scanner.at;
        if depth > DEEPEST {
            let message = format!("groups and definitions nest more than {DEEPEST} deep");
            return Err(self.error(&message, start));
        }
        let mut all = Translation::default();
        loop {
            if is_spaced {
                self.scanner.take_while(char::is_whitespace);
                if self.scanner.rest().starts_with("/*") {
                    self.scanner.enclosed("/*", "*/", "comment")?;
                    continue;
                }
            }
            let after = self.scanner.rest().get(1..).unwrap_or_default();
            let is_last = self.scanner.at + 1 >= self.end || after.starts_with(char::is_whitespace);
            match self.peek() {
                None | Some(')' | '/' | ' ' | '\t' | '\n') => return Ok(all),
                Some('$') if is_last => return Ok(all),
                Some('|') => {
                    self.scanner.bump();
                    all.push_str("|");
                }
                Some(_) => all.push(&self.repeated(depth, is_spaced)?),
            }
            if all.whole.len() > regexes::LONGEST {
                return Err(regexes::too_long(self.scanner.since(start)));
            }
        }
    }

    fn repeated(&mut self, depth: usize, is_spaced: bool) -> Result<Translation> {
        let mut item = self.atom(depth, is_spaced)?;
        for _ in 0..DEEPEST {
            if is_spaced {
                self.scanner.take_while(char::is_whitespace);
            }
            let (start, rest) = (self.scanner.at, self.scanner.rest());
            match self.peek() {
                Some('*' | '+' | '?') => self.scanner.at += 1,
                Some('{') if rest[1..].starts_with(|c: char| c.is_ascii_digit()) => {
                    self.scanner.at += 1;
                    self.scanner.take_while(|c| c.is_ascii_digit() || c == ',');
                    if !self.scanner.eat("}") {
                        return Err(self.scanner.unclosed(start, "{", "}", "repetition"));
                    }
                }
                _ => break,
            }
            // The group keeps `a+?` from being lazy.
            item = if item.is_atom { item } else { item.grouped("(") };
            item.push_str(&self.scanner.text[start..self.scanner.at]);
        }
        Ok(item)
    }

    fn atom(&mut self, depth: usize, is_spaced: bool) -> Result<Translation> {
        let start = self.scanner.at;
        match self.peek() {
            Some('"') => self.string(),
            Some('[') => self.classes().map(Translation::atom),
            Some('(') => self.group(depth, is_spaced),
            Some('{') => self.reference(depth),
            Some('.') => Ok(Translation::atom(self.scanner.bump().into_iter().collect())),
            Some('*' | '+' | '?') => {
                self.scanner.bump();
                Err(self.error("there is nothing to repeat here", start))
            }
            _ => self.character(),
        }
    }

    fn string(&mut self) -> Result<Translation> {
        let start = self.scanner.at;
        self.scanner.bump();
        let mut text = Translation::default();
        while !self.scanner.eat("\"") {
            if matches!(self.peek(), None | Some('\n')) {
                return Err(self.scanner.unclosed(start, "\"", "\"", "string"));
            }
            text.push(&self.character()?);
        }
        Ok(if text.regex.is_empty() { text.grouped("(") } else { text })
    }

    fn group(&mut self, depth: usize, mut is_spaced: bool) -> Result<Translation> {
        let start = self.scanner.at;
        if self.scanner.rest().starts_with("(?#") {
            return self.scanner.enclosed("(?#", ")", "comment").map(|_| Translation::default());
        }
        self.scanner.bump();
        let mut opener = "(".to_owned();
        if self.scanner.eat("?") {
            let options = self.scanner.take_while(|c| "isx-".contains(c));
            if !self.scanner.eat(":") {
                return Err(self.error("expected options such as `(?i:`", start));
            }
            let (on, off) = options.split_once('-').unwrap_or((options, ""));
            is_spaced = (is_spaced || on.contains('x')) && !off.contains('x');
            let kept = |set: &str| "is".chars().filter(|&c| set.contains(c)).collect::<String>();
            let minus = if kept(off).is_empty() { "" } else { "-" };
            opener = format!("(?{}{minus}{}:", kept(on), kept(off));
        }
        let inside = self.choices(depth + 1, is_spaced)?;
        if self.peek() != Some(')') {
            return Err(self.scanner.unclosed(start, "(", ")", "group"));
        }
        self.scanner.bump();
        Ok(inside.grouped(&opener))
    }

    /// `{name}`
    fn reference(&mut self, depth: usize) -> Result<Translation> {
        let start = self.scanner.at;
        self.scanner.bump();
        let name = self.scanner.take_while(is_in_name);
        if name.is_empty() || !self.scanner.eat("}") {
            return Err(self.error("expected the name of a definition, as in `{DIGIT}`", start));
        }
        if let Some(known) = self.definitions.translated.get(name) {
            return Ok(known.clone());
        }
        let Some((written, bytes)) = self.definitions.written.get(name).cloned() else {
            let error = self.error(&format!("there is no definition `{name}`"), start);
            return Err(error.suggest(name, self.definitions.written.keys().map(String::as_str)));
        };
        let outer = (self.scanner.at, self.end, self.context.take());
        (self.scanner.at, self.end) = (bytes.start, bytes.end);
        if self.scanner.eat("^") {
            self.context = Some(self.scanner.since(bytes.start));
        }
        let body = self.with_context(depth + 1)?;
        if self.scanner.at < self.end && !self.scanner.rest().trim_start().starts_with('/') {
            return Err(self.error("a space in a pattern needs quotes or a `\\`", bytes.start));
        }
        let own_context = self.context;
        (self.scanner.at, self.end, self.context) = (outer.0, outer.1, own_context.or(outer.2));

        let Definitions { taken, fragments, translated, .. } = &mut *self.definitions;
        let text = free_name(name, taken);
        let (regex, whole) = (format!("{{{text}}}"), format!("({})", body.whole));
        let reference = Translation { regex, whole, uses: vec![fragments.len()], is_atom: true };
        fragments.push(Fragment {
            name: Text { text, ..written },
            regex: body.regex,
            uses: body.uses,
        });
        // A definition with a context is read again at each use, so that each rule learns of it.
        if own_context.is_none() {
            translated.insert(name.to_owned(), reference.clone());
        }
        Ok(reference)
    }

    /// One character outside a class, which may be written as the bytes of its UTF-8.
    fn character(&mut self) -> Result<Translation> {
        let start = self.scanner.at;
        let first = match self.unit()? {
            Unit::Character(character) => return Ok(Translation::atom(spell_character(character))),
            Unit::Byte(byte) => byte,
        };
        let after_first = self.scanner.at;
        let mut bytes = vec![first];
        while bytes.len() < 4
            && let Ok(Unit::Byte(byte)) = self.unit()
        {
            bytes.push(byte);
            if let Ok(text) = std::str::from_utf8(&bytes) {
                return Ok(Translation::atom(text.chars().map(spell_character).collect()));
            }
        }
        self.scanner.at = after_first;
        let ranges = self.spell_bytes(first, first, start);
        Ok(Translation::atom(if ranges.is_empty() { "()".into() } else { format!("[{ranges}]") }))
    }

    fn unit(&mut self) -> Result<Unit> {
        let start = self.scanner.at;
        let mut next = || {
            let next = self.scanner.bump().filter(|&c| c != '\n');
            next.ok_or_else(|| {
                Diagnostic::error("the pattern ends too soon")
                    .at(self.scanner.between(start, start), "")
            })
        };
        let (radix, most) = match next()? {
            '\\' => match next()? {
                '0'..='7' => {
                    self.scanner.at -= 1;
                    (8, 3)
                }
                'x' if self.scanner.peek().is_some_and(|c| c.is_ascii_hexdigit()) => (16, 2),
                c => return Ok(Unit::Character(control_character(c).unwrap_or(c))),
            },
            c => return self.scanner.checked_since(start).map(|_| Unit::Character(c)),
        };
        match u8::from_str_radix(self.scanner.take_digits(radix, most), radix) {
            Ok(byte) if byte.is_ascii() => Ok(Unit::Character(char::from(byte))),
            Ok(byte) => Ok(Unit::Byte(byte)),
            Err(_) => Err(self.error("this escape is larger than a byte", start)),
        }
    }

    /// A class, or several with `{-}` or `{+}` between them.
    fn classes(&mut self) -> Result<String> {
        let mut all = self.class()?;
        for _ in 0..DEEPEST {
            let operator = match self.scanner.rest().as_bytes() {
                [b'{', b'-', b'}', b'[', ..] => "--",
                [b'{', b'+', b'}', b'[', ..] => "",
                _ => break,
            };
            self.scanner.at += "{-}".len();
            all = format!("[{all}{operator}{}]", self.class()?);
        }
        Ok(all)
    }

    fn class(&mut self) -> Result<String> {
        let start = self.scanner.at;
        self.scanner.bump();
        let is_negated = self.scanner.eat("^");
        let (first, mut items) = (self.scanner.at, String::new());
        while self.scanner.at == first || !self.scanner.eat("]") {
            if matches!(self.peek(), None | Some('\n')) {
                return Err(self.scanner.unclosed(start, "[", "]", "class"));
            }
            items += &self.class_item()?;
        }
        Ok(match (is_negated, items.is_empty()) {
            (false, true) => "()".to_owned(),
            (true, true) => "(?s:.)".to_owned(),
            _ => format!("[{}{items}]", if is_negated { "^" } else { "" }),
        })
    }

    fn class_item(&mut self) -> Result<String> {
        let (start, rest) = (self.scanner.at, self.scanner.rest());
        if let Some(name) = rest.strip_prefix("[:")
            && let after = name.trim_start_matches('^').trim_start_matches(char::is_alphabetic)
            && after.starts_with(":]")
        {
            self.scanner.at += rest.len() - after.len() + ":]".len();
            return Ok(self.scanner.text[start..self.scanner.at].to_lowercase());
        }
        let first = self.unit()?;
        let is_range = !self.scanner.rest().starts_with("-]") && self.scanner.eat("-");
        Ok(match (first, if is_range { self.unit()? } else { first }) {
            (Unit::Character(first), Unit::Character(last)) if first <= last => {
                spell_range(first, last)
            }
            (Unit::Character(first), Unit::Byte(last)) if first.is_ascii() => {
                spell_range(first, '\x7F') + &self.spell_bytes(0x80, last, start)
            }
            (Unit::Byte(first), Unit::Byte(last)) if first <= last => {
                self.spell_bytes(first, last, start)
            }
            _ => return Err(self.error("this range ends before it starts", start)),
        })
    }

    /// The range of the characters whose UTF-8 starts with a byte from `first` to `last`, if any.
    fn spell_bytes(&mut self, first: u8, last: u8, start: usize) -> String {
        if first < 0xC0 && (first > 0x80 || last < 0xBF) {
            self.partial_byte = Some(self.scanner.since(start));
        }
        // The lowest character whose first byte is at least `byte`.
        let lowest = |byte: u32| match byte {
            ..0xC2 => 0x80,
            0xC2..0xE0 => (byte & 0x1F) << 6,
            0xE0..0xF0 => ((byte & 0x0F) << 12).max(0x800),
            _ => ((byte - 0xF0) << 18).clamp(0x1_0000, 0x11_0000),
        };
        let (low, high) = (lowest(first.into()), lowest(u32::from(last) + 1) - 1);
        // Only the first byte 0xED has a range that ends among the surrogates.
        let high = char::from_u32(high).unwrap_or('\u{D7FF}');
        char::from_u32(low)
            .filter(|&low| low <= high)
            .map_or(String::new(), |low| spell_range(low, high))
    }
}

pub fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '-')
}
