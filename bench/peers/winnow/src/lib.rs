//! JSON with winnow's combinators, written as its guide to performance advises: it reads bytes,
//! and dispatches on the first one. Its error type is empty, so no time goes into messages.

use languages::json::{Member, Value};
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, preceded, separated, separated_pair,
    terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{AsChar, Stateful};
use winnow::token::{any, one_of, take_while};

/// The state is the whole text, of which a token takes a part with no second check of its UTF-8.
type Input<'a> = Stateful<&'a [u8], &'a str>;
type Result<T> = winnow::Result<T, EmptyError>;

pub fn json(text: &str) -> Option<Value<'_>> {
    preceded(space, value).parse(Input { input: text.as_bytes(), state: text }).ok()
}

/// A value, and the white space after it.
fn value<'a>(input: &mut Input<'a>) -> Result<Value<'a>> {
    let bare = dispatch!(peek(any);
        b'"' => text(string).map(Value::String),
        b'-' | b'0'..=b'9' => text(number).map(Value::Number),
        b'[' => delimited(mark(b'['), separated(0.., value, mark(b',')), b']').map(Value::Array),
        b'{' => delimited(mark(b'{'), separated(0.., member, mark(b',')), b'}').map(Value::Object),
        b't' => b"true".map(|_| Value::Bool(true)),
        b'f' => b"false".map(|_| Value::Bool(false)),
        b'n' => b"null".map(|_| Value::Null),
        _ => fail,
    );
    terminated(bare, space).parse_next(input)
}

#[inline]
fn member<'a>(input: &mut Input<'a>) -> Result<Member<'a>> {
    separated_pair(text(string), (space, mark(b':')), value).parse_next(input)
}

#[inline]
fn string(input: &mut Input<'_>) -> Result<()> {
    b'"'.parse_next(input)?;
    loop {
        let plain = take_while(0.., |byte| !matches!(byte, ..b' ' | b'"' | b'\\'));
        match preceded(plain, any).parse_next(input)? {
            b'"' => return Ok(()),
            b'\\' => escape(input)?,
            _ => return Err(EmptyError),
        }
    }
}

fn escape(input: &mut Input<'_>) -> Result<()> {
    dispatch!(any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    )
    .parse_next(input)
}

#[inline]
fn number(input: &mut Input<'_>) -> Result<()> {
    let digits = || take_while(1.., AsChar::is_dec_digit).void();
    let exponent = (one_of(b"eE"), opt(one_of(b"+-")), digits());
    (opt(b'-'), alt((b'0'.void(), digits())), opt((b'.', digits())), opt(exponent))
        .void()
        .parse_next(input)
}

#[inline]
fn space(input: &mut Input<'_>) -> Result<()> {
    take_while(0.., (b' ', b'\t', b'\r', b'\n')).void().parse_next(input)
}

/// A mark of punctuation, and the white space after it.
#[inline]
fn mark<'a>(byte: u8) -> impl Parser<Input<'a>, (), EmptyError> {
    preceded(byte, space)
}

/// The text that `token` reads.
#[inline]
fn text<'a>(
    token: impl Fn(&mut Input<'a>) -> Result<()>,
) -> impl Parser<Input<'a>, &'a str, EmptyError> {
    move |input: &mut Input<'a>| {
        let offset = |input: &Input<'a>| input.state.len() - input.input.len();
        let start = offset(input);
        token(input)?;
        Ok(&input.state[start..offset(input)])
    }
}
