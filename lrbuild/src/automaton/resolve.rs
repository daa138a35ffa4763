//! Gives each state its actions, applies precedence, lists what is left in conflict, and drops the
//! states that can then not be reached.

use super::budget::{Budget, TooLarge};
use super::context::{BareState, BareStates, Context, Lookaheads};
use super::model::{Conflict, Outranked, Reduction, State, StateId};
use super::precedence::{Settled, Winner, contested, settle};
use super::{lalr, marks};
use crate::base::{Buffer, Collect, Index, IndexVec, PushAll};
use crate::grammar::{Grammar, ProductionId, RuleId, Sets, Symbol, TokenId};
use crate::settings::Algorithm;

/// New numbers, in the old order, for the states that can be reached from the first `entries`
/// states. The others get `None`. `for_targets` must add each state that the given one leads to.
pub fn renumber(
    states: usize,
    entries: usize,
    for_targets: &dyn Fn(StateId, &mut Reached),
) -> IndexVec<StateId, Option<StateId>> {
    let mut reached = Reached {
        is_reached: vec![false; states].into(),
        unvisited: Buffer::new(StateId(0), states),
    };
    for start in 0..entries {
        reached.add(StateId::new(start));
    }
    while let Some(state) = reached.unvisited.pop() {
        for_targets(state, &mut reached);
    }
    let (mut ids, mut count) = (IndexVec::default(), 0);
    for &is_reached in &reached.is_reached {
        ids.push(is_reached.then_some(StateId(count)));
        count += u32::from(is_reached);
    }
    ids
}

/// The states that `renumber` has found so far.
pub struct Reached {
    is_reached: Box<[bool]>,
    unvisited: Buffer<StateId>,
}

impl Reached {
    #[inline(always)]
    pub fn add(&mut self, state: StateId) {
        if !self.is_reached[state.0 as usize] {
            self.is_reached[state.0 as usize] = true;
            self.unvisited.push(state);
        }
    }

    fn add_targets<K>(&mut self, mut edges: &[(K, StateId)]) {
        while let [(_, target), later @ ..] = edges {
            self.add(*target);
            edges = later;
        }
    }
}

pub struct Resolver<'a, 'w> {
    pub context: &'a mut Context<'w>,
    pub sets: &'a Sets,
    pub algorithm: Algorithm,
}

/// Room for the shifts and the gotos of one state.
type Scratch = (Buffer<(TokenId, StateId)>, Buffer<(RuleId, StateId)>);

type Resolved = (IndexVec<StateId, State>, Vec<Conflict>);

impl Resolver<'_, '_> {
    pub fn resolve(
        &mut self,
        bare_states: &BareStates,
        lookaheads: &Lookaheads,
    ) -> Result<Resolved, TooLarge> {
        let (mut states, mut conflicts) = self.states(bare_states, lookaheads)?;
        let loses_shift = |state: &State| state.decisions.iter().any(|d| d.winner != Winner::Shift);
        if !states.iter().any(loses_shift) {
            return Ok((states, conflicts));
        }
        let ids = renumber(states.len(), self.context.grammar.entries, &|state, reached| {
            reached.add_targets(&states[state].shifts);
            reached.add_targets(&states[state].gotos);
        });
        if self.algorithm == Algorithm::Ielr && !conflicts.is_empty() {
            // A lookahead that came only over a removed shift would be a conflict that canonical
            // LR(1) does not have.
            let open = |state: StateId, symbol| {
                ids[state].is_some() && states[state].target(symbol).is_some()
            };
            let lookaheads = lalr::lookaheads(self.context, bare_states, Some(&open))?;
            let (narrow, fewer) = self.states(bare_states, &lookaheads)?;
            for (state, narrow) in narrow.into_iter().enumerate() {
                if ids[StateId::new(state)].is_some() {
                    states[StateId::new(state)] = narrow;
                }
            }
            conflicts = fewer;
        }
        Ok(prune(states, conflicts, &ids))
    }

    /// All states with their actions, whether they can be reached or not.
    fn states(
        &mut self,
        bare_states: &BareStates,
        lookaheads: &Lookaheads,
    ) -> Result<Resolved, TooLarge> {
        let Context { grammar, cores, flows, .. } = *self.context;
        let follow = (self.algorithm == Algorithm::Slr).then(|| self.sets.follow(grammar));
        let everything = grammar.all_tokens();
        let mut conflicts = Vec::new();
        let mut states = IndexVec::default();
        let mut scratch = (
            Buffer::new((TokenId::END, StateId(0)), grammar.tokens.len()),
            Buffer::new((RuleId(0), StateId(0)), grammar.rules.len()),
        );
        for (id, bare) in bare_states.entries() {
            let Context { pool, budget, .. } = self.context;
            let core = &cores.all[bare.core];
            budget.spend(0, core.reductions.len() * Budget::set_cost(grammar))?;
            let kernel = lookaheads.get(id.index());
            let reduction = |&(production, slot): &(ProductionId, _)| {
                let lookahead = match (kernel, &follow) {
                    (Some(kernel), _) => {
                        let set = flows.of(bare.core, slot).lookahead(kernel, pool);
                        pool[set].clone()
                    }
                    (_, Some(follow)) => follow[grammar.productions[production].rule].clone(),
                    _ => everything.clone(),
                };
                Reduction { production, lookahead }
            };
            let reductions = core.reductions.iter().map(reduction).collect_vec();
            pool.pay(budget)?;
            let mut state = self.state(bare, reductions, &mut scratch);
            #[cfg(feature = "cli")]
            state.lookaheads.extend_from_slice(kernel.map_or(&[], Vec::as_slice));

            if !core.is_free_of_contests() {
                self.apply_precedence(id, &mut state, &mut conflicts)?;
            }
            states.push(state);
        }
        Ok((states, conflicts))
    }

