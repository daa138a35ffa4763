//! What it costs to accept all conflicts with `expect`, so that a shift wins each of them, and
//! otherwise the earlier alternative.

use super::cost::{Cost, LossSearch};
use super::regrouping;
use crate::automaton::{Action, Conflict, Settled, endless};
use crate::base::Collect;
use crate::explain::causes::Case;
use crate::explain::search::index::SearchIndex;
use crate::explain::search::lost_input::Input;
use crate::explain::search::recogniser::{Overrides, Recogniser};
use crate::explain::subject::Subject;

/// Tables that reduce for ever are an error even if their conflicts are accepted.
pub fn can_accept(subject: &Subject<'_>) -> bool {
    endless::find(&subject.lowered.grammar, subject.automaton).is_none()
}

/// Works out costs when they are asked for, since most reports have a better fix.
pub struct Acceptance<'a> {
    subject: &'a Subject<'a>,
    index: &'a SearchIndex<'a>,
    cases: &'a [Case<'a>],
    defaults: Overrides,
    search: LossSearch<'a>,
    /// For each case, whether its own conflicts have been searched for a lost input.
    is_searched: Vec<bool>,
    /// The cost that is known of the grammar as a whole.
    overall: Option<Cost>,
}

impl<'a> Acceptance<'a> {
    pub fn new(
        subject: &'a Subject<'a>,
        index: &'a SearchIndex<'a>,
        cases: &'a [Case<'a>],
    ) -> Self {
        let mut defaults = Overrides::default();
        for &Conflict { state, token, shift, ref reductions, .. } in &subject.automaton.conflicts {
            let reductions = if shift { Vec::new() } else { vec![reductions[0]] };
            defaults
                .outcomes
                .insert((state, token), Settled { shift, forbidden: false, reductions });
        }
        let (search, is_searched) = (LossSearch::new(index), vec![false; cases.len()]);
        Self { subject, index, cases, defaults, search, is_searched, overall: None }
    }

    /// The cost, if possible with an input that is lost through the case at `position`. As
    /// `expect` accepts all conflicts at once, any other lost input counts too.
    pub fn cost_for(&mut self, position: usize) -> Cost {
        match self.lost_through(position) {
            Some(input) => {
                self.overall = Some(Cost::Loses(input.clone()));
                Cost::Loses(input)
            }
            None => self.overall_cost(),
        }
    }

    pub fn overall_cost(&mut self) -> Cost {
        let cost = self.overall.take().unwrap_or_else(|| self.find_overall_cost());
        self.overall = Some(cost.clone());
        cost
    }

    fn find_overall_cost(&mut self) -> Cost {
        let (grammar, automaton) = (self.index.grammar, self.index.automaton);
        // A flood of conflicts has more groups than cases.
        let covered: usize = self.cases.iter().map(|case| case.group.members.len()).sum();
        let only_regroups = |case: &Case<'_>| regrouping::only_regroups(self.index, &case.group);
        if covered == automaton.conflicts.len() && self.cases.iter().all(only_regroups) {
            return Cost::Nothing;
        }
        for position in 0..self.cases.len() {
            if !self.is_searched[position]
                && let Some(input) = self.lost_through(position)
            {
                return Cost::Loses(input);
            }
        }
        self.search.plan(1);
        let after = &mut Recogniser::new(grammar, automaton, Some(&self.defaults));
        self.search.by_length(after).map_or(Cost::NoneFound, Cost::Loses)
    }

    fn lost_through(&mut self, position: usize) -> Option<Input> {
        let (case, automaton) = (&self.cases[position], self.subject.automaton);
        self.is_searched[position] = true;
        self.search.plan(self.cases.len() - position + 1);
        let conflicts: Vec<&Conflict> = case.group.members.iter().map(|m| m.conflict).collect_vec();
        let loses = |conflict: &Conflict, action: Action| {
            action != automaton.states[conflict.state].action(conflict.token)
        };
        let after = &mut Recogniser::new(self.index.grammar, automaton, Some(&self.defaults));
        self.search.near_conflicts(&case.evidence, &conflicts, &loses, after)
    }
}
