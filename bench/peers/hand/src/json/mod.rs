//! JSON needs no lexer: one byte decides each step.

mod recogniser;
mod tokens;

use languages::json::{Member, Value};

pub use self::recogniser::recognise;
use self::tokens::{number, string};
use crate::list::List;
use crate::{Cursor, Result};

pub fn parse(text: &str) -> Result<Value<'_>> {
    whole::<false>(text)
}

pub fn parse_exact(text: &str) -> Result<Value<'_>> {
    whole::<true>(text)
}

fn whole<const EXACT: bool>(text: &str) -> Result<Value<'_>> {
    let cursor = Cursor { text, at: 0 };
    let mut parser = Parser::<EXACT> { cursor, values: Vec::new(), members: Vec::new() };
    let value = parser.value()?;
    parser.cursor.skip_space();
    if parser.cursor.rest().is_empty() { Ok(value) } else { parser.cursor.fail() }
}

struct Parser<'a, const EXACT: bool> {
    cursor: Cursor<'a>,
    values: Vec<Value<'a>>,
    members: Vec<Member<'a>>,
}

impl<'a, const EXACT: bool> Parser<'a, EXACT> {
    #[inline(always)]
    fn value(&mut self) -> Result<Value<'a>> {
        self.cursor.skip_space();
        match self.cursor.peek() {
            b'"' => self.text(string).map(Value::String),
            b'-' | b'0'..=b'9' => self.text(number).map(Value::Number),
            b'[' => self.list(b"]", Self::value, |it| &mut it.values).map(Value::Array),
            b'{' => self.list(b"}", Self::member, |it| &mut it.members).map(Value::Object),
            b't' if self.cursor.eat(b"true") => Ok(Value::Bool(true)),
            b'f' if self.cursor.eat(b"false") => Ok(Value::Bool(false)),
            b'n' if self.cursor.eat(b"null") => Ok(Value::Null),
            _ => self.cursor.fail(),
        }
    }

    #[inline(always)]
    fn member(&mut self) -> Result<Member<'a>> {
        self.cursor.skip_space();
        if self.cursor.peek() != b'"' {
            return self.cursor.fail();
        }
        let key = self.text(string)?;
        self.cursor.skip_space();
        if self.cursor.eat(b":") { Ok((key, self.value()?)) } else { self.cursor.fail() }
    }

    /// The only function that recurses: all the others are inlined into it.
    #[inline(never)]
    fn list<T>(
        &mut self,
        close: &[u8; 1],
        element: impl Fn(&mut Self) -> Result<T>,
        stack: impl Fn(&mut Self) -> &mut Vec<T>,
    ) -> Result<Vec<T>> {
        self.cursor.at += 1;
        self.cursor.skip_space();
        if self.cursor.eat(close) {
            return Ok(Vec::new());
        }
        let mut elements = List::<T, EXACT>::new(stack(self));
        loop {
            elements.push(element(self)?, stack(self));
            self.cursor.skip_space();
            if !self.cursor.eat(b",") {
                let is_closed = self.cursor.eat(close);
                return if is_closed {
                    Ok(elements.finish(stack(self)))
                } else {
                    self.cursor.fail()
                };
            }
        }
    }

    #[inline(always)]
    fn text(&mut self, token: impl Fn(&mut Cursor<'a>) -> Result<()>) -> Result<&'a str> {
        let start = self.cursor.at;
        token(&mut self.cursor)?;
        Ok(&self.cursor.text[start..self.cursor.at])
    }
}
