//! The error that every parser gives.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::error::Error;
use core::fmt;

use super::excerpt;
use super::report::{Edit, ErrorKind, Report};
use crate::engine::Failure;
use crate::span::{Location, Locator, Span};

/// What `?` in an action converts into, unless the grammar says `type Error = …;`.
pub type BoxedError = Box<dyn Error + Send + Sync>;

/// Finds the `source` of a grammar's error. Only the generated module can, since a grammar's error
/// type need not implement `Error`.
pub type SourceOf<E> = fn(&E) -> Option<&(dyn Error + 'static)>;

/// Why a parse failed. `E` is the grammar's error type, and `T` that of its tokens if it has
/// `#![keep_tokens]`.
///
/// It prints as one line, such as ``1:5: expected an expression, found `)` ``. [`render`] adds
/// the source line, and the other methods give the parts to any other renderer.
///
/// If it has a [`cause`], it prints that one's message, and its `source` is that one's source.
///
/// [`render`]: Self::render
/// [`cause`]: Self::cause
#[derive(Clone)]
pub struct ParseError<E = BoxedError, T = ()> {
    pub(crate) report: Box<Report>,
    cause: Option<Box<(E, SourceOf<E>)>>,
    token: Option<Box<T>>,
}

impl<E, T> ParseError<E, T> {
    pub(crate) fn new(report: Report) -> Self {
        Self { report: Box::new(report), cause: None, token: None }
    }

    /// An error of the kind [`Action`](ErrorKind::Action) with this cause and an empty span at 0. It is
    /// for an action that adds a fault of its own to a list of syntax errors.
    #[must_use]
    pub fn from_cause(cause: E) -> Self {
        Self::failure(Span::default(), Failure::Action(cause), |_| None)
    }

    pub(crate) fn with_token<K>(self, token: Option<K>) -> ParseError<E, K> {
        ParseError { report: self.report, cause: self.cause, token: token.map(Box::new) }
    }

    /// The error with what `keep` makes of its token.
    pub(crate) fn keeping<K>(mut self, keep: fn(T) -> Option<K>) -> ParseError<E, K> {
        let token = self.token.take().and_then(|token| keep(*token));
        self.with_token(token)
    }

    pub(crate) fn caused_by(self, cause: Option<E>, source_of: SourceOf<E>) -> Self {
        Self { cause: cause.map(|cause| Box::new((cause, source_of))), ..self }
    }

    /// The error of the reduction at `span`.
    pub(crate) fn failure(span: Span, failure: Failure<E>, source_of: SourceOf<E>) -> Self {
        match failure {
            Failure::Action(cause) => {
                Self::new(Report::new(ErrorKind::Action, span, String::new()))
                    .caused_by(Some(cause), source_of)
            }
            Failure::TooDeep(most) => {
                let message = alloc::format!("the input nests more than {most} levels deep");
                Self::new(Report::new(ErrorKind::Limit, span, message))
            }
        }
    }

    pub(crate) fn located(mut self, text: &str) -> Self {
        self.locate_with(&mut Default::default(), text);
        self
    }

    /// The locators are for `text`, one for slips and one for spans. Each goes on from its last use.
    pub(crate) fn locate_with(&mut self, [slips, spans]: &mut [Locator; 2], text: &str) {
        let report = &mut *self.report;
        report.slip_location = Some(slips.locate(text, report.slip.start));
        report.location = Some(spans.locate(text, report.span.start));
    }

    /// Gives each error its lines and its column, in one pass over the text.
    pub(crate) fn locate_all(errors: &mut [Self], text: &str) {
        let related = |error: &Self| error.report.related.as_ref().map(|it| it.span.start);
        let mut offsets: Vec<usize> = errors.iter().map(|error| error.span().start).collect();
        offsets.extend(errors.iter().map(|error| error.slip().start));
        offsets.extend(errors.iter().filter_map(related));
        offsets.sort_unstable();
        let mut locator = Locator::default();
        let locations: Vec<Location> = offsets.iter().map(|&at| locator.locate(text, at)).collect();
        let locate = |span: Span| locations[offsets.partition_point(|&at| at < span.start)];
        for Self { report, .. } in errors {
            report.location = Some(locate(report.span));
            report.slip_location = Some(locate(report.slip));
            if let Some(related) = &mut report.related {
                related.line = Some(locate(related.span).line);
            }
        }
    }

    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.report.kind
    }

    /// The offending token, or the alternative whose action failed.
    #[must_use]
    pub fn span(&self) -> Span {
        self.report.span
    }

    /// The line and column where the span starts. `None` if the parser was given only tokens.
    #[must_use]
    pub fn location(&self) -> Option<Location> {
        self.report.location
    }

    /// Where the input is likely wrong, and so where to type. A parser often notices a slip only
    /// later: a missing `;` shows at the next line's first token, which is the [`span`](Self::span),
    /// while this is the empty place at the end of the line before.
    #[must_use]
    pub fn slip(&self) -> Span {
        self.report.slip
    }

    /// The line and column where the [`slip`](Self::slip) starts. `None` if the parser was given
    /// only tokens.
    #[must_use]
    pub fn slip_location(&self) -> Option<Location> {
        self.report.slip_location
    }

    /// All that was expected, in words, if that was too much for the message.
    #[must_use]
    pub fn note(&self) -> Option<&str> {
        self.report.note.as_deref()
    }

    /// The line and column where the span starts in `text`, which is what was lexed. This serves a
    /// parser of tokens, whose errors have no [`location`](Self::location).
    #[must_use]
    pub fn locate(&self, text: &str) -> Location {
        self.report.location.unwrap_or_else(|| Location::of(text, self.report.span.start))
    }

    /// The token that was found, spelled as in the grammar; `$` is the end of the input.
    #[must_use]
    pub fn found(&self) -> Option<&str> {
        self.report.found.as_deref()
    }

    /// Exactly the tokens that could have come, spelled as in the grammar: `NUMBER`, `"+"` with
    /// its quotes, and `$` for the end of the input.
    #[must_use]
    pub fn expected(&self) -> &[String] {
        &self.report.expected
    }

    /// Another place that helps to see the fault, such as a bracket that is still open, and what
    /// to say of it.
    #[must_use]
    pub fn related(&self) -> Option<(Span, &str)> {
        self.report.related.as_ref().map(|related| (related.span, related.remark.as_str()))
    }

    /// The edits, in order, with which recovery went on. Empty if there was no recovery, or if an
    /// `error` alternative of the grammar did it.
    #[must_use]
    pub fn repair(&self) -> &[Edit] {
        &self.report.repair
    }

    /// The repair in words, such as ``insert `;` ``.
    #[must_use]
    pub fn help(&self) -> Option<&str> {
        self.report.help.as_deref()
    }

    /// The error of an action, a hook or another lexer.
    #[must_use]
    pub fn cause(&self) -> Option<&E> {
        self.cause.as_deref().map(|(cause, _)| cause)
    }

    /// Takes out the [`cause`](Self::cause).
    #[must_use]
    pub fn into_cause(self) -> Option<E> {
        self.cause.map(|cause| cause.0)
    }

    /// The offending token as the lexer gave it, if the grammar has `#![keep_tokens]`. There is none
    /// at the end of the input, or if a lexer or an action failed.
    #[must_use]
    pub fn token(&self) -> Option<&T> {
        self.token.as_deref()
    }

    /// Takes out the [`token`](Self::token).
    #[must_use]
    pub fn into_token(self) -> Option<T> {
        self.token.map(|token| *token)
    }
}

