//! `lrbuild table`

use std::io::{self, Write};

use anyhow::anyhow;
use clap::{Args, ValueEnum};
use serde_json::{Value, json};

use super::destination::Destination;
use super::formats::SheetFormat;
use super::grammar_args::GrammarArgs;
use super::selection::chosen_states;
use super::{Outcome, json};
use crate::base::text::count;
use crate::grammar::Grammar;
use crate::workbench::ll1::Predictions;
use crate::workbench::operators::Relations;
use crate::workbench::sheet::{Sheet, Style};
use crate::workbench::tables;

/// Prints a parsing table: ACTION and GOTO, LL(1), or operator precedence
///
/// A cell with a conflict is in brackets, as in `[s4 / r2]`. So is a fork.
#[derive(Args)]
#[command(after_help = "\
Examples:
  lrbuild table expr.bnf --algorithm slr
  lrbuild table expr.bnf --method ll1 --format markdown
  lrbuild table src/calc.lr --method precedence --format csv -o relations.csv")]
pub struct Table {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Which table
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    /// Only the rows of these LR states, and the columns that they fill
    #[arg(long, value_name = "N,…", value_delimiter = ',')]
    state: Vec<u32>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: SheetFormat,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Method {
    /// ACTION and GOTO, by `--algorithm`
    #[default]
    Lr,
    /// The production for each rule and next token
    Ll1,
    /// The relations between the token on the stack and the next
    Precedence,
}

impl Table {
    pub fn run(self) -> Outcome {
        if self.method != Method::Lr && !self.state.is_empty() {
            return Err(anyhow!("only the LR table has states").into());
        }
        let format = self.format.of_errors();
        let mut loaded = self.grammar.read_for(&self.destination)?;
        let lowered = &loaded.lower_with_cycles(format)?;
        let grammar = &lowered.grammar;
        match self.method {
            Method::Lr => {
                let automaton = loaded.automaton(lowered, format)?;
                let states = chosen_states(&self.state, &automaton)?;
                // Under LR(0), a token that no production has can have a fork too, but no column.
                let forks = states.iter().flat_map(|&state| automaton.forks_in(state));
                let forks = forks.filter(|fork| lowered.used_tokens.contains(fork.token)).count();
                let mut table = tables::Table::lr(lowered, &automaton, states);
                if !self.state.is_empty() {
                    table.compact();
                }
                self.print(grammar, &table, forks)
            }
            Method::Ll1 => {
                self.print(grammar, &tables::Table::ll1(lowered, &Predictions::new(grammar)), 0)
            }
            Method::Precedence => {
                let relations = Relations::new(lowered, &loaded.options.limits);
                let relations = loaded.require(relations, format)?;
                if let Some(obstacle) = relations.obstacle(lowered) {
                    loaded.warn(obstacle);
                }
                self.print(grammar, &tables::Table::precedence(lowered, &relations), 0)
            }
        }
    }

    /// A cell with several entries is a conflict or a fork. `forks` says how many are forks.
    fn print(&self, grammar: &Grammar, table: &tables::Table<'_>, forks: usize) -> Outcome {
        let cells = (0..table.labels.len()).flat_map(&table.row);
        let conflicts = cells.filter(|(_, entries)| entries.len() > 1).count() - forks;
        let productions = grammar.productions.ids().map(|id| grammar.show(id, None));
        self.destination.write(|out| {
            let Some(style) = self.format.style() else {
                let head = json!({
                    "productions": productions.collect::<Value>(),
                    "columns": table.columns.iter().map(|&s| grammar.name(s)).collect::<Value>(),
                    "conflicts": conflicts,
                    "forks": forks,
                });
                let row = |(row, label): (usize, &String)| {
                    let cells = (table.row)(row).into_iter();
                    let cells: Value =
                        cells.map(|(s, entries)| (grammar.name(s), entries)).collect();
                    Value::from_iter([("row", label.as_str().into()), ("cells", cells)])
                };
                return json::write_list(
                    out,
                    &head,
                    "rows",
                    table.labels.iter().enumerate().map(row),
                );
            };
            table.sheet().write(style, out)?;
            if style != Style::Csv && conflicts > 0 {
                writeln!(out, "\n{} in conflict", count(conflicts, "cell"))?;
            }
            if style != Style::Csv && forks > 0 {
                writeln!(out, "\n{} with a fork", count(forks, "cell"))?;
            }
            if style != Style::Csv && self.method == Method::Lr {
                write_legend(productions, style, out)?;
            }
            Ok(())
        })
    }
}

fn write_legend(
    productions: impl Iterator<Item = String>,
    style: Style,
    out: &mut dyn Write,
) -> io::Result<()> {
    let rows = productions.enumerate().map(|(at, shown)| vec![at.to_string(), shown]).collect();
    writeln!(out)?;
    Sheet::of(&["r", "production"], rows).write(style, out)
}
