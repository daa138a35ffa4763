//! Collects the diagnostics of one grammar, up to a limit.

use super::model::{Diagnostic, Severity};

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
