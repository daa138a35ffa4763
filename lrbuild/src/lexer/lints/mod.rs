//! Warns of patterns and attributes that build, but cannot do what they say.
//!
//! These checks run on a DFA with no errors whose states still list every pattern that matches.

mod attributes;
mod literals;
mod overrun;
mod swallowed;

pub use attributes::needless_attributes;
pub use literals::quoted_regexes;
pub use overrun::overrun_closers;
pub use swallowed::swallowed_tokens;
