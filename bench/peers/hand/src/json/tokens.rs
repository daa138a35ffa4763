//! Checks a string or a number, and moves past it.

use crate::{Cursor, Result, each};

#[inline(always)]
pub fn string(cursor: &mut Cursor<'_>) -> Result<()> {
    cursor.at += 1;
    loop {
        cursor.skip_words(|word| {
            below(word ^ each(b'"'), 1) | below(word ^ each(b'\\'), 1) | below(word, b' ')
        });
        match cursor.rest() {
            [b'"', ..] => {
                cursor.at += 1;
                return Ok(());
            }
            [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => cursor.at += 2,
            [b'\\', b'u', a, b, c, d, ..] if [a, b, c, d].iter().all(|x| x.is_ascii_hexdigit()) => {
                cursor.at += 6;
            }
            [] | [..b' ' | b'\\', ..] => return cursor.fail(),
            _ => cursor.at += 1,
        }
    }
}

/// Marks the first byte of `word` that is less than `limit`, and perhaps later ones.
#[inline]
fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(each(limit)) & !word & each(0x80)
}

#[inline(always)]
pub fn number(cursor: &mut Cursor<'_>) -> Result<()> {
    cursor.eat(b"-");
    if !cursor.eat(b"0") {
        digits(cursor)?;
    }
    if cursor.eat(b".") {
        digits(cursor)?;
    }
    if matches!(cursor.peek(), b'e' | b'E') {
        cursor.at += 1;
        cursor.at += usize::from(matches!(cursor.peek(), b'+' | b'-'));
        digits(cursor)?;
    }
    Ok(())
}

#[inline]
fn digits(cursor: &mut Cursor<'_>) -> Result<()> {
    let start = cursor.at;
    cursor.skip_while(|byte| byte.is_ascii_digit());
    if cursor.at > start { Ok(()) } else { cursor.fail() }
}
