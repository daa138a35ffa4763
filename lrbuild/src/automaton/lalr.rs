//! LALR(1) lookaheads, after DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets". Where they walk each production from its start ("includes", "lookback"), this passes
//! through the kernel items on the way. That costs no more, and gives those items' lookaheads too.

use super::budget::TooLarge;
use super::context::{BareState, BareStates, Context, Lookaheads};
use super::cores::Slot;
use super::model::StateId;
use super::pool::SetId;
use crate::base::graph::Graph;
use crate::base::{Index, IndexVec};
use crate::grammar::Symbol;

/// Merges all that flows into each state, along the edges that are `open`.
pub fn lookaheads(
    context: &mut Context<'_>,
    bare_states: &BareStates,
    open: impl Fn(StateId, Symbol) -> bool,
) -> Result<Lookaheads, TooLarge> {
    let Context { cores, flows, pool, budget, .. } = context;
    // Each slot of each state is a row, and a row takes the tokens of the rows that it points to.
    let mut first_row: IndexVec<StateId, u32> = IndexVec::default();
    let mut rows = 0;
    for bare in bare_states.iter() {
        first_row.push(rows as u32);
        rows += cores.all[bare.core].slot_count();
    }
    let mut sets = vec![SetId::EMPTY; rows];
    let mut takes_from = Vec::new();
    for (state, bare) in bare_states.entries() {
        let (core, base) = (&cores.all[bare.core], first_row[state]);
        for slot in core.kernel.len()..core.slot_count() {
            let flow = flows.of(bare.core, Slot::new(slot));
            sets[base as usize + slot] = flow.always;
            takes_from.extend(flow.from.iter().map(|item| (base + slot as u32, base + item.0)));
        }
        let (edges, targets, mut at) = (core.edges.as_slice(), bare.targets.as_slice(), 0);
        while at < edges.len() {
            if open(state, edges[at].symbol) {
                let (sources, mut item) = (core.sources(&edges[at]), 0);
                while item < sources.len() {
                    takes_from.push((first_row[targets[at]] + item as u32, base + sources[item].0));
                    item += 1;
                }
            }
            at += 1;
        }
    }
    pool.close(&Graph::new(rows, &takes_from), &mut sets, budget)?;
    let kernel = |(state, bare): (StateId, &BareState)| {
        sets[first_row[state] as usize..][..cores.all[bare.core].kernel.len()].to_vec()
    };
    Ok(bare_states.entries().map(kernel).collect())
}
