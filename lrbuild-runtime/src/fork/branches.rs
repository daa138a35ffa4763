//! The readings of the input that are still alive after a fork, each with its own place in it.
//!
//! Branches may split a text into different tokens: one takes a soft `>>`, and another only `>`.
//! So the branch that is furthest behind reads next, and branches merge only at the same place.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem::take;

use super::ambiguity::{Ambiguity, Describer};
use super::graph::{Derivation, EdgeId, Graph, Ground, Mark, VertexId};
use super::level::{Advance, Leaf, OutOfSteps};
use super::lexing::{Reads, read_for_all};
use super::readings::{Readings, Visit};
use crate::collect::Collect;
use crate::format::{Cell, KindId, Lexeme, State};
use crate::input::{Cursor, Input};

/// The moves that the engine has yet to make, to catch up with a fork that is settled.
#[derive(Clone, Default)]
pub struct Replay {
    /// Each token with the `Cursor::at` before it. The first is the one that met the fork.
    pub tokens: VecDeque<(Lexeme, usize)>,
    /// The action for each fork cell on the way.
    pub choices: VecDeque<Cell>,
}

/// How reading on has ended.
pub enum Progress {
    /// One stack is left, or the input is accepted. `Branches::replay` leads up to this place.
    Settled(Cursor),
    /// The input has no further token yet, or the place was reached that the caller asked for.
    Paused,
    /// The last branch has died on this token, which follows this place. The branches stand as they
    /// did before it.
    Rejected(Lexeme, Cursor),
    /// The limit on steps was reached at this token.
    OutOfSteps(Lexeme),
}

/// The top of the stacks that have read up to `cursor`.
#[derive(Clone, Copy)]
struct Head {
    vertex: VertexId,
    cursor: Cursor,
}

#[inline]
fn add_heads(heads: &mut Vec<Head>, vertices: &[VertexId], cursor: Cursor) {
    heads.extend(vertices.iter().map(|&vertex| Head { vertex, cursor }));
}

#[derive(Clone, Default)]
pub struct Branches {
    pub replay: Replay,
    /// The first ambiguity in each fork that has been settled. One of its readings was taken.
    pub ambiguities: Vec<Ambiguity>,
    graph: Graph,
    advance: Advance,
    readings: Readings,
    /// Every token that a branch has read, with the `Cursor::at` before it.
    tokens: Vec<(Lexeme, usize)>,
    /// This is empty unless a fork is open.
    heads: Vec<Head>,
    /// The heads that have got furthest of those that died, and the token that they died on.
    dead: Vec<Head>,
    fatal: Option<Lexeme>,
    /// The place after the end of the input, once a branch has accepted it.
    end: Option<Cursor>,
    /// The vertices that are being given a token, and the tops that shifting it leads to.
    batch: Vec<VertexId>,
    next: Vec<VertexId>,
    /// The symbols of the stack that has won, from the top down.
    symbols: Vec<EdgeId>,
}

impl Branches {
    #[inline]
    pub fn is_open(&self) -> bool {
        !self.heads.is_empty()
    }

    /// Opens a fork on the engine's stack, which has read up to `cursor`.
    #[inline]
    pub fn open(&mut self, ground: Ground<'_>, cursor: Cursor) {
        self.graph.truncate(Mark::default());
        self.advance.reset(ground);
        self.tokens.clear();
        self.heads.clear();
        self.heads.push(Head { vertex: VertexId::of_slot(ground.slots.len() - 1), cursor });
    }

    /// Gives up on the fork that is open.
    pub fn close(&mut self) {
        self.heads.clear();
    }

    /// The place of the branches that are furthest behind.
    pub fn cursor(&self) -> Option<Cursor> {
        self.heads.iter().map(|head| head.cursor).min()
    }

    /// Moves all branches to the offset `at`, where a further piece of text starts.
    pub fn resume_at(&mut self, at: usize) {
        self.heads.iter_mut().for_each(|head| head.cursor.at = at);
    }

    /// The tops of the branches, or with no fork open that of the engine's stack.
    fn heads_to_ask(&mut self, ground: Ground<'_>) -> Vec<VertexId> {
        let mut heads = self.heads.iter().map(|head| head.vertex).collect_vec();
        if heads.is_empty() {
            self.advance.reset(ground);
            heads.push(VertexId::of_slot(ground.slots.len() - 1));
        }
        heads
    }

