//! The tokens, the patterns that match them, and the modes that hold those.

use crate::base::{IndexVec, index_type};
use crate::grammar::TokenId;
use crate::source::Loc;
use crate::syntax::tree::{self, Docs, External, Text};

index_type!(ModeId);
index_type!(PatternId);
index_type!(
    /// A kind of trivia. All skips with no name are one kind.
    TriviaId
);

impl ModeId {
    pub const MAIN: Self = Self(0);
}

/// All that the lexer is built from. A token has a pattern in each mode that declares it, and none
/// if another lexer supplies it.
#[derive(Default)]
pub struct Lexicon {
    pub modes: IndexVec<ModeId, String>,
    pub patterns: IndexVec<PatternId, Pattern>,
    pub tokens: IndexVec<TokenId, TokenInfo>,
    pub trivia: IndexVec<TriviaId, TokenInfo>,
}

/// What the grammar says of a token or a kind of trivia, apart from its patterns.
#[derive(Clone, Default)]
pub struct TokenInfo {
    /// The declared name. A literal or a skip may have none.
    pub name: Option<String>,
    pub docs: Docs,
    /// What syntax errors call the token, from `#[name]`.
    pub title: Option<String>,
    /// The place of the declaration. The end of the input and `error` have none.
    pub loc: Option<Loc>,
    pub external: Option<External>,
}

/// What a match of a pattern is to the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Yield {
    Token(TokenId),
    Trivia(TriviaId),
}

/// A literal or a regex in one mode, with the attributes that docs/lexing.md describes.
#[derive(Clone)]
pub struct Pattern {
    pub source: tree::Pattern,
    pub yields: Yield,
    pub mode: ModeId,
    pub ignore_case: bool,
    pub priority: i32,
    pub soft: bool,
    pub pop: bool,
    pub push: Option<ModeId>,
    pub scan: Option<Text>,
    /// The attributes as they are written: the name of each, with the place of all of `#[…]`.
    pub attributes: Vec<Text>,
    /// Where a fix can insert an attribute that holds for this pattern alone.
    pub insert_at: Option<Loc>,
}

impl Pattern {
    pub fn loc(&self) -> Loc {
        match &self.source {
            tree::Pattern::Literal(text) | tree::Pattern::Regex(text) => text.loc,
        }
    }

    pub fn literal(&self) -> Option<&str> {
        match &self.source {
            tree::Pattern::Literal(literal) => Some(&literal.text),
            tree::Pattern::Regex(_) => None,
        }
    }

    pub fn token(&self) -> Option<TokenId> {
        match self.yields {
            Yield::Token(token) => Some(token),
            Yield::Trivia(_) => None,
        }
    }

    /// Whether a match may be given up for the next best one, by the parser or by a scanner.
    pub fn can_refuse(&self) -> bool {
        self.soft || self.scan.is_some()
    }

    pub fn changes_mode(&self) -> bool {
        self.pop || self.push.is_some()
    }

    /// Whether a match needs nothing more done about it.
    pub fn is_plain(&self) -> bool {
        !self.can_refuse() && !self.changes_mode()
    }
}
