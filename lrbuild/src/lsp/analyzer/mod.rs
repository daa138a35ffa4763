//! Completion, hover and definitions in a grammar's Rust, through rust-analyzer.
//!
//! rust-analyzer is not shown the generated module: there is none while an action is half typed,
//! and it does little inside `include!`. It is shown the Rust file that includes the module, with
//! one more module in it that holds only the code at the cursor. `shadow` writes that, `process`
//! talks to the program, and `answers` moves what it says back into the grammar.

mod answers;
mod process;
mod shadow;

pub use answers::Question;
pub use process::Analyzer;
pub use shadow::Shadow;
