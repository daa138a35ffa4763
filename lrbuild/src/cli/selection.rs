//! The flags `--entry` and `--state`, which choose a part of the grammar or of its automaton.

use anyhow::anyhow;

use super::Outcome;
use crate::automaton::{Automaton, StateId};
use crate::grammar::Grammar;

/// The number of the entry point that `--entry` names; the first, if it names none.
pub fn chosen_entry(wanted: Option<&str>, grammar: &Grammar) -> Outcome<usize> {
    let Some(wanted) = wanted else { return Ok(0) };
    let names: Vec<&str> = grammar.entry_rules().map(|rule| &*grammar.rules[rule].name).collect();
    let unknown = || anyhow!("`{wanted}` is not an entry point; those are: {}", names.join(", "));
    Ok(names.iter().position(|&name| name == wanted).ok_or_else(unknown)?)
}

/// The states with the given numbers; all, if none is given.
pub fn chosen_states(numbers: &[u32], automaton: &Automaton) -> Outcome<Vec<StateId>> {
    let last = automaton.states.len() - 1;
    match numbers.iter().find(|&&number| number as usize > last) {
        Some(number) => Err(anyhow!("there is no state {number}; the last is {last}").into()),
        None if numbers.is_empty() => Ok(automaton.states.ids().collect()),
        None => Ok(numbers.iter().copied().map(StateId).collect()),
    }
}
