//! The shift-reduce loop.

use super::seams::{Sink, Source};
use super::stack::{Slot, Stack, span_of};
use crate::format::{Cell, KindId, Lexeme, ParseTable};
use crate::span::Span;

/// Why the engine stopped.
pub enum Stop<E> {
    Accepted,
    /// The source has no further token yet.
    Paused,
    /// This token cannot come next. Some reductions may have been made on it all the same.
    Rejected(Lexeme),
    /// With this lookahead, the reduction of this span failed.
    Failed(Lexeme, Span, Failure<E>),
}

pub enum Failure<E> {
    Action(E),
    /// The values of hooks would nest deeper than this limit.
    TooDeep(usize),
}

/// Parses on from `stack`, until the input is accepted or something stops it.
#[inline(always)]
pub fn run<S: Source, K: Sink>(
    table: &ParseTable<'_>,
    stack: &mut Stack,
    source: &mut S,
    sink: &mut K,
) -> Stop<K::Error> {
    let depth_limit = sink.depth_limit();
    let (mut top, mut slots) = (stack.top, stack.storage());
    // `cell` is the top slot's cell, or else the reduction that is about to be made. `at` is the
    // end of the last token that was shifted.
    let (mut cell, mut at) = (slots[top].cell, slots[top].end);
    // The loops are laid out so that the lexer and the reductions are each inlined only once.
    let stop = 'tokens: loop {
        let mut read =
            if S::IS_LAZY { Lexeme::unsure(at) } else { source.next(at, slots, top, sink) };
        let mut token = read;
        // The rule that has last been pushed since the shift, after the cell below it.
        let mut pushed = None;
        loop {
            // A fused cell on top reduces whatever the token is.
            if !cell.reduces() {
                if S::IS_LAZY && read.kind == KindId::UNSURE {
                    read = source.next(at, slots, top, sink);
                    token = read;
                    // Only now can it be told where the chain of the rule on top ends.
                    if let (Some((below, rule)), Some(chains)) = (pushed, source.chains()) {
                        cell = table.goto(below, chains.end(below, rule, read.kind));
                        source.replaced(top, core::mem::replace(&mut slots[top].cell, cell));
                        continue;
                    }
                }
                if S::PAUSES && token.kind == KindId::UNSURE {
                    break 'tokens Stop::Paused;
                }
                token.kind = sink.classify(read);
                cell = table.action(cell, token.kind);
                if source.has_forks() && cell.is_fork() {
                    cell = source.choose(token, &slots[..=top]);
                }
                if cell.pushes() {
                    top += 1;
                    let slot = Slot { cell, depth: 0, start: token.start, end: token.end };
                    if let Some(spare) = slots.get_mut(top) {
                        *spare = slot;
                    } else {
                        slots = stack.doubled();
                        slots[top] = slot;
                    }
                    at = token.end;
                    source.shifted(token);
                    sink.shift(token);
                    continue 'tokens;
                }
                if !cell.reduces() {
                    let is_accepted = cell == Cell::ACCEPT;
                    break 'tokens if is_accepted { Stop::Accepted } else { Stop::Rejected(token) };
                }
            }
            let production = cell.production();
            let handle = || &slots[top - table.production(production).len as usize..top + 1];
            let failed = |failure| Stop::Failed(token, span_of(handle()), failure);
            if !source.allows(production, || span_of(handle())) {
                break 'tokens Stop::Rejected(token);
            }
            let mut depth = 0;
            if let Some(limit) = depth_limit {
                let (production, stack) = (table.production(production), &slots[..top + 1]);
                depth = limit.nesting.depth(production, stack, |slot| slot.depth);
                if depth as usize > limit.most {
                    break 'tokens failed(Failure::TooDeep(limit.most));
                }
            }
            let (len, mut rule) = match sink.reduce_top(table, production, slots, top) {
                Ok(length_and_rule) => length_and_rule,
                Err(error) => break 'tokens failed(Failure::Action(error)),
            };
            // The rule takes over the slot of its first symbol, whose start is right already. An
            // empty rule needs a new slot. This test comes before `top` changes, so that it is
            // decided at compile time wherever `len` is a constant.
            if len == 0 {
                if top + 1 >= slots.len() {
                    slots = stack.doubled();
                }
                slots[top + 1].start = token.start;
                if K::EMPTY_AT_NEXT_TOKEN && token.kind != KindId::END {
                    at = token.start;
                }
            }
            top -= len;
            let below = slots[top].cell;
            if let (false, Some(chains)) = (K::WANTS_UNITS, source.chains()) {
                rule = chains.end(below, rule, read.kind);
                pushed = Some((below, rule));
            }
            cell = table.goto(below, rule);
            top += 1;
            let slot = &mut slots[top];
            if read.kind != KindId::UNSURE {
                source.replaced(top, slot.cell);
            }
            (slot.cell, slot.end) = (cell, at);
            if depth_limit.is_some() {
                slot.depth = depth;
            }
        }
    };
    stack.top = top;
    stop
}

/// A source that gives one token, and then pauses.
pub struct Once(pub Option<Lexeme>);

impl Source for Once {
    const PAUSES: bool = true;

    #[inline(always)]
    fn next<K: Sink>(&mut self, at: usize, _: &[Slot], _: usize, _: &mut K) -> Lexeme {
        self.0.take().unwrap_or(Lexeme::unsure(at))
    }
}
