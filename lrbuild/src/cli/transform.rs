//! `lrbuild transform`

use clap::Args;
use serde_json::json;

use super::Outcome;
use super::destination::Destination;
use super::formats::Format;
use super::grammar_args::GrammarArgs;
use crate::diagnostic::Diagnostic;
use crate::lower::Scope;
use crate::notations::print;
use crate::workbench::mistakes::KnownMistakes;
use crate::workbench::transform::{Transformation, transform};

/// Rewrites a grammar into another with the same sentences, as .lr
///
/// Lists, options and parameters are written out. Types and actions are left out, and so are rules
/// that derive no sentence. A result with more than --max-productions is refused.
#[derive(Args)]
#[command(after_help = "\
Examples:
  lrbuild transform expr.bnf remove-left-recursion left-factor
  lrbuild transform parser.y chomsky -o normal.lr")]
pub struct Transform {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// What to do, in order
    #[arg(value_enum, value_name = "STEP", required = true)]
    steps: Vec<Transformation>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    destination: Destination,
}

impl Transform {
    pub fn run(self) -> Outcome {
        let mut loaded = self.grammar.read_for(&self.destination)?;
        let lowered = loaded.lower(Scope::Everything, self.format)?;
        let mistakes = KnownMistakes::new(&loaded.document, &lowered);
        if let Some(mistake) = mistakes.first() {
            let warning = Diagnostic::warning("the result has no alternatives with `#[error]`");
            loaded.warn(
                warning
                    .at(lowered.productions[mistake].loc, "this gets a plain syntax error there"),
            );
        }
        let rewriter =
            transform(&lowered, &mistakes, &self.steps, loaded.options.limits.productions);
        let document = loaded.require(rewriter, self.format)?.document(&loaded.document);
        if let Some(level) = loaded.document.precedence.first()
            && document.precedence.is_empty()
        {
            let warning = Diagnostic::warning("the result has no precedence declarations");
            loaded.warn(warning.at(level.loc, "they would not fit the new productions"));
        }
        let facts = json!({
            "grammar": print(&document),
            "rules": document.rules.len(),
            "productions": document.rules.iter().map(|r| r.alternatives.len()).sum::<usize>(),
        });
        self.destination.deliver(facts, "grammar", &mut loaded, self.format)
    }
}
