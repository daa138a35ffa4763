//! `lrbuild states`

use std::io::{self, Write};

use anyhow::anyhow;
use clap::{Args, ValueEnum};
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::destination::Destination;
use super::formats::{Format, GraphFormat};
use super::grammar_args::GrammarArgs;
use super::loaded::LoadedGrammar;
use super::selection::chosen_states;
use super::{Outcome, json};
use crate::automaton::{Conflict, StateId};
use crate::base::IndexVec;
use crate::grammar::{ProductionId, Symbol, TokenSet};
use crate::lower::Lowered;
use crate::pipeline;
use crate::settings::Algorithm;
use crate::workbench::drawing::Drawing;
use crate::workbench::item_sets::{self, ItemSet, ItemSets, transitions, winner_name};
use crate::workbench::tables::actions;
use crate::workbench::{lexer_graph, token_names};

/// Prints the states of an automaton: items, lookaheads, transitions and conflicts
#[derive(Args)]
#[command(after_help = "\
Examples:
  lrbuild states expr.bnf --algorithm lr1
  lrbuild states expr.bnf --merged
  lrbuild states parser.y --state 120,131 --kernel
  lrbuild states src/calc.lr --automaton lexer --format dot | dot -Tsvg > lexer.svg")]
pub struct States {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Which automaton
    #[arg(long, value_enum, default_value_t)]
    automaton: Kind,
    /// Only these states
    #[arg(long, value_name = "N,…", value_delimiter = ',')]
    state: Vec<u32>,
    /// Leave out the items that the closure adds
    #[arg(long)]
    kernel: bool,
    /// Show the LALR(1) states, and which canonical LR(1) states each merges
    #[arg(long)]
    merged: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: GraphFormat,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Kind {
    /// The parser's, by `--algorithm`
    #[default]
    Lr,
    /// The nondeterministic one, with a state for each item
    Items,
    /// The lexer's DFA
    Lexer,
}

const LAYOUT: &str = "rankdir=LR";

impl States {
    pub fn run(self) -> Outcome {
        if self.automaton != Kind::Lr && (self.kernel || self.merged || !self.state.is_empty()) {
            return Err(anyhow!("--state, --kernel and --merged are for the LR automaton").into());
        }
        if self.merged && self.grammar.algorithm.is_some_and(|chosen| chosen != Algorithm::Lalr) {
            return Err(anyhow!("--merged is for the algorithm `lalr`").into());
        }
        let format = self.format.of_errors();
        let mut loaded = self.grammar.read_for(&self.destination)?;
        let lowered = loaded.lower_with_cycles(format)?;
        let drawing = match self.automaton {
            Kind::Lr => return self.print_lr(&mut loaded, &lowered, format),
            Kind::Items => Drawing::of_items(&lowered.grammar),
            Kind::Lexer => lexer_graph::draw(&lowered, &loaded.lexer(&lowered, format)?),
        };
        self.destination.write(|out| match self.format {
            GraphFormat::Dot => drawing.write_dot(LAYOUT, out),
            GraphFormat::Text => write_plain(&drawing, out),
            GraphFormat::Json => json::write_list(out, &json!({}), "states", plain_json(&drawing)),
        })
    }

    fn print_lr(&self, loaded: &mut LoadedGrammar, lowered: &Lowered, format: Format) -> Outcome {
        if self.merged {
            loaded.document.options.algorithm = None;
            loaded.options.algorithm = Algorithm::Lalr;
        }
        let automaton = loaded.automaton(lowered, format)?;
        let chosen = chosen_states(&self.state, &automaton)?;
        let mut merged = None;
        if self.merged {
            let canonical = pipeline::automaton(lowered, Algorithm::Lr1, &loaded.options.limits);
            merged = Some(item_sets::merged(&automaton, &loaded.require(canonical, format)?));
        }
        let item_sets = ItemSets::new(&lowered.grammar, &automaton);
        let listing = Listing { item_sets, merged, with_closure: !self.kernel };
        self.destination.write(|out| match self.format {
            GraphFormat::Text => chosen.iter().enumerate().try_for_each(|(at, &state)| {
                out.write_all(if at == 0 { b"" } else { b"\n" })?;
                listing.write(state, out)
            }),
            GraphFormat::Json => {
                let grammar = &lowered.grammar;
                let productions: Value =
                    grammar.productions.ids().map(|p| grammar.show(p, None)).collect();
                let head =
                    json!({ "algorithm": automaton.algorithm.name(), "productions": productions });
                json::write_list(out, &head, "states", chosen.iter().map(|&id| listing.json(id)))
            }
            GraphFormat::Dot => {
                let mut drawing = Drawing::of_states(&listing.item_sets, &chosen, !self.kernel);
                drawing
                    .vertices
                    .iter_mut()
                    .for_each(|vertex| vertex.lines[0] = listing.title(StateId(vertex.id)));
                drawing.write_dot(LAYOUT, out)
            }
        })
    }
}

struct Listing<'a> {
    item_sets: ItemSets<'a>,
    merged: Option<IndexVec<StateId, Vec<StateId>>>,
    with_closure: bool,
}

