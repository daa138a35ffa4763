//! LALR(1) lookaheads, after DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets". Where they walk each production from its start ("includes", "lookback"), this passes
//! through the kernel items on the way. That costs no more, and gives those items' lookaheads too.
//!
//! Nothing flows out of a leaf, so the leaves stay out of the graph, and get their lookaheads in a
//! simpler pass at the end. IELR can decide which states to split without that pass.

use super::budget::TooLarge;
use super::context::{BareStates, Context, Lookaheads};
use super::cores::{Cores, Edge, Slot};
use super::model::StateId;
use super::pool::SetId;
use crate::base::graph::Graph;
use crate::base::{Buffer, Index};
use crate::grammar::Symbol;

/// Tells whether lookaheads flow along the edge that leaves a state on a symbol. With `None`, they
/// flow along all edges.
pub type Open<'a> = Option<&'a dyn Fn(StateId, Symbol) -> bool>;

/// Merges all that flows into each state.
pub fn lookaheads(
    context: &mut Context<'_>,
    bare_states: &BareStates,
    open: Open<'_>,
) -> Result<Lookaheads, TooLarge> {
    SlotSets::without_leaves(context, bare_states, open)?.finish(context)
}

/// The lookahead of each slot of each state. Those of the leaves are empty until `finish`.
pub struct SlotSets<'a> {
    bare_states: &'a BareStates,
    open: Open<'a>,
    /// Each slot of each state is a *row* of `sets`, and those of one state lie side by side.
    first_row: Box<[u32]>,
    sets: Box<[SetId]>,
}

impl<'a> SlotSets<'a> {
    pub fn without_leaves(
        context: &mut Context<'_>,
        bare_states: &'a BareStates,
        open: Open<'a>,
    ) -> Result<Self, TooLarge> {
        let Context { cores, flows, pool, budget, .. } = context;
        let mut first_row: Box<[u32]> = vec![0; bare_states.len()].into();
        let (mut rows, mut pointers) = (0, 0);
        for (state, bare) in bare_states.entries() {
            let core = &cores.all[bare.core];
            first_row[state.index()] = rows as u32;
            rows += core.slot_count();
            pointers += core.sources.len() + flows.size(bare.core, core);
        }
        let mut sets: Box<[SetId]> = vec![SetId::EMPTY; rows].into();
        // A row takes the tokens of the rows that it points to.
        let mut takes_from = Buffer::new((0, 0), pointers);
        for (state, bare) in bare_states.entries() {
            let (core, base) = (&cores.all[bare.core], first_row[state.index()]);
            for slot in core.kernel.len()..core.slot_count() {
                let flow = flows.of(bare.core, Slot::new(slot));
                sets[base as usize + slot] = flow.always;
                for item in flow.from {
                    takes_from.push((base + slot as u32, base + item.0));
                }
            }
            let (edges, sources) = (core.edges.as_slice(), core.sources.as_slice());
            let targets = bare.targets.as_slice();
            for &at in &core.inner_edges {
                let Edge { symbol, sources: (mut source, end), .. } = edges[at as usize];
                if let Some(open) = open
                    && !open(state, symbol)
                {
                    continue;
                }
                let mut row = first_row[targets[at as usize].0 as usize];
                while source < end {
                    takes_from.push((row, base + sources[source as usize].0));
                    row += 1;
                    source += 1;
                }
            }
        }
        pool.close(&Graph::new(rows, takes_from.as_slice()), &mut sets, budget)?;
        Ok(Self { bare_states, open, first_row, sets })
    }

    /// The sets of the kernel items, as far as they are known.
    pub fn kernels(&self, cores: &Cores) -> Lookaheads {
        let mut kernels = Lookaheads::default();
        for (state, bare) in self.bare_states.entries() {
            let own = &self.sets[self.first_row[state.index()] as usize..];
            kernels.push(own[..cores.all[bare.core].kernel.len()].to_vec());
        }
        kernels
    }

    /// Gives each leaf the union of what its edges bring. A leaf has just one slot.
    pub fn finish(mut self, context: &mut Context<'_>) -> Result<Lookaheads, TooLarge> {
        let Context { cores, pool, budget, .. } = context;
        // Each leaf has a list of the sets that come to it, and `last` has the last of those.
        let mut lists: Box<[Vec<SetId>]> = vec![Vec::new(); self.bare_states.len()].into();
        let mut last: Box<[SetId]> = vec![SetId::EMPTY; lists.len()].into();
        for (state, bare) in self.bare_states.entries() {
            let core = &cores.all[bare.core];
            let own = &self.sets[self.first_row[state.index()] as usize..];
            let (mut edges, mut targets) = (core.edges.as_slice(), bare.targets.as_slice());
            let sources = core.sources.as_slice();
            while let ([edge, later @ ..], [target, later_targets @ ..]) = (edges, targets) {
                (edges, targets) = (later, later_targets);
                let set = own[sources[edge.sources.0 as usize].0 as usize];
                let last = &mut last[target.0 as usize];
                if cores.is_leaf[edge.target.0 as usize]
                    && set.0 != last.0
                    && match self.open {
                        Some(open) => open(state, edge.symbol),
                        None => true,
                    }
                {
                    lists[target.0 as usize].push(set);
                    *last = set;
                }
            }
        }
        for (state, list) in lists.iter().enumerate().filter(|(_, list)| !list.is_empty()) {
            let mut sets = list.as_slice();
            while let [set, later @ ..] = sets {
                pool.add(*set);
                sets = later;
            }
            self.sets[self.first_row[state] as usize] = pool.union();
            pool.pay(budget)?;
        }
        Ok(self.kernels(cores))
    }
}
