//! Turns the engine's shifts and reductions into a `TreeBuilder`'s events.
//!
//! Trivia must not end up at the edge of a node. So it is held back until the next token is
//! shifted, and an empty node until it is part of one that has a token, and its place is known.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;
use core::ops::Range;

use super::builder::TreeBuilder;
use crate::engine::{Origin, Sink, Slot, span_between, span_of};
use crate::format::{
    Column, Kind, KindId, Language, Lexeme, ParseTable, Production, ProductionId, Shape,
};
use crate::span::{Span, mark_len};

/// As the last of `Events::held`, this says that the next token is made up. A flag of its own would
/// have to be tested for each token.
const INVENTS: Lexeme = Lexeme::empty(KindId::END, 0);

/// A node with no token in it. Each comes after its children.
#[derive(Clone, Copy)]
struct EmptyNode {
    /// The slot that it is part of, as an index of `Events::extents`.
    slot: usize,
    kind: u32,
    stamp: u32,
    children: usize,
}

/// What is known of the events so far, so that they can go on from there again.
#[derive(Clone)]
pub struct Snapshot {
    /// The height of the builder's stack.
    pub height: usize,
    extents: Vec<Range<usize>>,
    held: Vec<Lexeme>,
    empty_nodes: Vec<EmptyNode>,
}

pub struct Events<'a, 'input, L, K, B> {
    pub builder: &'a mut B,
    language: &'a L,
    text: &'input str,
    /// The height of the builder's stack.
    height: usize,
    /// For each slot of the engine but the lowest, its elements on the builder's stack.
    extents: Vec<Range<usize>>,
    /// The trivia and the skipped tokens since the last shift, and then perhaps `INVENTS`.
    held: Vec<Lexeme>,
    empty_nodes: Vec<EmptyNode>,
    /// Scratch space: where each open node of a walk starts, on the stack and in the text.
    opened: Vec<(usize, usize)>,
    kind: PhantomData<K>,
}

