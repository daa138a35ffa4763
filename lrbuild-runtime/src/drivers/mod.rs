//! The two ways of getting an input's tokens to the engine.
//!
//! A [`Reader`] is the fast one: the engine pulls from it, and finds an error only after it may have
//! reduced on the bad token. A [`Stepper`] checks each token first, so at an error the stack is still
//! as it was, and it can stop at any token and go on later.

mod history;
mod reader;
mod stepper;
mod trace;

pub use history::History;
pub use reader::{Reader, Repairs, Scratch};
pub use stepper::{Halt, Stepper};
pub use trace::{Move, trace};
