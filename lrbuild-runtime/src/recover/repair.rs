//! What a repair is made of.

use alloc::vec::Vec;

use crate::format::{KindId, Lexeme};
use crate::input::Cursor;
use crate::span::Span;

/// The error that is to be repaired.
#[derive(Clone, Copy)]
pub struct Fault {
    pub token: Lexeme,
    /// What the report points at. For a comment that does not end, that is more than the token.
    pub span: Span,
    /// The kind that the token was meant to be, if it is text that is no token.
    pub meant: Option<KindId>,
}

/// One move of a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Shift,
    Delete,
    Insert(KindId),
    Replace(KindId),
    /// The next token is a string of this kind, whose closing quote belongs at this offset.
    CloseQuote(KindId, usize),
}

/// The moves that get past one error.
pub struct Repair {
    /// How many tokens are taken back before the moves are made.
    pub back: usize,
    pub ops: Vec<Op>,
    /// Whether it is hardly a guess: it loses no text, and makes up no value.
    pub is_plain: bool,
    pub keyword_slip: Option<KeywordSlip>,
}

/// A slip that has words of its own. Its repair starts by replacing one token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeywordSlip {
    Misspelt,
    /// A soft keyword is meant as a name, at a place where it is read as the keyword.
    MeantAsName,
}

impl Repair {
    pub fn of(ops: Vec<Op>) -> Self {
        Self { back: 0, ops, is_plain: false, keyword_slip: None }
    }
}

/// Moves that may undo a slip. They start so many tokens `back`.
pub struct Guess {
    pub back: usize,
    pub ops: Vec<Op>,
    pub penalty: u32,
    /// The move for a slip that follows at once. The guess is judged with it, but the repair leaves
    /// it out, so that this slip gets an error of its own.
    pub second_slip: Option<Op>,
}

impl Guess {
    pub fn new(back: usize, ops: Vec<Op>, penalty: u32) -> Self {
        Self { back, ops, penalty, second_slip: None }
    }
}

/// What a move has done to one token.
#[derive(Clone, Copy)]
pub enum Effect {
    Kept,
    /// This token, which follows this place, has been dropped.
    Deleted(Lexeme, Cursor),
    /// This token has been put in, inside this bracket.
    Inserted(Lexeme, Option<Lexeme>),
    /// This string has got its closing quote.
    Quoted(Lexeme),
}
