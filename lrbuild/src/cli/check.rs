//! `lrbuild check`

use clap::Args;
use serde_json::json;

use super::formats::Format;
use super::grammar_args::GrammarArgs;
use super::{Outcome, json, output};
use crate::base::text::count;
use crate::pipeline::Analysis;

/// Reports a grammar's faults, conflicts and sizes
#[derive(Args)]
#[command(after_help = "\
Examples:
  lrbuild check src/calc.lr
  lrbuild check parser.y --algorithm lalr --no-explain --format json")]
pub struct Check {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Skip the search for examples and fixes of conflicts
    #[arg(long)]
    no_explain: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Check {
    pub fn run(self) -> Outcome {
        let mut loaded = self.grammar.read()?;
        loaded.options.explain = !self.no_explain;
        let analysis = loaded.try_analyse();
        let printed = match self.format {
            Format::Text => {
                output::say_diagnostics(&loaded.diagnostics, &loaded.sources);
                output::print(&analysis.as_ref().map(summary).unwrap_or_default())
            }
            Format::Json => {
                let grammar = analysis.as_ref().map(|analysis| &analysis.lowered.grammar);
                let automaton = analysis.as_ref().map(|analysis| &analysis.automaton);
                let counts =
                    automaton.map(|automaton| automaton.conflict_counts()).unwrap_or_default();
                output::print_json(&json!({
                    "algorithm": automaton.map(|automaton| automaton.algorithm.name()),
                    "tokens": grammar.map(|grammar| grammar.tokens.len() - 1),
                    "rules": grammar.map(|grammar| grammar.rules.len() - grammar.entries),
                    "productions": grammar.map(|grammar| grammar.productions.len() - grammar.entries),
                    "states": automaton.map(|automaton| automaton.states.len()),
                    "conflicts": { "shift_reduce": counts.shift_reduce, "reduce_reduce": counts.reduce_reduce },
                    "forks": automaton.map_or(0, |automaton| automaton.forks.len()),
                    "diagnostics": json::diagnostics(&loaded.diagnostics, &loaded.sources),
                }))
            }
        };
        output::verdict(printed, loaded.diagnostics.has_errors())
    }
}

fn summary(analysis: &Analysis) -> String {
    let (grammar, automaton) = (&analysis.lowered.grammar, &analysis.automaton);
    let counts = automaton.conflict_counts();
    let conflicts = if automaton.conflicts.is_empty() {
        "no conflicts".to_owned()
    } else {
        format!(
            "{} shift/reduce and {} reduce/reduce conflicts",
            counts.shift_reduce, counts.reduce_reduce
        )
    };
    let forks = match automaton.forks.len() {
        0 => String::new(),
        forks => format!(", {}", count(forks, "fork")),
    };
    format!(
        "{}, {}, {}\n{}: {}, {conflicts}{forks}\n",
        count(grammar.tokens.len() - 1, "token"),
        count(grammar.rules.len() - grammar.entries, "rule"),
        count(grammar.productions.len() - grammar.entries, "production"),
        automaton.algorithm,
        count(automaton.states.len(), "state"),
    )
}
