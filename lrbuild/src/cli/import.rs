//! `lrbuild import`

use clap::Args;
use serde_json::json;

use super::destination::Destination;
use super::input::GrammarArgs;
use super::output::Format;
use super::{Outcome, Stop};
use crate::import::import;
use crate::source::{FileId, Loc};
use crate::syntax::tree::Notation;

/// Writes a yacc, Bison, CUP or BNF grammar as .lr
#[derive(Args)]
#[command(after_help = "\
Examples:
  lrbuild import parser.y -o src/parser.lr
  echo 'S -> a S b | ε' | lrbuild import -")]
pub struct Import {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    destination: Destination,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Import {
    pub fn run(self) -> Outcome {
        let mut loaded = self.grammar.read_for(&self.destination)?;
        // Conflicts are no reason to refuse the translation.
        (loaded.options.allow_conflicts, loaded.options.explain) = (true, false);
        let Some(analysis) = loaded.analyse_quietly() else {
            return loaded.report(self.format).and(Err(Stop::Faulty));
        };
        let mut document = std::mem::take(&mut loaded.document);
        let text = if document.notation == Notation::Lr {
            loaded.sources.files[FileId(0)].text.clone()
        } else {
            if let Some(algorithm) = self.grammar.algorithm {
                document.options.algorithm = Some((algorithm, Loc::new(FileId(0), 0, 0)));
            }
            import(document, &analysis, self.grammar.allow_conflicts, &mut loaded.diagnostics)
        };
        self.destination.deliver(json!({ "grammar": text }), "grammar", &mut loaded, self.format)
    }
}
