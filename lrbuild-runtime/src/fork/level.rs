//! Gives one token to all stacks of a graph: every reduction that it calls for, and then its shifts.
//!
//! The vertices that the reductions make are the token's *level*. A reduction may add an edge to a
//! vertex of the level whose own reductions have been made already. Those are then made again
//! along the paths that hold the new edge. This is Nozohoor-Farshi's correction of Tomita's
//! algorithm, from "GLR Parsing for ε-Grammars", and it takes empty rules and hidden left recursion.
//!
//! A path that was followed twice would look like an ambiguity. So each is followed just once:
//! when its vertex has its turn if all its edges are there by then, and else for its newest edge.

use alloc::vec::Vec;

use super::graph::{Derivation, EdgeId, Graph, Ground, VertexId};
use crate::format::{Cell, KindId};
use crate::map::Map;

/// The steps that each token adds to those that a fork may still take.
const STEPS_PER_TOKEN: usize = 256;

/// A fork has taken more steps than `Forks::max_steps` allows.
pub struct OutOfSteps;

/// A token, with the number by which derivations are to know it.
#[derive(Clone, Copy)]
pub struct Leaf {
    pub kind: KindId,
    pub number: u32,
}

/// Which of the stacks of a vertex can take a token.
#[derive(Clone, Copy)]
pub enum Takers {
    None,
    All,
    /// Some can. Others may not, as the reductions have passed a place where stacks had merged.
    Unknown,
}

/// An action that a vertex takes.
#[derive(Clone, Copy)]
struct Turn {
    vertex: VertexId,
    action: Cell,
    is_choice: bool,
}

/// Which of the paths from a vertex are to be followed.
#[derive(Clone, Copy)]
struct Paths {
    /// They hold no edge from this one on.
    too_new: EdgeId,
    required: Option<EdgeId>,
}

/// The working memory for levels. It is reused, so most forks allocate nothing.
#[derive(Clone, Default)]
pub struct Advance {
    /// The steps that are left.
    pub steps: usize,
    /// The edge that stands for the whole input, once that has been accepted.
    pub accepted: Option<EdgeId>,
    /// The heads, and then the vertices that reductions have made.
    level: Vec<VertexId>,
    /// The cells of the vertices that reductions have made, side by side for a quick search.
    cells: Vec<Cell>,
    /// How many of `level` are heads.
    heads: usize,
    /// For each vertex that has had its turn, the first edge that was not there yet.
    turns: Vec<EdgeId>,
    /// Edges that were added to a vertex that was there before, each with that vertex's index.
    late: Vec<(usize, EdgeId)>,
    /// All edges of the level but the first of each vertex, by the vertices at their two ends.
    further_edges: Map<(VertexId, VertexId), EdgeId>,
    has_empty_rule: bool,
    /// Whether some vertex of the level has no action.
    has_dead_end: bool,
    /// The oldest edge that a reduction has followed from a vertex that has several.
    oldest_merge: Option<EdgeId>,
    shifts: Vec<Turn>,
    path: Vec<EdgeId>,
}

impl Advance {
    /// Starts on a new fork.
    #[inline]
    pub fn reset(&mut self, ground: Ground<'_>) {
        (self.steps, self.accepted) = (ground.forks.max_steps, None);
    }

    /// Allows for the steps of one more token.
    #[inline]
    pub fn refill(&mut self, ground: Ground<'_>) {
        self.steps = self.steps.min(ground.forks.max_steps).saturating_add(STEPS_PER_TOKEN);
    }

