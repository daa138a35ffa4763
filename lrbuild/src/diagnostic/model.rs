//! One error or warning, and the methods that build it up.

use super::fix::Fix;
use crate::source::Loc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub loc: Loc,
    pub text: String,
}

/// A paragraph under the excerpt. It may have several lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Footer {
    Note(String),
    Help(String),
}

/// Why a conflict exists, as far as that is proven.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Ambiguous,
    Lookahead,
    Merge,
    Unknown,
}

/// What a report on a conflict tells programs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConflictFacts {
    pub cause: Cause,
    /// Complete sentences, with each token spelled as in the grammar.
    pub sentences: Vec<Vec<String>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// The first label is where the fault is said to be.
    pub labels: Vec<Label>,
    pub footers: Vec<Footer>,
    /// The best fix comes first.
    pub fixes: Vec<Fix>,
    pub conflict: Option<Box<ConflictFacts>>,
    /// Whether this is a warning that `warnings-as-errors` leaves a warning.
    pub is_advisory: bool,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            labels: Vec::new(),
            footers: Vec::new(),
            fixes: Vec::new(),
            conflict: None,
            is_advisory: false,
        }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    /// A warning that never fails a build, not even under `warnings-as-errors`. Every warning that
    /// the first release did not give must be one, so that a build that passed still passes.
    pub fn advisory(message: impl Into<String>) -> Self {
        Self { is_advisory: true, ..Self::warning(message) }
    }

    pub fn at(mut self, loc: Loc, text: impl Into<String>) -> Self {
        self.labels.push(Label { loc, text: text.into() });
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.footers.push(Footer::Note(text.into()));
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.footers.push(Footer::Help(text.into()));
        self
    }

    /// Offers a fix, and shows its message as a line of help.
    pub fn fix(self, fix: Fix) -> Self {
        let help = fix.message.clone();
        self.fix_with_help(fix, help)
    }

    /// Offers a fix, and shows `help` for it.
    pub fn fix_with_help(mut self, fix: Fix, help: impl Into<String>) -> Self {
        self.fixes.push(fix);
        self.help(help)
    }

    /// Adds "did you mean", if one of `candidates` is near `word`.
    pub fn suggest<'a>(self, word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match crate::base::text::closest(word, candidates) {
            Some(near) => self.help(format!("did you mean `{near}`?")),
            None => self,
        }
    }

    /// `what` stands at `again`, though it already stands at `first`.
    pub fn duplicate(what: &str, again: Loc, first: Loc) -> Self {
        Self::error(format!("{what} is declared twice"))
            .at(again, "again here")
            .at(first, "first here")
    }
}
