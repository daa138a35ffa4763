//! One run of a build script: brings each grammar's files up to date, and reports on all of them.

use std::hash::Hash;
use std::path::PathBuf;

use super::discover::{self, GrammarFile};
use super::error::{Error, Result};
use super::settings::{Settings, Strictness};
use super::stamp::{Stamp, Warning};
use super::{cargo, outputs, report};
use crate::base::{Collect, PushAll, Set};
use crate::diagnostic::{Colour, Diagnostics, Severity, render};
use crate::pipeline;
use crate::syntax::load::{Root, load};

/// A faulty grammar does not keep the others from being built, so one run shows all errors.
pub fn run(settings: &Settings) -> Result<()> {
    let found = discover::grammars(settings)?;
    let (mut errors, mut warnings) = (Vec::new(), Vec::new());
    let mut written: Vec<(PathBuf, &GrammarFile)> = Vec::new();
    let mut stamps = Vec::new();
    for grammar in &found {
        let stamp = match Stamp::load_if_fresh(grammar, settings) {
            Some(stamp) => stamp,
            None => generate(grammar, settings, &mut errors)?,
        };
        stamp.inputs.iter().for_each(|input| cargo::watch(input));
        warnings.push_all(stamp.warnings.iter().cloned());
        for (extension, text) in &stamp.outputs {
            let path = settings.out_dir.join(grammar.relative.with_extension(extension));
            if let Some((_, other)) = written.iter().find(|(other, _)| *other == path) {
                let (first, second) = (other.name(settings), grammar.name(settings));
                errors.push(format!(
                    "error: `{first}` and `{second}` would be written to the same file; rename one"
                ));
            } else if outputs::is_written_by_another(settings, &path) {
                errors.push(format!(
                    "error: an earlier `Config` has written the file of `{}`; rename one grammar",
                    grammar.name(settings)
                ));
            } else {
                outputs::write(&path, text)?;
                written.push((path, grammar));
            }
        }
        stamps.push(stamp);
    }
    warnings.extend(unused_files(&found, &stamps, settings));
    // A file that two grammars import is reported on twice.
    remove_repeats(&mut errors);
    remove_repeats(&mut warnings);
    errors.extend(show_or_refuse(warnings, settings.strictness));
    outputs::keep_only(settings, written.into_iter().map(|(path, _)| path).collect_vec())?;
    if errors.is_empty() { Ok(()) } else { Err(Error::of_diagnostics(&errors)) }
}

fn remove_repeats<T: Clone + Eq + Hash>(messages: &mut Vec<T>) {
    let mut seen = Set::default();
    messages.retain(|message| seen.insert(message.clone()));
}

/// Shows the warnings that pass, and returns as errors those that fail the build.
fn show_or_refuse(warnings: Vec<Warning>, strictness: Strictness) -> Vec<String> {
    let is_waived =
        strictness == Strictness::Waived && warnings.iter().any(|warning| !warning.is_advisory);
    let mut errors = Vec::new();
    for Warning { text, is_advisory } in warnings {
        if strictness.refuses(is_advisory) {
            errors.push(text);
        } else {
            cargo::warn(&text);
        }
    }
    if is_waived {
        cargo::warn(
            "`warnings-as-errors` is ignored, as this is a packaged or fetched copy of the crate; \
             files such as `Cargo.toml.orig` mark it as one",
        );
    }
    if !errors.is_empty() {
        errors.push("error: these warnings are errors, as `warnings-as-errors` is set".to_owned());
    }
    errors
}

/// Runs the pipeline on one grammar. The stamp is saved only if there was no error.
fn generate(grammar: &GrammarFile, settings: &Settings, errors: &mut Vec<String>) -> Result<Stamp> {
    let mut diagnostics = Diagnostics::default();
    let root = Root { path: &grammar.path, bytes: None, base: &settings.package };
    let loaded = load(&root, &settings.options.limits, &mut diagnostics);
    let (document, sources) = (&loaded.document, &loaded.sources);
    let mut stamp = Stamp::new(loaded.paths.clone(), loaded.fingerprint, settings);
    stamp.has_entry = diagnostics.has_errors() || document.rules.iter().any(|rule| rule.is_entry);
    if stamp.has_entry
        && let Some(analysis) =
            pipeline::analyse(document, sources, &settings.options, &mut diagnostics)
    {
        if settings.report {
            stamp.outputs.push(("report.txt".to_owned(), report::states(&analysis)));
        }
        let is_refused = diagnostics.has_errors()
            || diagnostics
                .list
                .iter()
                .any(|warning| settings.strictness.refuses(warning.is_advisory));
        if !is_refused
            && let Some(module) =
                diagnostics.keep(analysis.module(document, sources, &settings.runtime))
        {
            stamp.outputs.push(("rs".to_owned(), module));
        }
    }
    for diagnostic in &diagnostics.list {
        let text = render(diagnostic, sources, Colour::Plain);
        if diagnostic.severity == Severity::Error {
            errors.push(text);
        } else {
            stamp.warnings.push(Warning { text, is_advisory: diagnostic.is_advisory });
        }
    }
    if !diagnostics.has_errors() {
        stamp.save(grammar, settings)?;
    }
    Ok(stamp)
}

/// Warns of the files that give no module, and that no other imports: `pub` may be forgotten.
fn unused_files(found: &[GrammarFile], stamps: &[Stamp], settings: &Settings) -> Vec<Warning> {
    let used: Vec<PathBuf> = stamps
        .iter()
        .flat_map(|stamp| stamp.inputs.iter().skip(1))
        .filter_map(|path| path.canonicalize().ok())
        .collect_vec();
    let is_used =
        |grammar: &GrammarFile| grammar.path.canonicalize().is_ok_and(|path| used.contains(&path));
    let unused =
        found.iter().zip(stamps).filter(|(grammar, stamp)| !stamp.has_entry && !is_used(grammar));
    unused
        .map(|(grammar, _)| {
            let name = grammar.name(settings);
            let text = format!("warning: `{name}` has no `pub` rule, so it gives no parser");
            Warning { text, is_advisory: false }
        })
        .collect_vec()
}
