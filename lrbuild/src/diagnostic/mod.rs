//! Errors and warnings as data. They become text only at the edge, in `render`.

mod fix;
mod render;

pub use fix::{Fix, Loss, TextEdit};
pub use render::{Colour, render};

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
    /// The first is where the fault is said to be.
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

/// Everything said about one grammar.
#[derive(Debug, Default)]
pub struct Diagnostics {
    pub list: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
    /// These are counted apart, so that they never crowd out a warning that fails a build.
    advisories: usize,
}

impl Diagnostics {
    /// Past this many errors nobody reads on, and finding more may be slow.
    pub const MOST_ERRORS: usize = 200;
    const MOST_WARNINGS: usize = 200;

    pub fn push(&mut self, diagnostic: Diagnostic) {
        if diagnostic.severity == Severity::Error {
            // The instances of a rule with parameters share its faults.
            if self.is_full() || self.list.contains(&diagnostic) {
                return;
            }
            self.errors += 1;
        } else {
            let is_advisory = diagnostic.is_advisory;
            let count = if is_advisory { &mut self.advisories } else { &mut self.warnings };
            *count += 1;
            if *count == Self::MOST_WARNINGS + 1 {
                let last = Diagnostic::warning("too many warnings; the rest are not shown");
                self.list.push(Diagnostic { is_advisory, ..last });
            }
            if *count > Self::MOST_WARNINGS {
                return;
            }
        }
        self.list.push(diagnostic);
        if self.errors == Self::MOST_ERRORS {
            self.errors += 1;
            self.list.push(Diagnostic::error("too many errors; the rest are not shown"));
        }
    }

    /// Keeps the error of `result`, if it is one.
    pub fn keep<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|diagnostic| self.push(diagnostic)).ok()
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether one more search through so many names for a "did you mean" is quick enough.
    pub fn may_suggest(&self, names: usize) -> bool {
        (self.errors + self.warnings + self.advisories + 1).saturating_mul(names) <= 100_000
    }

    pub fn is_full(&self) -> bool {
        self.errors > Self::MOST_ERRORS
    }
}

#[cfg(test)]
mod tests {
    use super::{Diagnostic, Diagnostics};

    #[test]
    fn a_flood_of_advisories_neither_fails_a_build_nor_hides_a_warning() {
        let mut diagnostics = Diagnostics::default();
        (0..500).for_each(|_| diagnostics.push(Diagnostic::advisory("new")));
        assert_eq!(diagnostics.list.len(), Diagnostics::MOST_WARNINGS + 1);
        assert!(diagnostics.list.iter().all(|diagnostic| diagnostic.is_advisory));
        diagnostics.push(Diagnostic::warning("old"));
        assert_eq!(diagnostics.list.last(), Some(&Diagnostic::warning("old")));
    }
}
