//! Runs the translation, reads its result as `.lr`, and leads messages back to the original.

use std::path::Path;

use super::advice::Facts;
use super::cursor::Cursor;
use super::file::{self, Choices, Written};
use super::output::Origins;
use super::tree::Grammar;
use super::{bindings, reader, rust};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::format::formatted;
use crate::lower::Lowered;
use crate::notations::rust::raw_string;
use crate::notations::scanner::Result;
use crate::settings::{Algorithm, Limits};
use crate::source::{FileId, Loc, Sources};
use crate::syntax::encoding::check_encoding;
use crate::syntax::load::{self, Loaded, Root};
use crate::syntax::tree::Document;
use crate::{lexer, pipeline};

/// A grammar's own text is its first file, so the translation has that place.
const TRANSLATED: FileId = FileId(0);
const ORIGINAL: FileId = FileId(1);

/// What a command needs besides the translated grammar.
pub struct Translation {
    origins: Origins,
    facts: Facts,
    /// The warnings that concern only the Rust: each has a mark in the text.
    pub warnings: Vec<Diagnostic>,
}

impl Translation {
    /// The text of the `.lr` file.
    pub fn text(sources: &Sources) -> String {
        formatted(sources.files[TRANSLATED].text.clone())
    }

    /// What to change in a project, once the grammar is saved as `module`.lr.
    pub fn advice(&self, module: &str) -> String {
        self.facts.advice(module)
    }

    /// Makes `diagnostics` point into the original. Their edits would not fit that, and are
    /// dropped.
    pub fn relocate(&self, diagnostics: &mut Diagnostics) {
        for diagnostic in &mut diagnostics.list {
            diagnostic.fixes.iter_mut().for_each(|fix| fix.edits.clear());
            for label in diagnostic.labels.iter_mut().filter(|label| label.loc.file == TRANSLATED) {
                label.loc =
                    Loc { file: ORIGINAL, ..self.origins.of(label.loc).unwrap_or(label.loc) };
            }
        }
    }
}

/// Whether a file is for LALRPOP, by its extension or else by its line `grammar;`.
pub fn is_lalrpop(path: &Path, bytes: &[u8]) -> bool {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    if extension == "lalrpop" || crate::notations::guess::of_extension(path).is_some() {
        return extension == "lalrpop";
    }
    let text = String::from_utf8_lossy(bytes);
    text.contains("grammar") && Cursor::new(TRANSLATED, &text).is_ok_and(reader::has_header)
}

/// Reads the grammar at `root`, with these `features` on. The result's sources are the translation
/// and the original, or just the original if that has an error.
pub fn load(
    root: &Root<'_>,
    features: &[String],
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> (Loaded, Option<Translation>) {
    let mut grammar = None;
    let original = load::load_with(root, limits, diagnostics, |sources, file, diagnostics| {
        let read = read(sources, file, features, diagnostics);
        grammar = diagnostics.keep(read);
        Document::default()
    });
    let Some(grammar) = grammar else { return (original, None) };
    let source = &original.sources.files[FileId(0)];
    let name = format!("{} as .lr", source.name);
    let Some(written) = diagnostics.keep(translate(&source.text, &grammar, limits)) else {
        return (original, None);
    };
    let Written { output, facts, .. } = written;
    let mut warnings = output.warnings;
    let labels = diagnostics.list.iter_mut().chain(&mut warnings).flat_map(|it| &mut it.labels);
    labels.for_each(|label| label.loc.file = ORIGINAL);
    let mut loaded = load_text(&name, &output.text, limits, diagnostics);
    if loaded.sources.files.is_empty() {
        // The translation is too large to be read.
        diagnostics.list.retain(|diagnostic| diagnostic.labels.is_empty());
        return (original, None);
    }
    loaded.sources.add(&source.name, source.text.as_bytes()).expect("the text is UTF-8");
    loaded.paths = original.paths;
    let translation = Translation { origins: output.origins, facts, warnings };
    translation.relocate(diagnostics);
    (loaded, Some(translation))
}

fn read(
    sources: &Sources,
    file: FileId,
    features: &[String],
    diagnostics: &mut Diagnostics,
) -> Result<Grammar> {
    let cursor = Cursor::new(file, &sources.files[file].text)?;
    cursor.places().try_for_each(|loc| check_encoding(sources, loc))?;
    let mut grammar = reader::read(cursor, features, diagnostics)?;
    bindings::settle(&mut grammar)?;
    rust::check(&mut grammar)?;
    Ok(grammar)
}

fn load_text(name: &str, text: &str, limits: &Limits, diagnostics: &mut Diagnostics) -> Loaded {
    let root = Root { path: Path::new(name), bytes: Some(text.as_bytes()), base: Path::new("") };
    load::load(&root, limits, diagnostics)
}

/// Writes the translation, and tries it: a built-in list must bring no conflict, a pattern must be
/// able to match, and a priority must decide something. Faults are left for the command to find.
fn translate(text: &str, grammar: &Grammar, limits: &Limits) -> Result<Written> {
    let header = grammar.header.loc.unwrap_or(Loc::new(FileId(0), 0, 0));
    let mut choices = Choices::default();
    let mut written = file::write(text, grammar, header, &choices)?;
    if written.uses_lists && !has_no_conflict(&written.output.text, limits) {
        choices.keeps_lists = true;
        written = file::write(text, grammar, header, &choices)?;
    }
    if grammar.token_type().is_some() {
        return Ok(written);
    }
    let mut said = lexer_diagnostics(&written.output.text, limits);
    let hidden = said.iter().filter(|it| it.message == lexer::NEVER_MATCHES);
    for loc in hidden.filter_map(|it| Some(it.labels.first()?.loc)) {
        // The place of a literal has its quotes, and that of a regex has not.
        let pattern = &written.output.text[loc.range()];
        choices.hidden.extend([pattern.to_owned(), raw_string(pattern)]);
    }
    if !choices.hidden.is_empty() {
        written = file::write(text, grammar, header, &choices)?;
        said = lexer_diagnostics(&written.output.text, limits);
    }
    let edits = said.iter().flat_map(|it| &it.fixes).flat_map(|fix| &fix.edits);
    let text = &mut written.output.text;
    for range in edits.filter(|edit| edit.replacement.is_empty()).map(|edit| edit.loc.range()) {
        // Blanks keep the offsets that lead back to the original.
        if text[range.clone()].starts_with("#[priority") {
            text.replace_range(range.clone(), &" ".repeat(range.len()));
        }
    }
    Ok(written)
}

fn lowered(text: &str, limits: &Limits) -> Option<Lowered> {
    let diagnostics = &mut Diagnostics::default();
    let Loaded { document, .. } = load_text("", text, limits, diagnostics);
    pipeline::sound_grammar(&document, limits, diagnostics)
}

fn has_no_conflict(text: &str, limits: &Limits) -> bool {
    let automaton = lowered(text, limits)
        .and_then(|it| pipeline::automaton(&it, Algorithm::default(), limits).ok());
    automaton.is_some_and(|automaton| automaton.conflicts.is_empty())
}

fn lexer_diagnostics(text: &str, limits: &Limits) -> Vec<Diagnostic> {
    let mut said = Diagnostics::default();
    if let Some(lowered) = lowered(text, limits) {
        lexer::build_for(&lowered, Algorithm::default(), limits, &mut said);
    }
    said.list
}
