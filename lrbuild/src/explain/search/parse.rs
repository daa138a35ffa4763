//! An example: a sentence, with all that the parser does on it and the point where it must choose.

use crate::automaton::StateId;
use crate::base::Collect;
use crate::grammar::{ProductionId, TokenId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ParseStep {
    Shift(TokenId),
    Reduce(ProductionId),
}

#[derive(Clone, Default)]
pub struct Parse {
    pub steps: Vec<ParseStep>,
    /// How many steps come before the point of decision.
    pub point: usize,
    /// The parser's stack at that point.
    pub stack: Vec<StateId>,
}

impl Parse {
    pub fn tokens(&self) -> Vec<TokenId> {
        let shifted = |step: &ParseStep| match *step {
            ParseStep::Shift(token) => Some(token),
            ParseStep::Reduce(_) => None,
        };
        self.steps.iter().filter_map(shifted).collect_vec()
    }

    /// How many tokens come before the point of decision.
    pub fn dot(&self) -> usize {
        self.steps[..self.point].iter().filter(|step| matches!(step, ParseStep::Shift(_))).count()
    }

    /// The index of the entry point that the parse starts from, which is that of its first state.
    pub fn entry(&self) -> usize {
        self.stack[0].0 as usize
    }
}
