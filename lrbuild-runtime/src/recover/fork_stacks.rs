//! Recovery's stacks for a grammar with forks: sets of stacks in one graph.
//!
//! A set of one head is that head's vertex. A larger set is a vertex with the cell `SET`, which has
//! an edge to each head.

use alloc::vec::Vec;

use super::stacks::{Outcome, StackId, Stacks, Top, hash_on};
use crate::collect::Collect;
use crate::engine::Slot;
use crate::fork::{Advance, Graph, Ground, Leaf, Mark, OutOfSteps, VertexId, scout};
use crate::format::{Cell, Forks, KindId, Lexeme, ParseTable, State};
use crate::input::{Cursor, Input};

const SET: Cell = Cell::ERROR;

pub struct ForkStacks<'a> {
    table: &'a ParseTable<'a>,
    forks: &'a Forks<'a>,
    slots: Vec<Slot>,
    graph: Graph,
    advance: Advance,
    /// The top of each slot, and of each vertex.
    slot_tops: Vec<Top>,
    tops: Vec<Top>,
    /// The size of the graph and the steps that were left when the present search began.
    lasting: Option<(Mark, usize)>,
    heads: Vec<VertexId>,
    next: Vec<VertexId>,
    /// The last set whose stacks disagreed on a token, the token chosen, and the set that reads it.
    settled: Option<(StackId, KindId, StackId)>,
    is_out_of_steps: bool,
    work: usize,
}

fn id(vertex: VertexId) -> StackId {
    StackId(vertex.0 as usize)
}

fn vertex(stack: StackId) -> VertexId {
    VertexId(stack.0 as u32)
}

impl<'a> ForkStacks<'a> {
    pub fn new(table: &'a ParseTable<'a>, forks: &'a Forks<'a>, slots: &[Slot]) -> Self {
        let mut hash = 0;
        let top = |(depth, slot): (usize, &Slot)| {
            hash = hash_on(hash, slot.cell);
            Top { cell: slot.cell, depth, below: id(VertexId::of_slot(depth.max(1) - 1)), hash }
        };
        let mut advance = Advance::default();
        advance.reset(Ground { table, forks, slots });
        Self {
            table,
            forks,
            slots: slots.to_vec(),
            graph: Graph::default(),
            advance,
            slot_tops: slots.iter().enumerate().map(top).collect_vec(),
            tops: Vec::new(),
            lasting: None,
            heads: Vec::new(),
            next: Vec::new(),
            settled: None,
            is_out_of_steps: false,
            work: slots.len(),
        }
    }

    fn known_top(&self, vertex: VertexId) -> Option<Top> {
        vertex.slot().map_or(self.tops.get(vertex.0 as usize), |it| self.slot_tops.get(it)).copied()
    }

    /// Gives the vertices that are new their tops.
    fn add_tops(&mut self) {
        for new in (self.tops.len()..self.graph.vertex_count()).map(|it| VertexId(it as u32)) {
            let (cell, mut below) =
                (self.graph.vertex(&self.slots, new).cell, self.graph.below(new));
            let first = below.next().unwrap_or(new);
            let under = self.top(id(first));
            // An edge to a vertex that is newer still is that of an empty rule, and adds little.
            let others = below.filter_map(|other| self.known_top(other));
            let hash =
                hash_on(others.fold(under.hash, |sum, top| sum.wrapping_add(top.hash)), cell);
            let own = Top { cell, depth: under.depth + 1, below: id(first), hash };
            self.tops.push(if cell == SET { Top { hash, ..under } } else { own });
        }
    }

