//! IELR(1), after Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser
//! tables for non-LR(1) grammars with conflict resolution".
//!
//! `trace` follows each LALR conflict back to the kernel lookaheads that decide its winner. Here,
//! a core is split wherever two ways into it would choose different winners. Unlike the paper's,
//! an annotation does not name the conflicted state, so equal ones from different states are one.
//! At a fork no action wins, so there the whole sets of actions must agree.

mod annotation;
mod trace;

use std::collections::VecDeque;

use super::budget::TooLarge;
use super::context::{BareState, BareStates, Context, Lookaheads};
use super::cores::CoreId;
use super::model::StateId;
use super::pool::SetId;
use crate::base::{Collect, Index, IndexVec, Interner, index_type};
use annotation::{Outcome, When};
use trace::Annotations;

index_type!(
    /// A core, and the relevant lookaheads that some edge brings to it.
    ArrivalId
);

/// The states, or `None` if LALR's already decide as canonical LR(1)'s do. `lalr` need not have
/// the lookaheads of the leaves.
pub fn split(
    context: &mut Context<'_>,
    unsplit: &BareStates,
    lalr: &Lookaheads,
) -> Result<Option<BareStates>, TooLarge> {
    let annotations = trace::annotate(context, lalr)?;
    if annotations.all.is_empty() {
        return Ok(None);
    }
    let cores = context.cores;
    let blank = |id: CoreId| Inflow {
        lookaheads: vec![SetId::EMPTY; cores.all[id].kernel.len()],
        outcomes: vec![None; annotations.of[id].len()],
    };
    let relevant = cores.all.ids().map(|id| relevant(context, &annotations, id));
    let mut splitter = Splitter {
        relevant: relevant.try_collect_vec()?.into(),
        context,
        annotations: &annotations,
        is_annotated: annotations.of.iter().map(|of| !of.is_empty()).collect_vec().into(),
        bare_states: unsplit.clone(),
        inflows: cores.all.ids().map(blank).collect(),
        isocores: cores.all.ids().map(|id| vec![StateId(id.0)]).collect(),
        arrival_ids: Interner::default(),
        arrivals: IndexVec::default(),
        queue: cores.all.ids().map(|id| StateId(id.0)).collect_vec().into(),
        is_queued: IndexVec::filled(true, cores.all.len()),
        cost: 0,
    };
    while let Some(state) = splitter.queue.pop_front() {
        splitter.propagate(state)?;
    }
    let is_split = splitter.bare_states.len() > cores.all.len();
    Ok(is_split.then(|| reachable(splitter.bare_states, splitter.context.grammar.entries)))
}

/// For each kernel item, the tokens that an annotation asks about.
fn relevant(
    context: &mut Context<'_>,
    annotations: &Annotations,
    core: CoreId,
) -> Result<Vec<SetId>, TooLarge> {
    let mut sets = vec![None; context.cores.all[core].kernel.len()];
    for &id in &annotations.of[core] {
        let annotation = &annotations.all[id];
        for (_, when) in &annotation.reductions {
            let When::Any(items) = when else { continue };
            for item in items {
                sets[item.index()]
                    .get_or_insert_with(|| context.grammar.no_tokens())
                    .insert(annotation.token);
            }
        }
    }
    let intern =
        |set: &Option<_>| set.as_ref().map_or(SetId::EMPTY, |set| context.pool.intern(set));
    let ids = sets.iter().map(intern).collect_vec();
    context.pool.pay(&mut context.budget).map(|()| ids)
}

/// What has flowed into a state so far, or what one edge brings.
#[derive(Clone)]
struct Inflow {
    /// A set for each kernel item, with only the relevant tokens.
    lookaheads: Vec<SetId>,
    /// The winner for each annotation of the core. Once there is one, merging never changes it.
    outcomes: Vec<Option<Outcome>>,
}

struct Splitter<'a, 'w> {
    context: &'a mut Context<'w>,
    annotations: &'a Annotations,
    /// Whether each core has any annotation.
    is_annotated: Box<[bool]>,
    relevant: IndexVec<CoreId, Vec<SetId>>,
    bare_states: BareStates,
    inflows: IndexVec<StateId, Inflow>,
    /// The states that each core has been split into.
    isocores: IndexVec<CoreId, Vec<StateId>>,
    /// An arrival's key is the number of its core, and then those of its lookahead sets.
    arrival_ids: Interner<ArrivalId, Vec<u32>>,
    /// What each arrival brings, and the state that it was last merged into. Most edges bring what
    /// another has brought.
    arrivals: IndexVec<ArrivalId, (Inflow, Option<StateId>)>,
    queue: VecDeque<StateId>,
    is_queued: IndexVec<StateId, bool>,
    /// The work that is not yet paid for.
    cost: usize,
}

