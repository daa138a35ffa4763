//! The error that every parser gives.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::error::Error;
use core::fmt;

use super::excerpt;
use super::report::{Edit, ErrorKind, Report, locate_reports};
use crate::collect::Collect;
use crate::engine::Failure;
use crate::span::{Location, Locator, Span};

/// What `?` in an action converts into, unless the grammar says `type Error = …;`.
///
/// ```
/// # use doc_parsers::list::ListParser;
/// let error = ListParser::new().parse("[999]").unwrap_err();
/// let cause: lrbuild_runtime::BoxedError = error.into_cause().unwrap();
/// assert!(cause.is::<std::num::ParseIntError>());
/// ```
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
///
/// ```
/// # use doc_parsers::list::ListParser;
/// let error = ListParser::new().parse("[1, ]").unwrap_err();
/// assert_eq!(error.to_string(), "1:5: expected a number, found `]`");
/// ```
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
    ///
    /// ```
    /// # use lrbuild_runtime::{ErrorKind, ParseError};
    /// let error: ParseError<&str> = ParseError::from_cause("too many arguments");
    /// assert_eq!((error.kind(), error.cause()), (ErrorKind::Action, Some(&"too many arguments")));
    /// ```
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
        locate_reports(&mut errors.iter_mut().map(|error| &mut *error.report).collect_vec(), text);
    }

    /// What went wrong.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let error = ListParser::new().parse("[1,").unwrap_err();
    /// assert_eq!(error.kind(), lrbuild_runtime::ErrorKind::UnexpectedEnd);
    /// ```
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.report.kind
    }

    /// The token at which the parser got stuck, or the alternative whose action failed.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let error = ListParser::new().parse("[1 23]").unwrap_err();
    /// assert_eq!(error.span().range(), 3..5);
    /// ```
    #[must_use]
    pub fn span(&self) -> Span {
        self.report.span
    }

    /// The line and column where the span starts. `None` if the parser was given only tokens.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let error = ListParser::new().parse("[1,\n  ]").unwrap_err();
    /// assert_eq!(error.location().unwrap().to_string(), "2:3");
    /// ```
    #[must_use]
    pub fn location(&self) -> Option<Location> {
        self.report.location
    }

    /// Where the writer probably went wrong. A parser often notices that only later. Here a `,` is
    /// missing at the end of the first line, while the [`span`](Self::span) is the `2` in the next:
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let error = ListParser::new().parse("[1\n 2]").unwrap_err();
    /// assert_eq!((error.slip().range(), error.span().range()), (2..2, 4..5));
    /// ```
    #[must_use]
    pub fn slip(&self) -> Span {
        self.report.slip
    }

    /// The line and column where the [`slip`](Self::slip) starts. `None` if the parser was given
    /// only tokens.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let error = ListParser::new().parse("[1\n 2]").unwrap_err();
    /// assert_eq!(error.slip_location().unwrap().to_string(), "1:3");
    /// ```
    #[must_use]
    pub fn slip_location(&self) -> Option<Location> {
        self.report.slip_location
    }

    /// All that was expected, in words, if that was too much for the message.
    ///
    /// ```text
    /// // src/months.lr
    /// pub Date {
    ///     "@" ("january" | "february" | "march" | "april" | "may" | "june" | "july" | "august"),
    /// }
    /// ```
    ///
    /// ```
    /// # use doc_parsers::months::DateParser;
    /// let error = DateParser::new().parse("@").unwrap_err();
    /// assert!(error.message().contains("or 5 more"));
    /// assert!(error.note().unwrap().contains("`august`"));
    /// ```
    #[must_use]
    pub fn note(&self) -> Option<&str> {
        self.report.note.as_deref()
    }

    /// The line and column where the span starts in `text`, which is what was lexed. This serves a
    /// parser of tokens, whose errors have no [`location`](Self::location).
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let (parser, text) = (ListParser::new(), "[1,\n  ]");
    /// let error = parser.parse_tokens(parser.tokens(text)).unwrap_err();
    /// assert_eq!(error.location(), None);
    /// assert_eq!(error.locate(text).to_string(), "2:3");
    /// ```
    #[must_use]
    pub fn locate(&self, text: &str) -> Location {
        self.report.location.unwrap_or_else(|| Location::of(text, self.report.span.start))
    }

    /// The token that was found, spelled as in the grammar; `$` is the end of the input.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let error = ListParser::new().parse("[1 2]").unwrap_err();
    /// assert_eq!(error.found(), Some("NUMBER"));
    /// ```
    #[must_use]
    pub fn found(&self) -> Option<&str> {
        self.report.found.as_deref()
    }

    /// Exactly the tokens that could have come, spelled as in the grammar: `NUMBER`, `"+"` with
    /// its quotes, and `$` for the end of the input.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let error = ListParser::new().parse("[").unwrap_err();
    /// assert_eq!(error.expected(), ["NUMBER", r#""]""#]);
    /// ```
    #[must_use]
    pub fn expected(&self) -> &[String] {
        &self.report.expected
    }

    /// Another place that helps to see the fault, such as a bracket that is still open, and what
    /// to say of it.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let error = ListParser::new().parse("[1, 2").unwrap_err();
    /// let (span, remark) = error.related().unwrap();
    /// assert_eq!((span.range(), remark), (0..1, "this `[` is still open"));
    /// ```
    #[must_use]
    pub fn related(&self) -> Option<(Span, &str)> {
        self.report.related.as_ref().map(|related| (related.span, related.remark.as_str()))
    }

    /// The edits, in order, with which recovery went on. Empty if there was no recovery, or if an
    /// `error` alternative of the grammar did it.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let errors = ListParser::new().recover("[1, 2").errors;
    /// let [edit] = errors[0].repair() else { panic!() };
    /// assert_eq!((edit.span.range(), &*edit.text), (5..5, "]"));
    /// ```
    #[must_use]
    pub fn repair(&self) -> &[Edit] {
        &self.report.repair
    }

    /// The repair in words, such as ``insert `;` ``.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let errors = ListParser::new().recover("[1, 2").errors;
    /// assert_eq!(errors[0].help(), Some("insert `]`"));
    /// ```
    #[must_use]
    pub fn help(&self) -> Option<&str> {
        self.report.help.as_deref()
    }

    /// The error of an action, a hook or another lexer.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let error = ListParser::new().parse("[999]").unwrap_err();
    /// assert!(error.cause().unwrap().is::<std::num::ParseIntError>());
    /// ```
    #[must_use]
    pub fn cause(&self) -> Option<&E> {
        self.cause.as_deref().map(|(cause, _)| cause)
    }

    /// Takes out the [`cause`](Self::cause).
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let cause = |text| ListParser::new().parse(text).unwrap_err().into_cause();
    /// assert!(cause("[999]").is_some());
    /// assert!(cause("[1 2]").is_none());
    /// ```
    #[must_use]
    pub fn into_cause(self) -> Option<E> {
        self.cause.map(|cause| cause.0)
    }

    /// The offending token as the lexer gave it, if the grammar has `#![keep_tokens]`. There is none
    /// at the end of the input, or if a lexer or an action failed.
    ///
    /// With the grammar that [`IntoToken`](crate::IntoToken) shows:
    ///
    /// ```
    /// # use doc_parsers::signs::CountParser;
    /// let error = CountParser::new().parse_tokens([('+', 0..1), ('-', 1..2)]).unwrap_err();
    /// assert_eq!(error.token(), Some(&'-'));
    /// ```
    #[must_use]
    pub fn token(&self) -> Option<&T> {
        self.token.as_deref()
    }

    /// Takes out the [`token`](Self::token).
    ///
    /// ```
    /// # use doc_parsers::signs::CountParser;
    /// let error = CountParser::new().parse_tokens([('+', 0..1), ('-', 1..2)]).unwrap_err();
    /// assert_eq!(error.into_token(), Some('-'));
    /// ```
    #[must_use]
    pub fn into_token(self) -> Option<T> {
        self.token.map(|token| *token)
    }
}

impl<E: fmt::Display, T> ParseError<E, T> {
    /// What is likely wrong, in one short line, with no place and no repair.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let error = ListParser::new().parse("[1, ]").unwrap_err();
    /// assert_eq!(error.message(), "expected a number, found `]`");
    /// ```
    #[must_use]
    pub fn message(&self) -> String {
        self.cause().map_or_else(|| self.report.message.clone(), ToString::to_string)
    }

    /// The error as rustc would print it: the message, `file:line:column`, and the source line
    /// with a caret. `text` is what was parsed. There is no newline at the end.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let error = ListParser::new().parse("[1, ]").unwrap_err();
    /// let shown = "\
    /// error: expected a number, found `]`
    ///  --> list.txt:1:5
    ///   |
    /// 1 | [1, ]
    ///   |     ^";
    /// assert_eq!(error.render("[1, ]", "list.txt"), shown);
    /// ```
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
