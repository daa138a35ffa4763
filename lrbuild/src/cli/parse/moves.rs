//! The tree of a parse that the runtime did not make, in the shape that it would have given it.

use std::ops::Range;

use lrbuild_runtime::__private::Shape;
use lrbuild_runtime::{Span, Token};

use super::tree::{KindNames, Line};
use crate::base::Index;
use crate::grammar::Grammar;
use crate::tables::Tables;
use crate::workbench::methods::Move;

/// A token or a node of the tree.
struct Element {
    kind: u32,
    tokens: Range<usize>,
    /// The indices of the children, or `None` for a token.
    children: Option<Vec<usize>>,
}

/// A symbol on the stack, or a node that is not yet closed. A list has no node, but many elements.
#[derive(Default)]
struct Siblings {
    tokens: Range<usize>,
    elements: Vec<usize>,
}

impl Siblings {
    fn append(&mut self, other: Self) {
        self.tokens.end = other.tokens.end;
        // A list's elements are on the left, and must not be copied for each further one.
        if self.elements.is_empty() {
            self.elements = other.elements;
        } else {
            self.elements.extend(other.elements);
        }
    }
}

/// Replays `moves`. Each element comes after its children, so the root is the last.
fn elements(
    moves: &[Move],
    tokens: &[Token<'_, u32>],
    grammar: &Grammar,
    tables: &Tables<'_>,
) -> Vec<Element> {
    let mut elements = Vec::new();
    let mut add = |kind, tokens: Range<usize>, children| {
        elements.push(Element { kind, tokens: tokens.clone(), children });
        Siblings { tokens, elements: vec![elements.len() - 1] }
    };
    let (mut stack, mut read): (Vec<Siblings>, usize) = (Vec::new(), 0);
    for step in moves {
        let Some(production) = step.production() else {
            stack.push(add(tokens[read].kind, read..read + 1, None));
            read += 1;
            continue;
        };
        let symbols = stack.split_off(stack.len() - grammar.productions[production].symbols.len());
        let all = vec![Shape::Hidden; symbols.len()];
        let walk = match tables.shapes.productions[production.index()] {
            Shape::Nested(from, to) => tables.shapes.nested[from as usize..to as usize].to_vec(),
            node @ Shape::Node(_) => [&[Shape::Open(0)], &all[..], &[node]].concat(),
            _ => all,
        };
        let empty_at = |at| Siblings { tokens: at..at, elements: Vec::new() };
        let mut row = empty_at(symbols.first().map_or(read, |first| first.tokens.start));
        let (mut symbols, mut outer) = (symbols.into_iter(), Vec::new());
        for shape in walk {
            match shape {
                Shape::Open(_) => {
                    let inner = empty_at(row.tokens.end);
                    outer.push(std::mem::replace(&mut row, inner));
                }
                Shape::Node(kind) => {
                    let inner = std::mem::replace(&mut row, outer.pop().unwrap_or_default());
                    row.append(add(kind, inner.tokens, Some(inner.elements)));
                }
                Shape::Hidden | Shape::Nested(..) => row.append(symbols.next().unwrap_or_default()),
            }
        }
        stack.push(row);
    }
    elements
}

pub fn lines<'a>(
    moves: &[Move],
    tokens: &[Token<'a, u32>],
    grammar: &Grammar,
    tables: &Tables<'_>,
    names: &'a KindNames,
) -> Vec<Line<'a>> {
    let elements = elements(moves, tokens, grammar, tables);
    let mut lines = Vec::new();
    // An element, its depth, and the span of its parent.
    let mut unvisited = vec![(elements.len() - 1, 0, Span::default())];
    while let Some((element, depth, parent)) = unvisited.pop() {
        let Element { kind, tokens: held, children } = &elements[element];
        let span = match &tokens[held.clone()] {
            [] => {
                let at =
                    tokens[..held.start].last().map_or(0, |last| last.span.end).max(parent.start);
                Span::new(at, at)
            }
            held => Span::new(held[0].span.start, held[held.len() - 1].span.end),
        };
        let text = children.is_none().then(|| tokens[held.start].text);
        lines.push(Line {
            depth,
            name: &names.all[*kind as usize],
            span,
            text,
            is_trivia: false,
            field: None,
            label: None,
        });
        unvisited.extend(children.iter().flatten().rev().map(|&child| (child, depth + 1, span)));
    }
    lines
}
