//! Going on after syntax errors.
//!
//! It takes two passes. The first runs no action: it finds every syntax error, and plans patches
//! that make the input a sentence. The second runs the actions, or builds the tree, on the patched
//! input. So a repair can go back before the error, and no action runs twice or on a guess.
//!
//! The first pass runs the engine at full speed, and saves a checkpoint now and then. At an error
//! it goes back to a checkpoint and reads on slowly, in a *window* where every earlier stack is still
//! there to try repairs on. Once the errors have stopped, it goes on at full speed.
//!
//! A grammar with `#[classify]` has no tokens without its actions. There the two passes are one:
//! actions run up to each error, and a repair cannot go back before it. A grammar with `@error` is
//! not repaired at all: see `catch`.

mod blocks;
mod catch;
mod compare;
mod describe;
mod distant;
mod error_token;
mod fork_stacks;
mod line_slips;
mod linear_stacks;
mod mend;
mod penalty;
mod plan;
mod reindent;
mod repair;
mod resync;
mod search;
mod stacks;
mod tokens;
mod two_slips;
mod values;
mod window;
mod with_actions;

pub use catch::{catch, catch_tokens};
pub use plan::recovery_work;
pub(crate) use plan::{Plan, Planner, Reach, next_checkpoint, plan};
pub(crate) use tokens::Gathered;
pub use values::{Recovered, recover, recover_keeping, recover_tokens};
pub(crate) use values::{run_classified, sorted};
