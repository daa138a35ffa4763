//! What a fix costs in inputs, and how the searches for a lost input share their budget.

use crate::automaton::{Action, Conflict};
use crate::base::{Collect, Map, PushAll, sort_by_key};
use crate::explain::evidence::Evidence;
use crate::explain::search::budget::Budget;
use crate::explain::search::index::SearchIndex;
use crate::explain::search::lost_input::{self, Input};
use crate::explain::search::product_search::Choice;
use crate::explain::search::recogniser::Recogniser;

/// The steps for all fixes of a grammar, and at most for each of the two searches for one fix.
const STEPS: usize = 600_000;
const STEPS_PER_SEARCH: usize = 30_000;

/// How many conflicts one search starts from.
const MOST_CONFLICTS: usize = 64;

/// An input is *lost* if it fits some reading before a fix, and none after it.
#[derive(Clone)]
pub enum Cost {
    /// It is proved that no input is lost.
    Nothing,
    NoneFound,
    NotSearched,
    Loses(Input),
}

pub struct LossSearch<'a> {
    index: &'a SearchIndex<'a>,
    budget: Budget,
    /// What the next search may spend.
    share: usize,
}

impl<'a> LossSearch<'a> {
    pub fn new(index: &'a SearchIndex<'a>) -> Self {
        Self { index, budget: Budget::new(STEPS), share: STEPS_PER_SEARCH }
    }

    /// Leaves enough of the budget for so many fixes, the next one included.
    pub fn plan(&mut self, fixes: usize) {
        self.share = STEPS_PER_SEARCH.min(self.budget.share(fixes) / 2);
    }

    /// An input that `after` refuses: one of the report's own examples if possible, or else one
    /// that takes an action of one of `conflicts` that `may_lose`.
    pub fn near_conflicts(
        &mut self,
        evidence: &Evidence,
        conflicts: &[&Conflict],
        may_lose: &dyn Fn(&Conflict, Action) -> bool,
        after: &mut Recogniser<'_>,
    ) -> Option<Input> {
        let index = self.index;
        let further = evidence.further.iter().flat_map(|example| &example.parses);
        let parses = evidence.readings.iter().flat_map(|reading| &reading.parse).chain(further);
        let mut examples: Vec<Input> = parses.map(Input::of).collect_vec();
        sort_by_key(&mut examples, |input| input.tokens.len());
        let mut losers = Vec::new();
        for conflict in varied(conflicts) {
            let actions = conflict.actions(index.automaton).into_iter();
            let losing = actions.filter(|&action| may_lose(conflict, action));
            losers.push_all(
                losing.map(|it| Choice::single(conflict.state, Some(conflict.token), it)),
            );
        }
        self.budget.lend(self.share, |budget| {
            let known = examples.into_iter().find(|input| input.is_lost(index, after, budget));
            known.or_else(|| lost_input::through(index, &losers, after, budget))
        })
    }

    /// The shortest input that `after` refuses, if the budget reaches that far.
    pub fn by_length(&mut self, after: &mut Recogniser<'_>) -> Option<Input> {
        let search = |budget: &mut Budget| lost_input::by_length(self.index, after, budget);
        self.budget.lend(self.share, search).unwrap_or(None)
    }
}

/// At most `MOST_CONFLICTS` of `conflicts`. Those that repeat another's reductions come last.
fn varied<'c>(conflicts: &[&'c Conflict]) -> impl Iterator<Item = &'c Conflict> + use<'c> {
    let mut counts = Map::default();
    let mut numbered = Vec::new();
    for &conflict in conflicts {
        let count = counts.entry(&conflict.reductions).or_insert(0);
        numbered.push((*count, conflict));
        *count += 1;
    }
    sort_by_key(&mut numbered, |&(repeats, _)| repeats);
    numbered.into_iter().take(MOST_CONFLICTS).map(|(_, conflict)| conflict)
}
