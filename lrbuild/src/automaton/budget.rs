//! The limit on building an automaton, which can grow exponentially with its grammar.

use crate::grammar::Grammar;

/// The automaton is past the limit on states, or past the work and memory that they may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

/// Counts states, and also work: a few thousand wide states can cost more than many narrow ones.
pub struct Budget {
    states: usize,
    work: usize,
}

impl Budget {
    /// A unit is about a fifth of a microsecond, unoptimised, and at most 32 bytes. The default
    /// limit then holds ten times PostgreSQL's grammar, and stays below 2 GB and 10 seconds.
    const WORK_PER_STATE: usize = 200;

    /// The work of making and keeping one set of tokens.
    pub fn set_cost(grammar: &Grammar) -> usize {
        4 + grammar.tokens.len() / 256
    }

    pub fn new(states: usize) -> Self {
        Self { states, work: states.max(10_000).saturating_mul(Self::WORK_PER_STATE) }
    }

    /// Pays for `work`, and checks the number of `states` that there are so far.
    pub fn spend(&mut self, states: usize, work: usize) -> Result<(), TooLarge> {
        self.work = self.work.checked_sub(work).ok_or(TooLarge)?;
        if states > self.states { Err(TooLarge) } else { Ok(()) }
    }
}
