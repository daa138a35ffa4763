//! A finished automaton: its states, their actions, and the conflicts that are left.

#[cfg(feature = "cli")]
use std::sync::Arc;

use super::cores::CoreId;
use super::items::{ItemId, Items};
use super::marks::CoreGraph;
#[cfg(feature = "cli")]
use super::pool::SetId;
use super::precedence::{Decision, Settled, Winner, settle};
use crate::base::{Collect, Index, IndexVec, index_type};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId, TokenSet};
use crate::settings::Algorithm;

index_type!(StateId);

/// The states that are reachable once precedence has done its work. As in textbooks, there is no
/// state after `$`.
pub struct Automaton {
    pub algorithm: Algorithm,
    pub items: Items,
    pub states: IndexVec<StateId, State>,
    /// The first state of each entry point.
    pub starts: Vec<StateId>,
    /// What precedence left undecided, by state and then by token. Forks are not among them.
    pub conflicts: Vec<Conflict>,
    /// The conflicts that the parser settles by reading on, in the same order.
    pub forks: Vec<Conflict>,
    /// This is kept only if some production is marked `#[fork]`.
    pub(super) core_graph: Option<CoreGraph>,
    /// The sets that `State::lookaheads` refers to.
    #[cfg(feature = "cli")]
    pub(super) lookahead_sets: IndexVec<SetId, Arc<TokenSet>>,
}

pub struct State {
    /// States of one grammar with the same items have the same core, whatever the algorithm.
    pub core: CoreId,
    /// The items that define the state, sorted.
    pub kernel: Vec<ItemId>,
    /// A set for each kernel item, before precedence. There are none under LR(0) and SLR.
    #[cfg(feature = "cli")]
    pub(super) lookaheads: Vec<SetId>,
    /// The edges on tokens, sorted, and without those that precedence removed.
    pub shifts: Vec<(TokenId, StateId)>,
    /// The edges on rules, sorted.
    pub gotos: Vec<(RuleId, StateId)>,
    /// The reductions, sorted, and without the tokens that precedence removed from their
    /// lookaheads. All sides of a conflict that is left are still here.
    pub reductions: Vec<Reduction>,
    /// Whether it holds `S' → S • $`.
    pub accepts: bool,
    /// What precedence decided.
    pub decisions: Vec<Decision>,
    /// What `#[priority]` decided.
    pub outranked: Vec<Outranked>,
}

/// Before some token, `loser` is not reduced, because `winner` has a higher `#[priority]`.
#[derive(Clone, Copy)]
pub struct Outranked {
    pub winner: ProductionId,
    pub loser: ProductionId,
}

pub struct Reduction {
    pub production: ProductionId,
    pub lookahead: TokenSet,
}

/// A token on which a state has several actions, even after precedence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: StateId,
    pub token: TokenId,
    /// Whether the token can be shifted too. Accepting counts as shifting `$`.
    pub shift: bool,
    pub reductions: Vec<ProductionId>,
    pub is_fork: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Shift(StateId),
    Reduce(ProductionId),
    Accept,
    Error,
}

impl Automaton {
    /// The forks of `state`, by token.
    pub fn forks_in(&self, state: StateId) -> &[Conflict] {
        let rest = &self.forks[self.forks.partition_point(|fork| fork.state < state)..];
        &rest[..rest.partition_point(|fork| fork.state == state)]
    }

    pub fn fork_at(&self, state: StateId, token: TokenId) -> Option<&Conflict> {
        self.forks_in(state).iter().find(|fork| fork.token == token)
    }

    /// Pops the production's symbols and takes the goto. Returns false, and changes nothing, if
    /// `stack` is not deep enough or has no such goto.
    pub fn try_reduce(
        &self,
        grammar: &Grammar,
        stack: &mut Vec<StateId>,
        production: ProductionId,
    ) -> bool {
        let production = &grammar.productions[production];
        let Some(below) = stack.len().checked_sub(production.symbols.len() + 1) else {
            return false;
        };
        let Some(target) = self.states[stack[below]].target(Symbol::Rule(production.rule)) else {
            return false;
        };
        stack.truncate(below + 1);
        stack.push(target);
        true
    }

    /// The lookahead of the kernel item of `state` at `position`. `None` past the kernel, and
    /// under LR(0) and SLR.
    #[cfg(feature = "cli")]
    pub fn kernel_lookahead(&self, state: &State, position: usize) -> Option<&TokenSet> {
        state.lookaheads.get(position).map(|&set| &*self.lookahead_sets[set])
    }

    /// Counts as Bison does: a token of a state once for shift/reduce, and once for each reduction
    /// after the first.
    pub fn conflict_counts(&self) -> ConflictCounts {
        ConflictCounts {
            shift_reduce: self.conflicts.iter().filter(|conflict| conflict.shift).count(),
            reduce_reduce: self.conflicts.iter().map(|c| c.reductions.len() - 1).sum(),
        }
    }
}

impl Conflict {
    /// The reductions, and then the shift.
    pub fn actions(&self, automaton: &Automaton) -> Vec<Action> {
        let shift = self.shift.then(|| automaton.states[self.state].action(self.token));
        self.reductions
            .iter()
            .map(|&production| Action::Reduce(production))
            .chain(shift)
            .collect_vec()
    }

    /// What the precedence of `grammar`, which has the same productions, makes of this conflict.
    pub fn settled_by(&self, grammar: &Grammar) -> Settled {
        settle(grammar, self.token, self.shift, self.reductions.iter().copied(), |_| {})
    }
}

impl Settled {
    pub fn allows(&self, action: Action) -> bool {
        match action {
            Action::Shift(_) | Action::Accept => self.shift,
            Action::Reduce(production) => !self.forbidden && self.reductions.contains(&production),
            Action::Error => false,
        }
    }
}

impl State {
    /// The state after `symbol`.
    pub fn target(&self, symbol: Symbol) -> Option<StateId> {
        // Unoptimised, the standard binary search takes several times as long.
        fn find<K: Index>(edges: &[(K, StateId)], key: K) -> Option<StateId> {
            let (mut low, mut high) = (0, edges.len());
            while low < high {
                let middle = (low + high) / 2;
                let (found, target) = edges[middle];
                if found.index() == key.index() {
                    return Some(target);
                }
                if found.index() < key.index() { low = middle + 1 } else { high = middle }
            }
            None
        }
        match symbol {
            Symbol::Token(token) => find(&self.shifts, token),
            Symbol::Rule(rule) => find(&self.gotos, rule),
        }
    }

    /// The tokens that `nonassoc` forbids here.
    pub fn forbidden(&self) -> impl Iterator<Item = TokenId> {
        self.decisions.iter().filter(|d| d.winner == Winner::Neither).map(|d| d.token)
    }

    /// What the parser does. In a conflict the shift wins, then the earlier production. At a fork,
    /// this is only one of the actions that the parser tries.
    pub fn action(&self, token: TokenId) -> Action {
        if let Some(target) = self.target(Symbol::Token(token)) {
            Action::Shift(target)
        } else if self.accepts && token == TokenId::END {
            Action::Accept
        } else if self.forbidden().any(|forbidden| forbidden == token) {
            Action::Error
        } else {
            let reduction = self.reductions.iter().find(|r| r.lookahead.contains(token));
            reduction.map_or(Action::Error, |reduction| Action::Reduce(reduction.production))
        }
    }
}