    /// Gives `token` to the stacks that end in `heads`. The tops of the stacks that shift it are
    /// merged into `next`, whose vertices must not have been given a token yet.
    pub fn run(
        &mut self,
        graph: &mut Graph,
        ground: Ground<'_>,
        heads: &[VertexId],
        token: Leaf,
        next: &mut Vec<VertexId>,
    ) -> Result<(), OutOfSteps> {
        self.reduce_all(graph, ground, heads, token.kind)?;
        for &Turn { vertex, action, is_choice } in &self.shifts {
            let leaf = Some(token.number);
            let mut derivation =
                Derivation { action, is_choice, children: (0, 0), leaf, rival: None };
            if action == Cell::ACCEPT {
                let first = graph.children.len() as u32;
                graph.children.push(graph.vertex(ground.slots, vertex).edge);
                derivation.children = (first, first + 1);
                match self.accepted {
                    Some(edge) => graph.add_rival(edge, derivation),
                    None => self.accepted = Some(graph.add_edge(VertexId::of_slot(0), derivation)),
                }
                continue;
            }
            let edge = graph.add_edge(vertex, derivation);
            match next.iter().find(|&&head| graph.vertex(ground.slots, head).cell == action) {
                Some(&head) => graph.attach(head, edge),
                None => next.push(graph.add_vertex(action, edge)),
            }
        }
        Ok(())
    }

    /// The first vertex that shifts or accepts `token` once all reductions are made. The graph
    /// keeps the vertices that those make.
    pub fn shifter(
        &mut self,
        graph: &mut Graph,
        ground: Ground<'_>,
        heads: &[VertexId],
        token: KindId,
    ) -> Result<Option<(VertexId, Cell)>, OutOfSteps> {
        self.reduce_all(graph, ground, heads, token)?;
        Ok(self.shifts.first().map(|turn| (turn.vertex, turn.action)))
    }

    /// Asks the stacks of `head` about `token`, and leaves the graph as it was.
    pub fn takers(
        &mut self,
        graph: &mut Graph,
        ground: Ground<'_>,
        head: VertexId,
        token: KindId,
    ) -> Result<Takers, OutOfSteps> {
        let (mark, first_new) = (graph.mark(), EdgeId(graph.edges.len() as u32));
        let shifter = self.shifter(graph, ground, &[head], token);
        graph.truncate(mark);
        let has_passed_merge = self.oldest_merge.is_some_and(|edge| edge < first_new);
        Ok(match shifter? {
            None => Takers::None,
            Some(_) if self.has_dead_end && has_passed_merge => Takers::Unknown,
            Some(_) => Takers::All,
        })
    }

    /// Makes all reductions, and lists in `shifts` what the vertices do then.
    fn reduce_all(
        &mut self,
        graph: &mut Graph,
        ground: Ground<'_>,
        heads: &[VertexId],
        token: KindId,
    ) -> Result<(), OutOfSteps> {
        self.level.clear();
        self.level.extend_from_slice(heads);
        self.cells.clear();
        self.turns.clear();
        self.late.clear();
        self.shifts.clear();
        (self.heads, self.has_empty_rule) = (heads.len(), false);
        (self.has_dead_end, self.oldest_merge) = (false, None);
        self.further_edges.clear();
        loop {
            if let Some((owner, edge)) = self.late.pop() {
                let paths = Paths { too_new: EdgeId(edge.0 + 1), required: Some(edge) };
                // Only an empty symbol leads from one vertex of a level to another.
                let affected = if self.has_empty_rule { 0..usize::MAX } else { owner..owner + 1 };
                for index in affected.start..affected.end.min(self.turns.len()) {
                    if self.turns[index] <= edge {
                        self.act(graph, ground, self.level[index], token, paths)?;
                    }
                }
            } else if let Some(&vertex) = self.level.get(self.turns.len()) {
                let too_new = EdgeId(graph.edges.len() as u32);
                self.turns.push(too_new);
                self.act(graph, ground, vertex, token, Paths { too_new, required: None })?;
            } else {
                break;
            }
        }
        // A vertex above an empty symbol may have been made before the one below it forked.
        if self.has_empty_rule && !self.further_edges.is_empty() {
            for &id in &self.level[self.heads..] {
                let below = graph.follow(graph.vertices[id.0 as usize].edge).0;
                graph.vertices[id.0 as usize].is_linear &= graph.is_linear(below);
            }
        }
        Ok(())
    }

