//! Recovery by the grammar's own `error` alternatives.
//!
//! As in yacc, the innermost open constructs are given up until one can take `error`, and tokens
//! are skipped until one can follow it. The `error` token stands for all of that text.

use super::compare::prove;
use super::stacks::{Outcome, StackId, Top};
use super::window::{Position, Window};
use crate::collect::Collect;
use crate::format::{KindId, Lexeme};
use crate::input::{Cursor, Patch};
use crate::span::Span;

/// How many open symbols are searched for a place that takes `error`.
const MOST_UNWOUND: usize = 1000;
/// How many tokens are searched for such a place, where no open symbol promises one.
const SHORT_WAY_BACK: usize = 256;
/// Once a longer skip after `error` has run into the end, those from its state stop here. Else
/// each error could read all that is left.
const LONG_SKIP: usize = 64;

/// What an `error` token is to stand for.
#[derive(Clone, Copy)]
pub struct Swallowed {
    /// The tokens before the error that are given up.
    pub back: usize,
    /// The tokens from the error on that are skipped.
    pub skips: usize,
    /// Where the parse goes on. Its stack lasts only as long as the search.
    pub after: Position,
}

pub enum Unwinding {
    Found(Swallowed),
    /// A place that takes `error` may lie before the window.
    BeforeWindow,
    NotFound,
}

/// Finds the innermost place that takes `error`, and after which the parse can go on.
pub fn unwind(window: &mut Window<'_, '_>, error: KindId) -> Unwinding {
    let below = |top: &Top| (top.depth > 0).then(|| window.stacks.top(top.below));
    let now = window.stacks.top(window.now.stack);
    let open = core::iter::successors(Some(now), below).take(MOST_UNWOUND).collect_vec();
    let mut takes_error =
        |top: &&Top| top.depth > 0 && window.stacks.state_for(top.below, error).is_some();
    // The depth of the lowest open stack that takes `error`.
    let lowest_promising = open.iter().rfind(&mut takes_error).map(|top| top.depth - 1);
    // Whether a stack is a lower part of the present one, so that what began on it is still open.
    let is_open = |top: Top| {
        now.depth
            .checked_sub(top.depth)
            .and_then(|it| open.get(it))
            .is_some_and(|it| it.hash == top.hash)
    };
    let mut tried_depth = usize::MAX;
    let is_promising = |tried_depth| lowest_promising.is_some_and(|lowest| lowest < tried_depth);
    for back in 0..=window.taken.len() {
        if window.recovery.error_fuel == 0 || (back > SHORT_WAY_BACK && !is_promising(tried_depth))
        {
            return Unwinding::NotFound;
        }
        window.recovery.error_fuel -= 1;
        let earlier = window.position(back);
        let Some((base, shift)) = window.stacks.reduce_for(earlier.stack, error) else { continue };
        let base = window.stacks.top(base);
        if back > 0 {
            let token = window.taken[window.taken.len() - back].token;
            // The stack that this token was really shifted onto, after reductions of its own.
            let own_base = window.stacks.reduce_for(earlier.stack, token.kind);
            let own_base = own_base.map_or(base, |(stack, _)| window.stacks.top(stack));
            if base.depth >= tried_depth || !(is_open(base) || is_open(own_base)) {
                continue;
            }
            tried_depth = base.depth;
        }
        if let Outcome::Shifted(after) = window.feed(earlier.stack, error)
            && let Some((skips, after)) =
                skips_after(window, after, earlier.cursor, shift.reduces())
        {
            return Unwinding::Found(Swallowed { back, skips, after });
        }
    }
    if is_promising(tried_depth) { Unwinding::BeforeWindow } else { Unwinding::NotFound }
}

/// How many tokens must be skipped for the parse to go on with `stack`, which has taken an `error`
/// that starts at `start`, and where that leads.
fn skips_after(
    window: &mut Window<'_, '_>,
    stack: StackId,
    start: Cursor,
    ends_alternative: bool,
) -> Option<(usize, Position)> {
    let mut position = Position { stack, cursor: window.input.unwind(window.now.cursor, start) };
    let state = window.stacks.top(stack).cell;
    for skips in 0.. {
        let (token, _) = window.read(position);
        if let Some(taker) = window.stacks.state_for(stack, token.kind) {
            // A token that the alternative itself names needs no further proof. It is taken in
            // the very state after `error`, with nothing reduced.
            let is_named = !ends_alternative && token.kind != KindId::END && taker == state.state();
            if is_named || prove(window, position, position.cursor, &mut |_| {}) {
                // A repair may still win, and then the next error would skip all this again.
                window.recovery.error_fuel = window.recovery.error_fuel.saturating_sub(skips);
                return Some((skips, position));
            }
        }
        // Soft tokens are read here as they will be when they are skipped.
        let (skipped, after) = window.skip(Position { stack: window.now.stack, ..position });
        let recovery = &mut *window.recovery;
        if skipped.kind == KindId::END && skips > LONG_SKIP {
            recovery.hopeless.push(state);
        }
        if skipped.kind == KindId::END || (skips == LONG_SKIP && recovery.hopeless.contains(&state))
        {
            recovery.error_fuel = recovery.error_fuel.saturating_sub(skips);
            break;
        }
        position.cursor = after;
    }
    None
}

/// Puts `error` in place of what it swallows, and of any earlier repair in there.
pub fn swallow(window: &mut Window<'_, '_>, error: KindId, swallowed: Swallowed) {
    let from = window.position(swallowed.back).cursor;
    let given_up = &window.taken[window.taken.len() - swallowed.back..];
    let repaired = window.recovery.patches[from.patches..].iter().filter_map(|patch| patch.skipped);
    let texts = given_up.iter().map(|taken| taken.token.span()).chain(repaired);
    let mut start = texts.filter(|span| !span.is_empty()).map(|span| span.start).min();
    window.recovery.patches.truncate(from.patches);
    let mut until = window.input.unwind(window.now.cursor, from);
    for _ in 0..swallowed.skips {
        let token;
        (token, until) = window.skip(Position { cursor: until, ..window.now });
        start = start.or(Some(token.start));
    }
    let end = window.input.offset(until);
    let span = Span::new(start.unwrap_or(end), end);
    let token = Lexeme::spanning(error, span);
    until.patches = from.patches + 1;
    window.recovery.patches.push(Patch { from, until, skipped: Some(span), invented: Some(token) });
    window.go_back(swallowed.back);
    if !window.take(token, until) {
        window.now.cursor = until;
        return window.give_up();
    }
    // The search saw the next token taken. If it were not, the same error could come again.
    if !window.shift() {
        window.delete();
    }
}
