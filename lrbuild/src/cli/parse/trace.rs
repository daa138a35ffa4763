//! Prints the steps of a parse, and its derivation.

use std::io::{self, Write};

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::method::Method;
use super::tree::indent;
use crate::grammar::{Grammar, Symbol};
use crate::workbench::methods::derivation::{self, Order};
use crate::workbench::methods::{Action, Move, TraceRow};

fn verb(action: Action) -> &'static str {
    match action {
        Action::Shift(_) => "shift",
        Action::Reduce(_) => "reduce",
        Action::Expand(_) => "expand",
        Action::Match => "match",
        Action::Accept => "accept",
        Action::Error => "error",
    }
}

pub fn write_text(
    out: &mut dyn Write,
    grammar: &Grammar,
    steps: &[TraceRow],
    method: Method,
) -> io::Result<()> {
    let row = |step: &TraceRow| {
        let detail = match step.action {
            Action::Shift(Some(state)) => format!(" {}", state.0),
            Action::Reduce(id) | Action::Expand(id) => {
                format!(" {}: {}", id.0, grammar.show(id, None))
            }
            _ => String::new(),
        };
        [
            indent(step.depth.unwrap_or(0)) + &step.stack.join(" "),
            step.relation.map_or("", |relation| relation.sign()).to_owned(),
            step.input.join(" "),
            format!("{}{detail}{}", verb(step.action), if step.is_fork { " (fork)" } else { "" }),
        ]
    };
    let head = [if method == Method::Descent { "Call" } else { "Stack" }, "", "Input", "Action"];
    let rows: Vec<[String; 4]> =
        std::iter::once(head.map(String::from)).chain(steps.iter().map(row)).collect();
    let widths = [0, 1, 2]
        .map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0).min(1000));
    for row @ [stack, relation, input, action] in &rows {
        let [left, middle, right] =
            [0, 1, 2].map(|at| " ".repeat(widths[at].saturating_sub(row[at].width())));
        let gap = if widths[1] > 0 { "  " } else { "" };
        writeln!(out, "{stack}{left}  {relation}{middle}{gap}{right}{input}  {action}")?;
    }
    writeln!(out)
}

pub fn json(steps: &[TraceRow]) -> Value {
    let step = |step: &TraceRow| {
        let mut value = json!({ "stack": step.stack, "input": step.input, "position": step.position, "action": verb(step.action) });
        match step.action {
            Action::Shift(Some(state)) => value["state"] = state.0.into(),
            Action::Reduce(id) | Action::Expand(id) => value["production"] = id.0.into(),
            _ => {}
        }
        if step.is_fork {
            value["fork"] = true.into();
        }
        if let Some(depth) = step.depth {
            value["depth"] = depth.into();
        }
        if let Some(relation) = step.relation {
            value["relation"] = relation.sign().into();
        }
        value
    };
    steps.iter().map(step).collect()
}

fn names<'g>(grammar: &'g Grammar, form: &[Symbol]) -> Vec<&'g str> {
    form.iter().map(|&symbol| grammar.name(symbol)).collect()
}

pub fn write_derivation(
    out: &mut dyn Write,
    grammar: &Grammar,
    moves: &[Move],
    order: Order,
) -> io::Result<()> {
    let mut start = None;
    for (production, form) in derivation::forms(grammar, moves, order) {
        let rule = &grammar.rules[grammar.productions[production].rule].name;
        let left = start.map_or_else(|| rule.clone(), |width| " ".repeat(width));
        start = Some(left.width());
        let form = if form.is_empty() { "ε".to_owned() } else { names(grammar, &form).join(" ") };
        writeln!(out, "{left} ⇒ {form}")?;
    }
    writeln!(out)
}

pub fn write_derivation_json(
    out: &mut dyn Write,
    grammar: &Grammar,
    moves: &[Move],
    order: Order,
) -> io::Result<()> {
    for (at, (production, form)) in derivation::forms(grammar, moves, order).enumerate() {
        let step = json!({ "production": production.0, "form": names(grammar, &form) });
        write!(out, "{}{step}", if at == 0 { "[" } else { ", " })?;
    }
    write!(out, "]")
}
