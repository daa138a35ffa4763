//! Describes two readings of one text, down to where they differ.

use alloc::string::String;
use alloc::vec::Vec;

use super::graph::{Derivation, EdgeId, Graph, Ground};
use super::readings::{Readings, Visit};
use crate::engine::span_between;
use crate::format::Lexeme;
use crate::span::Span;

/// How many levels of rules a reading shows at most.
const DEEPEST: usize = 6;

/// A part of a reading such as `Sum(Sum(1 + 2) + 3)`.
#[derive(Clone, PartialEq, Eq)]
pub enum Piece {
    /// A rule of this name starts.
    Open(String),
    Close,
    Text(Span),
}

#[derive(Clone)]
pub struct Ambiguity {
    pub span: Span,
    pub readings: [Vec<Piece>; 2],
}

pub(super) struct Describer<'a> {
    pub graph: &'a Graph,
    pub ground: Ground<'a>,
    pub readings: &'a mut Readings,
    /// The tokens, by the numbers of their leaves.
    pub tokens: &'a [(Lexeme, usize)],
}

impl Describer<'_> {
    /// `edge` has two derivations that are equally good, and `rival` is the one not chosen.
    pub fn describe(&mut self, edge: EdgeId, rival: Derivation) -> Ambiguity {
        let both = [self.readings.derivation(self.graph, edge), rival];
        let mut readings = [Vec::new(), Vec::new()];
        for depth in 2..=DEEPEST {
            for (pieces, derivation) in readings.iter_mut().zip(&both) {
                pieces.clear();
                self.write(derivation, depth, pieces);
            }
            if readings[0] != readings[1] {
                break;
            }
        }
        // A text with no token stands where the fork does.
        let at = self.tokens.first().map_or(0, |(token, _)| token.start);
        Ambiguity { span: self.span(&[edge]).unwrap_or(Span::new(at, at)), readings }
    }

    /// Adds `derivation` to `pieces`, with `depth` levels of rules.
    fn write(&mut self, derivation: &Derivation, depth: usize, pieces: &mut Vec<Piece>) {
        let (graph, Ground { table, forks, .. }) = (self.graph, self.ground);
        let is_rule = derivation.leaf.is_none();
        if is_rule {
            let rule = table.production(derivation.action.production()).rule;
            pieces.push(Piece::Open(forks.rule_name(rule, table.kinds()).into()));
        }
        let children = graph.children_of(derivation);
        if depth == 1 {
            self.write_text(children, pieces);
        } else {
            for &child in children.iter().rev() {
                if child.slot().is_none()
                    && let inner = self.readings.derivation(graph, child)
                    && inner.leaf.is_none()
                {
                    self.write(&inner, depth - 1, pieces);
                } else {
                    self.write_text(&[child], pieces);
                }
            }
        }
        if is_rule {
            pieces.push(Piece::Close);
        }
    }

    fn write_text(&mut self, symbols: &[EdgeId], pieces: &mut Vec<Piece>) {
        if let Some(span) = self.span(symbols) {
            pieces.push(Piece::Text(span));
        }
    }

    /// `None` if the symbols hold no text.
    fn span(&mut self, symbols: &[EdgeId]) -> Option<Span> {
        let (slots, tokens) = (self.ground.slots, self.tokens);
        let mut whole: Option<Span> = None;
        self.readings.walk(self.graph, symbols, |_, visit| {
            let span = match visit {
                Visit::Slot(slot) => span_between(Some(&slots[slot]), &slots[slot]),
                Visit::Derived(_, derivation) => derivation
                    .leaf
                    .map_or_else(Span::default, |leaf| tokens[leaf as usize].0.span()),
            };
            if !span.is_empty() {
                whole = Some(Span::new(whole.map_or(span.start, |whole| whole.start), span.end));
            }
        });
        whole
    }
}
