//! `lrbuild sets`

use clap::Args;
use serde_json::{Value, json};

use super::Outcome;
use super::destination::Destination;
use super::formats::SheetFormat;
use super::grammar_args::GrammarArgs;
use crate::grammar::{self, RuleId};
use crate::lower::Scope;
use crate::workbench::sheet::Sheet;
use crate::workbench::{own_rules, token_names};

/// Prints nullable, FIRST and FOLLOW for each rule
#[derive(Args)]
#[command(after_help = "\
Examples:
  lrbuild sets expr.bnf
  lrbuild sets src/calc.lr --format markdown -o sets.md")]
pub struct Sets {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: SheetFormat,
    #[command(flatten)]
    destination: Destination,
}

impl Sets {
    pub fn run(self) -> Outcome {
        let mut loaded = self.grammar.read_for(&self.destination)?;
        let grammar = &loaded.lower(Scope::Everything, self.format.of_errors())?.grammar;
        let sets = grammar::Sets::new(grammar);
        let follow = sets.follow(grammar);
        let name = |rule: RuleId| grammar.rules[rule].name.clone();
        let first = |rule| token_names(grammar, &sets.first[rule]);
        let follow = |rule| token_names(grammar, &follow[rule]);
        let Some(style) = self.format.style() else {
            let by_rule = |value: &dyn Fn(RuleId) -> Value| -> Value {
                own_rules(grammar).map(|rule| (name(rule), value(rule))).collect()
            };
            return self.destination.write_json(&json!({
                "nullable": by_rule(&|rule| sets.nullable[rule].into()),
                "first": by_rule(&|rule| first(rule).into()),
                "follow": by_rule(&|rule| follow(rule).into()),
            }));
        };
        let braced = |names: Vec<&str>| [vec!["{"], names, vec!["}"]].concat().join(" ");
        let row = |rule| {
            let nullable = if sets.nullable[rule] { "yes" } else { "no" };
            vec![name(rule), nullable.to_owned(), braced(first(rule)), braced(follow(rule))]
        };
        let rows = own_rules(grammar).map(row).collect();
        let sheet = Sheet::of(&["rule", "nullable", "FIRST", "FOLLOW"], rows);
        self.destination.write(|out| sheet.write(style, out))
    }
}
