//! The numbers that the tables are made of, each with a type of its own.
//!
//! Tokens, trivia and nodes share one numbering, the *kinds*. A generated `SyntaxKind` has the same
//! numbers. For a grammar with the tokens `"+"` and `NUM`, one named skip and the rule `Sum`:
//!
//! ```text
//! kind     0    1     2   │    3    │    4        5    │  6     7
//!          $   "+"   NUM  │ invalid │ trivia  COMMENT  │ ROOT  Sum
//!         ──── tokens ────┘         └───── trivia ─────┴── nodes ──
//!
//! column   0    1     2   │    3    │  4    5
//!          $   "+"   NUM  │ invalid │  S'  Sum
//! ```
//!
//! The *invalid* kind is text that is no token, so its number is also the number of tokens. The
//! columns of the parse table agree with the kinds up to there. Then they go on with the rules of
//! the automaton, which are not the nodes: `X*` has a column and no node, and an inline rule has a
//! node and no column.

use crate::span::Span;

/// A kind of token, trivia or node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct KindId(pub u32);

impl KindId {
    /// `$`, the end of the input.
    pub const END: Self = Self(0);
    /// No kind at all. A lexer as code gives it for what it leaves to the tables, and a source of
    /// tokens gives it to pause the engine.
    pub const UNSURE: Self = Self(u32::MAX);

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// Tells the sorts of kind apart, for one grammar.
#[derive(Clone, Copy)]
pub struct Kinds {
    /// The kind of text that is no token, and of the nodes that recovery makes.
    pub invalid: KindId,
}

impl Kinds {
    /// Whether `kind` is one of the grammar's tokens, `$` included.
    #[inline(always)]
    pub const fn is_token(self, kind: KindId) -> bool {
        kind.0 < self.invalid.0
    }

    /// Whether the parser never sees a lexeme of this kind. No lexeme has the kind of a node.
    #[inline(always)]
    pub const fn is_trivia(self, kind: KindId) -> bool {
        kind.0 > self.invalid.0
    }

    /// All tokens but `$`.
    pub fn tokens(self) -> impl Iterator<Item = KindId> {
        (1..self.invalid.0).map(KindId)
    }
}

/// A column of the parse table: a token or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Column(pub u32);

impl From<KindId> for Column {
    #[inline(always)]
    fn from(token: KindId) -> Self {
        Self(token.0)
    }
}

/// A state of the parser: the offset of its row in a dense table, and else the row's index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct State(pub u32);

/// An index of [`ParseTable::productions`](super::ParseTable::productions).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ProductionId(pub u32);

/// A mode of the lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ModeId(pub u32);

impl ModeId {
    pub const MAIN: Self = Self(0);
}

/// A state of the lexer's DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DfaState(pub u16);

impl DfaState {
    /// No match can follow. Every byte leads from here to here.
    pub const DEAD: Self = Self(0);
}

/// A token or a piece of trivia, without its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub kind: KindId,
    pub start: usize,
    pub end: usize,
}

impl Lexeme {
    /// For generated lexers, which write kinds as plain numbers.
    #[inline(always)]
    pub const fn new(kind: u32, start: usize, end: usize) -> Self {
        Self { kind: KindId(kind), start, end }
    }

    #[inline(always)]
    pub const fn unsure(at: usize) -> Self {
        Self::empty(KindId::UNSURE, at)
    }

    #[inline(always)]
    pub(crate) const fn empty(kind: KindId, at: usize) -> Self {
        Self { kind, start: at, end: at }
    }

    #[inline(always)]
    pub(crate) const fn spanning(kind: KindId, span: Span) -> Self {
        Self { kind, start: span.start, end: span.end }
    }

    #[inline(always)]
    pub(crate) const fn span(self) -> Span {
        Span::new(self.start, self.end)
    }
}
