//! How short each rule's sentences can be.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::model::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::base::IndexVec;

/// A rule has no length if each of its sentences has a token with none.
pub type Lengths = IndexVec<RuleId, Option<usize>>;

impl Grammar {
    /// Which rules derive the empty input.
    pub fn nullable(&self) -> IndexVec<RuleId, bool> {
        self.shortest(|_| None).iter().map(Option::is_some).collect()
    }

    /// Which rules derive any sentence.
    pub fn productive(&self) -> IndexVec<RuleId, bool> {
        self.shortest(|_| Some(0)).iter().map(Option::is_some).collect()
    }

    /// The length of the shortest sentence of each rule, where `length` gives that of each token.
    pub fn shortest(&self, length: impl Fn(TokenId) -> Option<usize>) -> Lengths {
        let mut lengths = Lengths::filled(None, self.rules.len());
        for (production, length) in self.shortest_productions(length) {
            lengths[self.productions[production].rule] = Some(length);
        }
        lengths
    }

    /// For each rule that has a length, a production that gives it. A rule comes after the rules
    /// that its production uses. Sums saturate. The algorithm is that of Knuth, "A Generalization
    /// of Dijkstra's Algorithm".
    pub fn shortest_productions(
        &self,
        length: impl Fn(TokenId) -> Option<usize>,
    ) -> Vec<(ProductionId, usize)> {
        let mut users = IndexVec::filled(Vec::new(), self.rules.len());
        // For each production: how many of its symbols are not yet measured, and the rest's length.
        let mut pending: IndexVec<ProductionId, (usize, usize)> = IndexVec::default();
        let mut ready = BinaryHeap::new();
        for (id, production) in self.productions.entries() {
            let (mut missing, mut known) = (0, 0);
            for &symbol in &production.symbols {
                match symbol {
                    Symbol::Rule(rule) => users[rule].push(id),
                    Symbol::Token(token) => {
                        if let Some(length) = length(token) {
                            known += length;
                            continue;
                        }
                    }
                }
                missing += 1;
            }
            pending.push((missing, known));
            if missing == 0 {
                ready.push(Reverse((known, id)));
            }
        }
        let (mut shortest, mut is_known) = (Vec::new(), IndexVec::filled(false, self.rules.len()));
        while let Some(Reverse((length, id))) = ready.pop() {
            let rule = self.productions[id].rule;
            if std::mem::replace(&mut is_known[rule], true) {
                continue;
            }
            shortest.push((id, length));
            for &user in &users[rule] {
                let (missing, known) = &mut pending[user];
                (*missing, *known) = (*missing - 1, known.saturating_add(length));
                if *missing == 0 {
                    ready.push(Reverse((*known, user)));
                }
            }
        }
        shortest
    }
}
