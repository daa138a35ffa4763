//! What the engine is plugged into: a source of tokens, and a sink for shifts and reductions.

use core::convert::Infallible;

use super::stack::Slot;
use crate::format::{
    Cell, Chains, Column, KindId, Lexeme, Nesting, ParseTable, Production, ProductionId,
};
use crate::span::Span;

/// Where tokens come from.
pub trait Source {
    /// Whether it may answer `Lexeme::unsure`, which pauses the engine.
    const PAUSES: bool = false;
    /// Whether it is asked for a token only once the table needs one, and so after fused reductions.
    const IS_LAZY: bool = false;

    /// The token after the offset `at`, given the stack `slots[..=top]`. Trivia goes to `sink`.
    fn next<K: Sink>(&mut self, at: usize, slots: &[Slot], top: usize, sink: &mut K) -> Lexeme;

    /// Is told that the token which it gave last has been shifted.
    #[inline(always)]
    fn shifted(&mut self, _token: Lexeme) {}

    /// Is told that, because of the token which it gave last, `cell` in the slot `index` is replaced.
    #[inline(always)]
    fn replaced(&mut self, _index: usize, _cell: Cell) {}

    /// Is told of each reduction before it is made, with a way to get its span. The engine stops, as
    /// at a syntax error, unless the answer is `true`.
    #[inline(always)]
    fn allows(&mut self, _production: ProductionId, _span: impl FnOnce() -> Span) -> bool {
        true
    }

    /// The chains of the table, if it has any. The answer must be a constant, to cost others nothing.
    #[inline(always)]
    fn chains(&self) -> Option<&Chains<'_>> {
        None
    }

    /// Whether the table has fork cells. The answer must be a constant, to cost others nothing.
    #[inline(always)]
    fn has_forks(&self) -> bool {
        false
    }

    /// Chooses the action for a fork cell that `token` has met on the stack `slots`. The answer
    /// is `Cell::ERROR` if no action leads anywhere.
    #[inline(always)]
    fn choose(&mut self, _token: Lexeme, _slots: &[Slot]) -> Cell {
        Cell::ERROR
    }
}

/// How deep the values of hooks may nest, and how to tell their depth.
#[derive(Clone, Copy)]
pub struct DepthLimit {
    pub most: usize,
    pub nesting: Nesting<'static>,
}

/// Where a token comes from, in input that recovery may have repaired.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// It was read at this offset of a text, or at this index of a list of tokens.
    Read(usize),
    /// Recovery made it up.
    Invented,
}

/// What is done with shifts and reductions.
pub trait Sink {
    type Error;
    /// Whether `trivia` is to be called. If not, the lexer passes over trivia more quickly.
    const WANTS_TRIVIA: bool = false;
    /// Whether it must hear of unit productions. If not, the engine may pass over chains of them.
    const WANTS_UNITS: bool = true;
    /// Whether an empty symbol lies at the start of the next token, and not at the end of the last.
    const EMPTY_AT_NEXT_TOKEN: bool = false;

    #[inline(always)]
    fn trivia(&mut self, _trivia: Lexeme) {}

    /// Tells where the token comes from that is shifted next. Only some sources call this.
    #[inline(always)]
    fn announce(&mut self, _token: Lexeme, _origin: Origin) {}

    /// Is shown the next token before each look at the table. Gives the kind that the token has now,
    /// which `#[classify]` lets actions change.
    #[inline(always)]
    fn classify(&mut self, token: Lexeme) -> KindId {
        token.kind
    }

    #[inline(always)]
    fn shift(&mut self, _token: Lexeme) {}

    /// `handle` holds the slot below the production's symbols, and then theirs.
    #[inline(always)]
    fn reduce(&mut self, _production: ProductionId, _handle: &[Slot]) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Reduces the symbols that end at `slots[top]`, and returns the production's length and rule.
    ///
    /// This is what the engine calls. Generated actions know both numbers as constants, so by
    /// answering with those they spare the engine a wait for the table.
    #[inline(always)]
    fn reduce_top(
        &mut self,
        table: &ParseTable<'_>,
        production: ProductionId,
        slots: &[Slot],
        top: usize,
    ) -> Result<(usize, Column), Self::Error> {
        let Production { len, rule, .. } = table.production(production);
        let len = len as usize;
        self.reduce(production, &slots[top - len..top + 1]).map(|()| (len, rule))
    }

    #[inline(always)]
    fn depth_limit(&self) -> Option<DepthLimit> {
        None
    }
}

/// With this sink the engine only recognises.
impl Sink for () {
    type Error = Infallible;
    const WANTS_UNITS: bool = false;
}
