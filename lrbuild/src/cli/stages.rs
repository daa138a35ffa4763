//! The stages of the pipeline, one at a time, for the workbench's commands. Unlike `check` and
//! `generate`, those take a grammar with conflicts.

use super::input::LoadedGrammar;
use super::output::{self, Format, Progress};
use super::{Outcome, Stop};
use crate::automaton::Automaton;
use crate::diagnostic::{Diagnostic, Severity};
use crate::lexer::{self, Lexer};
use crate::lower::{self, Lowered, Scope};
use crate::pipeline::{self, Analysis};

impl LoadedGrammar {
    /// The plain productions. With `Scope::Everything` they may be useless or cyclic.
    pub fn lower(&mut self, scope: Scope, format: Format) -> Outcome<Lowered> {
        let Self { document, options, diagnostics, .. } = self;
        let lowered = match scope {
            _ if diagnostics.has_errors() => None,
            Scope::Everything => lower::lower(document, scope, &options.limits, diagnostics),
            Scope::Reachable => pipeline::sound_grammar(document, &options.limits, diagnostics),
        };
        self.report(format)?;
        lowered.ok_or(Stop::Faulty)
    }

    /// The plain productions of the reachable rules, of which one may derive itself.
    pub fn lower_with_cycles(&mut self, format: Format) -> Outcome<Lowered> {
        self.report(format)?;
        let Self { document, options, diagnostics, .. } = self;
        let lowered = lower::lower(document, Scope::Reachable, &options.limits, diagnostics);
        if let Some(lowered) = &lowered {
            lower::faults::check_use(document, lowered, diagnostics);
        }
        self.report(format)?;
        lowered.ok_or(Stop::Faulty)
    }

    /// The automaton by the chosen algorithm, whatever its conflicts.
    pub fn automaton(&mut self, lowered: &Lowered, format: Format) -> Outcome<Automaton> {
        let progress = Progress::start("building the automaton");
        let algorithm = self.options.algorithm_for(&self.document);
        let automaton = pipeline::automaton(lowered, algorithm, &self.options.limits);
        drop(progress);
        self.require(automaton, format)
    }

    pub fn lexer(&mut self, lowered: &Lowered, format: Format) -> Outcome<Lexer> {
        let algorithm = self.options.algorithm_for(&self.document);
        let lexer =
            lexer::build_for(lowered, algorithm, &self.options.limits, &mut self.diagnostics);
        self.report(format)?;
        lexer.ok_or(Stop::Faulty)
    }

    /// The analysis of a grammar whose conflicts are no error.
    pub fn analyse_with_conflicts(&mut self, format: Format) -> Outcome<Analysis> {
        let lowered = self.lower(Scope::Reachable, format)?;
        let (lexer, automaton) = (self.lexer(&lowered, format)?, self.automaton(&lowered, format)?);
        Ok(Analysis { lowered, lexer, automaton, limits: self.options.limits })
    }

    /// Reports the error of `result`, if it is one, and stops.
    pub fn require<T>(&mut self, result: Result<T, Diagnostic>, format: Format) -> Outcome<T> {
        let value = self.diagnostics.keep(result);
        self.report(format)?;
        value.ok_or(Stop::Faulty)
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.diagnostics.push(Diagnostic { severity: Severity::Warning, ..warning });
        output::say_diagnostics(&std::mem::take(&mut self.diagnostics), &self.sources);
    }
}
