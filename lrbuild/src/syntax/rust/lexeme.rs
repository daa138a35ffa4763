//! The pieces that Rust text is split into. They are called lexemes, because a *token* is a terminal
//! of the user's grammar.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexemeKind {
    /// An identifier or a keyword, with or without `r#`.
    Name,
    Lifetime,
    /// `"…"`
    String,
    /// `r"…"`
    RawString,
    /// Any other literal.
    Literal,
    /// One character of punctuation. `=>` is two lexemes.
    Punct(u8),
    /// An opening bracket, with the index of the lexeme that closes it.
    Open(u8, usize),
    Close,
    /// An opening bracket with no partner.
    Unclosed(u8),
    /// A closing bracket with no partner.
    Unopened,
    OuterDoc,
    InnerDoc,
    Comment,
    Space,
    /// Text that is no lexeme of Rust, such as a string that never ends. A fault says why.
    Invalid,
}

impl LexemeKind {
    /// Whether this means nothing to the reader. A doc comment does mean something.
    #[inline(always)]
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Space | Self::Comment)
    }

    pub fn is_unpaired(self) -> bool {
        matches!(self, Self::Unclosed(_) | Self::Unopened)
    }
}

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub kind: LexemeKind,
    pub range: Range<usize>,
}

/// A reason why text is not a run of Rust's lexemes in balanced brackets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub range: Range<usize>,
    pub kind: FaultKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    UnclosedString,
    UnclosedComment,
    /// A `'` that starts neither a character nor a lifetime.
    StrayQuote,
    UnexpectedCharacter(char),
    NameTooLong,
    UnclosedBracket,
    UnopenedBracket,
    /// A closing bracket of another shape than the opening one at this offset.
    MismatchedBracket(usize),
    BracketsTooDeep,
}
