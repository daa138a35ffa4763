//! The fast way to run actions: on the tokens of one text, up to the first error.

use super::generated::{Rhs, Texts, Values, classify, depth_limit, note_next, reduce_top};
use crate::engine::{DepthLimit, Sink, Slot};
use crate::format::{Column, KindId, Language, Lexeme, ParseTable, ProductionId};
use crate::input::Classified;

pub struct DirectActions<'a, 'input, V> {
    pub values: &'a mut V,
    pub text: &'input str,
    /// How many reductions have been made that `is_counted`, a failed one included.
    pub reductions: usize,
    pub classified: &'a mut Classified,
}

impl<'input, V: Values<'input>> Sink for DirectActions<'_, 'input, V> {
    type Error = V::Error;
    const WANTS_UNITS: bool = false;
    const EMPTY_AT_NEXT_TOKEN: bool = V::EMPTY_AT_NEXT_TOKEN;

    #[inline(always)]
    fn classify(&mut self, token: Lexeme) -> KindId {
        note_next(self.values, token);
        if !V::LANGUAGE.classes().is_some_and(|classes| classes.is_asked(token.kind)) {
            return token.kind;
        }
        let kind = classify(self.values, token.kind, &self.text[token.span().range()]);
        self.classified.note(token, kind);
        kind
    }

    #[inline(always)]
    fn reduce_top(
        &mut self,
        table: &ParseTable<'_>,
        production: ProductionId,
        slots: &[Slot],
        top: usize,
    ) -> Result<(usize, Column), V::Error> {
        let stack = Rhs { slots, below: top, texts: Texts::In(self.text) };
        reduce_top(self.values, table, production, stack, &mut self.reductions)
    }

    #[inline(always)]
    fn depth_limit(&self) -> Option<DepthLimit> {
        depth_limit(self.values)
    }
}
