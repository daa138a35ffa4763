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
//!
//! Apart from the entry points and the loops that run the engine, this code is neither generic nor
//! `#[inline]`. So it is compiled once, with the runtime, and not again after each edit of a grammar.
//! The linker drops it from a program that does not recover.
//!
//! From the outside in, the files are these:
//!
//! | Files | Job |
//! |---|---|
//! | `values`, `recovered`, `tokens` | The entry points, and the second pass |
//! | `plan`, `checkpoint`, `slow_reading`, `with_actions` | The first pass |
//! | `mend`, `distant` | Choose how to get past one error |
//! | `search`, `line_slips`, `two_slips`, `error_token`, `resync` | Each finds one sort of repair |
//! | `penalty`, `compare`, `closing`, `blocks` | Judge repairs, and know what is open |
//! | `describe`, `reindent` | Put a repair into words |
//! | `window`, `state`, `repair`, `stacks` and its two forms | What all of those work on |
//! | `catch`, `catcher`, `catching_slot` | `@error` |

mod blocks;
mod catch;
mod catcher;
mod catching_slot;
mod checkpoint;
mod closing;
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
mod recovered;
mod reindent;
mod repair;
mod resync;
mod search;
mod slow_reading;
mod stacks;
mod state;
mod tokens;
mod two_slips;
mod values;
mod window;
mod with_actions;

pub use catch::{catch, catch_tokens};
pub(crate) use checkpoint::next_checkpoint;
pub use plan::recovery_work;
pub(crate) use plan::{Plan, Planner, Reach, plan};
pub use recovered::Recovered;
pub(crate) use tokens::Gathered;
pub use values::{recover, recover_keeping, recover_tokens};
pub(crate) use values::{run_classified, sorted};
