//! What the steps after the cores work with, and what they hand to each other.

use super::budget::Budget;
use super::cores::{Core, CoreId, Cores};
use super::flow::Flows;
use super::marks::Marks;
use super::model::StateId;
use super::pool::{Pool, SetId};
use crate::base::{Buffer, IndexVec};
use crate::grammar::Grammar;

pub struct Context<'a> {
    pub grammar: &'a Grammar,
    pub cores: &'a Cores,
    pub flows: &'a Flows,
    /// This is `None` if no production is marked `#[fork]`.
    pub marks: Option<Marks<'a>>,
    pub pool: Pool,
    pub budget: Budget,
}

/// A state before it has lookaheads: a core, and a target for each of the core's edges.
#[derive(Clone)]
pub struct BareState {
    pub core: CoreId,
    pub targets: Vec<StateId>,
}

pub type BareStates = IndexVec<StateId, BareState>;

/// For each state, a set of tokens for each of its kernel items.
pub type Lookaheads = IndexVec<StateId, Vec<SetId>>;

/// The LR(0) automaton: one state for each core, with the core's number.
pub fn unsplit(cores: &Cores) -> BareStates {
    let mut targets = Buffer::new(StateId(0), cores.all.len());
    let state = |(id, core): (CoreId, &Core)| {
        // Each edge of a core has a target of its own, so the buffer has room for them.
        let mut edges = core.edges.as_slice();
        while let [edge, later @ ..] = edges {
            targets.push(StateId(edge.target.0));
            edges = later;
        }
        BareState { core: id, targets: targets.take() }
    };
    cores.all.entries().map(state).collect()
}
