//! The graph-structured stack of Tomita, "Efficient Parsing for Natural Language": many LR stacks
//! that share their lower parts, and also their tops wherever those are in one state.
//!
//! A vertex is a state, and an edge is a symbol that leads down to the state below it. Each edge
//! keeps the ways in which its symbol was derived. Having two of those is an ambiguity.
//!
//! The graph stands on the engine's own stack, the *ground*, whose slots serve as vertices without
//! being copied. For `( a` as either a tuple or the parameters of a closure:
//!
//! ```text
//! slot 0 ◄── slot 1 ◄─┬─ Expr ── vertex 0 ◄── "," ── vertex 2
//!              "("    └─ Param ─ vertex 1 ◄── "," ── vertex 3
//! ```

use alloc::vec::Vec;

use crate::engine::Slot;
use crate::format::{Cell, Forks, ParseTable};
use crate::map::Key;

/// What a graph stands on. It must not change for as long as the graph is in use.
#[derive(Clone, Copy)]
pub struct Ground<'a> {
    pub table: &'a ParseTable<'a>,
    pub forks: &'a Forks<'a>,
    pub slots: &'a [Slot],
}

/// With this bit, an id is an index of the ground's slots.
const IN_GROUND: u32 = 1 << 31;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct VertexId(pub u32);

impl Key for VertexId {
    fn digest(&self) -> u64 {
        self.0.into()
    }
}

/// The edge of a slot of the ground has that slot's id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct EdgeId(pub u32);

impl VertexId {
    pub fn of_slot(slot: usize) -> Self {
        Self(slot as u32 | IN_GROUND)
    }

    #[inline]
    pub fn slot(self) -> Option<usize> {
        (self.0 & IN_GROUND != 0).then_some((self.0 & !IN_GROUND) as usize)
    }
}

impl EdgeId {
    #[inline]
    pub fn slot(self) -> Option<usize> {
        VertexId(self.0).slot()
    }
}

#[derive(Clone, Copy)]
pub struct Vertex {
    pub cell: Cell,
    /// Its first edge, which leads to a vertex that is older than itself.
    pub edge: EdgeId,
    /// Whether only one path leads down from it.
    pub is_linear: bool,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub below: VertexId,
    /// Another edge of the same vertex.
    pub next: Option<EdgeId>,
    /// The first derivation of its symbol.
    pub derivation: Derivation,
}

/// One way in which a symbol came about.
#[derive(Clone, Copy)]
pub struct Derivation {
    /// The shift, the reduction or the acceptance that made it.
    pub action: Cell,
    /// Whether that action was one of a fork's, and so must be told to the engine.
    pub is_choice: bool,
    /// Where its children start and end in `Graph::children`. They lie there last to first.
    pub children: (u32, u32),
    /// The number of its token, if it is a shift or an acceptance.
    pub leaf: Option<u32>,
    /// Another derivation of the same symbol, as an index of `Graph::rivals`.
    pub rival: Option<u32>,
}

#[derive(Clone, Default)]
pub struct Graph {
    pub(super) vertices: Vec<Vertex>,
    pub(super) edges: Vec<Edge>,
    pub(super) children: Vec<EdgeId>,
    pub(super) rivals: Vec<Derivation>,
}

/// The size of a graph at some time, to which it can be cut back.
#[derive(Clone, Copy, Default)]
pub struct Mark([usize; 4]);

impl Graph {
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    pub fn mark(&self) -> Mark {
        Mark([self.vertices.len(), self.edges.len(), self.children.len(), self.rivals.len()])
    }

    /// Drops all that came after `mark`. No older vertex may have gained an edge since.
    #[inline]
    pub fn truncate(&mut self, Mark([vertices, edges, children, rivals]): Mark) {
        self.vertices.truncate(vertices);
        self.edges.truncate(edges);
        self.children.truncate(children);
        self.rivals.truncate(rivals);
    }

    #[inline]
    pub fn vertex(&self, slots: &[Slot], id: VertexId) -> Vertex {
        match id.slot() {
            Some(slot) => Vertex { cell: slots[slot].cell, edge: EdgeId(id.0), is_linear: true },
            None => self.vertices[id.0 as usize],
        }
    }

