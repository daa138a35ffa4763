/// A syntax error in the shape that the crate's own code takes apart, so that it words its messages
/// as before.
#[derive(Debug, PartialEq)]
#[allow(dead_code, reason = "the crate matches variants that never occur")]
pub enum ParseError<L, T, E> {
    InvalidToken { location: L },
    UnrecognizedEof { location: L, expected: Vec<String> },
    UnrecognizedToken { token: (L, T, L), expected: Vec<String> },
    ExtraToken { token: (L, T, L) },
    User { error: E },
}

/// `location` makes a location of an offset.
fn reshape<L, T, E>(
    error: lrbuild_runtime::ParseError<E, T>,
    location: fn(usize) -> L,
) -> ParseError<L, T, E> {
    let (start, end) = (location(error.span().start), location(error.span().end));
    let mut expected: Vec<String> =
        error.expected().iter().filter(|it| *it != "$").cloned().collect();
    expected.sort();
    if error.cause().is_some() {
        return ParseError::User { error: error.into_cause().expect("it has a cause") };
    }
    match error.into_token() {
        Some(token) => ParseError::UnrecognizedToken { token: (start, token, end), expected },
        None => ParseError::UnrecognizedEof { location: start, expected },
    }
}