impl<E: fmt::Display, T> ParseError<E, T> {
    /// What is likely wrong, in one short line, with no place and no repair.
    #[must_use]
    pub fn message(&self) -> String {
        self.cause().map_or_else(|| self.report.message.clone(), ToString::to_string)
    }

    /// The error as rustc would print it: the message, `file:line:column`, and the source line
    /// with a caret. `text` is what was parsed. There is no newline at the end.
    #[must_use]
    pub fn render(&self, text: &str, file: &str) -> String {
        excerpt::render(&self.report, &self.message(), text, file)
    }
}

impl<E: fmt::Display, T> fmt::Display for ParseError<E, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.report.slip_location {
            Some(location) => write!(f, "{location}: {}", self.message())?,
            None => write!(f, "byte {}: {}", self.report.slip.start, self.message())?,
        }
        self.help().map_or(Ok(()), |help| write!(f, "; {help}"))
    }
}

impl<E: fmt::Debug, T> fmt::Debug for ParseError<E, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Report { kind, span, location, message, expected, help, .. } = &*self.report;
        let mut fields = f.debug_struct("ParseError");
        fields.field("kind", kind).field("span", span);
        if let Some(location) = location {
            fields.field("location", &format_args!("{location}"));
        }
        match self.cause() {
            Some(cause) => fields.field("cause", cause),
            None => fields.field("message", message).field("expected", expected),
        };
        if let Some(help) = help {
            fields.field("help", help);
        }
        fields.finish()
    }
}

// The report has the kind and the place of the token, so `T` needs no bound.
impl<E: PartialEq, T> PartialEq for ParseError<E, T> {
    fn eq(&self, other: &Self) -> bool {
        self.report == other.report && self.cause() == other.cause()
    }
}

impl<E: Eq, T> Eq for ParseError<E, T> {}

impl<E: fmt::Debug + fmt::Display, T> Error for ParseError<E, T> {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.cause.as_deref().and_then(|(cause, source_of)| source_of(cause))
    }
}
