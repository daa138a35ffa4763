//! The flags that name a grammar and say how to read it, which most commands share.

use std::path::{Path, PathBuf};

use anyhow::anyhow;
use clap::{Args, ValueEnum};

use super::Outcome;
use super::files::{is_stdin, name_of, read};
use super::loaded::LoadedGrammar;
use crate::diagnostic::Diagnostics;
use crate::notations::lalrpop;
use crate::notations::{self, LexerFile};
use crate::pipeline::Options;
use crate::settings::{Algorithm, Limits};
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
    /// A file for flex or for grmtools' lrlex, which gives the tokens of a .y grammar their
    /// patterns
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

impl GrammarArgs {
    /// Reads the grammar. Its faults are left in the result's diagnostics.
    pub fn read(&self) -> Outcome<LoadedGrammar> {
        let limits = Limits {
            file_bytes: self.max_file_bytes,
            productions: self.max_productions,
            lexer_states: self.max_lexer_states,
            states: self.max_states,
            fork_steps: self.max_fork_steps,
        };
        let bytes = read(&self.path, limits.file_bytes)?;
        let path = name_of(&self.path);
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
            notations::load(notation, &root, lexer.as_ref(), &limits, &mut diagnostics);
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
        let bytes = read(path, limits.file_bytes)?;
        Ok(Some((path.display().to_string(), bytes)))
    }
}
