//! `lrbuild classify`

use clap::Args;
use serde_json::{Value, json};

use super::Outcome;
use super::destination::Destination;
use super::formats::Format;
use super::grammar_args::GrammarArgs;
use super::progress::Progress;
use crate::workbench::classify::{Ambiguity, Classes, Membership, classify};
use crate::workbench::sheet::{Sheet, Style};

/// Tells which classes a grammar is in, and why not in the others
///
/// The classes are LL(1), LR(0), SLR(1), LALR(1), LR(1) and operator precedence. Only the last
/// takes precedence declarations into account. For a grammar that is not LR(1), it looks for the
/// least k, up to 6, for which it is LR(k).
#[derive(Args)]
#[command(after_help = "\
Examples:
  lrbuild classify expr.bnf
  lrbuild classify parser.y --no-explain --format json")]
pub struct Classify {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Skip the search for an ambiguous sentence
    #[arg(long)]
    no_explain: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    destination: Destination,
}

impl Classify {
    pub fn run(self) -> Outcome {
        let mut loaded = self.grammar.read_for(&self.destination)?;
        loaded.options.explain = !self.no_explain;
        let mut lowered = loaded.lower_with_cycles(self.format)?;
        let progress = Progress::start("building the automata");
        let classes = classify(&loaded.document, &loaded.sources, &mut lowered, &loaded.options);
        drop(progress);
        let classes = loaded.require(classes, self.format)?;
        match self.format {
            Format::Json => self.destination.write_json(&to_json(&classes)),
            Format::Text => {
                let rows = classes.rows().into_iter().map(Vec::from).collect();
                let sheet = Sheet::of(&["class", "member", "grounds"], rows);
                self.destination.write(|out| sheet.write(Style::Text, out))
            }
        }
    }
}

fn to_json(classes: &Classes) -> Value {
    let by_class = |value: fn(&Membership) -> Option<Value>| -> Value {
        classes
            .memberships
            .iter()
            .filter_map(|membership| Some((membership.key, value(membership)?)))
            .collect()
    };
    let (is_ambiguous, sentence) = match &classes.ambiguity {
        // The released meaning of `false` is LR(1). For a larger k, `least_k` has the proof.
        Ambiguity::Unambiguous if classes.least_k() > Some(1) => (None, None),
        Ambiguity::Unambiguous => (Some(false), None),
        Ambiguity::Ambiguous(sentence) => (Some(true), Some(sentence)),
        Ambiguity::Cyclic(_) => (Some(true), None),
        Ambiguity::Unknown => (None, None),
    };
    json!({
        "classes": by_class(|membership| Some(membership.obstacle.is_none().into())),
        "states": by_class(|membership| membership.states.map(Value::from)),
        "reasons": by_class(|membership| membership.obstacle.as_deref().map(Value::from)),
        "least_k": classes.least_k(),
        "ambiguous": is_ambiguous,
        "ambiguous_sentence": sentence,
        "resolved_by_precedence": classes.is_resolved_by_precedence,
        "regular": classes.is_left_linear || classes.is_right_linear,
        "left_linear": classes.is_left_linear,
        "right_linear": classes.is_right_linear,
    })
}
