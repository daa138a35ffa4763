//! The one LR engine. Every way of parsing is this loop with another source of tokens and another
//! sink for its moves. It is inlined into each use, where the tables are constants.

pub mod probe;
mod run;
mod seams;
mod stack;

pub use run::{Failure, Once, Stop, run};
pub use seams::{DepthLimit, Origin, Sink, Source};
pub use stack::{Slot, Stack, span_between, span_of};