    /// The state that takes the last of `tokens`, if any stack can take them all.
    pub fn try_tokens(&mut self, ground: Ground<'_>, tokens: &[KindId]) -> Option<State> {
        let mut heads = self.heads_to_ask(ground);
        let (mark, steps) = (self.graph.mark(), self.advance.steps);
        let (&last, first) = tokens.split_last()?;
        // A trial is not charged to the fork, whose last steps may be too few for a true answer.
        self.advance.steps = ground.forks.max_steps;
        self.advance.refill(ground);
        for &kind in first {
            let (token, mut next) = (Leaf { kind, number: 0 }, Vec::new());
            let ran = self.advance.run(&mut self.graph, ground, &heads, token, &mut next);
            heads = if ran.is_ok() { next } else { Vec::new() };
        }
        let shifter = self.advance.shifter(&mut self.graph, ground, &heads, last).ok().flatten();
        let found = shifter.map(|(vertex, _)| self.graph.vertex(ground.slots, vertex).cell.state());
        self.graph.truncate(mark);
        self.advance.steps = steps;
        found
    }

    /// Adds to `tops` the top of each stack on the way to shifting `token`.
    #[inline]
    pub fn tops_before(&mut self, ground: Ground<'_>, token: KindId, tops: &mut Vec<Cell>) {
        let heads = self.heads_to_ask(ground);
        let (mark, old, steps) = (self.graph.mark(), self.graph.vertex_count(), self.advance.steps);
        _ = self.advance.shifter(&mut self.graph, ground, &heads, token);
        heads.iter().map(|&head| self.graph.vertex(ground.slots, head).cell).push_to(tops);
        self.graph.vertices[old..].iter().map(|vertex| vertex.cell).push_to(tops);
        self.graph.truncate(mark);
        self.advance.steps = steps;
    }

    /// Gives `token` to all branches. It follows the offset `at`, and leads to the place `after`.
    /// Returns `Progress::Paused` if the fork stays open.
    pub fn give(
        &mut self,
        ground: Ground<'_>,
        token: Lexeme,
        at: usize,
        after: Cursor,
    ) -> Progress {
        let before = self.heads[0].cursor;
        self.batch.clear();
        self.heads.iter().map(|head| head.vertex).push_to(&mut self.batch);
        self.heads.clear();
        if self.shift_batch(ground, token, at, before, after).is_err() {
            return Progress::OutOfSteps(token);
        }
        self.conclude(ground).unwrap_or(Progress::Paused)
    }

    /// Reads on until the fork is settled, or until every branch has reached the offset `until`.
    pub fn read_on(&mut self, ground: Ground<'_>, input: &mut dyn Input, until: usize) -> Progress {
        let mut waiting = Vec::new();
        let progress = loop {
            let Some(cursor) = self.cursor().filter(|cursor| cursor.at < until) else {
                break Progress::Paused;
            };
            if let Err(token) = self.read_at(ground, input, cursor, &mut waiting) {
                self.heads.clear();
                return Progress::OutOfSteps(token);
            }
            if waiting.is_empty()
                && let Some(progress) = self.conclude(ground)
            {
                break progress;
            }
        };
        self.heads.append(&mut waiting);
        progress
    }

    /// How far the stacks of `heads`, which lie in `graph`, can read from `cursor`: the start of the
    /// token that the last of them dies on, or `None` if one gets to the offset `until`. The graph
    /// is left as it was. The tokens that are read are added to `work`.
    pub(super) fn reach(
        graph: &mut Graph,
        ground: Ground<'_>,
        input: &mut dyn Input,
        heads: &[VertexId],
        (cursor, until): (Cursor, usize),
        work: &mut usize,
    ) -> Option<usize> {
        let mark = graph.mark();
        let mut trial = Self { graph: take(graph), ..Self::default() };
        add_heads(&mut trial.heads, heads, cursor);
        trial.advance.refill(ground);
        let mut is_alive = false;
        while !is_alive && let Some(cursor) = trial.cursor() {
            is_alive = cursor.at >= until
                || trial.read_at(ground, input, cursor, &mut Vec::new()).is_err()
                || trial.end.is_some();
        }
        *work += trial.tokens.len();
        *graph = trial.graph;
        graph.truncate(mark);
        if is_alive { None } else { trial.fatal.map(|token| token.start) }
    }

    /// Lets the branches at `cursor` read their next token. Those for which the input has none yet
    /// go to `waiting`. The error is the token at which the steps ran out.
    fn read_at(
        &mut self,
        ground: Ground<'_>,
        input: &mut dyn Input,
        cursor: Cursor,
        waiting: &mut Vec<Head>,
    ) -> Result<(), Lexeme> {
        self.batch.clear();
        self.heads.retain(|head| {
            let is_here = head.cursor == cursor;
            if is_here {
                self.batch.push(head.vertex);
            }
            !is_here
        });
        match read_for_all(&mut self.graph, &mut self.advance, ground, input, cursor, &self.batch)?
        {
            Reads::Same(read) => self.take_read(ground, cursor, read, waiting),
            Reads::Different(groups) => groups.into_iter().try_for_each(|(read, group)| {
                self.batch = group;
                self.take_read(ground, cursor, read, waiting)
            }),
        }
    }

