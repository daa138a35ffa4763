//! Writes EBNF, parameters and inline rules out as plain productions.
//!
//! `X?`, groups and inline rules multiply out where they stand, and `X*` is nothing or `X+`. So no
//! helper rule is empty, and none must be reduced before the parser knows that it is there.
//!
//! `expander` walks the rules. It resolves each symbol to one of the `terms`, finds the term's
//! variants (`variant`), multiplies those out (`sequences`, `lists`), applies the alternative's
//! action (`calls`), and adds the productions to a `draft`. `forms` keeps what trees need of
//! each alternative as it was written. `assemble` then makes the result.

mod assemble;
mod calls;
mod draft;
mod expander;
mod forms;
mod input;
mod lists;
mod sequences;
mod terms;
mod variant;

pub use assemble::assemble;
pub use expander::expand;
pub use input::Input;
