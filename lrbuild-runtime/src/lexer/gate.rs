//! Decides whether a match counts, for the patterns that do not always count.

use crate::format::{Conditions, KindId, Pattern};

pub struct Gate<'a> {
    pub conditions: Option<&'a Conditions<'a>>,
    /// The token before, for `#[after]`.
    pub previous: KindId,
    /// Whether the parser can take a token, for `#[soft]`.
    pub takes: &'a mut dyn FnMut(KindId) -> bool,
}

impl Gate<'_> {
    /// Whether there is any place where a match of `pattern` does not count.
    pub fn may_refuse(&self, pattern: &Pattern) -> bool {
        pattern.soft || self.conditions.is_some_and(|all| all.of(pattern.kind).is_some())
    }

    /// Whether a match of `pattern` counts here.
    pub fn admits(&mut self, pattern: &Pattern) -> bool {
        let condition = self.conditions.and_then(|all| all.of(pattern.kind));
        condition.is_none_or(|after| after.allows(self.previous))
            && (!pattern.soft || (self.takes)(pattern.kind))
    }
}
