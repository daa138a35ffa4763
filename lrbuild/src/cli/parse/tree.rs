//! Prints a syntax tree. Nothing here recurses.

use std::io::{self, Write};

use lrbuild_runtime::__private::{Fields, children_with_fields, label};
use lrbuild_runtime::{Node, Span, Tree};
use serde_json::json;

use crate::base::Index;
use crate::base::text::quoted;
use crate::lower::Lowered;
use crate::syntax::tree::Document;
use crate::tables::{Meaning, Tables};
use crate::workbench::drawing::{self, Drawing, Edge};

/// Deeper than this, a line gives its depth as a number: indenting would make the output quadratic.
const DEEPEST_INDENT: usize = 64;

pub fn indent(depth: usize) -> String {
    if depth > DEEPEST_INDENT { format!("[{depth}] ") } else { "  ".repeat(depth) }
}

/// The name of each kind of token and node, and the table of labels and fields.
pub struct KindNames<'a> {
    pub all: Vec<String>,
    root: u32,
    fields: Fields<'a>,
}

impl<'a> KindNames<'a> {
    pub fn new(document: &Document, lowered: &Lowered, tables: &Tables<'a>) -> Self {
        let name = |meaning: &Meaning| match *meaning {
            Meaning::Token(token) => lowered.grammar.tokens[token].name.clone(),
            Meaning::Rule(rule) => document.rules[rule.index()].name.text.clone(),
            Meaning::Trivia(trivia) => {
                lowered.lexicon.trivia[trivia].name.clone().unwrap_or_default()
            }
            Meaning::OtherTrivia => "skip".to_owned(),
            Meaning::Error | Meaning::Root => "error".to_owned(),
        };
        Self {
            all: tables.kinds.all.iter().map(name).collect(),
            root: tables.kinds.root,
            fields: tables.fields,
        }
    }
}

/// One token or node of a tree that is listed from the top down.
pub struct Line<'a> {
    pub depth: usize,
    pub name: &'a str,
    pub span: Span,
    /// The text of a token, or `None` for a node.
    pub text: Option<&'a str>,
    pub is_trivia: bool,
    /// The binding by which its parent names it.
    pub field: Option<&'a str>,
    pub label: Option<&'a str>,
}

/// The tree from the top down. The entry point's node takes in what lies before and after it.
pub fn lines<'a>(
    tree: &'a Tree<'_, u32>,
    names: &'a KindNames<'_>,
    with_trivia: bool,
) -> impl Iterator<Item = Line<'a>> {
    let fields = &names.fields;
    let is_shown = move |node: &Node<'_, '_, u32>| with_trivia || !node.is_trivia();
    let line = move |depth, field, node: Node<'a, '_, u32>| Line {
        depth,
        name: &names.all[node.kind() as usize],
        span: node.span(),
        text: (node.is_token() || node.is_trivia()).then(|| &tree.text()[node.span().range()]),
        is_trivia: node.is_trivia(),
        field,
        label: label(fields, node),
    };
    let outer = move || tree.root().children().filter(is_shown);
    // Where recovery gave up, there may be several rules, or none.
    let mut rules = outer().filter(|node| node.kind() > names.root);
    let entry = match (rules.next(), rules.next()) {
        (Some(only), None) if outer().all(|node| !node.is_token()) => Some(only),
        _ => None,
    };
    let ends = outer().next().zip(outer().next_back());
    let span = ends
        .map_or(Span::default(), |(first, last)| Span::new(first.span().start, last.span().end));
    let below = outer().flat_map(move |child| {
        let is_entry = Some(child) == entry;
        walk(fields, child)
            .skip(usize::from(is_entry))
            .map(move |(depth, field, node)| (depth + usize::from(!is_entry), field, node))
    });
    let top = Line { span, ..line(0, None, entry.unwrap_or(tree.root())) };
    std::iter::once(top).chain(
        below
            .filter(move |(_, _, node)| is_shown(node))
            .map(move |(depth, field, node)| line(depth, field, node)),
    )
}

/// As `Node::walk`, with the field of each node below `top`.
fn walk<'a, 'input>(
    fields: &'a Fields<'a>,
    top: Node<'a, 'input, u32>,
) -> impl Iterator<Item = (usize, Option<&'a str>, Node<'a, 'input, u32>)> {
    let mut open = vec![children_with_fields(fields, top)];
    let below = std::iter::from_fn(move || {
        loop {
            if let Some((field, node)) = open.last_mut()?.next() {
                open.push(children_with_fields(fields, node));
                return Some((open.len() - 1, field, node));
            }
            open.pop();
        }
    });
    std::iter::once((0, None, top)).chain(below)
}

pub fn write_text<'a>(
    out: &mut dyn Write,
    lines: impl Iterator<Item = Line<'a>>,
) -> io::Result<()> {
    for Line { depth, name, span, text, field, label, .. } in lines {
        write!(out, "{}", indent(depth))?;
        if let Some(field) = field {
            write!(out, "{field}: ")?;
        }
        match (text.map(quoted), label) {
            (Some(text), _) if text != name => writeln!(out, "{name} {text} {span:?}")?,
            (_, Some(label)) => writeln!(out, "{name} -> {label} {span:?}")?,
            _ => writeln!(out, "{name} {span:?}")?,
        }
    }
    Ok(())
}

/// A token has its name, and under that its text.
pub fn drawing<'a>(lines: impl Iterator<Item = Line<'a>>) -> Drawing {
    let (mut drawing, mut path) = (Drawing::default(), Vec::new());
    for (id, Line { depth, name, text, .. }) in (0..).zip(lines) {
        path.truncate(depth);
        drawing.edges.extend(path.last().map(|&from| Edge { from, to: id, label: String::new() }));
        path.push(id);
        let quoted = text.filter(|&text| text != name).map(quoted).filter(|text| text != name);
        let lines = std::iter::once(name.to_owned()).chain(quoted).collect();
        drawing.vertices.push(drawing::Vertex::new(id, lines, text.is_some()));
    }
    drawing.edges.sort_by_key(|edge| edge.from);
    drawing
}

pub fn write_json<'a>(
    out: &mut dyn Write,
    lines: Option<impl Iterator<Item = Line<'a>>>,
) -> io::Result<()> {
    let Some(lines) = lines else { return write!(out, "null") };
    let (mut open, mut is_first) = (0, true);
    for Line { depth, name, span: Span { start, end }, text, is_trivia, field, label } in lines {
        is_first &= open == depth;
        write!(out, "{}{}", "]}".repeat(open - depth), if is_first { "" } else { ", " })?;
        (open, is_first) = (depth + usize::from(text.is_none()), text.is_none());
        let (name, trivia) = (json!(name), if is_trivia { ", \"trivia\": true" } else { "" });
        let key = |key, value: Option<&str>| value.map(|it| format!(", \"{key}\": {}", json!(it)));
        let roles: String =
            [key("field", field), key("label", label)].into_iter().flatten().collect();
        match text {
            Some(text) => write!(
                out,
                "{{\"token\": {name}{roles}, \"text\": {}, \"start\": {start}, \"end\": {end}{trivia}}}",
                json!(text)
            )?,
            None => write!(
                out,
                "{{\"rule\": {name}{roles}, \"start\": {start}, \"end\": {end}, \"children\": ["
            )?,
        }
    }
    write!(out, "{}", "]}".repeat(open))
}
