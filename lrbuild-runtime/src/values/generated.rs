//! What a generated module implements, and what its reductions are given.

use core::error::Error;

use crate::engine::{DepthLimit, Slot, span_between};
use crate::error::Caught;
use crate::format::{Column, Kind, KindId, Language, Lexeme, ParseTable, Production, ProductionId};
use crate::span::Span;

/// The generated stacks, one for each type, and the reductions on them.
pub trait Values<'input> {
    type Language: Language + 'static;
    type Kind: Kind;
    /// What another lexer supplies.
    type Token;
    type Error;

    const LANGUAGE: &'static Self::Language;
    /// Whether the grammar has an `extern` block. Its tokens then have no text, and none is trivia.
    const IS_EXTERN: bool = false;
    /// Whether the grammar has `#![empty_at_next_token]`.
    const EMPTY_AT_NEXT_TOKEN: bool = false;

    /// The kind and the text of a token.
    fn inspect(token: &Self::Token) -> (u32, &'input str);

    /// Pushes the value that `token` carries, if it has one.
    #[inline(always)]
    fn keep(&mut self, _token: Self::Token) {}

    /// Pushes the value of `@error`.
    fn keep_caught(&mut self, _caught: Caught<Self::Error, Self::Token>) {}

    /// Notes for `@start` where the next token starts, or that the input ends.
    #[inline(always)]
    fn note_next(&mut self, _start: Option<usize>) {}

    /// Runs the actions of a production. Returns its length and its rule's column, or `None` if it
    /// had nothing to do. On an error, its values have been popped and none has been pushed.
    fn reduce(
        &mut self,
        production: u32,
        stack: Rhs<'_, 'input>,
    ) -> Result<Option<(usize, usize)>, Self::Error>;

    /// Pops the value of the symbol in `column`, if it has one.
    fn discard(&mut self, column: u32);

    /// How deep the values of hooks may nest.
    #[inline(always)]
    fn max_depth(&self) -> Option<usize> {
        None
    }

    /// What the `#[classify]` function of the token `kind` says of `text`.
    #[inline(always)]
    fn classify(&self, _kind: u32, _text: &str) -> Option<Self::Kind> {
        None
    }

    fn source_of(_error: &Self::Error) -> Option<&(dyn Error + 'static)> {
        None
    }
}

/// The generated stacks of a grammar that has a `Context`.
pub trait WithContext {
    type Context: ?Sized;

    fn context(&self) -> &Self::Context;
    fn context_mut(&mut self) -> &mut Self::Context;
}

#[inline(always)]
pub(super) fn depth_limit<'input, V: Values<'input>>(values: &V) -> Option<DepthLimit> {
    values.max_depth().map(|most| DepthLimit { most, nesting: *V::LANGUAGE.nesting() })
}

/// Whether every run on one input makes the reductions by `production`, so that counting those tells
/// how far a run has got. A run may pass over a unit production, depending on when it reads a token.
#[inline(always)]
pub(super) fn is_counted<'input, V: Values<'input>>(production: ProductionId) -> bool {
    V::LANGUAGE.chains().is_none_or(|chains| !chains.is_unit[production.0 as usize])
}

/// Does the work of `Sink::reduce_top`, and counts the reduction in `reductions` if it `is_counted`.
#[inline(always)]
pub(super) fn reduce_top<'input, V: Values<'input>>(
    values: &mut V,
    table: &ParseTable<'_>,
    production: ProductionId,
    stack: Rhs<'_, 'input>,
    reductions: &mut usize,
) -> Result<(usize, Column), V::Error> {
    *reductions += 1;
    Ok(match values.reduce(production.0, stack)? {
        Some((len, rule)) => (len, Column(rule as u32)),
        None => {
            *reductions -= usize::from(!is_counted::<V>(production));
            let Production { len, rule, .. } = table.production(production);
            (len as usize, rule)
        }
    })
}

