//! The alternatives as they were written, with their names resolved and their parameters filled
//! in. The fields and the typed views of trees are made from these.

use crate::base::{IndexVec, index_type};
use crate::grammar::TokenId;

index_type!(FormId);
index_type!(PatternId);

#[derive(Default)]
pub struct Forms {
    pub all: IndexVec<FormId, Form>,
    /// Equal symbols share a pattern, which comes after those that it holds.
    pub patterns: IndexVec<PatternId, Pattern>,
    /// Whether the grammar has `#![nodes]`.
    pub are_viewed: bool,
}

/// One alternative of one instance of a rule.
pub struct Form {
    /// This is a `Pattern::Rule`.
    pub instance: PatternId,
    /// The index of the rule in the document, and of the alternative in that.
    pub rule: usize,
    pub alternative: usize,
    pub label: Option<String>,
    /// Its symbols, each with the name of its binding.
    pub members: Vec<(Option<String>, PatternId)>,
    /// The instance whose value it passes on, if it has no arrow or binding, and holds nothing else
    /// but literals.
    pub passes: Option<PatternId>,
}

/// The children that a symbol gives to a node, and which of them a binding of it names.
#[derive(Clone)]
pub enum Pattern {
    Token(TokenId),
    /// An instance of a rule, with the name of its type if that is `Self::Name`.
    Rule(Option<String>),
    /// The choices of a group. Each member says whether it is named.
    Group(Vec<Vec<(PatternId, bool)>>),
    Optional(PatternId),
    /// Its items are named, and its separators are not.
    List {
        item: PatternId,
        separator: Option<PatternId>,
        may_be_empty: bool,
        may_trail: bool,
    },
}

impl Form {
    pub fn has_bindings(&self) -> bool {
        self.members.iter().any(|(binding, _)| binding.is_some())
    }
}
