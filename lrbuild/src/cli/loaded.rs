//! A grammar that has been read, and the stages of the pipeline on it, each with its report.
//!
//! `check` and `generate` run the whole pipeline. The workbench's commands run the stages one at a
//! time, since they also take a grammar that has conflicts or cycles.

use std::path::PathBuf;

use super::formats::Format;
use super::progress::Progress;
use super::{Outcome, Stop, json, output};
use crate::automaton::Automaton;
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::lexer::{self, Lexer};
use crate::lower::{self, Lowered, Scope};
use crate::notations::Support;
use crate::notations::lalrpop::Translation;
use crate::pipeline::{self, Analysis, Options};
use crate::source::Sources;
use crate::syntax::tree::Document;

/// A grammar that has been read, and what has been said about it so far.
pub struct LoadedGrammar {
    pub sources: Sources,
    pub paths: Vec<PathBuf>,
    pub document: Document,
    pub options: Options,
    pub diagnostics: Diagnostics,
    /// The module that the code of a grmtools file needs.
    pub support: Option<Support>,
    /// A LALRPOP file is read as its translation, and only such a file has this.
    pub translation: Option<Translation>,
}

impl LoadedGrammar {
    /// Runs the pipeline up to the automaton, and reports nothing yet.
    pub fn try_analyse(&mut self) -> Option<Analysis> {
        let _progress = Progress::start("building and checking the automaton");
        let analysis =
            pipeline::analyse(&self.document, &self.sources, &self.options, &mut self.diagnostics);
        self.relocate();
        analysis
    }

    /// Makes the diagnostics so far point into the file that the user gave.
    fn relocate(&mut self) {
        if let Some(translation) = &self.translation {
            translation.relocate(&mut self.diagnostics);
        }
    }

    /// Adds the warnings that matter only where the grammar's Rust is used.
    pub fn warn_of_rust(&mut self) {
        let warnings = self.translation.iter_mut().flat_map(|it| it.warnings.drain(..));
        warnings.for_each(|warning| self.diagnostics.push(warning));
    }

    /// The analysis, unless the grammar has an error. Nothing is reported yet.
    pub fn analyse_quietly(&mut self) -> Option<Analysis> {
        let analysis = self.try_analyse();
        if self.diagnostics.has_errors() { None } else { analysis }
    }

    /// Reports the diagnostics, and gives the analysis of a grammar with no error.
    pub fn analyse(&mut self, format: Format) -> Outcome<Analysis> {
        let analysis = self.try_analyse();
        self.report_with(analysis, format)
    }

    /// Prints the diagnostics so far, and stops if any is an error. As JSON they are then the
    /// command's output; otherwise they go to standard error.
    pub fn report(&mut self, format: Format) -> Outcome {
        self.relocate();
        let diagnostics = std::mem::take(&mut self.diagnostics);
        if format == Format::Json && diagnostics.has_errors() {
            let list = json::diagnostics(&diagnostics, &self.sources);
            output::verdict(output::print_json(&serde_json::json!({ "diagnostics": list })), true)
        } else {
            output::say_diagnostics(&diagnostics, &self.sources);
            output::verdict(Ok(()), diagnostics.has_errors())
        }
    }

    /// Reports as `report` does, and then gives the result of a stage, which has none after an
    /// error.
    fn report_with<T>(&mut self, result: Option<T>, format: Format) -> Outcome<T> {
        self.report(format)?;
        result.ok_or(Stop::Faulty)
    }

    /// The plain productions. With `Scope::Everything` they may be useless or cyclic.
    pub fn lower(&mut self, scope: Scope, format: Format) -> Outcome<Lowered> {
        let Self { document, options, diagnostics, .. } = self;
        let lowered = match scope {
            _ if diagnostics.has_errors() => None,
            Scope::Everything => lower::lower(document, scope, &options.limits, diagnostics),
            Scope::Reachable => pipeline::sound_grammar(document, &options.limits, diagnostics),
        };
        self.report_with(lowered, format)
    }

    /// The plain productions of the reachable rules, of which one may derive itself.
    pub fn lower_with_cycles(&mut self, format: Format) -> Outcome<Lowered> {
        self.report(format)?;
        let Self { document, options, diagnostics, .. } = self;
        let lowered = lower::lower(document, Scope::Reachable, &options.limits, diagnostics);
        if let Some(lowered) = &lowered {
            lower::faults::check_use(document, lowered, diagnostics);
        }
        self.report_with(lowered, format)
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
        self.report_with(lexer, format)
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
        self.report_with(value, format)
    }

    /// Prints `warning` at once, and as a warning even if it was made as an error.
    pub fn warn(&mut self, warning: Diagnostic) {
        self.diagnostics.push(Diagnostic { severity: Severity::Warning, ..warning });
        output::say_diagnostics(&std::mem::take(&mut self.diagnostics), &self.sources);
    }
}
