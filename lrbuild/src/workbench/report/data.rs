//! The report's data. `page/base.js` declares its types.

use serde_json::{Value, json};

use super::contents::{RecordedParse, Report};
use super::{layout, railroads};
use crate::automaton::State;
use crate::base::text::quoted;
use crate::base::{Index, Interner, index_type};
use crate::grammar::{Grammar, Sets, Symbol, TokenSet};
use crate::lower::Lowered;
use crate::lower::lexicon::Yield;
use crate::settings::Limits;
use crate::syntax::tree::Pattern;
use crate::workbench::in_order;
use crate::workbench::item_sets::{ItemSet, ItemSets, winner_name};
use crate::workbench::ll1::Predictions;
use crate::workbench::methods::Move;
use crate::workbench::operators::Relations;

index_type!(ListId);

/// Lists of numbers, each kept once: most lookaheads and rows of shifts are repeats.
#[derive(Default)]
struct Lists(Interner<ListId, Vec<u32>>);

impl Lists {
    fn add(&mut self, numbers: impl Iterator<Item = u32>) -> u32 {
        self.0.intern(numbers.collect::<Vec<_>>().as_slice()).0
    }

    fn set(&mut self, set: &TokenSet) -> u32 {
        self.add(in_order(set).map(|token| token.0))
    }
}

/// The page numbers all symbols in one row: the tokens, then the rules.
fn number(grammar: &Grammar, symbol: Symbol) -> u32 {
    match symbol {
        Symbol::Token(token) => token.0,
        Symbol::Rule(rule) => grammar.tokens.len() as u32 + rule.0,
    }
}

pub fn of(report: &Report<'_>) -> Value {
    let Report { document, lowered, automaton, .. } = report;
    let grammar = &lowered.grammar;
    let mut lists = Lists::default();
    let item_sets = ItemSets::new(grammar, automaton);
    let counts = automaton.conflict_counts();
    let mut data = json!({
        "title": report.title,
        "docs": document.docs,
        "algorithm": automaton.algorithm.name(),
        "entries": grammar.entries,
        "columns": lists.set(&lowered.used_tokens),
        "classes": report.classes.rows(),
        "conflicts": automaton.conflicts.iter().map(|c| json!([c.state.0, c.token.0])).collect::<Value>(),
        "forks": automaton.forks.iter().map(|fork| json!([fork.state.0, fork.token.0])).collect::<Value>(),
        "conflictCounts": [counts.shift_reduce, counts.reduce_reduce],
        "explanations": report.explanations,
        "parse": report.recorded_parse.as_ref().map(recorded_parse),
    });
    data["tokens"] = tokens(lowered);
    data["written"] = railroads::written_rules(document, lowered);
    data["rules"] = rules(lowered, &mut lists);
    data["productions"] = productions(grammar, &mut lists);
    data["states"] = automaton.states.iter().map(|s| state(s, &item_sets, &mut lists)).collect();
    data["relations"] = relations(lowered, report.limits, &mut lists);
    data["whole"] = layout::whole(&item_sets).into();
    data["surroundings"] = layout::surroundings();
    data["lists"] = lists.0.values.into_iter().collect();
    data
}

fn tokens(lowered: &Lowered) -> Value {
    let mut patterns = vec![Vec::new(); lowered.grammar.tokens.len()];
    for pattern in lowered.lexicon.patterns.iter() {
        if let Yield::Token(token) = pattern.yields {
            patterns[token.index()].push(match &pattern.source {
                Pattern::Literal(literal) => quoted(&literal.text),
                Pattern::Regex(regex) => regex.text.clone(),
            });
        }
    }
    let tokens = lowered.grammar.tokens.entries().map(|(id, token)| {
        let docs = &lowered.lexicon.tokens[id].docs;
        json!({ "name": token.name, "patterns": patterns[id.index()], "docs": docs })
    });
    tokens.collect()
}

fn rules(lowered: &Lowered, lists: &mut Lists) -> Value {
    let sets = Sets::new(&lowered.grammar);
    let follow = sets.follow(&lowered.grammar);
    let rules = lowered.grammar.rules.entries().map(|(id, rule)| {
        json!({
            "name": rule.name,
            "written": lowered.rules[id].written.map(|written| written.0),
            "productions": rule.productions.iter().map(|p| p.0).collect::<Value>(),
            "nullable": sets.nullable[id],
            "first": lists.set(&sets.first[id]),
            "follow": lists.set(&follow[id]),
        })
    });
    rules.collect()
}

fn productions(grammar: &Grammar, lists: &mut Lists) -> Value {
    let predictions = Predictions::new(grammar);
    let productions = grammar.productions.entries().map(|(id, production)| {
        json!({
            "rule": production.rule.0,
            "symbols": production.symbols.iter().map(|&s| number(grammar, s)).collect::<Value>(),
            "predictors": lists.set(&predictions.tokens[id]),
        })
    });
    productions.collect()
}

fn state(state: &State, item_sets: &ItemSets<'_>, lists: &mut Lists) -> Value {
    let ItemSets { grammar, automaton, .. } = item_sets;
    let ItemSet { kernel, closure } = item_sets.of(state);
    let shifts = lists.add(state.shifts.iter().flat_map(|(token, to)| [token.0, to.0]));
    let gotos =
        state.gotos.iter().flat_map(|&(rule, to)| [number(grammar, Symbol::Rule(rule)), to.0]);
    let gotos = lists.add(gotos);
    let kernel = kernel.iter().map(|(item, lookahead)| {
        let item = automaton.items[*item];
        json!([item.production.0, item.dot, lookahead.as_ref().map(|set| lists.set(set))])
    });
    let kernel: Value = kernel.collect();
    let closure =
        closure.iter().map(|(rule, set)| json!([rule.0, set.as_ref().map(|s| lists.set(s))]));
    let closure: Value = closure.collect();
    let reductions =
        state.reductions.iter().map(|r| json!([r.production.0, lists.set(&r.lookahead)]));
    let decisions =
        state.decisions.iter().map(|d| json!([d.token.0, d.production.0, winner_name(d.winner)]));
    json!({
        "kernel": kernel,
        "closure": closure,
        "shifts": shifts,
        "gotos": gotos,
        "reductions": reductions.collect::<Value>(),
        "accepts": state.accepts,
        "decisions": decisions.collect::<Value>(),
    })
}

fn relations(lowered: &Lowered, limits: &Limits, lists: &mut Lists) -> Value {
    let relations = match Relations::new(lowered, limits) {
        Ok(relations) => relations,
        Err(refusal) => return json!({ "obstacle": refusal.message, "rows": [] }),
    };
    let row = |left| relations.row(left).iter().map(|set| lists.set(set)).collect::<Value>();
    let rows: Value = in_order(&lowered.used_tokens).map(row).collect();
    json!({ "obstacle": relations.obstacle(lowered).map(|o| o.message), "rows": rows })
}

fn recorded_parse(recorded_parse: &RecordedParse) -> Value {
    let production = |step: &Move| step.production().map(|production| production.0);
    json!({
        "start": recorded_parse.start.0,
        "tokens": recorded_parse.tokens.iter().map(|(token, text)| json!([token.0, text])).collect::<Value>(),
        "moves": recorded_parse.moves.iter().map(production).collect::<Value>(),
        "error": recorded_parse.error,
    })
}
