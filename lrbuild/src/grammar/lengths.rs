//! How short each rule's sentences can be.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::model::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::base::graph::Graph;
use crate::base::{Buffer, Index, IndexVec};

/// A rule has no length if each of its sentences has a token with none.
pub type Lengths = IndexVec<RuleId, Option<usize>>;

impl Grammar {
    /// Which rules derive the empty input.
    pub fn nullable(&self) -> IndexVec<RuleId, bool> {
        self.deriving(false)
    }

    /// Which rules derive any sentence.
    pub fn productive(&self) -> IndexVec<RuleId, bool> {
        self.deriving(true)
    }

    /// Which rules derive a sentence, which must be empty unless it `may_have_tokens`.
    fn deriving(&self, may_have_tokens: bool) -> IndexVec<RuleId, bool> {
        let mut derives = IndexVec::filled(false, self.rules.len());
        let mut found = Buffer::new(RuleId(0), self.productions.len());
        // For each production, how many of its symbols are not yet known to derive one.
        let mut missing: Box<[usize]> = vec![0; self.productions.len()].into();
        let mut uses = Vec::new();
        for (id, production) in self.productions.entries() {
            let mut symbols = production.symbols.as_slice();
            while let [symbol, later @ ..] = symbols {
                if let Symbol::Rule(rule) = symbol {
                    uses.push((rule.0, id.0));
                }
                if !may_have_tokens || matches!(symbol, Symbol::Rule(_)) {
                    missing[id.index()] += 1;
                }
                symbols = later;
            }
            if missing[id.index()] == 0 {
                found.push(production.rule);
            }
        }
        let users = Graph::new(self.rules.len(), &uses);
        while let Some(rule) = found.pop() {
            if std::mem::replace(&mut derives[rule], true) {
                continue;
            }
            for &user in users.successors(rule.0) {
                missing[user as usize] -= 1;
                if missing[user as usize] == 0 {
                    found.push(self.productions[ProductionId(user)].rule);
                }
            }
        }
        derives
    }

    /// The length of the shortest sentence of each rule, where `length` gives that of each token.
    pub fn shortest(&self, length: impl Fn(TokenId) -> Option<usize>) -> Lengths {
        let mut lengths = Lengths::filled(None, self.rules.len());
        for (production, length) in self.shortest_productions(&length) {
            lengths[self.productions[production].rule] = Some(length);
        }
        lengths
    }

    /// For each rule that has a length, a production that gives it. A rule comes after the rules
    /// that its production uses. Sums saturate. The algorithm is that of Knuth, "A Generalization
    /// of Dijkstra's Algorithm".
    pub fn shortest_productions(
        &self,
        length: &dyn Fn(TokenId) -> Option<usize>,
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
