//! An *annotation* says which kernel lookaheads of a core decide the winner of some conflict that
//! lies further on. In Denny and Malloy's terms it is an inadequacy annotation.

use crate::automaton::cores::Slot;
use crate::automaton::pool::{Pool, SetId};
use crate::automaton::precedence::{Settled, settle};
use crate::base::{Index, index_type};
use crate::grammar::{Grammar, ProductionId, TokenId};

index_type!(AnnotationId);

/// A contest for `token`, as seen from the kernel of one core.
#[derive(Clone)]
pub struct Annotation {
    pub token: TokenId,
    /// Shifts do not depend on lookaheads, so one that takes part always does.
    pub shift: bool,
    pub reductions: Vec<(ProductionId, When)>,
    /// Whether all actions that precedence leaves count, and not only the first. That is so where
    /// they may make a fork, or differ in priority.
    pub compares_sets: bool,
}

/// When a reduction takes part in the contest.
#[derive(Clone, PartialEq, Eq)]
pub enum When {
    Always,
    /// If any of these kernel items has the token in its lookahead.
    Any(Vec<Slot>),
}

/// The action that wins a contest.
#[derive(Clone, PartialEq, Eq)]
pub enum Outcome {
    Shift,
    Reduce(ProductionId),
    /// `nonassoc` makes the token an error. The first reduction that is left counts too, so that
    /// merging states cannot bring two such reductions into conflict.
    Forbidden(Option<ProductionId>),
    /// All that precedence leaves, for an annotation that compares sets.
    Several(Box<Settled>),
}

impl Annotation {
    /// The winner given these kernel lookaheads, or `None` if the token cannot come.
    pub fn outcome(&self, grammar: &Grammar, lookaheads: &[SetId], pool: &Pool) -> Option<Outcome> {
        self.outcome_if(grammar, |_, items| {
            items.iter().any(|item| pool[lookaheads[item.index()]].contains(self.token))
        })
    }

    /// The winner, if `takes_part` says which of the doubtful reductions are there.
    fn outcome_if(
        &self,
        grammar: &Grammar,
        takes_part: impl Fn(ProductionId, &[Slot]) -> bool,
    ) -> Option<Outcome> {
        let present = self.reductions.iter().filter_map(|(production, when)| match when {
            When::Any(items) if !takes_part(*production, items) => None,
            _ => Some(*production),
        });
        let settled = settle(grammar, self.token, self.shift, present, |_| {});
        let first = settled.reductions.first().copied();
        if self.compares_sets && settled.reductions.len() + usize::from(settled.shift) > 1 {
            Some(Outcome::Several(Box::new(settled)))
        } else if settled.forbidden {
            Some(Outcome::Forbidden(first))
        } else if settled.shift {
            Some(Outcome::Shift)
        } else {
            first.map(Outcome::Reduce)
        }
    }

    /// Whether lookaheads can change the winner. Two sets of reductions with one winner have it
    /// together too, so it is enough to try each doubtful reduction alone.
    pub fn matters(&self, grammar: &Grammar) -> bool {
        let mut doubtful = self.reductions.iter().filter(|r| r.1 != When::Always);
        let certain = self.outcome_if(grammar, |_, _| false);
        doubtful.any(|(one, _)| self.outcome_if(grammar, |other, _| other == *one) != certain)
    }
}
