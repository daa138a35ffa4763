//! Syntax errors and the errors of actions: what is known of them, and how they are put in words.

mod brackets;
mod caught;
mod excerpt;
mod expected;
mod forks;
mod lexical;
mod parse_error;
mod report;
mod syntax;
mod words;

pub(crate) use brackets::Brackets;
pub use caught::Caught;
pub(crate) use excerpt::floor_char_boundary;
pub(crate) use expected::{Expected, Wording};
pub(crate) use forks::{ambiguous, out_of_steps};
pub(crate) use lexical::{LexicalReporter, MISSING_QUOTE};
pub use parse_error::{BoxedError, ParseError};
pub use report::{Edit, ErrorKind};
pub(crate) use report::{Related, Report};
pub(crate) use syntax::{ErrorSite, Trial, syntax_error};
pub(crate) use words::{QUOTES, is_just_line_end, quote};