impl Listing<'_> {
    fn title(&self, id: StateId) -> String {
        let Some(merged) = &self.merged else { return format!("state {}", id.0) };
        let numbers: Vec<String> = merged[id].iter().map(|state| state.0.to_string()).collect();
        let verb = if numbers.len() == 1 { "is LR(1) state" } else { "merges LR(1) states" };
        format!("state {} {verb} {}", id.0, numbers.join(", "))
    }

    fn conflicts(&self, id: StateId) -> &[Conflict] {
        let all = &self.item_sets.automaton.conflicts;
        &all[all.partition_point(|c| c.state < id)..all.partition_point(|c| c.state <= id)]
    }

    fn write(&self, id: StateId, out: &mut dyn Write) -> io::Result<()> {
        let ItemSets { grammar, automaton, .. } = self.item_sets;
        let state = &automaton.states[id];
        writeln!(out, "{}", self.title(id))?;
        write_pairs(&self.item_sets.lines(state, self.with_closure), out)?;
        let reduce = |production: ProductionId| {
            format!("reduce {}: {}", production.0, grammar.show(production, None))
        };
        let mut moves = Vec::from_iter(state.accepts.then(|| ("  on $".into(), "accept".into())));
        for (symbol, target) in transitions(state) {
            let verb = if matches!(symbol, Symbol::Rule(_)) { "go to" } else { "shift" };
            moves.push((format!("  on {}", grammar.name(symbol)), format!("{verb} {}", target.0)));
        }
        for reduction in state.reductions.iter().filter(|r| !r.lookahead.is_empty()) {
            let tokens = match token_names(grammar, &reduction.lookahead) {
                all if all.len() == grammar.tokens.len() && all.len() > 1 => "any token".into(),
                some => some.join(" "),
            };
            moves.push((format!("  on {tokens}"), reduce(reduction.production)));
        }
        write_pairs(&moves, out)?;
        for decision in &state.decisions {
            let (token, winner) =
                (&grammar.tokens[decision.token].name, winner_name(decision.winner));
            let production = decision.production.0;
            writeln!(out, "    precedence on {token}: shift or reduce {production}? {winner}")?;
        }
        let undecided = self.conflicts(id).iter().chain(automaton.forks_in(id));
        for Conflict { token, shift, reductions, is_fork, .. } in undecided {
            let sides = reductions.iter().map(|production| format!("reduce {}", production.0));
            let sides: Vec<String> =
                shift.then(|| "shift".into()).into_iter().chain(sides).collect();
            writeln!(
                out,
                "    {} on {}: {}",
                if *is_fork { "fork" } else { "conflict" },
                grammar.tokens[*token].name,
                sides.join(" or ")
            )?;
        }
        Ok(())
    }

    fn json(&self, id: StateId) -> Value {
        let ItemSets { grammar, automaton, .. } = self.item_sets;
        let state = &automaton.states[id];
        let names =
            |set: &Option<TokenSet>| set.as_ref().map(|set| json!(token_names(grammar, set)));
        let ItemSet { kernel, closure } = self.item_sets.of(state);
        let kernel = kernel.iter().map(|(item, set)| {
            let (production, dot) =
                (automaton.items[*item].production.0, automaton.items[*item].dot);
            let item = self.item_sets.show(*item);
            json!({ "item": item, "production": production, "dot": dot, "lookahead": names(set) })
        });
        let closure = closure.iter().map(|(rule, set)| {
            let rule = &grammar.rules[*rule];
            let productions: Value = rule.productions.iter().map(|p| p.0).collect();
            json!({ "rule": rule.name, "productions": productions, "lookahead": names(set) })
        });
        let reductions = state.reductions.iter().map(|reduction| {
            let lookahead = token_names(grammar, &reduction.lookahead);
            json!({ "production": reduction.production.0, "lookahead": lookahead })
        });
        let decisions = state.decisions.iter().map(|decision| {
            let (token, winner) =
                (&grammar.tokens[decision.token].name, winner_name(decision.winner));
            json!({ "token": token, "production": decision.production.0, "winner": winner })
        });
        let conflict = |conflict: &Conflict| {
            let token = conflict.token;
            json!({ "token": grammar.tokens[token].name, "actions": actions(state, token) })
        };
        let mut value = json!({ "state": id.0, "accepts": state.accepts });
        value["kernel"] = kernel.collect();
        if self.with_closure {
            value["closure"] = closure.collect();
        }
        value["transitions"] = transitions(state).map(|(s, to)| (grammar.name(s), to.0)).collect();
        value["reductions"] = reductions.collect();
        value["precedence"] = decisions.collect();
        value["conflicts"] = self.conflicts(id).iter().map(conflict).collect();
        value["forks"] = automaton.forks_in(id).iter().map(conflict).collect();
        if let Some(merged) = &self.merged {
            value["merges"] = merged[id].iter().map(|state| state.0).collect();
        }
        value
    }
}

/// Writes two columns. A very long left side does not widen the others.
fn write_pairs(pairs: &[(String, String)], out: &mut dyn Write) -> io::Result<()> {
    let widths = pairs.iter().map(|(left, _)| left.width());
    let width = widths.filter(|&width| width <= 60).max().unwrap_or(0);
    pairs.iter().try_for_each(|(left, right)| {
        let gap = if right.is_empty() { 0 } else { width.saturating_sub(left.width()) + 2 };
        writeln!(out, "  {left}{}{right}", " ".repeat(gap))
    })
}

fn write_plain(drawing: &Drawing, out: &mut dyn Write) -> io::Result<()> {
    drawing.vertices.iter().try_for_each(|vertex| {
        let title = format!("state {}  {}", vertex.id, vertex.lines.join(", "));
        writeln!(out, "{}", title.trim_end())?;
        let edges = drawing.edges_from(vertex).iter();
        let moves =
            edges.map(|edge| (format!("  on {}", edge.label), format!("go to {}", edge.to)));
        write_pairs(&moves.collect::<Vec<_>>(), out)
    })
}

fn plain_json(drawing: &Drawing) -> impl Iterator<Item = Value> {
    drawing.vertices.iter().map(|vertex| {
        let edges = drawing.edges_from(vertex).iter();
        let edges: Value = edges.map(|edge| json!({ "on": edge.label, "to": edge.to })).collect();
        let label = vertex.lines.join(", ");
        json!({ "state": vertex.id, "label": label, "final": vertex.is_final, "transitions": edges })
    })
}
