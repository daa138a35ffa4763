//! What the workbench's commands share. Unlike the others, they take a grammar with conflicts.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use clap::{Args, ValueEnum};
use serde_json::Value;

use super::input::{GrammarArgs, Subject, is_stdin};
use super::output::{self, Format, Progress};
use super::{Outcome, Stop};
use crate::automaton::{Automaton, StateId};
use crate::base::files::write_atomically;
use crate::diagnostic::{Diagnostic, Severity};
use crate::grammar::Grammar;
use crate::lexer::{self, Lexer};
use crate::lower::{self, Lowered, Scope};
use crate::pipeline::{self, Analysis};
use crate::workbench::sheet::Style;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum SheetFormat {
    #[default]
    Text,
    Markdown,
    Csv,
    Json,
}

impl SheetFormat {
    /// `None` for JSON.
    pub fn style(self) -> Option<Style> {
        match self {
            Self::Text => Some(Style::Text),
            Self::Markdown => Some(Style::Markdown),
            Self::Csv => Some(Style::Csv),
            Self::Json => None,
        }
    }

    pub fn of_errors(self) -> Format {
        if self == Self::Json { Format::Json } else { Format::Text }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum GraphFormat {
    #[default]
    Text,
    Json,
    Dot,
}

impl GraphFormat {
    pub fn of_errors(self) -> Format {
        if self == Self::Json { Format::Json } else { Format::Text }
    }
}

#[derive(Args)]
pub struct Destination {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl GrammarArgs {
    /// As `read`, but refuses a destination that is a file of the grammar.
    pub fn read_for(&self, destination: &Destination) -> Outcome<Subject> {
        let subject = self.read()?;
        for path in subject.paths.iter().chain([&self.path]) {
            destination.spare(path, "the grammar itself")?;
        }
        Ok(subject)
    }
}

impl Destination {
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_stdin(path))
    }

    /// Refuses to be the file `path`, which is `what`.
    pub fn spare(&self, path: &Path, what: &str) -> Outcome {
        let own = self.file().and_then(|file| file.canonicalize().ok());
        if own.is_some() && own == path.canonicalize().ok() {
            return Err(anyhow!("the output would replace {what}").into());
        }
        Ok(())
    }

    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
        let Some(path) = self.file() else {
            return output::print_with(write);
        };
        let mut bytes = Vec::new();
        let written = write(&mut bytes).and_then(|()| write_atomically(path, &bytes));
        Ok(written.with_context(|| format!("cannot write `{}`", path.display()))?)
    }

    /// Writes the text under `key`, and reports the warnings. As JSON they and all `facts` are printed.
    pub fn deliver(
        &self,
        mut facts: Value,
        key: &str,
        subject: &mut Subject,
        format: Format,
    ) -> Outcome {
        if self.file().is_some() || format == Format::Text {
            self.write(|out| out.write_all(facts[key].as_str().unwrap_or_default().as_bytes()))?;
        }
        if format == Format::Text {
            return subject.report(format);
        }
        facts["diagnostics"] = output::diagnostics_json(&subject.diagnostics, &subject.sources);
        output::print_json(&facts)
    }

    pub fn write_json(&self, value: &Value) -> Outcome {
        self.write(|out| writeln!(out, "{value:#}"))
    }
}

/// Writes the object `head` with one more key, whose list may be too large to hold: an entry a line.
pub fn write_json_list(
    out: &mut dyn Write,
    head: &Value,
    key: &str,
    list: impl Iterator<Item = Value>,
) -> io::Result<()> {
    writeln!(out, "{{")?;
    for (key, value) in head.as_object().into_iter().flatten() {
        writeln!(out, "  \"{key}\": {value},")?;
    }
    write!(out, "  \"{key}\": [")?;
    for (at, entry) in list.enumerate() {
        write!(out, "{}\n    ", if at == 0 { "" } else { "," })?;
        out.write_all(&serde_json::to_vec(&entry)?)?;
    }
    writeln!(out, "\n  ]\n}}")
}

/// The number of the entry point that `--entry` names; the first, if it names none.
pub fn chosen_entry(wanted: Option<&str>, grammar: &Grammar) -> Outcome<usize> {
    let Some(wanted) = wanted else { return Ok(0) };
    let names: Vec<&str> = grammar.entry_rules().map(|rule| &*grammar.rules[rule].name).collect();
    let unknown = || anyhow!("`{wanted}` is not an entry point; those are: {}", names.join(", "));
    Ok(names.iter().position(|&name| name == wanted).ok_or_else(unknown)?)
}

/// The states with the given numbers; all, if none is given.
pub fn chosen_states(numbers: &[u32], automaton: &Automaton) -> Outcome<Vec<StateId>> {
    let last = automaton.states.len() - 1;
    match numbers.iter().find(|&&number| number as usize > last) {
        Some(number) => Err(anyhow!("there is no state {number}; the last is {last}").into()),
        None if numbers.is_empty() => Ok(automaton.states.ids().collect()),
        None => Ok(numbers.iter().copied().map(StateId).collect()),
    }
}

impl Subject {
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

    /// As `lower` for the reachable rules, but one may derive itself.
    pub fn lower_with_cycles(&mut self, format: Format) -> Outcome<Lowered> {
        self.report(format)?;
        let Self { document, options, diagnostics, .. } = self;
        let lowered = lower::lower(document, Scope::Reachable, &options.limits, diagnostics);
        lowered.iter().for_each(|lowered| lower::faults::check_use(document, lowered, diagnostics));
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

    /// As `analyse`, but conflicts are no error.
    pub fn study(&mut self, format: Format) -> Outcome<Analysis> {
        let lowered = self.lower(Scope::Reachable, format)?;
        let (lexer, automaton) = (self.lexer(&lowered, format)?, self.automaton(&lowered, format)?);
        Ok(Analysis { lowered, lexer, automaton })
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
