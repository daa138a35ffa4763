//! Explains conflicts with causes, examples and tried fixes, and warns of what else the automaton
//! shows to be wrong.
//!
//! `check` drives these steps:
//!
//! 1. `groups` sorts the conflicts by the alternatives that compete.
//! 2. `evidence` proves a group's cause and finds its examples, with the searches in `search`.
//!    `causes` does so for all groups, and parts a group that has several causes.
//! 3. `fix` tries changes on a copy of the grammar, and finds out what each of them costs.
//! 4. `report` puts the evidence into words and drawings.

mod causes;
mod check;
mod evidence;
mod fix;
mod groups;
mod idle_marks;
mod idle_precedence;
mod operator_rules;
mod report;
mod search;
mod subject;
#[cfg(test)]
mod tests;
mod unlike_lr1;
mod unreduced;

pub use check::check;
#[cfg(feature = "cli")]
pub use check::expected_conflicts;
pub use subject::Subject;