    /// The vertex that `edge` leads to, and the next edge from the same vertex.
    #[inline]
    pub fn follow(&self, edge: EdgeId) -> (VertexId, Option<EdgeId>) {
        match edge.slot() {
            Some(slot) => (VertexId::of_slot(slot - 1), None),
            None => (self.edges[edge.0 as usize].below, self.edges[edge.0 as usize].next),
        }
    }

    /// The vertices right below `id`, which is not in the ground. That of its first edge is first.
    pub fn below(&self, id: VertexId) -> impl Iterator<Item = VertexId> {
        let first = self.follow(self.vertices[id.0 as usize].edge);
        core::iter::successors(Some(first), |&(_, next)| Some(self.follow(next?)))
            .map(|(below, _)| below)
    }

    /// The symbols that `derivation` is made of, last to first.
    pub(super) fn children_of(&self, derivation: &Derivation) -> &[EdgeId] {
        &self.children[derivation.children.0 as usize..derivation.children.1 as usize]
    }

    /// Each derivation of `edge`, with its index in `rivals`.
    pub(super) fn derivations(
        &self,
        edge: EdgeId,
    ) -> impl Iterator<Item = (Option<u32>, &Derivation)> {
        let first = (None, &self.edges[edge.0 as usize].derivation);
        core::iter::successors(Some(first), |(_, derivation)| {
            derivation.rival.map(|rival| (Some(rival), &self.rivals[rival as usize]))
        })
    }

    /// Adds an edge that belongs to no vertex yet.
    #[inline]
    pub(super) fn add_edge(&mut self, below: VertexId, derivation: Derivation) -> EdgeId {
        self.edges.push(Edge { below, next: None, derivation });
        EdgeId(self.edges.len() as u32 - 1)
    }

    /// Adds a vertex with one edge.
    #[inline]
    pub(super) fn add_vertex(&mut self, cell: Cell, edge: EdgeId) -> VertexId {
        let is_linear = self.is_linear(self.edges[edge.0 as usize].below);
        self.vertices.push(Vertex { cell, edge, is_linear });
        VertexId(self.vertices.len() as u32 - 1)
    }

    /// Gives `vertex` one more edge. Its first edge stays first.
    pub(super) fn attach(&mut self, vertex: VertexId, edge: EdgeId) {
        let vertex = &mut self.vertices[vertex.0 as usize];
        vertex.is_linear = false;
        self.edges[edge.0 as usize].next = self.edges[vertex.edge.0 as usize].next.replace(edge);
    }

    /// Gives the symbol of `edge` one more derivation. Its first derivation stays first.
    pub(super) fn add_rival(&mut self, edge: EdgeId, derivation: Derivation) {
        let first = &mut self.edges[edge.0 as usize].derivation;
        let rival = first.rival.replace(self.rivals.len() as u32);
        self.rivals.push(Derivation { rival, ..derivation });
    }

    #[inline]
    pub fn is_linear(&self, id: VertexId) -> bool {
        id.slot().is_some() || self.vertices[id.0 as usize].is_linear
    }

    /// Adds copies of `head` to `copies` that share its stacks out among them: one for each edge of
    /// the first vertex, from `head` down, that has several. There must be such a vertex.
    pub(super) fn unzip(&mut self, head: VertexId, copies: &mut Vec<VertexId>) {
        let (mut chain, mut merge) = (Vec::new(), self.vertices[head.0 as usize]);
        while let (below, None) = self.follow(merge.edge) {
            chain.push(merge);
            merge = self.vertices[below.0 as usize];
        }
        let mut untried = Some(merge.edge);
        while let Some(edge) = untried {
            let mut top;
            (top, untried) = self.follow(edge);
            for original in [&Vertex { edge, ..merge }].into_iter().chain(chain.iter().rev()) {
                let copy = self.add_edge(top, self.edges[original.edge.0 as usize].derivation);
                top = self.add_vertex(original.cell, copy);
            }
            copies.push(top);
        }
    }

    /// Adds a vertex on top of each of `below`, with no record of how its symbols came about.
    pub fn join(&mut self, cell: Cell, below: &[VertexId]) -> VertexId {
        let unknown = Derivation {
            action: Cell::ERROR,
            is_choice: false,
            children: (0, 0),
            leaf: None,
            rival: None,
        };
        let first = self.add_edge(below[0], unknown);
        let vertex = self.add_vertex(cell, first);
        for &other in &below[1..] {
            let edge = self.add_edge(other, unknown);
            self.attach(vertex, edge);
        }
        vertex
    }
}
