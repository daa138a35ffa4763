//! For `complete`: the rules that can start in each state.
//!
//! A list for each state would be large. So this is a graph, whose edges lead from a state to the
//! symbols that can come next in its kernel items, and from a rule to those that it can start
//! with. Symbols that can be empty are passed. Its vertices are numbered:
//!
//! ```text
//! the columns of the parse table │ the inline rules │ one for each set that some state leads to
//! ```

use super::ids::{KindId, State};

#[derive(Clone, Copy)]
pub struct Starts<'a> {
    /// The kind of each vertex that is a rule with nodes, and 0 for any other.
    pub kinds: &'a [u32],
    /// For each vertex, where its edges end. They start where those of the one before it end.
    pub ends: &'a [u32],
    /// The vertex that each edge leads to.
    pub edges: &'a [u32],
    /// The states of [`Language::tables`](super::Language::tables) where a rule can start, sorted.
    pub states: &'a [u32],
    /// The vertex of each of those states.
    pub vertices: &'a [u32],
    /// The tokens that only alternatives with `#[error]` have, sorted. They are never offered.
    pub mistaken: &'a [u32],
}

impl<'a> Starts<'a> {
    pub const NONE: Self = Self::new(&[], &[], &[], &[], &[], &[]);

    pub const fn new(
        kinds: &'a [u32],
        ends: &'a [u32],
        edges: &'a [u32],
        states: &'a [u32],
        vertices: &'a [u32],
        mistaken: &'a [u32],
    ) -> Self {
        Self { kinds, ends, edges, states, vertices, mistaken }
    }

    pub(crate) fn vertex_of(&self, state: State) -> Option<u32> {
        self.states.binary_search(&state.0).ok().map(|at| self.vertices[at])
    }

    pub(crate) fn kind(&self, vertex: u32) -> Option<KindId> {
        self.kinds.get(vertex as usize).filter(|&&kind| kind != 0).map(|&kind| KindId(kind))
    }

    pub(crate) fn successors(&self, vertex: u32) -> &'a [u32] {
        let start = vertex.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.edges[start as usize..self.ends[vertex as usize] as usize]
    }
}