impl<'a, 'input, L: Language, K: Kind, B: TreeBuilder<'input, K>> Events<'a, 'input, L, K, B> {
    #[inline(always)]
    pub fn new(language: &'a L, text: &'input str, builder: &'a mut B) -> Self {
        let mark = Lexeme::new(language.shapes().trivia, 0, mark_len(text));
        Self {
            builder,
            language,
            text,
            height: 0,
            extents: Vec::new(),
            held: Vec::from_iter((mark.end > 0).then_some(mark)),
            empty_nodes: Vec::new(),
            opened: Vec::new(),
            kind: PhantomData,
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        let (extents, held) = (self.extents.clone(), self.held.clone());
        Snapshot { height: self.height, extents, held, empty_nodes: self.empty_nodes.clone() }
    }

    /// The builder must be set back by the caller.
    pub fn restore(&mut self, Snapshot { height, extents, held, empty_nodes }: Snapshot) {
        (self.height, self.extents, self.held, self.empty_nodes) =
            (height, extents, held, empty_nodes);
    }

    #[inline(always)]
    fn is_trivia(&self, leaf: Lexeme) -> bool {
        self.language.tables().kinds().is_trivia(leaf.kind)
    }

    /// What a builder is told of a leaf.
    #[inline(always)]
    fn parts(&self, leaf: Lexeme) -> (K, &'input str, Span) {
        let text = self.text.get(leaf.span().range()).unwrap_or_default();
        (K::from_raw(leaf.kind.0), text, leaf.span())
    }

    #[inline(always)]
    fn token(&mut self, token: Lexeme) {
        let (kind, text, span) = self.parts(token);
        self.builder.token(kind, text, span);
        self.height += 1;
    }

    #[inline(always)]
    fn leaf(&mut self, leaf: Lexeme) {
        if !self.is_trivia(leaf) {
            return self.token(leaf);
        }
        let (kind, text, span) = self.parts(leaf);
        self.builder.trivia(kind, text, span);
        self.height += 1;
    }

    #[inline(always)]
    fn node(&mut self, kind: u32, stamp: u32, children: Range<usize>, span: Span) {
        self.height = self.height + 1 - (children.end - children.start);
        self.builder.__stamped_node(K::from_raw(kind), stamp, children, span);
    }

    fn error_node(&mut self, leaves: &[Lexeme], invented: Option<Lexeme>, span: Span) {
        let start = self.height;
        leaves.iter().for_each(|&leaf| self.leaf(leaf));
        let stands_for = invented.map_or(KindId::END, |token| token.kind);
        self.node(self.language.tables().invalid, stands_for.0, start..self.height, span);
    }

    /// Gives out all that is held. Skipped tokens go into an error node, which stands for the next
    /// token if that is `invented`.
    #[inline(never)]
    fn release(&mut self, invented: Option<Lexeme>) {
        let mut held = core::mem::take(&mut self.held);
        let first = held.iter().position(|&leaf| !self.is_trivia(leaf)).unwrap_or(held.len());
        let end =
            held.iter().rposition(|&leaf| !self.is_trivia(leaf)).map_or(first, |last| last + 1);
        held[..first].iter().for_each(|&leaf| self.leaf(leaf));
        match invented {
            _ if first < end => self.error_node(
                &held[first..end],
                invented,
                Span::new(held[first].start, held[end - 1].end),
            ),
            Some(token) if Some(token.kind) == self.language.vocabulary().error_token() => {
                self.error_node(&[], invented, token.span())
            }
            Some(token) => self.error_node(&[token], invented, token.span()),
            None => {}
        }
        held[end..].iter().for_each(|&leaf| self.leaf(leaf));
        held.clear();
        self.held = held;
    }

    /// A shift after more than one piece of trivia, or after a repair. The token comes in parts, so
    /// that the caller need not keep it in memory.
    #[inline(never)]
    fn shift_after_held(&mut self, kind: KindId, start: usize, end: usize) {
        let token = Lexeme { kind, start, end };
        if self.held.pop_if(|last| *last == INVENTS).is_some() {
            self.release(Some(token));
        } else {
            self.release(None);
            self.token(token);
        }
        self.extents.push(self.height - 1..self.height);
    }

    /// Whether an empty node waits in the slot `first` or above it.
    #[inline(always)]
    fn has_waiting_node(&self, first: usize) -> bool {
        self.empty_nodes.last().is_some_and(|node| node.slot >= first)
    }

    /// A reduction with no inline rule and no waiting node. Its elements start at `start`.
    #[inline(always)]
    fn reduce_whole(
        &mut self,
        production: ProductionId,
        first: usize,
        start: usize,
        span: impl FnOnce() -> Span,
    ) {
        let children = start..self.height;
        let shape = self.language.shapes().of(production);
        let end = if matches!(shape, Shape::Node(_)) { start + 1 } else { children.end };
        self.extents[first] = start..end;
        self.extents.truncate(first + 1);
        if let Shape::Node(kind) = shape {
            self.node(kind, production.0, children, span());
        }
    }

    /// A reduction with inline rules, in which no node waits and the first symbol has a token.
    /// `walk` is where its walk lies in `Shapes::nested`.
    #[inline(never)]
    fn reduce_nested(&mut self, production: ProductionId, walk: Range<u32>, slots: &[Slot]) {
        let shapes = self.language.shapes();
        let steps = &shapes.nested[walk.start as usize..walk.end as usize];
        let (count, height) = (slots.len() - 1, self.height);
        let first = self.extents.len() - count;
        let start = self.extents[first].start;

        // Mostly there is one symbol, and each node only wraps the one before it.
        let middle = steps.len() / 2;
        if count == 1
            && let [Shape::Hidden, ends @ ..] = &steps[middle..]
            && ends.iter().all(|step| matches!(step, Shape::Node(_)))
        {
            let (mut stamp, span) =
                (shapes.nested_stamp(walk.start + middle as u32), span_of(slots));
            self.extents[first].end = start + 1;
            for step in ends {
                stamp += 1;
                if let Shape::Node(kind) = *step {
                    self.node(kind, stamp, start..self.height, span);
                }
            }
            return;
        }

        if self.extents[first..].iter().any(Range::is_empty) {
            return self.reduce_by_walk(production, slots);
        }
        let (mut cursor, mut at, mut symbol) = (start, slots[1].start, 0);
        for (stamp, step) in (shapes.nested_stamp(walk.start)..).zip(steps) {
            // Extents are from before this production's nodes, each of which moves what follows it.
            let moved = |place: usize| place + self.height - height;
            match *step {
                Shape::Open(0) => self.opened.push((cursor, at)),
                Shape::Open(_) => {
                    (cursor, at) =
                        (moved(self.extents[first + symbol].start), slots[symbol + 1].start);
                    self.opened.push((cursor, at));
                }
                Shape::Node(kind) => {
                    let (from, begins) = self.opened.pop().unwrap_or_default();
                    self.node(kind, stamp, from..cursor, Span::new(begins, at));
                    cursor = from + 1;
                }
                Shape::Hidden | Shape::Nested(..) => {
                    (cursor, at) = (moved(self.extents[first + symbol].end), slots[symbol + 1].end);
                    symbol += 1;
                }
            }
        }
        self.extents[first].end = self.height;
        self.extents.truncate(first + 1);
    }

    /// A reduction that has a waiting node, or has no token in its first symbol.
    #[inline(never)]
    fn reduce_with_empty(&mut self, production: ProductionId, slots: &[Slot]) {
        let (first, shape) =
            (self.extents.len() + 1 - slots.len(), self.language.shapes().of(production));
        let with_token = self.extents[first..].iter().position(|extent| !extent.is_empty());
        match (with_token, shape) {
            (None, Shape::Hidden) if slots.len() == 1 => {
                self.extents.push(self.height..self.height)
            }
            (Some(at), Shape::Hidden | Shape::Node(_)) if !self.has_waiting_node(first) => {
                let start = self.extents[first + at].start;
                self.reduce_whole(production, first, start, || span_of(&slots[at..]));
            }
            _ => self.reduce_by_walk(production, slots),
        }
    }

    /// Any reduction. It follows the walk of its shape, and makes each node where it ends. If the
    /// production has no token at all, its nodes go on waiting.
    #[inline(never)]
    fn reduce_by_walk(&mut self, production: ProductionId, slots: &[Slot]) {
        let shape = self.language.shapes().of(production);
        let (count, height) = (slots.len() - 1, self.height);
        let first = self.extents.len() - count;
        let first_with_token = |extents: &[Range<usize>], from: usize, count: usize| {
            (from..from + count).find(|&at| !extents[first + at].is_empty())
        };
        let start =
            first_with_token(&self.extents, 0, count).map(|at| self.extents[first + at].start);
        let (open, nested, close) = match shape {
            Shape::Nested(from, to) => {
                (None, &self.language.shapes().nested[from as usize..to as usize], None)
            }
            Shape::Node(_) => (Some(Shape::Open(count as u32)), &[][..], Some(shape)),
            Shape::Hidden | Shape::Open(_) => (None, &[][..], None),
        };
        let symbols =
            core::iter::repeat_n(Shape::Hidden, if nested.is_empty() { count } else { 0 });
        let walk = open.into_iter().chain(symbols).chain(nested.iter().copied()).chain(close);

        let waiting = self.empty_nodes.partition_point(|node| node.slot < first);
        let (mut next_empty, known) = (waiting, self.empty_nodes.len());
        let (mut cursor, mut at, mut symbol) = (start.unwrap_or(0), span_of(slots).start, 0);
        let make = |this: &mut Self, kind, stamp, children: Range<usize>, span| {
            match start {
                Some(_) => this.node(kind, stamp, children.clone(), span),
                None => this.empty_nodes.push(EmptyNode {
                    slot: first,
                    kind,
                    stamp,
                    children: children.len(),
                }),
            }
            children.start + 1
        };
        let mut opened = core::mem::take(&mut self.opened);
        for (index, step) in (0..).zip(walk) {
            // Extents are from before this production's nodes, each of which moves what follows it.
            let moved = |this: &Self, place: usize| place + this.height - height;
            match step {
                Shape::Open(symbols) => {
                    if let Some(found) = first_with_token(&self.extents, symbol, symbols as usize) {
                        (cursor, at) = (
                            moved(self, self.extents[first + found].start),
                            slots[found + 1].start,
                        );
                    }
                    opened.push((cursor, at));
                }
                Shape::Node(kind) => {
                    let (from, begins) = opened.pop().unwrap_or_default();
                    let stamp = match shape {
                        Shape::Nested(walk, _) => self.language.shapes().nested_stamp(walk + index),
                        _ => production.0,
                    };
                    cursor = make(self, kind, stamp, from..cursor, Span::new(begins, at));
                }
                Shape::Hidden | Shape::Nested(..) => {
                    if !self.extents[first + symbol].is_empty() {
                        (cursor, at) =
                            (moved(self, self.extents[first + symbol].end), slots[symbol + 1].end);
                    }
                    while let Some(&node) = self.empty_nodes[..known]
                        .get(next_empty)
                        .filter(|node| node.slot == first + symbol)
                    {
                        cursor = make(
                            self,
                            node.kind,
                            node.stamp,
                            cursor - node.children..cursor,
                            Span::new(at, at),
                        );
                        next_empty += 1;
                    }
                    symbol += 1;
                }
            }
        }
        self.opened = opened;
        self.empty_nodes.drain(waiting..known);
        self.extents.truncate(first);
        self.extents.push(start.unwrap_or(self.height)..self.height);
    }

    /// Ends the tree. If the parse has stopped early, what is left of the text is one error.
    pub fn finish(mut self, read_up_to: usize) {
        self.held.pop_if(|last| *last == INVENTS);
        let end = self.held.last().map_or(read_up_to, |last| last.end.max(read_up_to));
        let invalid = self.language.tables().kinds().invalid;
        let rest = Lexeme::spanning(invalid, Span::new(end, self.text.len()));
        self.held.extend((rest.start < rest.end).then_some(rest));
        // Empty nodes that still wait are the whole tree, or else recovery gave up before they found a place.
        let nodes =
            if self.height == 0 { core::mem::take(&mut self.empty_nodes) } else { Vec::new() };
        for node in nodes {
            self.node(
                node.kind,
                node.stamp,
                self.height - node.children..self.height,
                Span::new(0, 0),
            );
        }
        self.release(None);
        self.node(self.language.shapes().root, 0, 0..self.height, Span::new(0, self.text.len()));
    }
}

