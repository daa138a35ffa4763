//! LR automata by five algorithms, with conflicts resolved as Bison resolves them.
//!
//! `model` is the result, and `build` runs the steps that make it:
//!
//! 1. `cores` builds the LR(0) states, the *cores*, from which all five algorithms start.
//! 2. `flow` works out how lookaheads pass through each core.
//! 3. `canonical` or `ielr` splits cores by lookahead. `lalr` merges all that flows into a state.
//! 4. `resolve` gives each state its actions, by the rules in `precedence`. Of the conflicts that
//!    are left, `marks` says which are forks.

mod budget;
mod build;
mod canonical;
mod context;
mod cores;
pub mod endless;
mod flow;
mod ielr;
mod items;
mod lalr;
mod marks;
mod model;
mod pool;
mod precedence;
mod resolve;
#[cfg(test)]
mod tests;

pub use budget::TooLarge;
pub use cores::CoreId;
pub use items::ItemId;
pub use model::{Action, Automaton, Conflict, ConflictCounts, State, StateId};
pub use precedence::{Decision, Settled, Winner};
#[cfg(feature = "cli")]
pub use {
    items::Items,
    precedence::{contested, settle},
};
