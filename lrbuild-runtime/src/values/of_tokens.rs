//! The fast way to run actions on the tokens of another lexer, up to the first error.

use alloc::vec::Vec;
use core::cell::Cell;

use super::generated::{Rhs, Texts, Values, depth_limit, note_next, reduce_top};
use crate::engine::{DepthLimit, Sink, Slot};
use crate::format::{Column, KindId, Lexeme, ParseTable, ProductionId};

pub struct TokenActions<'a, 'input, V: Values<'input>> {
    values: &'a mut V,
    /// The engine's source leaves each token here, until it is shifted.
    waiting: &'a Cell<Option<V::Token>>,
    /// There is a text for each slot but the lowest, unless the tokens are `extern` and have none.
    texts: Vec<&'input str>,
    /// How many reductions have been made that `is_counted`, a failed one included.
    pub reductions: usize,
}

impl<'a, 'input, V: Values<'input>> TokenActions<'a, 'input, V> {
    #[inline(always)]
    pub fn new(values: &'a mut V, waiting: &'a Cell<Option<V::Token>>) -> Self {
        Self { values, waiting, texts: Vec::new(), reductions: 0 }
    }
}

impl<'input, V: Values<'input>> Sink for TokenActions<'_, 'input, V> {
    type Error = V::Error;
    const WANTS_UNITS: bool = false;
    const EMPTY_AT_NEXT_TOKEN: bool = V::EMPTY_AT_NEXT_TOKEN;

    #[inline(always)]
    fn classify(&mut self, token: Lexeme) -> KindId {
        note_next(self.values, token);
        token.kind
    }

    #[inline(always)]
    fn shift(&mut self, _: Lexeme) {
        if let Some(token) = self.waiting.take() {
            if !V::IS_EXTERN {
                self.texts.push(V::inspect(&token).1);
            }
            self.values.keep(token);
        }
    }

    #[inline(always)]
    fn reduce_top(
        &mut self,
        table: &ParseTable<'_>,
        production: ProductionId,
        slots: &[Slot],
        top: usize,
    ) -> Result<(usize, Column), V::Error> {
        let texts = if V::IS_EXTERN { Texts::In("") } else { Texts::Listed(&self.texts) };
        let stack = Rhs { slots, below: top, texts };
        let (len, rule) = reduce_top(self.values, table, production, stack, &mut self.reductions)?;
        if !V::IS_EXTERN {
            self.texts.truncate(top - len);
            self.texts.push("");
        }
        Ok((len, rule))
    }

    #[inline(always)]
    fn depth_limit(&self) -> Option<DepthLimit> {
        depth_limit(self.values)
    }
}
