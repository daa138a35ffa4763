//! Slips that concern a whole line: a closing quote is missing, or the line is typed only halfway.
//! Each takes many edits of tokens to undo, and yet is as likely as one.

use alloc::vec;
use alloc::vec::Vec;

use super::closing::close;
use super::penalty;
use super::repair::{Guess, Op};
use super::window::{Position, Window};
use crate::format::{KindId, Lexeme};
use crate::line_ends::{has_line_end, line_end};

/// How many tokens before the error such a slip may start.
const MOST_BACK: usize = 40;
/// How many tokens a line that is typed halfway is thought to lack.
const MOST_LACKING: usize = 8;
/// How many line ends before the error are tried as that of such a line.
const MOST_LINES: usize = 3;

/// The token that comes so many tokens `back`.
fn token_at(window: &mut Window<'_, '_>, back: usize) -> Lexeme {
    window.read(window.position(back)).0
}

/// A string with no closing quote runs up to the end of its line, or up to the next quote. Each place
/// where that quote could stand is a guess, and the longest string is the likeliest.
pub fn missing_quotes(window: &mut Window<'_, '_>, text: &str) -> Vec<Guess> {
    let error = token_at(window, 0);
    let is_line_broken = has_broken_string(window, text);
    let mut guesses = Vec::new();
    for back in 0..=window.editable(MOST_BACK) {
        let (token, cursor) = (token_at(window, back), window.position(back).cursor);
        let is_on_line = !has_line_end(text, token.start, error.start);
        let spans_lines = has_line_end(text, token.start, token.end);
        if ((is_on_line && is_line_broken) || spans_lines)
            && token.start < token.end
            && let Some(scanned) = window.input.scanned(cursor, token)
        {
            let closings = window.recovery.lexical.closings(&scanned, token);
            for &(kind, end) in closings.iter().rev() {
                guesses.push(Guess::new(back, vec![Op::CloseQuote(kind, end)], penalty::NO_QUOTE));
            }
        }
    }
    guesses
}

/// Whether the rest of the error's line holds text that is no token, and that has a quote in it.
fn has_broken_string(window: &mut Window<'_, '_>, text: &str) -> bool {
    let (mut position, invalid) = (window.now, window.recovery.table.kinds().invalid);
    let end = line_end(text, token_at(window, 0).start);
    for _ in 0..MOST_BACK {
        let (token, cursor) = window.skip(position);
        if token.kind == KindId::END || token.start >= end {
            break;
        }
        if token.kind == invalid && text[token.span().range()].contains(['"', '\'', '`', '\\']) {
            return true;
        }
        position.cursor = cursor;
    }
    false
}

/// At each of the last line ends, what is open may need closing, or the line may have to go.
pub fn half_lines(window: &mut Window<'_, '_>, text: &str) -> Vec<Guess> {
    let editable = window.editable(MOST_BACK);
    // The places between two lines, as numbers of tokens back.
    let mut breaks = Vec::new();
    for back in 0..=editable {
        let (token, end) =
            (token_at(window, back), window.input.offset(window.position(back).cursor));
        let is_line_end = text[token.span().range()].starts_with(['\n', '\r']);
        if is_line_end || end == 0 || has_line_end(text, end, token.start) {
            breaks.push(back);
        }
    }
    let mut guesses = Vec::new();
    for (index, &back) in breaks.iter().enumerate().take(MOST_LINES) {
        let earlier = if back > 0 { penalty::EARLIER_LINE } else { 0 };
        for ops in ways_to_finish(window, window.position(back)) {
            let penalty = penalty::HALF_LINE + earlier + ops.len() as u32;
            guesses.push(Guess::new(back, ops, penalty));
        }
        if let Some(&start) = breaks.get(index + 1) {
            let ops = vec![Op::Delete; start - back];
            guesses.push(Guess::new(start, ops, penalty::WHOLE_LINE + earlier));
        }
    }
    guesses
}

/// Each start of a short way to close what is open at `position`. A heading that is cut off may also
/// have lost the `{` of its block.
fn ways_to_finish(window: &mut Window<'_, '_>, position: Position) -> Vec<Vec<Op>> {
    let (vocabulary, kinds) = (window.recovery.wording.vocabulary, window.recovery.table.kinds());
    let opens_block = |&kind: &KindId| vocabulary.info(kind).closer() == Some('}');
    let (mut ops, mut all) = (Vec::new(), Vec::new());
    for (kind, _) in close(window, position.stack, MOST_LACKING) {
        ops.push(Op::Insert(kind));
        // The search itself tries each single insertion.
        if ops.len() > 1 {
            all.push(ops.clone());
        }
        for opener in kinds.tokens().filter(opens_block) {
            let mut with_opener = ops.clone();
            with_opener.push(Op::Insert(opener));
            all.push(with_opener);
        }
    }
    all
}
