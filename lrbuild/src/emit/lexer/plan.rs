//! The control flow of one mode's lexer, before it is written as Rust.

use super::bytes::ByteSet;
use crate::lexer::LexStateId;

pub struct Plan {
    /// Whether one space before a token is skipped before anything else is tried.
    pub skips_space: bool,
    /// For each byte, the kind of the token that it is by itself, or 0 if it is none.
    pub single_bytes: [u16; 256],
    /// What follows each of the other bytes that can start a token.
    pub first_bytes: Vec<Arm>,
    /// A tail leads only to those after it.
    pub tails: Vec<Tail>,
}

/// If the next byte is one of `bytes`, the lexer takes it and goes on with `then`.
pub struct Arm {
    pub bytes: ByteSet,
    pub then: Flow,
}

/// What the lexer does next. Control never comes out at the end of a `Flow`.
pub enum Flow {
    /// The runtime reads the token again by the tables.
    GiveUp,
    Accept(Accept),
    /// The lexer goes back to the start of the `Branch` of this state, which lies around here.
    Repeat(LexStateId),
    /// The lexer goes to the `Tail` of this state.
    Tail(LexStateId),
    Branch(Box<Branch>),
}

/// A state of the DFA that can take further bytes.
pub struct Branch {
    pub state: LexStateId,
    /// Whether some `Flow::Repeat` leads back here.
    pub is_loop: bool,
    /// The bytes that lead from the state to itself. They are skipped first.
    pub run: ByteSet,
    pub arms: Vec<Arm>,
    pub otherwise: Flow,
}

/// A state that many branches lead to, such as that of identifiers or of a number's exponent. It is
/// written once, after them all.
pub struct Tail {
    pub state: LexStateId,
    pub then: Flow,
}

/// The end of a token.
#[derive(Clone, Copy)]
pub struct Accept {
    pub kind: u32,
    pub is_trivia: bool,
    /// The table of keywords in which its text is looked up.
    pub keywords: Option<u32>,
    /// Whether a character beyond ASCII may continue it, which only the tables can tell.
    pub may_go_on: bool,
}
