//! Knuth's canonical LR(1) automaton. A state is a core and a lookahead set for each kernel item;
//! the sets are pooled, so states compare as short lists of numbers.

use super::budget::TooLarge;
use super::context::{BareState, BareStates, Context, Lookaheads};
use super::cores::{Core, CoreId, Slot};
use super::items::Items;
use super::model::StateId;
use super::pool::SetId;
use crate::base::{Collect, Index, IndexVec, Interner};
use crate::grammar::Grammar;

/// Builds the states breadth first, and returns them with their lookaheads.
pub fn split(
    context: &mut Context<'_>,
    items: &Items,
) -> Result<(BareStates, Lookaheads), TooLarge> {
    let Context { grammar, cores, flows, pool, budget, .. } = context;
    // A state's key is the number of its core, and then those of its kernel's lookahead sets.
    let mut states: Interner<StateId, Vec<u32>> = Interner::default();
    for start in 0..grammar.entries as u32 {
        states.intern(&[start, SetId::EMPTY.0][..]);
    }
    let mut bare_states = BareStates::default();
    let mut lookaheads = Lookaheads::default();
    let mut key = Vec::new();
    let orders: IndexVec<CoreId, _> =
        cores.all.iter().map(|core| textbook_order(grammar, items, core)).collect();
    while bare_states.len() < states.values.len() {
        let state = &states.values[StateId::new(bare_states.len())];
        let id = CoreId(state[0]);
        let core = &cores.all[id];
        let kernel: Vec<SetId> = state[1..].iter().map(|&set| SetId(set)).collect_vec();
        let mut slots: IndexVec<Slot, SetId> = kernel.clone().into();
        let mut cost = core.cost();
        for slot in core.kernel.len()..core.slot_count() {
            let flow = flows.of(id, Slot::new(slot));
            cost += flow.from.len();
            slots.push(flow.lookahead(&kernel, pool));
        }
        let mut targets = vec![StateId(0); core.edges.len()];
        for &at in &orders[id] {
            let edge = &core.edges[at];
            key.clear();
            key.push(edge.target.0);
            for &source in core.sources(edge) {
                key.push(slots[source].0);
            }
            targets[at] = states.intern(key.as_slice());
        }
        bare_states.push(BareState { core: id, targets });
        lookaheads.push(kernel);
        budget.spend(states.values.len(), cost)?;
        pool.pay(budget)?;
    }
    Ok((bare_states, lookaheads))
}

/// The core's edges in the order of their items, which numbers the states as a textbook does.
fn textbook_order(grammar: &Grammar, items: &Items, core: &Core) -> Vec<usize> {
    let mut is_taken = vec![false; core.edges.len()];
    let symbols =
        items.closure(grammar, &core.kernel).into_iter().filter_map(|item| items[item].next);
    let edges =
        symbols.filter_map(|s| core.edges.binary_search_by_key(&s, |edge| edge.symbol).ok());
    edges.filter(|&at| !std::mem::replace(&mut is_taken[at], true)).collect_vec()
}
