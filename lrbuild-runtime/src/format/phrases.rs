//! What a message calls the construct that starts in a state, where the grammar has given no name.

use super::ids::State;

/// The phrases are made of the names of rules: "an expression", or "a type or a pattern".
#[derive(Clone, Copy)]
pub struct Phrases<'a> {
    /// The states that have a phrase, sorted.
    pub states: &'a [u32],
    /// For each of those, an index of `texts`.
    pub choices: &'a [u32],
    pub texts: &'a [&'a str],
}

impl<'a> Phrases<'a> {
    pub const fn new(states: &'a [u32], choices: &'a [u32], texts: &'a [&'a str]) -> Self {
        Self { states, choices, texts }
    }

    pub(crate) fn of(&self, state: State) -> Option<&'a str> {
        let index = self.states.binary_search(&state.0).ok()?;
        Some(self.texts[self.choices[index] as usize])
    }
}