impl Splitter<'_, '_> {
    /// Points each edge of `state` at a state that agrees with it.
    fn propagate(&mut self, state: StateId) -> Result<(), TooLarge> {
        self.is_queued[state] = false;
        let id = self.bare_states[state].core;
        let core = &self.context.cores.all[id];
        self.cost += core.edges.len() / 8;
        let mut key = Vec::new();
        let edges = core.edges.as_slice();
        // No leaf has an annotation.
        for &at in &core.inner_edges {
            let (at, edge) = (at as usize, &edges[at as usize]);
            if !self.is_annotated[edge.target.0 as usize] {
                continue;
            }
            let Context { flows, pool, .. } = self.context;
            key.clear();
            key.push(edge.target.0);
            for (&relevant, &source) in self.relevant[edge.target].iter().zip(core.sources(edge)) {
                key.push(if relevant == SetId::EMPTY {
                    relevant.0
                } else {
                    let flow = flows.of(id, source);
                    self.cost += 2 + flow.from.len() / 2;
                    let all = flow.lookahead(&self.inflows[state].lookaheads, pool);
                    pool.intersection(all, relevant).0
                });
            }
            self.cost += key.len() / 4;
            let arrival = self.arrival(&key);
            let current = self.bare_states[state].targets[at];
            if self.arrivals[arrival].1 != Some(current) {
                let target = self.merge(current, arrival);
                self.arrivals[arrival].1 = Some(target);
                self.bare_states[state].targets[at] = target;
            }
            self.context.budget.spend(self.bare_states.len(), std::mem::take(&mut self.cost))?;
        }
        self.context.pool.pay(&mut self.context.budget)
    }

    fn arrival(&mut self, key: &[u32]) -> ArrivalId {
        let id = self.arrival_ids.intern(key);
        if id.index() == self.arrivals.len() {
            let lookaheads: Vec<SetId> = key[1..].iter().map(|&set| SetId(set)).collect_vec();
            let annotations = self.annotations.of[CoreId(key[0])].iter();
            let outcomes = annotations.map(|&id| {
                let annotation = &self.annotations.all[id];
                self.cost += 2 * annotation.reductions.len();
                annotation.outcome(self.context.grammar, &lookaheads, &self.context.pool)
            });
            let outcomes = outcomes.collect_vec();
            self.arrivals.push((Inflow { lookaheads, outcomes }, None));
        }
        id
    }

    /// Merges `arrival` into `current` or another state of its core, or else makes a new one.
    fn merge(&mut self, current: StateId, arrival: ArrivalId) -> StateId {
        let core = self.bare_states[current].core;
        let arriving = &self.arrivals[arrival].0;
        let agrees = |state: &StateId| {
            let mut pairs = self.inflows[*state].outcomes.iter().zip(&arriving.outcomes);
            let agrees = pairs.all(|(old, new)| old.is_none() || new.is_none() || old == new);
            self.cost += 1 + (arriving.outcomes.len() - pairs.len()) / 2;
            agrees
        };
        let mut candidates = std::iter::once(current).chain(self.isocores[core].iter().copied());
        let Some(state) = candidates.find(agrees) else {
            let state = self
                .bare_states
                .push(BareState { core, targets: self.bare_states[current].targets.clone() });
            self.cost += self.context.cores.all[core].cost();
            self.inflows.push(arriving.clone());
            self.isocores[core].push(state);
            self.is_queued.push(true);
            self.queue.push_back(state);
            return state;
        };
        let (inflow, pool) = (&mut self.inflows[state], &mut self.context.pool);
        let mut grew = false;
        for (old, &new) in inflow.lookaheads.iter_mut().zip(&arriving.lookaheads) {
            pool.add(*old);
            pool.add(new);
            let union = pool.union();
            grew |= std::mem::replace(old, union) != union;
        }
        for (old, new) in inflow.outcomes.iter_mut().zip(&arriving.outcomes) {
            if old.is_none() {
                old.clone_from(new);
            }
        }
        if grew && !std::mem::replace(&mut self.is_queued[state], true) {
            self.queue.push_back(state);
        }
        state
    }
}

/// Drops the states that redirected edges left behind, whose lookaheads must not flow on.
fn reachable(bare_states: BareStates, entries: usize) -> BareStates {
    let ids = super::resolve::renumber(bare_states.len(), entries, &|state, reached| {
        let mut targets = bare_states[state].targets.as_slice();
        while let [target, later @ ..] = targets {
            reached.add(*target);
            targets = later;
        }
    });
    if !ids.contains(&None) {
        return bare_states;
    }
    let mut kept = BareStates::default();
    for (mut bare, id) in bare_states.into_iter().zip(ids.iter()) {
        if id.is_some() {
            bare.targets.retain_mut(|target| ids[*target].map(|id| *target = id).is_some());
            kept.push(bare);
        }
    }
    kept
}
