//! Two slips side by side, which one wrong edit would seem to undo.
//!
//! In `x = 1 retrun x;` the one edit that parses is to replace `retrun` with `;`. Yet it is far more
//! likely that the `;` is missing and the keyword is misspelt.

use alloc::vec;
use alloc::vec::Vec;

use super::penalty;
use super::repair::{Guess, Op};
use super::window::Window;
use crate::line_ends::has_line_end;

/// If the error's token is nearly a keyword that cannot come, a terminator may be missing before it.
pub fn terminators_before_misspelling(window: &mut Window<'_, '_>) -> Vec<Guess> {
    let (now, vocabulary) = (window.now, window.recovery.wording.vocabulary);
    let (token, _) = window.read(now);
    if vocabulary.token(token.kind).is_none_or(|info| info.is_literal) {
        return Vec::new();
    }
    let (text, end) = (window.input.text(token, now.cursor), window.input.offset(now.cursor));
    let is_on_new_line =
        window.recovery.source.is_some_and(|it| has_line_end(it, end, token.start));
    let penalty = penalty::of_terminator_and_misspelling(is_on_new_line);
    let kinds = window.recovery.table.kinds();
    let mut guesses = Vec::new();
    for keyword in kinds.tokens().filter(|&it| penalty::is_misspelt(text, vocabulary.info(it))) {
        if window.stacks.state_for(now.stack, keyword).is_none() {
            for kind in kinds.tokens().filter(|&it| vocabulary.info(it).is_terminator()) {
                let (ops, second_slip) = (vec![Op::Insert(kind)], Some(Op::Replace(keyword)));
                guesses.push(Guess { back: 0, ops, penalty, second_slip });
            }
        }
    }
    guesses
}
