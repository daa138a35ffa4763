//! Puts into words that a token cannot come where it stands.
//!
//! This is all that `parse` says. Recovery knows more once it has a repair, and then says it better.

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;

use super::expected::{Expected, Summary, Wording};
use super::report::{ErrorKind, LONGEST_MESSAGE, Related, Report};
use super::words::{TYPOGRAPHIC_QUOTES, is_just_line_end, quote};
use crate::collect::Collect;
use crate::format::{KindId, Lexeme, State, TokenInfo, Vocabulary};
use crate::line_ends::has_line_end;
use crate::span::Span;

/// What the parser knows of the input where it goes wrong.
#[derive(Clone, Copy)]
pub struct ErrorSite<'a> {
    pub token: Lexeme,
    /// The token's text. It is empty if it is not known.
    pub text: &'a str,
    /// The whole text, if the tokens are known to lie in one.
    pub source: Option<&'a str>,
    /// The token before it.
    pub previous: Option<Lexeme>,
    /// The innermost bracket that is still open.
    pub bracket: Option<Lexeme>,
}

/// Tells whether some tokens can come next, one after the other, and in which state the last would.
pub type Trial<'a> = &'a mut dyn FnMut(&[KindId]) -> Option<State>;

/// The report, and the words for its token.
pub fn syntax_error(
    wording: Wording<'_>,
    site: ErrorSite<'_>,
    trial: Trial<'_>,
) -> (Report, String) {
    let (vocabulary, token) = (wording.vocabulary, site.token);
    let expected = Expected::all(wording, &mut |kind| trial(&[kind]));
    let (info, summary) = (vocabulary.token(token.kind), Summary::new(wording, &expected));
    let (kind, found) = found(info, site);
    let names = expected.iter().filter_map(|token| vocabulary.token(token.kind));
    let mut report = Report {
        found: info.map(|info| info.name.to_owned()),
        expected: names.map(|info| info.name.to_owned()).collect_vec(),
        related: open_bracket(vocabulary, site, &expected),
        ..Report::new(kind, token.span(), String::new())
    };
    list_expected(&mut report, &summary, &found);

    let line_before = site.previous.zip(site.source).and_then(|(previous, source)| {
        has_line_end(source, previous.end, token.start).then_some(previous.end)
    });
    if let Some(rule) = wording.indentation
        && let Some(source) = site.source
        && wording.is_indent_or_dedent(token.kind)
    {
        if token.kind == rule.indent {
            report.set_message("unexpected indentation".to_owned());
        }
        // A `DEDENT` lies before the blank lines that may precede its own.
        let at = source.len() - source[token.start..].trim_ascii_start().len();
        report.slip = if at < source.len() { Span::new(at, at) } else { report.slip };
    } else if let Some(lacking) = lacking_terminator(vocabulary, &expected, token, trial) {
        let at = site.previous.map_or(token.start, |previous| previous.end);
        if line_before.is_some() {
            report.expect(&lacking.describe(), None);
        } else if !report.lists_few {
            report.expect(&lacking.describe(), Some(&found));
        }
        report.move_slip(Span::new(at, at), site.source);
    } else if token.kind == KindId::END
        && let Some(end) = line_before
    {
        report.slip = Span::new(end, end);
    }
    (report, found)
}

/// The terminator that `token` could follow, if there is any. This is the cheap part of a repair. Of
/// several, a `;` is the likeliest, then a `,`, and then a closing bracket.
fn lacking_terminator<'a>(
    vocabulary: &Vocabulary<'a>,
    expected: &[Expected],
    token: Lexeme,
    trial: Trial<'_>,
) -> Option<&'a TokenInfo<'a>> {
    vocabulary.token(token.kind)?;
    let info = |it: &Expected| vocabulary.info(it.kind);
    let mut fits =
        |it: &&Expected| info(it).is_terminator() && trial(&[it.kind, token.kind]).is_some();
    let lacking = expected.iter().filter(&mut fits).map(info).collect_vec();
    let separator = |text| lacking.iter().find(|info| info.literal() == Some(text));
    separator(";").or(separator(",")).or(lacking.first()).copied()
}

/// Sets the message to "expected a or b, found c", in as many words as fit.
fn list_expected(report: &mut Report, summary: &Summary, found: &str) {
    let Some(list) = summary.in_full() else {
        report.message = format!("nothing can come here, found {found}");
        return;
    };
    let room = LONGEST_MESSAGE.saturating_sub("expected , found ".len() + found.chars().count());
    if list.chars().count() <= room {
        report.expect(&list, Some(found));
        report.lists_few = summary.is_telling();
    } else {
        report.expect(&summary.shortened(room), Some(found));
        report.note = Some(format!("expected {list}"));
    }
}

/// The kind of the error, and what the message calls its token.
fn found(info: Option<&TokenInfo<'_>>, site: ErrorSite<'_>) -> (ErrorKind, String) {
    let ErrorSite { token, text, .. } = site;
    match info {
        _ if token.kind == KindId::END => {
            (ErrorKind::UnexpectedEnd, "the end of the input".to_owned())
        }
        Some(_) if is_just_line_end(text) => {
            (ErrorKind::UnexpectedToken, "the end of the line".to_owned())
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
fn open_bracket(
    vocabulary: &Vocabulary<'_>,
    site: ErrorSite<'_>,
    expected: &[Expected],
) -> Option<Related> {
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
    let is_wanted = closer != '}' && expected.iter().any(|token| closes_it(token.kind));
    (found == KindId::END || closes_another || is_wanted)
        .then(|| Related::new(bracket.span(), format!("this {} is still open", opener.describe())))
}
