//! Chooses one reading of the text that a fork has read, and walks through it.
//!
//! Of two derivations of one symbol, the one whose own production has the higher `#[priority]`
//! wins. If those are equal, the higher sum of all priorities within wins. If that is equal too,
//! the text is ambiguous.

use alloc::vec::Vec;

use super::graph::{Derivation, EdgeId, Graph, Ground};

/// The best derivation of an edge's symbol.
#[derive(Clone, Copy)]
struct Choice {
    /// An index of `Graph::rivals`, or `None` for the edge's first derivation.
    best: Option<u32>,
    /// The sum of the priorities in it.
    sum: i64,
    /// A rival that is just as good.
    tie: Option<u32>,
}

/// What a walk meets, in the order of the engine's moves.
pub enum Visit {
    /// A symbol that was on the engine's stack before the fork, by its slot.
    Slot(usize),
    /// A symbol whose children have all been visited.
    Derived(EdgeId, Derivation),
}

/// The memory for choosing and walking. It is reused from fork to fork.
#[derive(Clone, Default)]
pub struct Readings {
    /// The choice for each edge. This stays empty as long as no symbol has two derivations.
    choices: Vec<Option<Choice>>,
    /// Each edge with whether its children have been put above it.
    unvisited: Vec<(EdgeId, bool)>,
}

impl Readings {
    /// Chooses among the derivations of `symbols`, and of all that those hold.
    pub fn choose(&mut self, graph: &Graph, ground: Ground<'_>, symbols: &[EdgeId]) {
        self.choices.clear();
        if graph.rivals.is_empty() {
            return;
        }
        self.choices.resize(graph.edges.len(), None);
        self.visit_later(symbols);
        // No symbol derives itself, as the generator refuses cyclic grammars. So this ends.
        while let Some((edge, is_expanded)) = self.unvisited.pop() {
            if edge.slot().is_some() || self.choices[edge.0 as usize].is_some() {
                continue;
            }
            if is_expanded {
                self.choices[edge.0 as usize] = self.best_of(graph, ground, edge);
                continue;
            }
            self.unvisited.push((edge, true));
            for (_, derivation) in graph.derivations(edge) {
                self.visit_later(graph.children_of(derivation));
            }
        }
    }

    #[inline]
    fn visit_later(&mut self, edges: &[EdgeId]) {
        self.unvisited.extend(edges.iter().map(|&edge| (edge, false)));
    }

    /// The children of all derivations of `edge` must have their choices.
    fn best_of(&self, graph: &Graph, ground: Ground<'_>, edge: EdgeId) -> Option<Choice> {
        let mut best: Option<(i32, Choice)> = None;
        for (index, derivation) in graph.derivations(edge) {
            let priority = match derivation.leaf {
                Some(_) => 0,
                None => ground.forks.priority(derivation.action.production()),
            };
            let children = graph.children_of(derivation).iter().filter_map(|&it| self.choice(it));
            let sum = i64::from(priority) + children.map(|choice| choice.sum).sum::<i64>();
            match &mut best {
                Some((highest, choice)) if (priority, sum) == (*highest, choice.sum) => {
                    choice.tie = index;
                }
                Some((highest, choice)) if (priority, sum) < (*highest, choice.sum) => {}
                _ => best = Some((priority, Choice { best: index, sum, tie: None })),
            }
        }
        best.map(|(_, choice)| choice)
    }

    #[inline]
    fn choice(&self, edge: EdgeId) -> Option<Choice> {
        self.choices.get(edge.0 as usize).copied().flatten()
    }

    /// The chosen derivation of `edge`, which is not in the ground.
    #[inline]
    pub fn derivation(&self, graph: &Graph, edge: EdgeId) -> Derivation {
        match self.choice(edge).and_then(|choice| choice.best) {
            Some(rival) => graph.rivals[rival as usize],
            None => graph.edges[edge.0 as usize].derivation,
        }
    }

    /// A derivation of `edge` that is as good as the chosen one.
    #[inline]
    pub fn tie(&self, graph: &Graph, edge: EdgeId) -> Option<Derivation> {
        Some(graph.rivals[self.choice(edge)?.tie? as usize])
    }

    /// Visits the chosen derivations of `symbols`, which are listed last to first.
    #[inline]
    pub fn walk(&mut self, graph: &Graph, symbols: &[EdgeId], mut visit: impl FnMut(&Self, Visit)) {
        self.visit_later(symbols);
        while let Some((edge, is_expanded)) = self.unvisited.pop() {
            if let Some(slot) = edge.slot() {
                visit(self, Visit::Slot(slot));
                continue;
            }
            let derivation = self.derivation(graph, edge);
            let children = graph.children_of(&derivation);
            if is_expanded || children.is_empty() {
                visit(self, Visit::Derived(edge, derivation));
            } else {
                self.unvisited.push((edge, true));
                self.visit_later(children);
            }
        }
    }
}
