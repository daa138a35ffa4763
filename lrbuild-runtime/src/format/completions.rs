//! For recovery: the fewest tokens that finish each production that a state has begun.

use super::ids::{Column, KindId, State};

#[derive(Clone, Copy)]
pub struct Completions<'a> {
    /// They are sorted by state.
    pub all: &'a [Completion],
    /// The kinds of the missing tokens, in runs that the completions share.
    pub tokens: &'a [u32],
}

/// How to finish one production.
///
/// For the item `Call → NAME "(" · Arguments ")"`, `slots` is 2 and `rule` is `Call`. If
/// `Arguments` can be empty, the only missing token is `")"`.
#[derive(Clone, Copy)]
pub struct Completion {
    pub state: State,
    /// How many of the production's symbols are on the stack.
    pub slots: u32,
    /// The production's rule, or `Completion::ACCEPT` if finishing it ends the parse.
    pub rule: Column,
    /// Where its missing tokens start and end in [`Completions::tokens`].
    pub tokens: (u32, u32),
}

impl Completion {
    /// No rule has this column, which is that of `$`.
    pub const ACCEPT: Column = Column(0);

    pub const fn new([state, slots, rule, from, to]: [u32; 5]) -> Self {
        Self { state: State(state), slots, rule: Column(rule), tokens: (from, to) }
    }

    /// The inverse of `new`.
    pub const fn numbers(&self) -> [u32; 5] {
        [self.state.0, self.slots, self.rule.0, self.tokens.0, self.tokens.1]
    }
}

impl<'a> Completions<'a> {
    pub(crate) fn of(&self, state: State) -> &'a [Completion] {
        let rest = &self.all[self.all.partition_point(|completion| completion.state < state)..];
        &rest[..rest.partition_point(|completion| completion.state == state)]
    }

    pub(crate) fn missing(&self, completion: &Completion) -> impl Iterator<Item = KindId> {
        let (from, to) = completion.tokens;
        self.tokens[from as usize..to as usize].iter().map(|&kind| KindId(kind))
    }
}
