//! The grammar that a command works on, and the flags that all commands share.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use clap::{Args, ValueEnum};

use super::output::{self, Format, Progress};
use super::{Outcome, Stop};
use crate::diagnostic::Diagnostics;
use crate::notations::lalrpop::{self, Translation};
use crate::notations::{self, LexerFile, Support};
use crate::pipeline::{self, Analysis, Options};
use crate::settings::{Algorithm, Limits};
use crate::source::Sources;
use crate::syntax::load::{Loaded, Root};
use crate::syntax::tree::{Document, Notation};

#[derive(Args)]
pub struct GrammarArgs {
    /// The grammar: a .lr, .lalrpop, .y, .yy, .cup or .bnf file, or `-`
    #[arg(value_name = "GRAMMAR")]
    pub path: PathBuf,
    /// ielr (the default), lr1, lalr, slr or lr0; it beats the grammar's own choice
    #[arg(long, value_name = "A", value_parser = Algorithm::named)]
    pub algorithm: Option<Algorithm>,
    /// Resolve conflicts as `expect` would, whatever their number
    #[arg(long)]
    pub allow_conflicts: bool,
    /// The grammar's notation, where its file name does not tell
    #[arg(long, value_enum)]
    notation: Option<NotationArg>,
    /// A file for flex or for grmtools' lrlex, which gives the tokens of a .y grammar their patterns
    #[arg(long, value_name = "FILE")]
    lexer: Option<PathBuf>,
    /// The features that are on for the #[cfg]s of a LALRPOP grammar, with commas between them
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    features: Vec<String>,
    /// The most states that the automaton may have
    #[arg(long, value_name = "N", default_value_t = Limits::default().states, help_heading = "Limits")]
    max_states: usize,
    /// The most states that the lexer may have
    #[arg(long, value_name = "N", default_value_t = Limits::default().lexer_states, help_heading = "Limits")]
    max_lexer_states: usize,
    /// The most productions that the grammar may expand to
    #[arg(long, value_name = "N", default_value_t = Limits::default().productions, help_heading = "Limits")]
    max_productions: usize,
    /// The most bytes that the grammar's files may have together
    #[arg(long, value_name = "N", default_value_t = Limits::default().file_bytes, help_heading = "Limits")]
    max_file_bytes: usize,
    /// The most steps that the parser may take to settle one fork
    #[arg(long, value_name = "N", default_value_t = Limits::default().fork_steps, help_heading = "Limits")]
    max_fork_steps: usize,
}

#[derive(Clone, Copy, ValueEnum)]
enum NotationArg {
    Lr,
    Lalrpop,
    Yacc,
    Cup,
    Bnf,
}

/// A grammar that has been read, and what has been said about it so far.
pub struct LoadedGrammar {
    pub sources: Sources,
    pub paths: Vec<PathBuf>,
    pub document: Document,
    pub options: Options,
    pub diagnostics: Diagnostics,
    /// The module that the code of a grmtools file needs.
    pub support: Option<Support>,
    /// For a LALRPOP file, which is read as its translation.
    pub translation: Option<Translation>,
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// Reads at most `most` bytes of a file, or of standard input for `-`.
pub fn read(path: &Path, most: u64) -> anyhow::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = if is_stdin(path) {
        std::io::stdin().lock().take(most).read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes))
    };
    read.with_context(|| format!("cannot read `{}`", path.display()))?;
    Ok(bytes)
}

