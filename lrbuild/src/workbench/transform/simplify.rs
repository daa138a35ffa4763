//! Useless symbols, ε-productions and unit productions, after Hopcroft and Ullman, "Introduction
//! to Automata Theory, Languages, and Computation".

use super::rewriter::{Bodies, Rewriter, WithinLimit};
use crate::base::IndexVec;
use crate::base::graph::Graph;
use crate::grammar::{RuleId, Symbol};
use crate::workbench::rules_in;

impl Rewriter<'_> {
    pub(super) fn remove_unproductive(&mut self) {
        let productive = self.grammar().productive();
        self.retain(|_, body| rules_in(body).all(|rule| productive[rule]));
    }

    pub(super) fn remove_unreachable(&mut self) {
        let mut is_reached = IndexVec::filled(false, self.rules.len());
        let mut unvisited = self.entries.clone();
        while let Some(rule) = unvisited.pop() {
            if !std::mem::replace(&mut is_reached[rule], true) {
                unvisited.extend(self.rules[rule].bodies.iter().flat_map(|body| rules_in(body)));
            }
        }
        self.retain(|rule, _| is_reached[rule]);
    }

    /// Afterwards only an entry point can be empty, and then no production uses it.
    pub(super) fn remove_empty(&mut self) -> WithinLimit {
        let nullable = self.grammar().nullable();
        for rule in self.rules.ids() {
            let mut bodies = Bodies::default();
            for body in self.take_bodies(rule) {
                let mut variants = vec![Vec::new()];
                let is_optional =
                    |symbol: &Symbol| matches!(symbol, Symbol::Rule(r) if nullable[*r]);
                for run in body.split_inclusive(is_optional) {
                    let solid =
                        &run[..run.len() - usize::from(run.last().is_some_and(is_optional))];
                    let mut longer = Bodies::default();
                    for variant in &variants {
                        self.add(&mut longer, &[variant, run])?;
                        self.add(&mut longer, &[variant, solid])?;
                    }
                    variants = longer.list;
                }
                for variant in
                    variants.iter().filter(|v| !v.is_empty() && **v != [Symbol::Rule(rule)])
                {
                    self.add(&mut bodies, &[variant])?;
                }
            }
            self.set_bodies(rule, bodies.list)?;
        }
        self.remove_unproductive();
        let used = self.used_rules();
        for at in 0..self.entries.len() {
            let entry = self.entries[at];
            if !nullable[entry] {
                continue;
            }
            let mut bodies = self.rules[entry].bodies.clone();
            if used.contains(&entry) {
                self.entries[at] = self.derive_rule(entry, "start");
                bodies = vec![vec![Symbol::Rule(entry)]];
            }
            bodies.push(Vec::new());
            self.set_bodies(self.entries[at], bodies)?;
        }
        Ok(())
    }

    /// Removes the unit productions, which some books call chain rules.
    pub(super) fn remove_chains(&mut self) -> WithinLimit {
        let mut chains = Vec::new();
        for (id, rule) in self.rules.entries() {
            chains.extend(rule.bodies.iter().filter_map(|body| Some((id.0, chained(body)?.0))));
        }
        let mut groups: Vec<Vec<RuleId>> = Vec::new();
        Graph::new(self.rules.len(), &chains).components(|members| {
            groups.push(members.iter().map(|&member| RuleId(member)).collect());
        });
        // The rules of a group derive each other, and those that they chain to are done. Their
        // own bodies are taken out first, so a chain within the group adds nothing.
        for group in groups {
            let old: Vec<_> = group.iter().flat_map(|&rule| self.take_bodies(rule)).collect();
            let mut bodies = Bodies::default();
            for body in old {
                let replacements = chained(&body).map(|rule| self.rules[rule].bodies.clone());
                for body in replacements.unwrap_or_else(|| vec![body]) {
                    self.add(&mut bodies, &[&body])?;
                }
            }
            group.into_iter().try_for_each(|rule| self.set_bodies(rule, bodies.list.clone()))?;
        }
        Ok(())
    }
}

fn chained(body: &[Symbol]) -> Option<RuleId> {
    match body {
        [Symbol::Rule(rule)] => Some(*rule),
        _ => None,
    }
}
