//! The productions of alternatives that have `#[error = "…"]`.
//!
//! They are in the grammar and in its tables, so that a parser can recognise them. But it then
//! reports an error, so an input that needs one is no sentence.

use crate::base::IndexVec;
use crate::grammar::ProductionId;
use crate::lower::Lowered;
use crate::syntax::tree::Document;
use crate::tables::mistakes::message;

pub struct KnownMistakes(IndexVec<ProductionId, Option<String>>);

impl KnownMistakes {
    pub fn new(document: &Document, lowered: &Lowered) -> Self {
        let productions = lowered.grammar.productions.ids();
        Self(productions.map(|id| message(document, lowered, id).map(str::to_owned)).collect())
    }

    /// What a parser reports when it reduces `production`, if that is a mistake.
    pub fn message(&self, production: ProductionId) -> Option<&str> {
        self.0[production].as_deref()
    }

    pub fn contains(&self, production: ProductionId) -> bool {
        self.0[production].is_some()
    }

    pub fn first(&self) -> Option<ProductionId> {
        self.0.ids().find(|&production| self.contains(production))
    }
}
