//! Puts into words that a token cannot come where it stands.

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;

use super::expected::{Expected, summary};
use super::report::{ErrorKind, Related, Report};
use super::words::{TYPOGRAPHIC_QUOTES, quote};
use crate::format::{KindId, Lexeme, TokenInfo, Vocabulary};

/// What the parser knows of the input where it goes wrong.
#[derive(Clone, Copy)]
pub struct ErrorSite<'a> {
    pub token: Lexeme,
    /// The token's text. It is empty if it is not known.
    pub text: &'a str,
    pub expected: &'a [Expected],
    /// The innermost bracket that is still open.
    pub bracket: Option<Lexeme>,
}

pub fn syntax_error(vocabulary: &Vocabulary<'_>, site: ErrorSite<'_>) -> Report {
    let info = vocabulary.token(site.token.kind);
    let (kind, found) = found(info, site);
    let message = match summary(vocabulary, site.expected) {
        Some(summary) => format!("expected {summary}, found {found}"),
        None => format!("nothing can come here, found {found}"),
    };
    let names = site.expected.iter().filter_map(|token| vocabulary.token(token.kind));
    Report {
        found: info.map(|info| info.name.to_owned()),
        expected: names.map(|info| info.name.to_owned()).collect(),
        related: open_bracket(vocabulary, site),
        ..Report::new(kind, site.token.span(), message)
    }
}

/// The kind of the error, and what the message calls its token.
fn found(info: Option<&TokenInfo<'_>>, site: ErrorSite<'_>) -> (ErrorKind, String) {
    let ErrorSite { token, text, .. } = site;
    match info {
        _ if token.kind == KindId::END => {
            (ErrorKind::UnexpectedEnd, "the end of the input".to_owned())
        }
        Some(info) if text.trim().is_empty() => (ErrorKind::UnexpectedToken, info.describe()),
        Some(_) => (ErrorKind::UnexpectedToken, quote(text)),
        None if text.is_empty() => (ErrorKind::InvalidToken, "an unknown token".to_owned()),
        None if text.starts_with(TYPOGRAPHIC_QUOTES) => {
            (ErrorKind::InvalidToken, format!("{}, a typographic quote", quote(text)))
        }
        None => (ErrorKind::InvalidToken, format!("{}, which is no token", quote(text))),
    }
}

/// Points at the innermost open bracket, if leaving it open may be the slip.
fn open_bracket(vocabulary: &Vocabulary<'_>, site: ErrorSite<'_>) -> Option<Related> {
    // A bracket that recovery has made up has no text to point at.
    let bracket = site.bracket.filter(|bracket| !bracket.span().is_empty())?;
    let opener = vocabulary.token(bracket.kind)?;
    let closer = opener.closer()?;
    let closes_it = |kind| {
        vocabulary.token(kind).and_then(TokenInfo::literal).is_some_and(|it| it.starts_with(closer))
    };
    let found = site.token.kind;
    let closes_another =
        vocabulary.token(found).is_some_and(TokenInfo::is_closer) && !closes_it(found);
    // A block's `}` is expected before each statement, and would be blamed for every slip.
    let is_wanted = closer != '}' && site.expected.iter().any(|token| closes_it(token.kind));
    (found == KindId::END || closes_another || is_wanted)
        .then(|| Related::new(bracket.span(), format!("this {} is still open", opener.describe())))
}
