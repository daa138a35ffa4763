//! Automata and trees as plain labelled graphs, and those in Graphviz's DOT.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::item_sets::{ItemSets, show_item, transitions};
use crate::automaton::{Items, StateId};
use crate::base::Set;
use crate::grammar::{Grammar, Symbol, TokenId};

#[derive(Default)]
pub struct Drawing {
    pub vertices: Vec<Vertex>,
    /// The edges are sorted by the vertex that they start from.
    pub edges: Vec<Edge>,
}

pub struct Vertex {
    pub id: u32,
    pub lines: Vec<String>,
    pub is_final: bool,
    pub has_conflict: bool,
}

pub struct Edge {
    pub from: u32,
    pub to: u32,
    pub label: String,
}

impl Vertex {
    pub fn new(id: u32, lines: Vec<String>, is_final: bool) -> Self {
        Self { id, lines, is_final, has_conflict: false }
    }
}

impl Drawing {
    /// The `chosen` states in full, the edges that touch them, and the far ends of those by number.
    pub fn of_states(item_sets: &ItemSets<'_>, chosen: &[StateId], with_closure: bool) -> Self {
        let ItemSets { grammar, automaton, .. } = item_sets;
        let conflicted: Set<StateId> = automaton.conflicts.iter().map(|c| c.state).collect();
        let mut shown: BTreeMap<StateId, bool> = chosen.iter().map(|&id| (id, true)).collect();
        let mut drawing = Self::default();
        for (from, state) in automaton.states.entries() {
            for (symbol, to) in transitions(state) {
                if [from, to].iter().any(|end| shown.get(end) == Some(&true)) {
                    [from, to].into_iter().for_each(|end| _ = shown.entry(end).or_insert(false));
                    let label = grammar.name(symbol).to_owned();
                    drawing.edges.push(Edge { from: from.0, to: to.0, label });
                }
            }
        }
        for (id, is_chosen) in shown {
            let state = &automaton.states[id];
            let mut lines = vec![format!("state {}", id.0)];
            if is_chosen {
                let items = item_sets.lines(state, with_closure).into_iter();
                lines.extend(items.map(|(item, set)| format!("{item}  {set}").trim_end().into()));
            }
            let has_conflict = conflicted.contains(&id);
            drawing
                .vertices
                .push(Vertex { has_conflict, ..Vertex::new(id.0, lines, state.accepts) });
        }
        drawing
    }

    /// The nondeterministic automaton of items, which the subset construction makes into LR(0).
    pub fn of_items(grammar: &Grammar) -> Self {
        let items = Items::new(grammar);
        let mut drawing = Self::default();
        for production in grammar.productions.ids() {
            let mut item = items.start(production);
            loop {
                let line = show_item(grammar, production, items[item].dot as usize);
                let next = items[item].next.filter(|&next| next != Symbol::Token(TokenId::END));
                drawing.vertices.push(Vertex::new(item.0, vec![line], next.is_none()));
                let Some(next) = next else { break };
                let mut edge = |to, label: &str| {
                    drawing.edges.push(Edge { from: item.0, to, label: label.to_owned() });
                };
                edge(item.advanced().0, grammar.name(next));
                if let Symbol::Rule(rule) = next {
                    grammar.rules[rule]
                        .productions
                        .iter()
                        .for_each(|&p| edge(items.start(p).0, "ε"));
                }
                item = item.advanced();
            }
        }
        drawing
    }

    pub fn edges_from(&self, vertex: &Vertex) -> &[Edge] {
        let start = self.edges.partition_point(|edge| edge.from < vertex.id);
        &self.edges[start..self.edges.partition_point(|edge| edge.from <= vertex.id)]
    }

    /// `layout` is a graph attribute, such as `rankdir=LR`.
    pub fn write_dot(&self, layout: &str, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "digraph {{\n  {layout};")?;
        writeln!(out, "  node [shape=box, style=rounded, fontname=monospace];")?;
        writeln!(out, "  edge [fontname=monospace];")?;
        for vertex in &self.vertices {
            let label: String = match vertex.lines.as_slice() {
                [line] => escaped(line),
                lines => lines.iter().map(|line| escaped(line) + "\\l").collect(),
            };
            let ring = if vertex.is_final { ", peripheries=2" } else { "" };
            let colour = if vertex.has_conflict { ", color=red" } else { "" };
            writeln!(out, "  {} [label=\"{label}\"{ring}{colour}];", vertex.id)?;
        }
        for Edge { from, to, label } in &self.edges {
            match label.as_str() {
                "" => writeln!(out, "  {from} -> {to};")?,
                label => writeln!(out, "  {from} -> {to} [label=\"{}\"];", escaped(label))?,
            }
        }
        writeln!(out, "}}")
    }
}

/// Graphviz reads HTML entities in every label.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
