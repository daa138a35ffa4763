//! All that is known of an error, apart from the grammar's own error and token. Without those, the
//! code for errors is not generic.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::collect::Collect;
use crate::line_ends::has_line_end;
use crate::sort::sort_by_key;
use crate::span::{Location, Locator, Span};

/// The most characters that the message of a syntax error has, unless the grammar's own names are long.
pub const LONGEST_MESSAGE: usize = 80;

/// The kinds of [`ParseError`](crate::ParseError).
///
/// ```
/// # use doc_parsers::list::ListParser;
/// # use lrbuild_runtime::ErrorKind;
/// let kind = |text| ListParser::new().parse(text).unwrap_err().kind();
/// assert_eq!(kind("[1 2]"), ErrorKind::UnexpectedToken);
/// assert_eq!(kind("[?]"), ErrorKind::InvalidToken);
/// assert_eq!(kind("[999]"), ErrorKind::Action);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The input ends too soon.
    UnexpectedEnd,
    /// Text that is no token. The error of another lexer is the [`cause`](crate::ParseError::cause).
    InvalidToken,
    /// An action or a hook failed, with the [`cause`](crate::ParseError::cause).
    Action,
    /// The input nests deeper than the hooks allow, is too long for a tree, or keeps too many
    /// readings of a fork alive.
    Limit,
    /// A fork has two readings of one text, and no `#[priority]` chooses between them.
    Ambiguous,
    /// The input matches an alternative that has `#[error = "…"]`.
    Mistake,
}

/// One step of a repair: replace `span` with `text`. An insertion has an empty span, and a
/// deletion an empty text.
///
/// ```
/// # use doc_parsers::list::ListParser;
/// let mut text = String::from("[1 2, 3");
/// let errors = ListParser::new().recover(&text).errors;
/// // The last edit comes first, so that the spans of the others stay right.
/// for edit in errors.iter().flat_map(|error| error.repair()).rev() {
///     text.replace_range(edit.span.range(), &format!(" {} ", edit.text));
/// }
/// assert_eq!(ListParser::new().parse(&text).unwrap(), [1, 2, 3]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What is taken out.
    pub span: Span,
    /// What is put in: one token, with no white space around it. For a token that is not a
    /// literal this is an example, or its name if there is none.
    pub text: String,
    /// That token, spelled as in the grammar.
    pub token: Option<String>,
}

/// Another place that helps to see a fault.
#[derive(Clone, PartialEq, Eq)]
pub struct Related {
    pub span: Span,
    pub remark: String,
    /// The line of `span`. It is found along with the error's own line, so that rendering need not
    /// search for it.
    pub line: Option<usize>,
}

impl Related {
    pub fn new(span: Span, remark: impl Into<String>) -> Self {
        Self { span, remark: remark.into(), line: None }
    }
}

/// The fields are what the methods of `ParseError` give.
#[derive(Clone, PartialEq, Eq)]
pub struct Report {
    pub kind: ErrorKind,
    pub span: Span,
    pub location: Option<Location>,
    pub slip: Span,
    pub slip_location: Option<Location>,
    pub message: String,
    /// Whether the message lists all that is expected, and that is little.
    pub lists_few: bool,
    pub note: Option<String>,
    pub found: Option<String>,
    pub expected: Vec<String>,
    pub related: Option<Related>,
    pub repair: Vec<Edit>,
    pub help: Option<String>,
}

impl Report {
    pub fn new(kind: ErrorKind, span: Span, message: String) -> Self {
        Self {
            kind,
            span,
            location: None,
            slip: span,
            slip_location: None,
            message,
            lists_few: false,
            note: None,
            found: None,
            expected: Vec::new(),
            related: None,
            repair: Vec::new(),
            help: None,
        }
    }

    /// The input at `span` matches an alternative with `#[error = "message"]`.
    #[cold]
    pub fn mistake(span: Span, message: &str) -> Self {
        Self::new(ErrorKind::Mistake, span, message.into())
    }

    /// Replaces the message, and drops what belonged to its list of expected tokens.
    pub fn set_message(&mut self, message: String) {
        (self.message, self.note, self.lists_few) = (message, None, false);
    }

    /// Lets the message say that `what` was expected.
    pub fn expect(&mut self, what: &str, found: Option<&str>) {
        self.set_message(match found {
            Some(found) => format!("expected {what}, found {found}"),
            None => format!("expected {what}"),
        });
    }

    /// Points at the place `to`, where something is to be typed. If only blanks lie between that and
    /// the error's token, typing before the token is as good, and the token is easier to see.
    pub fn move_slip(&mut self, to: Span, source: Option<&str>) {
        let between = source.and_then(|source| source.get(to.end..self.span.start));
        let is_as_good =
            between.is_none_or(|it| it.trim().is_empty() && !has_line_end(it, 0, it.len()));
        self.slip = if is_as_good && to.end <= self.span.start { self.span } else { to };
    }
}

/// Gives each report its lines and its column, in one pass over `text`.
pub fn locate_reports(reports: &mut [&mut Report], text: &str) {
    let mut offsets = Vec::new();
    for report in &*reports {
        offsets.extend_from_slice(&[report.span.start, report.slip.start]);
        if let Some(related) = &report.related {
            offsets.push(related.span.start);
        }
    }
    sort_by_key(&mut offsets, |&at| at as u64);
    let mut locator = Locator::default();
    let locations = offsets.iter().map(|&at| locator.locate(text, at)).collect_vec();
    let locate = |span: Span| locations[offsets.partition_point(|&at| at < span.start)];
    for report in reports {
        report.location = Some(locate(report.span));
        report.slip_location = Some(locate(report.slip));
        if let Some(related) = &mut report.related {
            related.line = Some(locate(related.span).line);
        }
    }
}
