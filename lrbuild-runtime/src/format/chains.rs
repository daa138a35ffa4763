//! Where each chain of unit productions ends, so that the engine can take it in one step.

use super::ids::{Column, KindId};
use super::parse_table::Cell;

/// For a state, a rule that has just been reduced on it, and the next token: the rule that the
/// unit productions which follow would make of it.
///
/// With tiers of rules for `+` and `*`, a `Factor` before a `)` becomes a `Term` and then a `Sum`.
/// Before a `+` it does too, unless the state is that after `Sum "+"`, where it stays a `Term`. The
/// engine goes to the last rule at once, and its stack is then what the single steps would have
/// left. So nothing that reads the stack needs to know of this table.
///
/// A *chain* says where one rule ends for each token. States that agree on the chain of each rule
/// which both can take form a *group*, and tokens that all chains treat alike form a *class*.
#[derive(Clone, Copy)]
pub struct Chains<'a> {
    /// How far apart the numbers of two neighbouring states are.
    pub stride: usize,
    /// For each state, where its group starts in `of_rule`.
    pub of_state: &'a [u16],
    /// For each group, and in that for each column, where its chain starts in `ends`.
    pub of_rule: &'a [u16],
    /// The class of each token, then of text that is no token, and then of a token not yet read.
    pub of_token: &'a [u16],
    /// For each chain, and in that for each class, what to add to the rule's column. The sum wraps.
    pub ends: &'a [u16],
    /// For each production, whether a chain may pass over it.
    pub is_unit: &'a [bool],
}

impl<'a> Chains<'a> {
    pub const fn new(
        stride: usize,
        of_state: &'a [u16],
        of_rule: &'a [u16],
        of_token: &'a [u16],
        ends: &'a [u16],
        is_unit: &'a [bool],
    ) -> Self {
        Self { stride, of_state, of_rule, of_token, ends, is_unit }
    }

    /// What `rule` becomes before `token`, on the state that `below` entered. Before
    /// `KindId::UNSURE` it takes only the steps that need no token.
    ///
    /// It does not test whether the rule has a chain, since that would be hard to predict.
    #[inline(always)]
    pub fn end(&self, below: Cell, rule: Column, token: KindId) -> Column {
        let class = self.of_token[token.index().min(self.of_token.len() - 1)];
        let group = self.of_state[below.state().0 as usize / self.stride];
        let chain = self.of_rule[usize::from(group) + rule.0 as usize];
        let distance = self.ends[usize::from(chain) + usize::from(class)];
        Column(u32::from(distance.wrapping_add(rule.0 as u16)))
    }
}
