//! The limit on a search. It counts steps and not time, so a report is the same on every run.

/// How many steps a search may still take. A step costs about as much as one move of a parser.
pub struct Budget(usize);

/// A search has stopped before it had an answer.
#[derive(Clone, Copy, Debug)]
pub struct OutOfBudget;

impl Budget {
    pub fn new(steps: usize) -> Self {
        Self(steps)
    }

    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> Result<(), OutOfBudget> {
        self.0 = self.0.saturating_sub(steps);
        if self.0 == 0 { Err(OutOfBudget) } else { Ok(()) }
    }

    pub fn left(&self) -> usize {
        self.0
    }

    /// What the next of `tasks` remaining tasks may take. Most searches need little, so each may
    /// take up to four times an equal share.
    pub fn share(&self, tasks: usize) -> usize {
        4 * self.0 / (tasks + 3)
    }

    /// Lets `task` spend at most `most` steps of this budget.
    pub fn lend<T>(&mut self, most: usize, task: impl FnOnce(&mut Self) -> T) -> T {
        let lent = most.min(self.0);
        let mut part = Self(lent);
        let result = task(&mut part);
        self.0 -= lent - part.0;
        result
    }
}