impl<'input, L: Language, K: Kind, B: TreeBuilder<'input, K>> Sink for Events<'_, 'input, L, K, B> {
    type Error = Infallible;
    const WANTS_TRIVIA: bool = true;

    #[inline(always)]
    fn trivia(&mut self, trivia: Lexeme) {
        self.held.push(trivia);
    }

    #[inline(always)]
    fn announce(&mut self, _: Lexeme, origin: Origin) {
        if origin == Origin::Invented {
            self.held.push(INVENTS);
        }
    }

    #[inline(always)]
    fn shift(&mut self, token: Lexeme) {
        match self.held[..] {
            [] => {}
            [trivia] if self.is_trivia(trivia) => {
                self.held.clear();
                self.leaf(trivia);
            }
            _ => return self.shift_after_held(token.kind, token.start, token.end),
        }
        self.token(token);
        self.extents.push(self.height - 1..self.height);
    }

    #[inline(always)]
    fn reduce_top(
        &mut self,
        table: &ParseTable<'_>,
        production: ProductionId,
        slots: &[Slot],
        top: usize,
    ) -> Result<(usize, Column), Infallible> {
        let Production { len, rule, .. } = table.production(production);
        // The lowest slot has no extent, so this is also the index of the slot below the symbols.
        let first = top - len as usize;
        let handle = || &slots[first..top + 1];
        match (self.extents.get(first), self.language.shapes().of(production)) {
            (Some(extent), shape) if !extent.is_empty() && !self.has_waiting_node(first) => {
                if let Shape::Nested(from, to) = shape {
                    self.reduce_nested(production, from..to, handle());
                } else {
                    let span = || span_between(Some(&slots[first + 1]), &slots[top]);
                    self.reduce_whole(production, first, extent.start, span);
                }
            }
            _ => self.reduce_with_empty(production, handle()),
        }
        Ok((len as usize, rule))
    }
}
