//! What the searches need to know of a grammar and its automaton, worked out once.
//!
//! The searches run backward from a conflict as well as forward, and want the shortest example.
//! So each state knows its predecessors, and how many tokens lead to it and finish it.

use super::queue::BucketQueue;
use crate::automaton::{Automaton, StateId};
use crate::base::{Collect, IndexVec};
use crate::grammar::{Grammar, ProductionId, RuleId, Sets, Symbol, TokenId, TokenSet};

/// No example has more tokens than this. Greater lengths all count as one more.
pub const LONGEST_EXAMPLE: usize = 2_000;

/// What `error` counts for: examples do without it where they can.
const ERROR_LENGTH: usize = 20;

pub struct SearchIndex<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    pub sets: Sets,
    pub all_tokens: TokenSet,
    /// The fewest tokens that each rule derives.
    lengths: IndexVec<RuleId, usize>,
    pub states: IndexVec<StateId, StateFacts>,
}

pub struct StateFacts {
    /// The states with an edge to this one.
    pub predecessors: Vec<StateId>,
    /// The fewest tokens that lead here from a start.
    pub distance: usize,
    /// The state before this one on that shortest way. A start has none.
    pub nearest_predecessor: Option<StateId>,
    /// The fewest tokens that finish a kernel item.
    pub tokens_to_finish: usize,
    /// The tokens that the state shifts, with `$` if it accepts.
    pub shifted: TokenSet,
    /// Whether every kernel item began with the last symbol.
    pub is_opening: bool,
    /// Whether a path leads from here to a conflict.
    pub leads_to_conflict: bool,
}

impl<'a> SearchIndex<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let mut index = Self {
            grammar,
            automaton,
            sets: Sets::new(grammar),
            all_tokens: grammar.all_tokens(),
            lengths: IndexVec::default(),
            states: IndexVec::default(),
        };

        let lengths = grammar.shortest(|token| Some(index.length(Symbol::Token(token))));
        index.lengths = lengths
            .iter()
            .map(|length| length.unwrap_or(usize::MAX).min(LONGEST_EXAMPLE + 1))
            .collect();
        for state in automaton.states.iter() {
            let mut shifted = grammar.no_tokens();
            state.shifts.iter().for_each(|shift| _ = shifted.insert(shift.0));
            if state.accepts {
                shifted.insert(TokenId::END);
            }
            let tokens_to_finish = |&item| index.total_length(automaton.items.rest(grammar, item));
            index.states.push(StateFacts {
                predecessors: Vec::new(),
                distance: usize::MAX,
                nearest_predecessor: None,
                tokens_to_finish: state.kernel.iter().map(tokens_to_finish).min().unwrap_or(0),
                shifted,
                is_opening: state.kernel.iter().all(|&item| automaton.items[item].dot == 1),
                leads_to_conflict: false,
            });
        }
        index.measure_states();
        let mut unvisited: Vec<StateId> = automaton.conflicts.iter().map(|c| c.state).collect_vec();
        while let Some(state) = unvisited.pop() {
            if !std::mem::replace(&mut index.states[state].leads_to_conflict, true) {
                unvisited.extend(&index.states[state].predecessors);
            }
        }
        index
    }

    /// Fills in predecessors and distances, by Dijkstra's algorithm.
    fn measure_states(&mut self) {
        let mut queue = BucketQueue::default();
        for &start in self.automaton.starts.iter().rev() {
            self.states[start].distance = 0;
            queue.push(0, start);
        }
        while let Some((distance, id)) = queue.pop() {
            if distance > self.states[id].distance {
                continue;
            }
            let state = &self.automaton.states[id];
            let shifts = state.shifts.iter().map(|edge| (Symbol::Token(edge.0), edge.1));
            for (symbol, target) in
                shifts.chain(state.gotos.iter().map(|e| (Symbol::Rule(e.0), e.1)))
            {
                let distance = (distance + self.length(symbol)).min(LONGEST_EXAMPLE + 1);
                let facts = &mut self.states[target];
                facts.predecessors.push(id);
                if distance < facts.distance {
                    (facts.distance, facts.nearest_predecessor) = (distance, Some(id));
                    queue.push(distance, target);
                }
            }
        }
    }

    /// The fewest tokens that `symbol` derives.
    #[inline(always)]
    pub fn length(&self, symbol: Symbol) -> usize {
        match (symbol, self.grammar.error) {
            (Symbol::Rule(rule), _) => self.lengths[rule],
            (Symbol::Token(TokenId::END), _) => 0,
            (Symbol::Token(token), Some(error)) if token.0 == error.0 => ERROR_LENGTH,
            _ => 1,
        }
    }

    /// The fewest tokens that `symbols` derive.
    pub fn total_length(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().map(|&symbol| self.length(symbol)).sum::<usize>().min(LONGEST_EXAMPLE + 1)
    }

    /// The symbol on the edges into `state`, which is no start.
    pub fn accessing_symbol(&self, state: StateId) -> Symbol {
        let item = self.automaton.items[self.automaton.states[state].kernel[0]];
        self.grammar.productions[item.production].symbols[item.dot as usize - 1]
    }

    pub fn token_set(&self, token: TokenId) -> TokenSet {
        let mut tokens = self.grammar.no_tokens();
        tokens.insert(token);
        tokens
    }

    /// Those of `allowed` on which `state` may reduce `production`, if there are any.
    pub fn reducible(
        &self,
        state: StateId,
        production: ProductionId,
        allowed: &TokenSet,
    ) -> Option<TokenSet> {
        let state = &self.automaton.states[state];
        let reduction = state.reductions.iter().find(|r| r.production == production)?;
        let mut tokens = allowed.clone();
        tokens.intersect(&reduction.lookahead);
        if !state.decisions.is_empty() {
            state.forbidden().for_each(|token| tokens.remove(token));
        }
        tokens.meets(allowed).then_some(tokens)
    }

    /// The tokens on which one of `states` has an action.
    pub fn expected(&self, states: &[StateId]) -> TokenSet {
        let mut tokens = self.grammar.no_tokens();
        for &state in states {
            tokens.union(&self.states[state].shifted);
            for reduction in &self.automaton.states[state].reductions {
                tokens.union(&reduction.lookahead);
            }
        }
        tokens
    }

    /// Reduces on `stack`. Returns false, and changes nothing, if the stack is not deep enough.
    pub fn try_reduce(&self, stack: &mut Vec<StateId>, production: ProductionId) -> bool {
        self.automaton.try_reduce(self.grammar, stack, production)
    }

    /// Shifts on `stack`. Returns false, and changes nothing, if its top has no such edge.
    pub fn try_shift(&self, stack: &mut Vec<StateId>, symbol: Symbol) -> bool {
        let target = self.automaton.states[top(stack)].target(symbol);
        stack.extend(target);
        target.is_some()
    }
}

#[inline(always)]
pub fn top(stack: &[StateId]) -> StateId {
    stack[stack.len() - 1]
}