    /// Takes each action of `vertex` on `token`.
    #[inline]
    fn act(
        &mut self,
        graph: &mut Graph,
        ground: Ground<'_>,
        vertex: VertexId,
        token: KindId,
        paths: Paths,
    ) -> Result<(), OutOfSteps> {
        let top = graph.vertex(ground.slots, vertex).cell;
        let cell = if top.reduces() {
            Cell::reduce(top.production())
        } else {
            ground.table.action(top, token)
        };
        let (is_choice, only) = (cell.is_fork(), [cell.0]);
        for &action in if is_choice { ground.forks.actions_of(cell) } else { &only } {
            let turn = Turn { vertex, action: Cell(action), is_choice };
            if turn.action.reduces() && !turn.action.pushes() {
                self.reduce_paths(graph, ground, turn, paths)?;
            } else if turn.action == Cell::ERROR {
                self.has_dead_end = true;
            } else if paths.required.is_none() {
                self.shifts.push(turn);
            }
        }
        Ok(())
    }

    /// Reduces along each of the `paths` that is as long as the production, depth first.
    fn reduce_paths(
        &mut self,
        graph: &mut Graph,
        ground: Ground<'_>,
        turn: Turn,
        paths: Paths,
    ) -> Result<(), OutOfSteps> {
        let len = ground.table.production(turn.action.production()).len as usize;
        self.path.clear();
        if len == 0 {
            if paths.required.is_none() {
                self.has_empty_rule = true;
                self.reduce(graph, ground, turn, turn.vertex);
            }
            return Ok(());
        }
        // With no empty rule, the edge that is required can only be the first of a path.
        let only_first = if self.has_empty_rule { None } else { paths.required };
        let mut untried = only_first.or(Some(graph.vertex(ground.slots, turn.vertex).edge));
        loop {
            let Some(edge) = untried else {
                let Some(last) = self.path.pop() else { return Ok(()) };
                untried = graph.follow(last).1;
                if only_first.is_some() && self.path.is_empty() {
                    return Ok(());
                }
                continue;
            };
            self.steps = self.steps.checked_sub(1).ok_or(OutOfSteps)?;
            let (below, next) = graph.follow(edge);
            if next.is_some() && self.oldest_merge.is_none_or(|oldest| edge < oldest) {
                self.oldest_merge = Some(edge);
            }
            if edge.slot().is_none() && edge >= paths.too_new {
                untried = next;
                continue;
            }
            self.path.push(edge);
            untried = None;
            if self.path.len() < len {
                untried = Some(graph.vertex(ground.slots, below).edge);
            } else if paths.required.is_none_or(|required| self.path.contains(&required)) {
                self.reduce(graph, ground, turn, below);
            }
        }
    }

    /// Reduces the symbols of `path`, which lie on `below`.
    fn reduce(&mut self, graph: &mut Graph, ground: Ground<'_>, turn: Turn, below: VertexId) {
        let Turn { action, is_choice, .. } = turn;
        let first = graph.children.len() as u32;
        graph.children.extend_from_slice(&self.path);
        let children = (first, graph.children.len() as u32);
        let derivation = Derivation { action, is_choice, children, leaf: None, rival: None };
        let rule = ground.table.production(action.production()).rule;
        let cell = ground.table.goto(graph.vertex(ground.slots, below).cell, rule);
        let Some(index) = self.cells.iter().position(|&other| other == cell) else {
            let edge = graph.add_edge(below, derivation);
            self.level.push(graph.add_vertex(cell, edge));
            self.cells.push(cell);
            return;
        };
        let vertex = self.level[self.heads + index];
        let first_edge = graph.vertex(ground.slots, vertex).edge;
        if graph.follow(first_edge).0 == below {
            graph.add_rival(first_edge, derivation);
        } else if let Some(&edge) = self.further_edges.get(&(vertex, below)) {
            graph.add_rival(edge, derivation);
        } else {
            let edge = graph.add_edge(below, derivation);
            graph.attach(vertex, edge);
            self.further_edges.insert((vertex, below), edge);
            self.late.push((self.heads + index, edge));
        }
    }
}
