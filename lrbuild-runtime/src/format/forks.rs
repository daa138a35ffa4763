//! The conflicts that are settled while parsing, by reading on.

use super::ids::{Column, Kinds, ProductionId};
use super::parse_table::Cell;

/// What the fork cells of a parse table stand for.
///
/// A table with forks bypasses no unit production, since two readings may differ only in those.
#[derive(Clone, Copy)]
pub struct Forks<'a> {
    /// The actions of each fork. Each is a [`Cell`] that is neither an error nor a fork.
    pub actions: &'a [&'a [u32]],
    /// The `#[priority]` of each production.
    pub priorities: &'a [i32],
    /// The name of each rule in the order of the columns, for the message about an ambiguity.
    pub rule_names: &'a [&'a str],
    /// The steps that one fork may take, beyond an allowance for each token that it reads.
    pub max_steps: usize,
}

impl<'a> Forks<'a> {
    pub const fn new(
        actions: &'a [&'a [u32]],
        priorities: &'a [i32],
        rule_names: &'a [&'a str],
        max_steps: usize,
    ) -> Self {
        Self { actions, priorities, rule_names, max_steps }
    }

    /// The actions of `cell`, which is a fork.
    #[inline]
    pub(crate) fn actions_of(&self, cell: Cell) -> &'a [u32] {
        self.actions[cell.fork_index()]
    }

    pub(crate) fn priority(&self, production: ProductionId) -> i32 {
        self.priorities[production.0 as usize]
    }

    pub(crate) fn rule_name(&self, rule: Column, kinds: Kinds) -> &'a str {
        self.rule_names[(rule.0 - kinds.invalid.0 - 1) as usize]
    }
}
