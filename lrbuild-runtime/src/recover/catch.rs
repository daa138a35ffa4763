//! Recovery for a grammar with `@error`, whose own alternatives take over every syntax error.
//!
//! Nothing is repaired, and the actions run as the input is read. At an error, the nearest state on
//! the stack is sought that can shift `error` and then take the next token. While there is none, that
//! token is dropped. This is yacc's idea in the form that LALRPOP gives it, so that a grammar from there
//! recovers at the same places. No reduction is made before the token after it is known to fit, unless
//! `#![reduce_before_errors]` asks for those that the textbook's table would make.

use alloc::vec::Vec;

use super::catcher::Catcher;
use super::recovered::Recovered;
use super::tokens::Gathered;
use super::values::run_valid;
use crate::collect::Collect;
use crate::engine::Stop;
use crate::error::ParseError;
use crate::format::{Kind, Lexeme};
use crate::input::{Cursor, Listed, Text};
use crate::lexer::Lexer;
use crate::parse::{is_valid, parse};
use crate::token::{IntoToken, Keep, Token};
use crate::values::{TolerantActions, Values};

/// As `recover`, for a grammar with `@error`.
pub fn catch<'input, V: Values<'input, Token = Token<'input, K>, Kind = K>, K: Kind, T>(
    entry: usize,
    text: &'input str,
    mut values: V,
    result: fn(&mut V) -> T,
) -> Recovered<T, V::Error> {
    if is_valid(V::LANGUAGE, entry, text) {
        return Recovered::of(parse(entry, text, &mut values).map(|()| result(&mut values)));
    }
    let lexer = &mut Lexer::default();
    let input = &mut Text::<_, false>::new(V::LANGUAGE, text, lexer);
    let copy = |text: &&'input str, token: Lexeme, _| {
        Some(Token::new(K::from_raw(token.kind.0), &text[token.span().range()], token.span()))
    };
    let (start, sink) = (input.start(), TolerantActions::new(values, text));
    let Recovered { value, errors } =
        Catcher::new(entry, input, start, Some(text), sink, copy).run(result);
    Recovered {
        value,
        errors: errors.into_iter().map(|error| error.with_token(None)).collect_vec(),
    }
}

/// As `recover_tokens`, for a grammar with `@error`. An error of the lexer ends the parse.
pub fn catch_tokens<'input, V: Values<'input, Token: Clone>, T, Form, K>(
    entry: usize,
    tokens: impl IntoIterator<Item: IntoToken<V::Token, V::Error, Form>>,
    mut values: V,
    result: fn(&mut V) -> T,
    keep: Keep<V::Token, K>,
) -> Recovered<T, V::Error, K> {
    let mut gathered = Gathered::<V>::new(tokens);
    if gathered.is_valid(entry) {
        return Recovered::of(match run_valid(entry, &mut gathered, &mut values).0 {
            Stop::Failed(_, span, failure) => Err(ParseError::failure(span, failure, V::source_of)),
            _ => Ok(result(&mut values)),
        });
    }
    let (input, sink) =
        (&mut Listed::new(&gathered.tokens), TolerantActions::new(values, gathered.items));
    let copy = |items: &Vec<Option<V::Token>>, _, at: usize| items.get(at)?.clone();
    let mut catcher = Catcher::new(entry, input, Cursor::start(0), None, sink, copy);
    catcher.lexer_error = gathered.causes.into_iter().next();
    let Recovered { value, errors } = catcher.run(result);
    Recovered { value, errors: errors.into_iter().map(|error| error.keeping(keep)).collect_vec() }
}
