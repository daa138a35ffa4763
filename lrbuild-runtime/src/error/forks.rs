//! The errors that only a grammar with forks has.

use alloc::format;
use alloc::string::String;

use super::report::{ErrorKind, Report};
use super::words::quote;
use crate::fork::{Ambiguity, Piece};
use crate::format::Lexeme;
use crate::span::Span;

/// How many pieces of a reading are shown.
const MOST_PIECES: usize = 60;

/// Without the `text` that was lexed, its parts are shown by their offsets.
pub fn ambiguous(ambiguity: &Ambiguity, text: Option<&str>) -> Report {
    let show = |span: Span| match text.and_then(|text| text.get(span.range())) {
        Some(part) => quote(part),
        None => format!("{span:?}"),
    };
    let [first, second] = ambiguity.readings.each_ref().map(|pieces| {
        let mut reading = String::new();
        for piece in pieces.iter().take(MOST_PIECES) {
            if *piece != Piece::Close && !reading.is_empty() && !reading.ends_with('(') {
                reading.push(' ');
            }
            match piece {
                Piece::Open(rule) => {
                    reading.push_str(rule);
                    reading.push('(');
                }
                Piece::Close => reading.push(')'),
                Piece::Text(span) => reading.push_str(&show(*span)),
            }
        }
        reading + if pieces.len() > MOST_PIECES { " …" } else { "" }
    });
    let message =
        format!("{} is ambiguous: it reads as {first}, and as {second}", show(ambiguity.span));
    Report::new(ErrorKind::Ambiguous, ambiguity.span, message)
}

/// A fork has gone past its limit at `token`.
pub fn out_of_steps(token: Lexeme) -> Report {
    let message = "too many readings are open here; `max-fork-steps` raises the limit";
    Report::new(ErrorKind::Limit, token.span(), message.into())
}
