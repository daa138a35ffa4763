//! What is wrong with text that is no token.

use super::dead_ends::Point;
use crate::format::{DfaState, KindId, Kinds, LexerTable, ModeId};
use crate::span::Span;

pub enum LexicalFault {
    /// No token starts so.
    Stray,
    /// The text starts as this kind does, and its line or the input ends too soon.
    Unterminated(KindId),
    /// The text starts as this kind does, but the character at this span does not fit.
    Malformed(KindId, Span),
}

/// Runs the DFA from `from` over whole characters, up to the last point where it is alive.
fn walk(table: &LexerTable<'_>, text: &str, mut from: Point) -> Point {
    for c in text[from.at..].chars() {
        let end = from.at + c.len_utf8();
        match table.run(from.state, &text.as_bytes()[from.at..end]) {
            DfaState::DEAD => break,
            state => from = Point { state, at: end },
        }
    }
    from
}

/// Where a token ends that was begun at `start` and never matched. `None` if none was begun.
pub(super) fn extent(table: &LexerTable<'_>, text: &str, start: Point) -> Option<usize> {
    let Point { state, at: end } = walk(table, text, start);
    if end == start.at {
        return None;
    }
    let quote = text[start.at..].chars().next().filter(|c| matches!(c, '"' | '\'' | '`'));
    let (false, Some(quote)) = (table.goal(state)?.is_literal, quote) else { return Some(end) };
    // A bad escape should not turn the rest of its string into tokens.
    let stop = text[end..].find([quote, '\n', '\r']).map(|stop| end + stop);
    Some(stop.filter(|&stop| text[stop..].starts_with(quote)).map_or(end, |stop| stop + 1))
}

/// The last token with a scanner whose pattern matches a start of `bytes`.
fn scanned_kind(table: &LexerTable<'_>, mut state: DfaState, bytes: &[u8]) -> Option<KindId> {
    let mut kind = None;
    for &byte in bytes {
        state = table.step(state, byte);
        if state == DfaState::DEAD {
            break;
        }
        let scanned = table.accepts(state).rfind(|pattern| pattern.scanner.is_some());
        kind = scanned.map(|pattern| pattern.kind).or(kind);
    }
    kind
}

/// Tells what the text at `span` was meant to be, which is no token in `mode`.
pub fn diagnose(
    table: &LexerTable<'_>,
    kinds: Kinds,
    text: &str,
    mode: ModeId,
    span: Span,
) -> LexicalFault {
    let start = Point { state: table.start(mode), at: span.start };
    if span.end == text.len()
        && let Some(kind) = scanned_kind(table, start.state, &text.as_bytes()[span.range()])
    {
        return LexicalFault::Unterminated(kind);
    }
    let last = walk(table, &text[..span.end], start);
    let goal = match table.goal(last.state) {
        Some(goal) if last.at > span.start && !goal.is_literal => goal.kind,
        _ => return LexicalFault::Stray,
    };
    let next = text[last.at..].chars().next();
    let after_next = last.at + next.map_or(0, char::len_utf8);
    let goes_on = walk(table, &text[..after_next], last).at > last.at;
    match next {
        // A lone `/` is not the start of a comment.
        _ if kinds.is_trivia(goal) && last.at == span.start + 1 => LexicalFault::Stray,
        // The text would be a token, but that was refused here, as a soft one may be.
        _ if goes_on || table.is_accepting(last.state) => LexicalFault::Stray,
        None | Some('\n' | '\r') => LexicalFault::Unterminated(goal),
        Some(_) => LexicalFault::Malformed(goal, Span::new(last.at, after_next)),
    }
}

/// Whether `token` is the start of trivia that the input ends in: `/*` where `/` is a token and no
/// `*/` follows. Also gives the number of bytes that were read to find out.
pub fn opens_endless_trivia(
    table: &LexerTable<'_>,
    kinds: Kinds,
    text: &str,
    mode: ModeId,
    token: Span,
) -> (bool, usize) {
    let last = walk(table, text, Point { state: table.start(mode), at: token.start });
    let is_trivia = table.goal(last.state).is_some_and(|goal| kinds.is_trivia(goal.kind));
    let is_endless = last.at == text.len() && last.at > token.end;
    (is_trivia && is_endless && !table.is_accepting(last.state), last.at - token.start)
}
