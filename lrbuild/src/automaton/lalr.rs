//! LALR(1) lookaheads, after DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets". Where they walk each production from its start ("includes", "lookback"), this passes
//! through the kernel items on the way. That costs no more, and gives those items' lookaheads too.

use super::budget::TooLarge;
use super::context::{BareState, BareStates, Context, Lookaheads};
use super::cores::{Edge, Slot};
use super::model::StateId;
use super::pool::SetId;
use crate::base::graph::Graph;
use crate::base::{Buffer, Index};
use crate::grammar::Symbol;

/// Merges all that flows into each state, along the edges that are `open`, or else along all.
pub fn lookaheads(
    context: &mut Context<'_>,
    bare_states: &BareStates,
    open: Option<&dyn Fn(StateId, Symbol) -> bool>,
) -> Result<Lookaheads, TooLarge> {
    let Context { cores, flows, pool, budget, .. } = context;
    // Each slot of each state is a row, and a row takes the tokens of the rows that it points to.
    let mut first_row: Box<[u32]> = vec![0; bare_states.len()].into();
    let (mut rows, mut pointers) = (0, 0);
    for (state, bare) in bare_states.entries() {
        let core = &cores.all[bare.core];
        first_row[state.index()] = rows as u32;
        rows += core.slot_count();
        pointers += core.sources.len() + flows.size(bare.core, core);
    }
    let mut sets = vec![SetId::EMPTY; rows];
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
        let (targets, mut at) = (bare.targets.as_slice(), 0);
        while at < edges.len() {
            let Edge { symbol, sources: (mut source, end), .. } = edges[at];
            let mut row = first_row[targets[at].0 as usize];
            at += 1;
            if let Some(open) = open
                && !open(state, symbol)
            {
                continue;
            }
            while source < end {
                takes_from.push((row, base + sources[source as usize].0));
                row += 1;
                source += 1;
            }
        }
    }
    pool.close(&Graph::new(rows, takes_from.as_slice()), &mut sets, budget)?;
    let kernel = |(state, bare): (StateId, &BareState)| {
        sets[first_row[state.index()] as usize..][..cores.all[bare.core].kernel.len()].to_vec()
    };
    Ok(bare_states.entries().map(kernel).collect())
}