impl GrammarArgs {
    /// Faults of the grammar are left in the result's diagnostics.
    pub fn read(&self) -> Outcome<LoadedGrammar> {
        let limits = Limits {
            file_bytes: self.max_file_bytes,
            productions: self.max_productions,
            lexer_states: self.max_lexer_states,
            states: self.max_states,
            fork_steps: self.max_fork_steps,
        };
        let bytes = read(&self.path, (limits.file_bytes as u64).saturating_add(1))?;
        let path = if is_stdin(&self.path) { Path::new("<stdin>") } else { &self.path };
        let is_lalrpop = match self.notation {
            Some(notation) => matches!(notation, NotationArg::Lalrpop),
            None => lalrpop::is_lalrpop(path, &bytes),
        };
        let notation = match self.notation {
            Some(NotationArg::Lr | NotationArg::Lalrpop) => Notation::Lr,
            Some(NotationArg::Yacc) => Notation::Yacc,
            Some(NotationArg::Cup) => Notation::Cup,
            Some(NotationArg::Bnf) => Notation::Bnf,
            None if is_lalrpop => Notation::Lr,
            None => notations::guess(path, &bytes),
        };
        let mut diagnostics = Diagnostics::default();
        let root = Root { path, bytes: Some(&bytes), base: Path::new("") };
        let lexer = self.read_lexer(notation, &limits)?;
        if is_lalrpop {
            let (loaded, translation) =
                lalrpop::load(&root, &self.features, &limits, &mut diagnostics);
            return Ok(LoadedGrammar {
                translation,
                ..self.with_options(loaded, limits, diagnostics)
            });
        }
        if !self.features.is_empty() {
            return Err(anyhow!("--features is for a grammar of LALRPOP").into());
        }
        let lexer = lexer.as_ref().map(|(name, bytes)| LexerFile { name, bytes });
        let (mut loaded, support) =
            notations::load_with_lexer(notation, &root, lexer.as_ref(), &limits, &mut diagnostics);
        loaded.paths.extend(self.lexer.clone());
        if (self.notation.is_none() || diagnostics.has_errors())
            && lexer.is_none()
            && notations::name_dialect(path, notation, &loaded.sources, &mut diagnostics)
        {
            // What was read of another language is no grammar, so its names are not checked.
            loaded.document = Document::default();
        }
        Ok(LoadedGrammar { support, ..self.with_options(loaded, limits, diagnostics) })
    }

    fn with_options(
        &self,
        loaded: Loaded,
        limits: Limits,
        diagnostics: Diagnostics,
    ) -> LoadedGrammar {
        let Loaded { sources, paths, mut document, .. } = loaded;
        if self.algorithm.is_some() {
            document.options.algorithm = None;
        }
        let algorithm = self.algorithm.unwrap_or_default();
        let options =
            Options { algorithm, limits, allow_conflicts: self.allow_conflicts, explain: true };
        LoadedGrammar {
            sources,
            paths,
            document,
            options,
            diagnostics,
            support: None,
            translation: None,
        }
    }

    /// The name and the contents of the file that `--lexer` names.
    fn read_lexer(
        &self,
        notation: Notation,
        limits: &Limits,
    ) -> Outcome<Option<(String, Vec<u8>)>> {
        let Some(path) = &self.lexer else { return Ok(None) };
        if notation != Notation::Yacc {
            return Err(anyhow!("--lexer is for a grammar of yacc, Bison or grmtools").into());
        }
        if is_stdin(path) {
            return Err(anyhow!("--lexer takes a file, and not standard input").into());
        }
        let bytes = read(path, (limits.file_bytes as u64).saturating_add(1))?;
        Ok(Some((path.display().to_string(), bytes)))
    }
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
        self.report(format)?;
        analysis.ok_or(Stop::Faulty)
    }

    /// Prints the diagnostics so far, and stops if any is an error. As JSON they are then the
    /// command's output; otherwise they go to standard error.
    pub fn report(&mut self, format: Format) -> Outcome {
        self.relocate();
        let diagnostics = std::mem::take(&mut self.diagnostics);
        if format == Format::Json && diagnostics.has_errors() {
            let list = output::diagnostics_json(&diagnostics, &self.sources);
            output::verdict(output::print_json(&serde_json::json!({ "diagnostics": list })), true)
        } else {
            output::say_diagnostics(&diagnostics, &self.sources);
            output::verdict(Ok(()), diagnostics.has_errors())
        }
    }
}
