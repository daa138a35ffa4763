//! The states of an automaton as textbooks show them: with closures and all lookaheads.

use super::token_names;
use crate::automaton::{Automaton, CoreId, ItemId, State, StateId, Winner};
use crate::base::graph::Graph;
use crate::base::{BitMatrix, IndexVec, Map};
use crate::grammar::{Grammar, Production, ProductionId, RuleId, Sets, Symbol, TokenSet};

pub struct ItemSets<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    sets: Sets,
}

/// A lookahead is `None` under LR(0) and SLR, whose items have none.
pub struct ItemSet {
    pub kernel: Vec<(ItemId, Option<TokenSet>)>,
    /// The rules whose productions the closure adds. Those of one rule share their lookahead.
    pub closure: Vec<(RuleId, Option<TokenSet>)>,
}

/// Past this many tokens, a lookahead that repeats the line above is not spelled out again.
const LONGEST_REPEATED: usize = 12;

impl<'a> ItemSets<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        Self { grammar, automaton, sets: Sets::new(grammar) }
    }

    pub fn of(&self, state: &State) -> ItemSet {
        let (grammar, items) = (self.grammar, &self.automaton.items);
        let closure = items.closure(grammar, &state.kernel);
        let rule_of = |item: ItemId| grammar.productions[items[item].production].rule;
        let mut rules: Vec<RuleId> =
            closure[state.kernel.len()..].iter().map(|&i| rule_of(i)).collect();
        rules.dedup();
        let kernel = state.kernel.iter().enumerate();
        let kernel = kernel
            .map(|(at, &item)| (item, self.automaton.kernel_lookahead(state, at).cloned()))
            .collect();
        if self.automaton.kernel_lookahead(state, 0).is_none() {
            return ItemSet { kernel, closure: rules.into_iter().map(|r| (r, None)).collect() };
        }

        // A rule of the closure gets what can follow it within an item. Where all of that can be
        // empty, it also inherits the lookahead of the item.
        let places: Map<RuleId, usize> = rules.iter().copied().zip(0..).collect();
        let mut direct = vec![grammar.no_tokens(); rules.len()];
        let mut inherits = Vec::new();
        for (at, &item) in closure.iter().enumerate() {
            let Some(Symbol::Rule(next)) = items[item].next else { continue };
            let place = places[&next];
            if self.sets.add_first(items.rest(grammar, item.advanced()), &mut direct[place]) {
                match self.automaton.kernel_lookahead(state, at) {
                    Some(lookahead) => _ = direct[place].union(lookahead),
                    None => inherits.push((place as u32, places[&rule_of(item)] as u32)),
                }
            }
        }
        let mut lookaheads = BitMatrix::new(rules.len(), grammar.tokens.len());
        direct.iter().enumerate().for_each(|(place, set)| lookaheads.set_row(place, set));
        Graph::new(rules.len(), &inherits).close(&mut lookaheads);
        let closure = rules.into_iter().zip(0..).map(|(rule, at)| (rule, Some(lookaheads.row(at))));
        ItemSet { kernel, closure: closure.collect() }
    }

    pub fn show(&self, item: ItemId) -> String {
        let item = self.automaton.items[item];
        show_item(self.grammar, item.production, item.dot as usize)
    }

    /// Each item with its lookahead, the kernel first. Items of the closure start with `+`.
    pub fn lines(&self, state: &State, with_closure: bool) -> Vec<(String, String)> {
        let spelled = |set: &Option<TokenSet>| match set {
            Some(set) if !set.is_empty() => {
                format!("{{ {} }}", token_names(self.grammar, set).join(" "))
            }
            _ => String::new(),
        };
        let ItemSet { kernel, closure } = self.of(state);
        let mut lines: Vec<_> = kernel
            .iter()
            .map(|(item, set)| (format!("  {}", self.show(*item)), spelled(set)))
            .collect();
        if !with_closure {
            return lines;
        }
        for (rule, set) in &closure {
            let is_long = set.as_ref().is_some_and(|set| set.len() > LONGEST_REPEATED);
            for (at, &production) in self.grammar.rules[*rule].productions.iter().enumerate() {
                let lookahead = if is_long && at > 0 { "as above".into() } else { spelled(set) };
                lines.push((format!("+ {}", show_item(self.grammar, production, 0)), lookahead));
            }
        }
        lines
    }
}

/// A production has an item for each symbol, so a very long one is cut short on both sides.
pub fn show_item(grammar: &Grammar, production: ProductionId, dot: usize) -> String {
    const AROUND_DOT: usize = 60;
    let Production { rule, symbols, .. } = &grammar.productions[production];
    let (start, end) = (dot.saturating_sub(AROUND_DOT), symbols.len().min(dot + AROUND_DOT));
    let mut words: Vec<&str> =
        symbols[start..end].iter().map(|&symbol| grammar.name(symbol)).collect();
    words.insert(dot - start, "•");
    let [before, after] = [(start > 0, "… "), (end < symbols.len(), " …")]
        .map(|(is_cut, dots)| if is_cut { dots } else { "" });
    format!("{} → {before}{}{after}", grammar.rules[*rule].name, words.join(" "))
}

/// The state's gotos, then its shifts.
pub fn transitions(state: &State) -> impl Iterator<Item = (Symbol, StateId)> {
    let gotos = state.gotos.iter().map(|&(rule, target)| (Symbol::Rule(rule), target));
    gotos.chain(state.shifts.iter().map(|&(token, target)| (Symbol::Token(token), target)))
}

pub fn winner_name(winner: Winner) -> &'static str {
    match winner {
        Winner::Shift => "shift",
        Winner::Reduce => "reduce",
        Winner::Neither => "error",
    }
}

/// For each LALR state, the canonical states that it stands for: those with the same items.
pub fn merged(lalr: &Automaton, canonical: &Automaton) -> IndexVec<StateId, Vec<StateId>> {
    let mut by_core: Map<CoreId, Vec<StateId>> = Map::default();
    for (id, state) in canonical.states.entries() {
        by_core.entry(state.core).or_default().push(id);
    }
    lalr.states.iter().map(|state| by_core.remove(&state.core).unwrap_or_default()).collect()
}

#[cfg(test)]
mod tests {
    use super::ItemSets;
    use crate::automaton::Automaton;
    use crate::settings::Algorithm;
    use crate::testing::random_grammars;

    /// In a canonical automaton an item keeps its lookahead as the dot moves.
    #[test]
    fn closure_lookaheads_reappear_in_the_next_state() {
        let mut compared = 0;
        for (text, lowered) in random_grammars(8, 200) {
            let grammar = &lowered.grammar;
            let automaton = Automaton::build(grammar, Algorithm::Lr1, 100_000).unwrap();
            let item_sets = ItemSets::new(grammar, &automaton);
            for state in automaton.states.iter() {
                for (rule, lookahead) in item_sets.of(state).closure {
                    for &production in &grammar.rules[rule].productions {
                        let item = automaton.items.start(production);
                        let next = automaton.items[item].next.and_then(|next| state.target(next));
                        let Some(next) = next.map(|next| &automaton.states[next]) else { continue };
                        let at = next.kernel.binary_search(&item.advanced()).unwrap();
                        assert_eq!(
                            lookahead.as_ref(),
                            automaton.kernel_lookahead(next, at),
                            "{text}"
                        );
                        compared += 1;
                    }
                }
            }
        }
        assert!(compared > 1000);
    }
}
