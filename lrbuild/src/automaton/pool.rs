//! Sets of tokens, each kept once.
//!
//! A large automaton has a set for each item of each state, but few of them differ. Passing their
//! numbers around keeps time and memory from growing with states × tokens.

use std::sync::Arc;

use super::budget::{Budget, TooLarge};
use crate::base::graph::Graph;
use crate::base::{IndexVec, Map, index_type};
use crate::grammar::{Grammar, TokenSet};

index_type!(SetId);

impl SetId {
    pub const EMPTY: Self = Self(0);
}

pub struct Pool {
    sets: IndexVec<SetId, Arc<TokenSet>>,
    ids: Map<Arc<TokenSet>, SetId>,
    /// The sets that `add` has gathered, without repeats.
    parts: Vec<SetId>,
    is_part: IndexVec<SetId, bool>,
    /// The results of earlier operations, by their operands.
    unions: Map<Vec<SetId>, SetId>,
    intersections: Map<(SetId, SetId), SetId>,
    /// The work that one set takes, and the work that is not yet paid for.
    set_cost: usize,
    owed: usize,
}

impl Pool {
    pub fn new(grammar: &Grammar) -> Self {
        let mut pool = Self {
            sets: IndexVec::default(),
            ids: Map::default(),
            parts: Vec::new(),
            is_part: IndexVec::default(),
            unions: Map::default(),
            intersections: Map::default(),
            set_cost: Budget::set_cost(grammar),
            owed: 0,
        };
        pool.intern(&grammar.no_tokens());
        pool
    }

    pub fn intern(&mut self, set: &TokenSet) -> SetId {
        self.owed += self.set_cost;
        if let Some(&id) = self.ids.get(set) {
            return id;
        }
        let set = Arc::new(set.clone());
        self.is_part.push(false);
        let id = self.sets.push(set.clone());
        self.ids.insert(set, id);
        id
    }

    /// Hands over all sets. The pool is of no use afterwards.
    #[cfg(feature = "cli")]
    pub fn take_sets(&mut self) -> IndexVec<SetId, Arc<TokenSet>> {
        std::mem::take(&mut self.sets)
    }

    /// Makes `id` a part of the next `union`.
    #[inline(always)]
    pub fn add(&mut self, id: SetId) {
        if id.0 != SetId::EMPTY.0 && !self.is_part[id] {
            self.is_part[id] = true;
            self.parts.push(id);
        }
    }

    /// The union of what was added since the last one.
    pub fn union(&mut self) -> SetId {
        let id = match *self.parts.as_slice() {
            [] => return SetId::EMPTY,
            [only] => only,
            _ => self.unions.get(&self.parts).copied().unwrap_or_else(|| self.new_union()),
        };
        let (mut parts, is_part) = (self.parts.as_slice(), &mut *self.is_part);
        while let [part, later @ ..] = parts {
            is_part[part.0 as usize] = false;
            parts = later;
        }
        self.parts.clear();
        id
    }

    fn new_union(&mut self) -> SetId {
        let mut set = self[SetId::EMPTY].clone();
        self.parts.iter().for_each(|&part| _ = set.union(&self[part]));
        self.owed += self.parts.len() * self.set_cost / 4;
        let id = self.intern(&set);
        self.unions.insert(self.parts.clone(), id);
        id
    }

    pub fn intersection(&mut self, a: SetId, b: SetId) -> SetId {
        if let Some(&id) = self.intersections.get(&(a, b)) {
            return id;
        }
        let mut set = self[a].clone();
        set.intersect(&self[b]);
        let id = self.intern(&set);
        self.intersections.insert((a, b), id);
        id
    }

    /// As `Graph::close`: adds to each node's set those of all nodes that it reaches.
    pub fn close(
        &mut self,
        graph: &Graph,
        sets: &mut [SetId],
        budget: &mut Budget,
    ) -> Result<(), TooLarge> {
        let mut paid = Ok(());
        graph.components(|members| {
            if paid.is_err() {
                return;
            }
            for &member in members {
                self.add(sets[member as usize]);
                let (targets, mut at) = (graph.successors(member), 0);
                let mut last = SetId::EMPTY;
                while at < targets.len() {
                    // Neighbours mostly have the same set.
                    let set = sets[targets[at] as usize];
                    if set.0 != last.0 {
                        self.add(set);
                        last = set;
                    }
                    at += 1;
                }
            }
            let union = self.union();
            for &member in members {
                sets[member as usize] = union;
            }
            paid = self.pay(budget);
        });
        paid
    }

    /// Charges the work done since the last call.
    pub fn pay(&mut self, budget: &mut Budget) -> Result<(), TooLarge> {
        budget.spend(0, std::mem::take(&mut self.owed))
    }
}

impl std::ops::Index<SetId> for Pool {
    type Output = TokenSet;
    #[inline(always)]
    fn index(&self, id: SetId) -> &TokenSet {
        &self.sets[id]
    }
}
