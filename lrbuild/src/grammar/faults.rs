//! Faults of a grammar that no algorithm can make up for.

use std::collections::VecDeque;

use super::model::{Grammar, ProductionId, RuleId, Symbol};
use crate::base::graph::Graph;
use crate::base::{Collect, Map, Set, sort};

/// For each group of rules that derive themselves and nothing else, the productions of one
/// shortest cycle, in order.
pub fn cycles(grammar: &Grammar) -> Vec<Vec<ProductionId>> {
    let nullable = grammar.nullable();
    let mut edges = Vec::new();
    let mut through: Map<(u32, u32), ProductionId> = Map::default();
    for (id, production) in grammar.productions.entries() {
        let is_never_empty =
            |symbol: &&Symbol| !matches!(symbol, Symbol::Rule(rule) if nullable[*rule]);
        let never_empty: Vec<Symbol> =
            production.symbols.iter().filter(is_never_empty).copied().collect_vec();
        // A production derives one of its symbols alone if all the others can be empty.
        let alone = match never_empty.len() {
            0 => &production.symbols,
            1 => &never_empty,
            _ => continue,
        };
        for symbol in alone {
            if let Symbol::Rule(rule) = symbol {
                edges.push((production.rule.0, rule.0));
                through.entry((production.rule.0, rule.0)).or_insert(id);
            }
        }
    }
    let graph = Graph::new(grammar.rules.len(), &edges);
    // A breadth-first search from the first rule of a component, back to that rule.
    let shortest = |members: Vec<u32>| {
        let start = members.iter().copied().min()?;
        let members: Set<u32> = members.into_iter().collect();
        let mut came_from: Map<u32, u32> = Map::default();
        let mut queue = VecDeque::from([start]);
        while !came_from.contains_key(&start) {
            let rule = queue.pop_front()?;
            for &next in graph.successors(rule).iter().filter(|next| members.contains(next)) {
                came_from.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    rule
                });
            }
        }
        let mut cycle = Vec::new();
        let mut rule = start;
        while cycle.is_empty() || rule != start {
            cycle.push(through[&(came_from[&rule], rule)]);
            rule = came_from[&rule];
        }
        cycle.reverse();
        Some(cycle)
    };
    let mut cycles = graph.cycles().into_iter().filter_map(shortest).collect_vec();
    sort(&mut cycles);
    cycles
}

/// The rules that derive no sentence through their own fault, not just by using such a rule.
pub fn unproductive_roots(grammar: &Grammar) -> Vec<RuleId> {
    let productive = grammar.productive();
    let mut needs = Vec::new();
    for production in grammar.productions.iter().filter(|p| !productive[p.rule]) {
        for &symbol in &production.symbols {
            if let Symbol::Rule(rule) = symbol
                && !productive[rule]
            {
                needs.push((production.rule.0, rule.0));
            }
        }
    }
    let cyclic = Graph::new(grammar.rules.len(), &needs).cycles().into_iter().flatten().map(RuleId);
    let bare = grammar.rules.ids().filter(|&rule| grammar.rules[rule].productions.is_empty());
    let mut roots: Vec<RuleId> = cyclic.chain(bare).collect_vec();
    sort(&mut roots);
    roots
}
