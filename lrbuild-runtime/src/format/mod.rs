//! Every table that describes a grammar, and how it is encoded.
//!
//! The generator fills these types in, a generated module holds them as constants, and the rest of
//! the runtime only reads them. They store plain integers, which a module can write briefly, and
//! their methods give those back as the named types of [`ids`].
//!
//! Committed modules build the older structs with struct literals, so those can neither gain a
//! field nor rename one. Anything new is a table of its own, with a constructor and a defaulted
//! method of [`Language`].

mod chains;
mod completions;
mod fields;
mod forks;
mod ids;
mod keywords;
mod language;
mod lexer_table;
mod lexing;
mod literals;
mod lookaheads;
mod mistakes;
mod nesting;
mod parse_table;
mod phrases;
mod shapes;
mod starts;
mod validate;
mod vocabulary;

pub use chains::Chains;
pub use completions::{Completion, Completions};
pub use fields::{Fields, Form, NameId, Step};
pub use forks::Forks;
pub use ids::{Column, DfaState, KindId, Kinds, Lexeme, ModeId, ProductionId, State};
pub use keywords::{Keyword, Keywords};
pub use language::{Kind, Language};
pub use lexer_table::{LexerState, LexerTable, Pattern, Scan, Scanner};
pub use lexing::{After, Classes, Conditions, Indentation};
pub use literals::expand_runs;
pub use lookaheads::Lookaheads;
pub use mistakes::Mistakes;
pub use nesting::Nesting;
pub use parse_table::{Cell, Layout, ParseTable, Production, Row};
pub use phrases::Phrases;
pub use shapes::{Shape, Shapes};
pub use starts::Starts;
pub use validate::validate;
pub use vocabulary::{NamedRule, TokenInfo, Vocabulary};
