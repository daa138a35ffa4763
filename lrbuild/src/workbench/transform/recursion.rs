//! Left recursion, removed by Paull's algorithm as the dragon book gives it. Unlike there, a rule
//! is substituted only into those that it is left-recursive with, and ε-productions stay unless
//! they hide recursion.

use super::rewriter::{Bodies, Body, Rewriter, WithinLimit};
use crate::base::Map;
use crate::grammar::{RuleId, Symbol, faults};
use crate::workbench::ll1::{left_corners, left_recursive_groups};

impl Rewriter<'_> {
    pub(super) fn remove_left_recursion(&mut self) -> WithinLimit {
        let has_cycle = |rewriter: &Self| !faults::cycles(&rewriter.grammar()).is_empty();
        if self.hides_recursion() || has_cycle(self) {
            self.remove_empty()?;
            if has_cycle(self) {
                self.remove_chains()?;
            }
        }
        for group in left_recursive_groups(&self.grammar()) {
            for &rule in &group {
                let is_done = |first: RuleId| first < rule && group.binary_search(&first).is_ok();
                let mut unvisited = self.take_bodies(rule);
                unvisited.reverse();
                let mut bodies = Bodies::default();
                while let Some(body) = unvisited.pop() {
                    match body.split_first() {
                        Some((&Symbol::Rule(first), rest)) if is_done(first) => {
                            for start in self.rules[first].bodies.clone().iter().rev() {
                                self.spend(start.len() + rest.len())?;
                                unvisited.push([start, rest].concat());
                            }
                        }
                        _ => self.add(&mut bodies, &[&body])?,
                    }
                }
                self.remove_direct(rule, bodies.list)?;
            }
        }
        Ok(())
    }

    /// Whether a rule is left-recursive only once an empty rule before it is passed over.
    fn hides_recursion(&self) -> bool {
        let grammar = self.grammar();
        let mut group_of: Map<u32, RuleId> = Map::default();
        for group in left_recursive_groups(&grammar) {
            group_of.extend(group.iter().map(|rule| (rule.0, group[0])));
        }
        left_corners(&grammar).into_iter().any(|((from, to), is_hidden)| {
            is_hidden && group_of.contains_key(&from) && group_of.get(&from) == group_of.get(&to)
        })
    }

    /// `A → A α | β` becomes `A → β A_tail` and `A_tail → α A_tail | ε`.
    fn remove_direct(&mut self, rule: RuleId, bodies: Vec<Body>) -> WithinLimit {
        let (recursive, others): (Vec<Body>, Vec<Body>) =
            bodies.into_iter().partition(|body| body.first() == Some(&Symbol::Rule(rule)));
        if recursive.is_empty() {
            return self.set_bodies(rule, others);
        }
        let tail = self.derive_rule(rule, "tail");
        let then_tail = |start: &[Symbol]| [start, &[Symbol::Rule(tail)]].concat();
        self.set_bodies(rule, others.iter().map(|body| then_tail(body)).collect())?;
        let repeats = recursive.iter().map(|body| then_tail(&body[1..]));
        self.set_bodies(tail, repeats.chain([Vec::new()]).collect())
    }
}