    /// Runs `level` with the heads of `stack`.
    fn with_heads<T>(
        &mut self,
        stack: StackId,
        level: impl FnOnce(&mut Advance, &mut Graph, Ground<'_>, &[VertexId]) -> Result<T, OutOfSteps>,
    ) -> Option<T> {
        self.heads.clear();
        if self.graph.vertex(&self.slots, vertex(stack)).cell == SET {
            self.graph.below(vertex(stack)).push_to(&mut self.heads);
        } else {
            self.heads.push(vertex(stack));
        }
        let ground = Ground { table: self.table, forks: self.forks, slots: &self.slots };
        self.advance.refill(ground);
        self.advance.accepted = None;
        let steps = self.advance.steps;
        let outcome = level(&mut self.advance, &mut self.graph, ground, &self.heads);
        self.work += 1 + steps - self.advance.steps;
        self.is_out_of_steps = outcome.is_err();
        outcome.ok()
    }

    fn shifter(&mut self, stack: StackId, token: KindId) -> Option<(VertexId, Cell)> {
        self.with_heads(stack, |it, graph, ground, heads| it.shifter(graph, ground, heads, token))?
    }
}

impl Stacks for ForkStacks<'_> {
    fn first(&self) -> StackId {
        id(VertexId::of_slot(self.slots.len() - 1))
    }

    fn top(&self, stack: StackId) -> Top {
        let vertex = vertex(stack);
        vertex.slot().map_or_else(|| self.tops[vertex.0 as usize], |slot| self.slot_tops[slot])
    }

    fn push(&mut self, below: StackId, cell: Cell) -> StackId {
        let pushed = self.graph.join(cell, &[vertex(below)]);
        self.add_tops();
        id(pushed)
    }

    fn state_for(&mut self, stack: StackId, token: KindId) -> Option<State> {
        let mark = self.graph.mark();
        let shifter = self.shifter(stack, token);
        let state = shifter.map(|(vertex, _)| self.graph.vertex(&self.slots, vertex).cell.state());
        self.graph.truncate(mark);
        state
    }

    fn reduce_for(&mut self, stack: StackId, token: KindId) -> Option<(StackId, Cell)> {
        let shifter = self.shifter(stack, token);
        self.add_tops();
        shifter.map(|(vertex, cell)| (id(vertex), cell))
    }

    fn feed(&mut self, stack: StackId, kind: KindId) -> Outcome {
        let stack = match self.settled {
            Some((all, token, readers)) if (all, token) == (stack, kind) => readers,
            _ => stack,
        };
        let (mark, mut next) = (self.graph.mark(), core::mem::take(&mut self.next));
        next.clear();
        let ran = self.with_heads(stack, |advance, graph, ground, heads| {
            advance.run(graph, ground, heads, Leaf { kind, number: 0 }, &mut next)
        });
        let outcome = match (ran, &next[..]) {
            (Some(()), _) if self.advance.accepted.is_some() => Outcome::Accepted,
            (None, _) | (_, []) => Outcome::Rejected,
            (_, &[head]) => Outcome::Shifted(id(head)),
            (_, heads) => Outcome::Shifted(id(self.graph.join(SET, heads))),
        };
        match outcome {
            Outcome::Shifted(_) => self.add_tops(),
            Outcome::Accepted | Outcome::Rejected => self.graph.truncate(mark),
        }
        self.next = next;
        outcome
    }

    fn settle_token(
        &mut self,
        stack: StackId,
        input: &mut dyn Input,
        cursor: Cursor,
    ) -> Option<(Lexeme, Cursor)> {
        if self.is_single(stack) {
            return None;
        }
        let mut work = 0;
        let found = self.with_heads(stack, |advance, graph, ground, heads| {
            Ok(scout(graph, advance, ground, input, (heads, cursor), &mut work))
        });
        self.work += work;
        let settled = found?.map(|(read, readers)| {
            self.settled = Some((stack, read.0.kind, id(self.graph.join(SET, &readers))));
            read
        });
        self.add_tops();
        settled
    }

    fn begin_search(&mut self) {
        self.lasting = Some((self.graph.mark(), self.advance.steps));
    }

    fn end_search(&mut self) {
        if let Some((mark, steps)) = self.lasting.take() {
            self.graph.truncate(mark);
            self.tops.truncate(self.graph.vertex_count());
            (self.advance.steps, self.settled) = (steps, None);
        }
    }

    fn work(&self) -> usize {
        self.work
    }

    fn is_single(&self, stack: StackId) -> bool {
        self.graph.is_linear(vertex(stack))
    }

    fn is_out_of_steps(&self) -> bool {
        self.is_out_of_steps
    }
}