#[inline(always)]
pub(super) fn note_next<'input>(values: &mut impl Values<'input>, token: Lexeme) {
    values.note_next((token.kind != KindId::END).then_some(token.start));
}

/// The kind that a token of `kind` has now. An answer that is no token makes it invalid.
#[inline]
pub(super) fn classify<'input, V: Values<'input>>(values: &V, kind: KindId, text: &str) -> KindId {
    let Some(answer) = values.classify(kind.0, text) else { return kind };
    let (answer, kinds) = (KindId(answer.to_raw()), V::LANGUAGE.tables().kinds());
    let is_token = kinds.is_token(answer) && !V::LANGUAGE.vocabulary().is_reserved(answer);
    if is_token { answer } else { kinds.invalid }
}

/// The generated function that runs the actions of a production.
type Reduction<'input, V> = fn(&mut V, Rhs<'_, 'input>) -> Result<(), <V as Values<'input>>::Error>;

/// The right-hand side of the production that is being reduced: the texts and spans of its symbols.
#[derive(Clone, Copy)]
pub struct Rhs<'a, 'input> {
    pub(super) slots: &'a [Slot],
    /// The index of the slot just below the symbols.
    pub(super) below: usize,
    pub(super) texts: Texts<'a, 'input>,
}

#[derive(Clone, Copy)]
pub(super) enum Texts<'a, 'input> {
    /// Each token is the part of this text that its slot spans.
    In(&'input str),
    /// There is a text for each slot above the lowest.
    Listed(&'a [&'input str]),
}

// These stand in each reduction, and forcing them inline would slow every debug build.
impl<'input> Rhs<'_, 'input> {
    /// The top `count` symbols of the stack. A reduction is given none, and calls this first.
    #[inline]
    pub fn last(self, count: usize) -> Self {
        Self { below: self.below.wrapping_sub(count), ..self }
    }

    /// Does the work of `Values::reduce`, given the function of each production that has one.
    #[inline]
    pub fn reduce_by<V: Values<'input>>(
        self,
        values: &mut V,
        production: u32,
        reductions: &[Option<Reduction<'input, V>>],
    ) -> Result<Option<(usize, usize)>, V::Error> {
        let Some(reduction) = reductions[production as usize] else { return Ok(None) };
        let Production { len, rule, .. } =
            V::LANGUAGE.tables().production(ProductionId(production));
        reduction(values, self.last(len as usize))?;
        Ok(Some((len as usize, rule.0 as usize)))
    }

    /// The text of the token with this index.
    #[inline]
    pub fn text(self, at: usize) -> &'input str {
        match self.texts {
            Texts::In(input) => self
                .slot(at + 1)
                .and_then(|slot| input.get(slot.start..slot.end))
                .unwrap_or_default(),
            Texts::Listed(texts) => texts[self.below + at],
        }
    }

    /// The span of the symbols `from..to`.
    #[inline]
    pub fn span(self, from: usize, to: usize) -> Span {
        let first = if from < to { self.slot(from + 1) } else { None };
        self.slot(to).map(|last| span_between(first, last)).unwrap_or_default()
    }

    /// The value of `@end` after `at` symbols.
    #[inline]
    pub fn end(self, at: usize) -> usize {
        self.slot(at).map_or(0, |slot| slot.end)
    }

    /// The value of `@start` after `at` of the `len` symbols. `next` is what `note_next` was last
    /// told, which is up to date if no token of the production follows.
    #[inline]
    pub fn start(self, at: usize, len: usize, next: Option<usize>) -> usize {
        if at == len || (next.is_none() && self.end(len) == self.end(at)) {
            next.unwrap_or(self.end(at))
        } else {
            self.slot(at + 1).map_or(0, |slot| slot.start)
        }
    }

    /// This cannot panic, so the compiler drops a text or a span that nothing reads.
    #[inline]
    fn slot(&self, at: usize) -> Option<&Slot> {
        self.slots.get(self.below.wrapping_add(at))
    }
}
