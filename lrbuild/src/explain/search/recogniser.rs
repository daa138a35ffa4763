//! Runs an automaton on tokens, and takes every side of each conflict that is still open.
//!
//! This gives a grammar with conflicts a language: the inputs that fit some reading which its
//! precedence allows. After each token the parser is a set of stacks. Stacks share what lies below
//! their tops and equal stacks have one id, so sets are cheap to copy and to compare.

use super::budget::{Budget, OutOfBudget};
use crate::automaton::{Automaton, Settled, StateId};
use crate::base::{Collect, Interner, Map, Set, index_type, sorted};
use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};

/// How many stacks one token may lead through. Hidden left recursion makes them endless.
const MOST_STACKS: usize = 256;

index_type!(StackId);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Stack {
    top: StateId,
    below: Option<StackId>,
}

/// The stacks that the parser may have after some input.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Stacks {
    ids: Vec<StackId>,
    /// Whether no stack was left out. If one was, an empty set does not prove the input wrong.
    pub is_complete: bool,
}

impl Stacks {
    pub fn is_empty(&self) -> bool {
        self.ids.is_empty()
    }
}

/// Outcomes for some conflicts, which replace the automaton's own actions there.
#[derive(Default)]
pub struct Overrides {
    pub outcomes: Map<(StateId, TokenId), Settled>,
    /// Whether the real parser may split states that this automaton has merged. It then keeps a
    /// shift in those contexts in which the reduction that beat it leads nowhere.
    pub may_split_states: bool,
}

pub struct Recogniser<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    overrides: Option<&'a Overrides>,
    stacks: Interner<StackId, Stack>,
}

impl<'a> Recogniser<'a> {
    pub fn new(
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        overrides: Option<&'a Overrides>,
    ) -> Self {
        Self { grammar, automaton, overrides, stacks: Interner::default() }
    }

    /// The stacks before any input, for the entry point with this index.
    pub fn start(&mut self, entry: usize) -> Stacks {
        let stack = Stack { top: self.automaton.starts[entry], below: None };
        Stacks { ids: vec![self.stacks.intern(&stack)], is_complete: true }
    }

    pub fn tops(&self, stacks: &Stacks) -> Vec<StateId> {
        stacks.ids.iter().map(|&id| self.stacks.values[id].top).collect_vec()
    }

    /// The stacks after `token`. After the end of the input they are those that accept.
    pub fn read(
        &mut self,
        before: &Stacks,
        token: TokenId,
        budget: &mut Budget,
    ) -> Result<Stacks, OutOfBudget> {
        let mut reached = before.ids.clone();
        let mut seen: Set<StackId> = reached.iter().copied().collect();
        let (mut shifted, mut visited, mut has_doubtful_shift) = (Vec::new(), 0, false);
        while visited < reached.len().min(MOST_STACKS) {
            budget.spend(2)?;
            let id = reached[visited];
            visited += 1;
            let top = self.stacks.values[id].top;
            let state = &self.automaton.states[top];
            let outcome = self.overrides.and_then(|all| all.outcomes.get(&(top, token)));
            if state.forbidden().any(|forbidden| forbidden == token) {
                continue;
            }
            if outcome.is_some_and(|outcome| !outcome.shift) {
                has_doubtful_shift |= self.overrides.is_some_and(|all| all.may_split_states);
            } else if let Some(target) = state.target(Symbol::Token(token)) {
                shifted.push(self.stacks.intern(&Stack { top: target, below: Some(id) }));
            } else if state.accepts && token == TokenId::END {
                shifted.push(id);
            }
            for reduction in state.reductions.iter().filter(|r| r.lookahead.contains(token)) {
                let is_allowed = outcome.is_none_or(|outcome| {
                    !outcome.forbidden && outcome.reductions.contains(&reduction.production)
                });
                if is_allowed
                    && let Some(next) = self.reduce(id, reduction.production)
                    && seen.insert(next)
                {
                    reached.push(next);
                }
            }
        }
        // Where the only stack lives on, the reduction led somewhere, and so the shift truly lost.
        let may_lack_shift = has_doubtful_shift && (shifted.is_empty() || before.ids.len() > 1);
        let is_complete = before.is_complete && visited == reached.len() && !may_lack_shift;
        Ok(Stacks { ids: sorted(shifted), is_complete })
    }

    /// Whether it is certain that the parser refuses `tokens`.
    pub fn refuses(&mut self, entry: usize, tokens: &[TokenId], budget: &mut Budget) -> bool {
        let mut stacks = self.start(entry);
        for &token in tokens.iter().chain([&TokenId::END]) {
            match self.read(&stacks, token, budget) {
                Ok(next) if next.is_complete => stacks = next,
                _ => return false,
            }
        }
        stacks.is_empty()
    }

    fn reduce(&mut self, mut stack: StackId, production: ProductionId) -> Option<StackId> {
        let production = &self.grammar.productions[production];
        for _ in &production.symbols {
            stack = self.stacks.values[stack].below?;
        }
        let uncovered = &self.automaton.states[self.stacks.values[stack].top];
        let top = uncovered.target(Symbol::Rule(production.rule))?;
        Some(self.stacks.intern(&Stack { top, below: Some(stack) }))
    }
}