    #[inline]
    fn take_read(
        &mut self,
        ground: Ground<'_>,
        before: Cursor,
        (token, after): (Lexeme, Cursor),
        waiting: &mut Vec<Head>,
    ) -> Result<(), Lexeme> {
        if token.kind == KindId::UNSURE {
            self.batch.iter().map(|&vertex| Head { vertex, cursor: after }).push_to(waiting);
            return Ok(());
        }
        self.shift_batch(ground, token, before.at, before, after).map_err(|OutOfSteps| token)
    }

    /// Gives `token` to the vertices of `batch`, whose heads have been taken out of `heads`.
    fn shift_batch(
        &mut self,
        ground: Ground<'_>,
        token: Lexeme,
        at: usize,
        before: Cursor,
        after: Cursor,
    ) -> Result<(), OutOfSteps> {
        let leaf = Leaf { kind: token.kind, number: self.tokens.len() as u32 };
        self.tokens.push((token, at));
        self.next.clear();
        for head in &self.heads {
            if head.cursor == after {
                self.next.push(head.vertex);
            }
        }
        let known = self.next.len();
        self.advance.refill(ground);
        self.advance.run(&mut self.graph, ground, &self.batch, leaf, &mut self.next)?;
        add_heads(&mut self.heads, &self.next[known..], after);
        if token.kind == KindId::END && self.advance.accepted.is_some() {
            self.end = Some(after);
        } else if self.next.is_empty() {
            if self.fatal.is_none_or(|fatal| fatal.start < token.start) {
                self.dead.clear();
                self.fatal = Some(token);
            }
            if self.fatal.is_some_and(|fatal| fatal.start == token.start) {
                add_heads(&mut self.dead, &self.batch, before);
            }
        }
        Ok(())
    }

    /// Ends the fork, if at most one stack is left.
    #[inline]
    fn conclude(&mut self, ground: Ground<'_>) -> Option<Progress> {
        let end = match (&self.heads[..], self.advance.accepted) {
            (&[head], None) if self.graph.is_linear(head.vertex) => {
                self.list_symbols(head.vertex);
                head.cursor
            }
            ([], Some(whole)) => {
                self.symbols.clear();
                self.symbols.push(whole);
                self.end.take()?
            }
            ([], None) => {
                self.heads.append(&mut self.dead);
                return Some(Progress::Rejected(self.fatal.take()?, self.heads[0].cursor));
            }
            _ => return None,
        };
        self.heads.clear();
        self.fatal = None;
        self.record(ground);
        Some(Progress::Settled(end))
    }

    /// Ends the open fork as if only one of its stacks were left.
    pub fn settle_on_any(&mut self, ground: Ground<'_>) {
        if let Some(head) = self.heads.first() {
            self.list_symbols(head.vertex);
            self.heads.clear();
            self.record(ground);
        }
    }

    /// Lists the symbols on the first path from `vertex` down to the ground.
    fn list_symbols(&mut self, mut vertex: VertexId) {
        self.symbols.clear();
        while vertex.slot().is_none() {
            let edge = self.graph.vertices[vertex.0 as usize].edge;
            self.symbols.push(edge);
            vertex = self.graph.follow(edge).0;
        }
    }

    /// Fills `replay` with the moves that make `symbols`.
    fn record(&mut self, ground: Ground<'_>) {
        let Self { graph, readings, replay, tokens, symbols, .. } = self;
        readings.choose(graph, ground, symbols);
        let mut tie = None;
        readings.walk(graph, symbols, |readings, visit| {
            let Visit::Derived(edge, derivation) = visit else { return };
            if derivation.is_choice {
                replay.choices.push_back(derivation.action);
            }
            if let Some(leaf) = derivation.leaf {
                replay.tokens.push_back(tokens[leaf as usize]);
            }
            if tie.is_none() {
                tie = readings.tie(graph, edge).map(|rival| (edge, rival));
            }
        });
        if let Some((edge, rival)) = tie {
            let ambiguity = Describer { graph, ground, readings, tokens }.describe(edge, rival);
            self.ambiguities.push(ambiguity);
        }
    }

    /// The tokens that one of the branches has read since the fork was opened.
    pub fn held_tokens(&mut self, ground: Ground<'_>) -> Vec<Lexeme> {
        let Some(head) = self.heads.first() else { return Vec::new() };
        self.list_symbols(head.vertex);
        self.readings.choose(&self.graph, ground, &self.symbols);
        let mut held = Vec::new();
        self.readings.walk(&self.graph, &self.symbols, |_, visit| {
            if let Visit::Derived(_, Derivation { leaf: Some(leaf), .. }) = visit {
                held.push(self.tokens[leaf as usize].0);
            }
        });
        held
    }
}
