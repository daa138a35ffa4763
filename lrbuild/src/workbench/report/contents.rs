//! All that a report shows.

use crate::automaton::{Automaton, StateId};
use crate::grammar::TokenId;
use crate::lower::Lowered;
use crate::settings::Limits;
use crate::syntax::tree::Document;
use crate::workbench::classify::Classes;
use crate::workbench::methods::Move;

pub struct Report<'a> {
    pub title: &'a str,
    pub document: &'a Document,
    pub lowered: &'a Lowered,
    pub automaton: &'a Automaton,
    pub limits: &'a Limits,
    pub classes: Classes,
    /// What `check` says of the conflicts, rendered.
    pub explanations: Vec<String>,
    pub recorded_parse: Option<RecordedParse>,
}

/// A parse for the stepper.
pub struct RecordedParse {
    pub start: StateId,
    /// The tokens of the input, each with its text.
    pub tokens: Vec<(TokenId, String)>,
    pub moves: Vec<Move>,
    pub error: Option<String>,
}
