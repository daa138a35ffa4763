//! `lrbuild generate`

use clap::Args;
use serde_json::json;

use super::destination::Destination;
use super::formats::Format;
use super::grammar_args::GrammarArgs;
use super::progress::Progress;
use super::{Outcome, Stop};

/// Writes the Rust module that build.rs would write
#[derive(Args)]
#[command(after_help = "\
Examples:
  lrbuild generate src/calc.lr -o src/calc.rs
  lrbuild generate parser.y --allow-conflicts -o parser.rs")]
pub struct Generate {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    destination: Destination,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Generate {
    pub fn run(self) -> Outcome {
        let mut loaded = self.grammar.read_for(&self.destination)?;
        loaded.warn_of_rust();
        let module = loaded.analyse_quietly().and_then(|analysis| {
            let _progress = Progress::start("writing the module");
            let module = analysis.module(&loaded.document, &loaded.sources, crate::emit::RUNTIME);
            // The process is about to end, which frees a large automaton far sooner.
            std::mem::forget(analysis);
            loaded.diagnostics.keep(module)
        });
        let Some(module) = module else {
            return loaded.report(self.format).and(Err(Stop::Faulty));
        };
        self.destination.deliver(json!({ "module": module }), "module", &mut loaded, self.format)
    }
}
