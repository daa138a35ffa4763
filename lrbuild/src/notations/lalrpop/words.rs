//! Reads the small parts of a LALRPOP file: names, terminals, types and attributes.

use super::cursor::Cursor;
use super::tree::Terminal;
use crate::diagnostic::Diagnostic;
use crate::notations::scanner::Result;
use crate::source::Loc;
use crate::syntax::rust::LexemeKind;
use crate::syntax::tree::{LONGEST_NAME, Text};

/// `name`, `name = "value"` or `name(…)`, within `#[…]`.
pub struct Attribute {
    pub name: String,
    pub value: Option<String>,
    pub arguments: Vec<Attribute>,
    pub loc: Loc,
}

impl Attribute {
    /// Whether this predicate of a `#[cfg]` holds.
    pub fn holds(&self, features: &[String]) -> bool {
        let mut arguments = self.arguments.iter().map(|argument| argument.holds(features));
        match self.name.as_str() {
            "feature" => {
                // Cargo tells a build script of `a-b` and of `a_b` in the same way.
                let plain = |name: &str| name.to_lowercase().replace('_', "-");
                self.value.iter().any(|name| features.iter().any(|it| plain(it) == plain(name)))
            }
            "cfg" | "all" => arguments.all(|holds| holds),
            "any" => arguments.any(|holds| holds),
            "not" => arguments.next() == Some(false),
            _ => false,
        }
    }

    /// The `value` of `name(key = "value")`.
    pub fn argument(&self, key: &str) -> Option<&str> {
        self.arguments.iter().find(|argument| argument.name == key)?.value.as_deref()
    }

    pub fn misplaced(&self) -> Diagnostic {
        Diagnostic::error(format!("LALRPOP takes no such `#[{}]` here", self.name)).at(self.loc, "")
    }
}

impl Cursor<'_> {
    /// A name, without its backquotes or its `r#`.
    pub fn name(&mut self) -> Result<Text> {
        if self.kind() != Some(LexemeKind::Name) {
            return Err(self.expected("a name"));
        }
        let (word, loc) = (self.peek(0), self.loc());
        self.skip();
        Ok(Text { text: word.strip_prefix("r#").unwrap_or(word).trim_matches('`').to_owned(), loc })
    }

    /// The text that a string stands for.
    pub fn string(&mut self) -> Result<String> {
        if self.kind() != Some(LexemeKind::String) {
            return Err(self.expected("a string"));
        }
        if self.peek(0).len() > LONGEST_NAME {
            let message = format!("this string is longer than {LONGEST_NAME} bytes");
            return Err(Diagnostic::error(message).at(self.loc(), ""));
        }
        let literal = syn::parse_str::<syn::LitStr>(self.peek(0)).map_err(|_| {
            Diagnostic::error("this string has an unknown escape").at(self.loc(), "")
        })?;
        self.skip();
        Ok(literal.value())
    }

    pub fn is_at_quote(&self) -> bool {
        matches!(self.kind(), Some(LexemeKind::String | LexemeKind::RawString))
    }

    pub fn terminal(&mut self) -> Result<Terminal> {
        match self.kind() {
            Some(LexemeKind::String) => self.string().map(Terminal::Literal),
            Some(LexemeKind::RawString) => {
                let quoted = self.peek(0)[1..].trim_matches('#');
                self.skip();
                Ok(Terminal::Regex(quoted[1..quoted.len() - 1].to_owned()))
            }
            Some(LexemeKind::Name) => Ok(Terminal::Named(self.name()?.text)),
            _ => Err(self.expected("a terminal")),
        }
    }

    /// Reads a type, or bounds, up to the first of `ends` that is not within it.
    pub fn ty(&mut self, ends: &[&str]) -> Result<Text> {
        let (start, mut angles) = (self.at, 0usize);
        while !(self.is_at_end()
            || self.is(";")
            || angles == 0 && ends.iter().any(|it| self.is(it)))
        {
            if self.is("#") {
                let error = Diagnostic::error("`#…#` for the type of a symbol is not supported");
                return Err(error.at(self.loc(), "").help("write the type out"));
            }
            if !self.eat("->") {
                angles = (angles + usize::from(self.is("<"))).saturating_sub(self.is(">").into());
                self.skip();
            }
        }
        if self.at == start { Err(self.expected("a type")) } else { Ok(self.words_since(start)) }
    }

    /// Reads items with commas between them, and then `close`.
    pub fn list<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") && !self.is(close) {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }

    pub fn attributes(&mut self) -> Result<Vec<Attribute>> {
        let mut attributes = Vec::new();
        while self.eat("#") {
            self.expect("[")?;
            attributes.push(self.attribute()?);
            self.expect("]")?;
        }
        Ok(attributes)
    }

    fn attribute(&mut self) -> Result<Attribute> {
        let start = self.at;
        let name = self.name()?.text;
        let value = if self.eat("=") { Some(self.string()?) } else { None };
        let arguments = if self.eat("(") { self.list(")", Self::attribute)? } else { Vec::new() };
        Ok(Attribute { name, value, arguments, loc: self.since(start) })
    }
}