    fn state(
        &self,
        bare: &BareState,
        reductions: Vec<Reduction>,
        (shifts, gotos): &mut Scratch,
    ) -> State {
        let core = &self.context.cores.all[bare.core];
        let (edges, targets, mut at) = (core.edges.as_slice(), bare.targets.as_slice(), 0);
        while at < edges.len() {
            match edges[at].symbol {
                Symbol::Token(token) => shifts.push((token, targets[at])),
                Symbol::Rule(rule) => gotos.push((rule, targets[at])),
            }
            at += 1;
        }
        State {
            core: bare.core,
            kernel: core.kernel.clone(),
            #[cfg(feature = "cli")]
            lookaheads: Vec::new(),
            shifts: shifts.take(),
            gotos: gotos.take(),
            reductions,
            accepts: core.accepts,
            decisions: Vec::new(),
            outranked: Vec::new(),
        }
    }

    /// Removes from `state` the actions that lose by precedence or by priority, and lists the
    /// conflicts that stay, forks included.
    fn apply_precedence(
        &mut self,
        id: StateId,
        state: &mut State,
        conflicts: &mut Vec<Conflict>,
    ) -> Result<(), TooLarge> {
        let mut shifted = self.context.cores.all[state.core].shifted(self.context.grammar);
        for token in contested(&shifted, state.reductions.iter().map(|r| &r.lookahead)).iter() {
            self.context.budget.spend(0, 4 + 2 * state.reductions.len())?;
            let rivals = state.reductions.iter().filter(|r| r.lookahead.contains(token));
            let rivals = rivals.map(|reduction| reduction.production);
            let record = |decision| state.decisions.push(decision);
            let Settled { shift, forbidden, mut reductions } =
                settle(self.context.grammar, token, shifted.contains(token), rivals, record);
            let Context { grammar, marks, budget, .. } = self.context;
            let is_fork = match marks {
                Some(marks) => {
                    marks.any_fork(state.core, token, &marks::pairs(shift, &reductions), budget)?
                }
                None => false,
            };
            if !is_fork {
                apply_priority(grammar, &mut reductions, &mut state.outranked);
            }
            if !shift {
                shifted.remove(token);
            }
            for reduction in &mut state.reductions {
                if reductions.binary_search(&reduction.production).is_err() {
                    reduction.lookahead.remove(token);
                }
            }
            // Where `nonassoc` forbids the token, there is nothing to read on for.
            if reductions.len() + usize::from(shift) > 1 && !(is_fork && forbidden) {
                conflicts.push(Conflict { state: id, token, shift, reductions, is_fork });
            }
        }
        if !state.decisions.is_empty() {
            state.shifts.retain(|&(token, _)| shifted.contains(token));
        }
        Ok(())
    }
}

/// Keeps only those of `reductions` that have the highest priority.
fn apply_priority(
    grammar: &Grammar,
    reductions: &mut Vec<ProductionId>,
    outranked: &mut Vec<Outranked>,
) {
    let priority = |&id: &ProductionId| grammar.productions[id].priority;
    let Some(winner) = reductions.iter().copied().max_by_key(priority) else { return };
    let losers = reductions.extract_if(.., |other| priority(other) < priority(&winner));
    outranked.push_all(losers.map(|loser| Outranked { winner, loser }));
}

/// Drops the states that have no new number in `ids`, and renumbers the rest.
fn prune(
    states: IndexVec<StateId, State>,
    mut conflicts: Vec<Conflict>,
    ids: &IndexVec<StateId, Option<StateId>>,
) -> Resolved {
    fn rename<K>(edges: &mut Vec<(K, StateId)>, ids: &IndexVec<StateId, Option<StateId>>) {
        edges.retain_mut(|edge| ids[edge.1].map(|id| edge.1 = id).is_some());
    }
    if ids.iter().all(Option::is_some) {
        return (states, conflicts);
    }
    conflicts.retain_mut(|conflict| ids[conflict.state].map(|id| conflict.state = id).is_some());
    let mut kept = IndexVec::default();
    for (mut state, _) in states.into_iter().zip(ids.iter()).filter(|(_, id)| id.is_some()) {
        rename(&mut state.shifts, ids);
        rename(&mut state.gotos, ids);
        kept.push(state);
    }
    (kept, conflicts)
}
