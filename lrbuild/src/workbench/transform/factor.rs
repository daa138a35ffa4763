//! Left factoring.

use super::rewriter::{Body, Rewriter, WithinLimit};
use crate::base::{Index, Map};
use crate::grammar::{RuleId, Symbol};

impl Rewriter<'_> {
    /// Afterwards no two productions of a rule start with the same symbol.
    pub(super) fn left_factor(&mut self) -> WithinLimit {
        // New rules join the end, and get their turn.
        let mut rule = RuleId(0);
        while rule.index() < self.rules.len() {
            let mut bodies = Vec::new();
            for mut group in by_first_symbol(self.take_bodies(rule)) {
                if group.len() == 1 {
                    bodies.append(&mut group);
                    continue;
                }
                self.spend(group.iter().map(Vec::len).sum())?;
                let is_shared =
                    |&at: &usize| group.iter().all(|body| body.get(at) == group[0].get(at));
                let shared = (0..group[0].len()).take_while(is_shared).count();
                let rest = self.derive_rule(rule, "rest");
                bodies.push([&group[0][..shared], &[Symbol::Rule(rest)]].concat());
                self.set_bodies(rest, group.iter().map(|body| body[shared..].to_vec()).collect())?;
            }
            self.set_bodies(rule, bodies)?;
            rule.0 += 1;
        }
        Ok(())
    }
}

fn by_first_symbol(bodies: Vec<Body>) -> Vec<Vec<Body>> {
    let mut places = Map::default();
    let mut groups: Vec<Vec<Body>> = Vec::new();
    for body in bodies {
        let place = *places.entry(body.first().copied()).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(body);
    }
    groups
}
