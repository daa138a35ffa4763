//! Checks a grammar three times, each more thorough and on a thread of its own.
//!
//! So a long search for fixes, which cannot be stopped, never holds up the faults or the conflicts
//! of the next edit. A stage passes over each job that was cancelled while it waited.

use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};

use super::finding::Finding;
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::lsp::project::GrammarFiles;
use crate::lsp::threads::{self, CancelToken};
use crate::pipeline::{self, Options};
use crate::settings::Algorithm;
use crate::source::{FileId, Loc};
use crate::{lexer, lower};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// All that needs no automaton: syntax, names, types and patterns.
    Faults,
    /// All that `lrbuild check --no-explain` says.
    Conflicts,
    /// All that `lrbuild check` says, with examples and tried fixes.
    Fixes,
}

/// What one stage has found. It takes the place of what the stage before it found.
pub struct Report {
    pub root: PathBuf,
    pub cancel: CancelToken,
    pub stage: Stage,
    pub is_last: bool,
    pub findings: Vec<Finding>,
}

pub struct Stages {
    first: Sender<(GrammarFiles, CancelToken)>,
}

impl Stages {
    /// Starts the threads, which end when the result is dropped.
    pub fn start(send: impl Fn(Report) + Clone + Send + 'static) -> std::io::Result<Self> {
        let mut next: Sender<(GrammarFiles, CancelToken)> = mpsc::channel().0;
        for stage in [Stage::Fixes, Stage::Conflicts, Stage::Faults] {
            let (jobs, queue) = mpsc::channel();
            let (later, send) = (std::mem::replace(&mut next, jobs), send.clone());
            threads::spawn(move || {
                for (grammar, cancel) in queue.iter().filter(|(_, cancel)| !cancel.is_cancelled()) {
                    let (findings, is_last) = threads::guarded(|| check(stage, &grammar))
                        .unwrap_or_else(|bug| {
                            (
                                vec![Finding::new(Diagnostic::error(bug), grammar.files.clone())],
                                true,
                            )
                        });
                    let root = grammar.root().path.clone();
                    send(Report { root, cancel: cancel.clone(), stage, is_last, findings });
                    if !is_last {
                        _ = later.send((grammar, cancel));
                    }
                }
            })?;
        }
        Ok(Self { first: next })
    }

    pub fn check(&self, grammar: GrammarFiles, cancel: CancelToken) {
        _ = self.first.send((grammar, cancel));
    }
}

/// Runs one stage from the text on. Gives also whether a later stage has nothing to add.
fn check(stage: Stage, grammar: &GrammarFiles) -> (Vec<Finding>, bool) {
    let mut diagnostics = Diagnostics::default();
    let (loaded, files) = grammar.load(&mut diagnostics);
    let (document, package) = (&loaded.document, &grammar.package);
    let options = Options { explain: stage == Stage::Fixes, ..package.options };
    let is_last = if stage == Stage::Faults {
        let lowered = pipeline::sound_grammar(document, &options.limits, &mut diagnostics);
        match &lowered {
            Some(lowered) => check_sound_patterns(lowered, &options, &mut diagnostics),
            None => lexer::check_patterns(
                &lower::declared_lexicon(document),
                &options.limits,
                &mut diagnostics,
            ),
        }
        lowered.is_none()
    } else {
        let analysis = pipeline::analyse(document, &loaded.sources, &options, &mut diagnostics);
        // A weaker algorithm may decide unlike LR(1), and the search then gives an example.
        let is_exact = matches!(options.algorithm_for(document), Algorithm::Ielr | Algorithm::Lr1);
        let is_plain = is_exact && !diagnostics.has_errors();
        let has_conflicts = diagnostics.list.iter().any(|it| it.conflict.is_some());
        stage == Stage::Fixes || is_plain || (analysis.is_none() && !has_conflicts)
    };
    let finding = |mut diagnostic: Diagnostic| {
        if package.warnings_as_errors && !diagnostic.is_advisory {
            diagnostic.severity = Severity::Error;
        }
        Finding::new(diagnostic, files.clone())
    };
    let findings = diagnostics.list.into_iter().map(finding);
    (manifest_fault(grammar).into_iter().chain(findings).collect(), is_last)
}

/// Reports the errors of the patterns. Their warnings, and ties between them, depend on the parser.
fn check_sound_patterns(
    lowered: &lower::Lowered,
    options: &Options,
    diagnostics: &mut Diagnostics,
) {
    let mut found = Diagnostics::default();
    lexer::check_patterns(&lowered.lexicon, &options.limits, &mut found);
    let is_certain = |it: &Diagnostic| it.severity == Severity::Error && it.labels.len() == 1;
    found.list.into_iter().filter(is_certain).for_each(|error| diagnostics.push(error));
}

/// What is wrong with the package's settings. It stands at the grammar's start, since a client
/// shows nothing for a manifest that it has not given to this server.
fn manifest_fault(grammar: &GrammarFiles) -> Option<Finding> {
    let (mut fault, manifest) = (grammar.package.fault.clone()?, grammar.package.manifest.clone()?);
    let labels = std::mem::take(&mut fault.labels);
    fault.message = format!("in Cargo.toml: {}", fault.message);
    fault = fault.at(Loc::new(FileId(0), 0, 0), "");
    for label in labels {
        fault = fault.at(Loc { file: FileId(1), ..label.loc }, "the setting is here");
    }
    Some(Finding::new(fault, [grammar.root().clone(), manifest].into()))
}
