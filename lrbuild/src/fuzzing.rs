//! The entry of the fuzz targets. It exists only under `cfg(lrbuild_fuzz)`.
//!
//! The usual `cfg(fuzzing)` would not do: under it, `proc_macro2` gives every span the range `0..0`,
//! and the generator needs those ranges to take Rust types apart.

use std::path::Path;

use lrbuild_runtime::__private as runtime;
use lrbuild_runtime::{ParseError, Tree};

use crate::diagnostic::{Colour, Diagnostics, render};
use crate::import::import;
use crate::notations::lalrpop::{self, Translation};
use crate::notations::{self, LexerFile};
use crate::pipeline::{Options, analyse, on_large_stack};
use crate::settings::{Algorithm, Limits};
use crate::source::Sources;
use crate::syntax::load::{Loaded, Root};
use crate::syntax::tree::Notation;

/// These are small, so that each run is quick and the refusals are reached.
const LIMITS: Limits = Limits {
    file_bytes: 1 << 16,
    productions: 300,
    lexer_states: 200,
    states: 300,
    fork_steps: 10_000,
};

/// What an accepted grammar makes of a text.
pub struct Parsed<'input> {
    /// The error of a parse with no recovery.
    pub first: Option<ParseError>,
    /// The tree of a parse with recovery.
    pub tree: Tree<'input, u32>,
    /// The errors that came with the tree.
    pub errors: Vec<ParseError>,
}

/// Runs every stage on `grammar`, as a file with this extension, and then parses `text`.
///
/// # Panics
/// If a stage does, or if an accepted grammar gives no valid module or translation.
pub fn run<'input>(extension: &str, grammar: &[u8], text: &'input str) -> Option<Parsed<'input>> {
    // An import could name any file on the machine.
    let decoded = lrbuild_runtime::decode(grammar).map(|decoded| decoded.text).unwrap_or_default();
    if decoded.split_once("import").is_some_and(|(_, rest)| rest.contains(['/', '\\'])) {
        return None;
    }
    // With no extension the text decides, which must not panic either.
    notations::guess(Path::new(""), grammar);
    let notation = notations::guess(&Path::new("fuzz").with_extension(extension), grammar);
    on_large_stack(|| stages(notation, grammar, None, text)).expect("no thread could start")
}

/// As `run`, for a yacc or grmtools grammar with a file for flex or lrlex.
///
/// # Panics
/// As `run` does.
pub fn run_with_lexer<'input>(
    grammar: &[u8],
    lexer: &[u8],
    text: &'input str,
) -> Option<Parsed<'input>> {
    let lexer = LexerFile { name: "lexer", bytes: lexer };
    let work = || stages(Notation::Yacc, grammar, Some(&lexer), text);
    on_large_stack(work).expect("no thread could start")
}

/// Translates a LALRPOP grammar, and runs every stage on the translation.
///
/// # Panics
/// As `run` does, or if the translation of a sound grammar is not formatted.
pub fn run_lalrpop<'input>(grammar: &[u8], text: &'input str) -> Option<Parsed<'input>> {
    let work = || {
        let (path, base) = (Path::new("fuzz"), Path::new(""));
        lalrpop::is_lalrpop(path, grammar);
        let (root, diagnostics) =
            (Root { path, bytes: Some(grammar), base }, &mut Diagnostics::default());
        let (loaded, translation) = lalrpop::load(&root, &["a".to_owned()], &LIMITS, diagnostics);
        let options = Options { limits: LIMITS, explain: false, ..Options::default() };
        analyse(&loaded.document, &loaded.sources, &options, diagnostics);
        if let Some(translation) = &translation {
            translation.warnings.iter().for_each(|warning| diagnostics.push(warning.clone()));
            translation.relocate(diagnostics);
            translation.advice("fuzz");
        }
        rendered(diagnostics, &loaded.sources);
        let lr = translation
            .filter(|_| !diagnostics.has_errors())
            .map(|_| Translation::text(&loaded.sources))?;
        assert_eq!(crate::format::format(crate::source::FileId(0), &lr).as_ref(), Ok(&lr));
        stages(Notation::Lr, lr.as_bytes(), None, text)
    };
    on_large_stack(work).expect("no thread could start")
}

/// Opens a grammar in the language server, and edits it by the bytes after the last form feed.
///
/// # Panics
/// If the server does, or if an answer does not fit the text.
pub fn edit(data: &[u8]) {
    let cut = data.iter().rposition(|&byte| byte == b'\x0C').unwrap_or(0);
    // An import could name any file on the machine.
    let grammar = String::from_utf8_lossy(&data[..cut]).replace("import", "Import");
    let work = || crate::lsp::fuzzing::run(&grammar, &data[cut..]);
    on_large_stack(work).expect("no thread could start");
}

fn read(
    notation: Notation,
    bytes: &[u8],
    lexer: Option<&LexerFile<'_>>,
    diagnostics: &mut Diagnostics,
) -> Loaded {
    let (path, base) = (Path::new("no such folder/fuzz"), Path::new(""));
    let root = Root { path, bytes: Some(bytes), base };
    notations::load(notation, &root, lexer, &LIMITS, diagnostics).0
}

fn rendered(diagnostics: &Diagnostics, sources: &Sources) -> String {
    diagnostics.list.iter().map(|diagnostic| render(diagnostic, sources, Colour::Plain)).collect()
}

fn stages<'input>(
    notation: Notation,
    grammar: &[u8],
    lexer: Option<&LexerFile<'_>>,
    text: &'input str,
) -> Option<Parsed<'input>> {
    // Taking these from the length leaves every byte to the grammar.
    let algorithm = Algorithm::ALL[text.len() % Algorithm::ALL.len()];
    let allow_conflicts = !text.len().is_multiple_of(3);
    let options = Options { algorithm, limits: LIMITS, allow_conflicts, explain: !allow_conflicts };
    let diagnostics = &mut Diagnostics::default();
    let Loaded { document, sources, .. } = read(notation, grammar, lexer, diagnostics);
    notations::name_dialect(Path::new(""), notation, &sources, diagnostics);
    let analysis = analyse(&document, &sources, &options, diagnostics);
    rendered(diagnostics, &sources);
    if diagnostics.has_errors() {
        return None;
    }
    let analysis = analysis.expect("a refusal with no error");

    let module = analysis
        .module(&document, &sources, crate::emit::RUNTIME)
        .unwrap_or_else(|error| panic!("{error:?}"));
    if let Err(error) = syn::parse_file(&module) {
        panic!("{module}\n{:?}: {error}", error.span().start());
    }
    let arena = crate::tables::Arena::new();
    let tables = analysis.tables(&document, &arena);
    assert_eq!(runtime::validate(&tables), Ok(()));
    let (tree, errors) = runtime::tree(&tables, 0, text);
    let parsed = Parsed { first: runtime::check(&tables, 0, text), tree, errors };

    if notation != Notation::Lr {
        let translation = import(document, &analysis, true, &mut Diagnostics::default());
        let diagnostics = &mut Diagnostics::default();
        let again = read(Notation::Lr, translation.as_bytes(), None, diagnostics);
        let said = rendered(diagnostics, &again.sources);
        assert!(!diagnostics.has_errors(), "{translation}\n{said}");
    }
    Some(parsed)
}

/// Formats `file`.
///
/// # Panics
/// If the formatter breaks one of its promises.
pub fn format(file: &[u8]) {
    on_large_stack(|| crate::format::promises::check(file)).expect("no thread could start");
}
