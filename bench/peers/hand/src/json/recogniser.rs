//! The same descent as the parser's, with no values.

use super::tokens::{number, string};
use crate::{Cursor, Result};

pub fn recognise(text: &str) -> Result<()> {
    let mut cursor = Cursor { text, at: 0 };
    value(&mut cursor)?;
    cursor.skip_space();
    if cursor.rest().is_empty() { Ok(()) } else { cursor.fail() }
}

#[inline(always)]
fn value(cursor: &mut Cursor<'_>) -> Result<()> {
    cursor.skip_space();
    match cursor.peek() {
        b'"' => string(cursor),
        b'-' | b'0'..=b'9' => number(cursor),
        b'[' => list(cursor, b"]", value),
        b'{' => list(cursor, b"}", member),
        b't' if cursor.eat(b"true") => Ok(()),
        b'f' if cursor.eat(b"false") => Ok(()),
        b'n' if cursor.eat(b"null") => Ok(()),
        _ => cursor.fail(),
    }
}

#[inline(always)]
fn member(cursor: &mut Cursor<'_>) -> Result<()> {
    cursor.skip_space();
    if cursor.peek() != b'"' {
        return cursor.fail();
    }
    string(cursor)?;
    cursor.skip_space();
    if cursor.eat(b":") { value(cursor) } else { cursor.fail() }
}

#[inline(never)]
fn list(
    cursor: &mut Cursor<'_>,
    close: &[u8; 1],
    element: impl Fn(&mut Cursor<'_>) -> Result<()>,
) -> Result<()> {
    cursor.at += 1;
    cursor.skip_space();
    if cursor.eat(close) {
        return Ok(());
    }
    loop {
        element(cursor)?;
        cursor.skip_space();
        if !cursor.eat(b",") {
            return if cursor.eat(close) { Ok(()) } else { cursor.fail() };
        }
    }
}
