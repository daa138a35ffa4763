//! The finished lexer, as plain data.

use regex_syntax::hir::Hir;

use crate::base::{IndexVec, index_type};
use crate::lower::lexicon::{ModeId, PatternId};

index_type!(LexStateId);

impl LexStateId {
    /// The state from which nothing can match any more.
    pub const DEAD: Self = Self(0);
}

/// A minimal DFA over bytes, with a start for each mode.
pub struct Lexer {
    /// The states between characters come first, then those within one.
    pub states: IndexVec<LexStateId, LexState>,
    pub modes: IndexVec<ModeId, Mode>,
    /// For a literal that is not in the DFA, the pattern after whose matches it is looked up.
    pub hosts: IndexVec<PatternId, Option<PatternId>>,
    /// What each pattern matches, with its fragments written out.
    pub hirs: IndexVec<PatternId, Hir>,
    /// A short text that is lexed as each pattern, if one was found.
    pub samples: IndexVec<PatternId, Option<String>>,
}

pub struct LexState {
    /// The state after each byte.
    pub next: Box<[LexStateId; 256]>,
    /// The patterns that match here, the preferred one first. All but the last can refuse.
    pub accepts: Vec<PatternId>,
    /// Where the characters beyond ASCII lead, if all lead to one state.
    pub beyond_ascii: Option<LexStateId>,
}

pub struct Mode {
    pub start: LexStateId,
    /// Whether a space can be passed over by itself, with no change to the tokens after it.
    pub skips_spaces: bool,
}

/// The automaton is past the limit, and this pattern has a large part in that.
pub struct TooLarge(pub PatternId);
