//! How unlikely each kind of slip is. Of the repairs that parse equally far, the least penalty wins.
//!
//! People leave things out more often than they add them, so a repair that keeps what was typed
//! comes before one that drops it.

use super::repair::{Fault, Op};
use crate::error::Wording;
use crate::format::{KindId, Lexeme, TokenInfo};
use crate::spelling::edit_distance;

pub const MISSPELT: u32 = 0;
pub const NO_QUOTE: u32 = 1;
/// Text that does not end or is malformed is taken as what it was meant to be.
const MALFORMED: u32 = 2;
const NO_TERMINATOR_AT_LINE_END: u32 = 2;
const WRONG_INDENTATION: u32 = 2;
const DOUBLED_OR_STRAY: u32 = 2;
/// One sign stands for another that differs by a character, as `=` does for `==`.
const LIKE_SIGN: u32 = 3;
pub const NO_TERMINATOR: u32 = 4;
const NO_OPENER: u32 = 5;
const EXTRA_CLOSER: u32 = 5;
const WRONG_TERMINATOR: u32 = 6;
const MISSING: u32 = 7;
/// A soft keyword is meant as a name. This must beat any token that is missing before the keyword,
/// since such a token may do no more than make the lexer read a name there.
const KEYWORD_AS_NAME: u32 = MISSING;
const EXTRA: u32 = 8;
const WRONG: u32 = 10;
/// A line is finished. One is added to this for each token that it lacks.
pub const HALF_LINE: u32 = 6;
/// A line is dropped.
pub const WHOLE_LINE: u32 = 24;

// These are added: for an edit before the error, for one at the end of an earlier line, for a
// second slip right after the first, and for a token that actions cannot use.
const EARLIER: u32 = 4;
pub const EARLIER_LINE: u32 = 1;
const SECOND_SLIP: u32 = 4;
const NO_VALUE: u32 = 20;

/// The token at which an edit is made.
pub struct EditSite<'a> {
    pub token: Lexeme,
    pub text: &'a str,
    /// The kind that it would have if it were not a soft keyword.
    pub as_name: Option<KindId>,
    /// Whether the token before it is the same.
    pub is_doubled: bool,
    /// Whether a line ends before it.
    pub follows_line_end: bool,
    /// Whether it lies before the error.
    pub is_earlier: bool,
}

/// The penalty of the edit `op` at `site`, in a repair of `fault`.
pub fn of(wording: Wording<'_>, fault: Fault, site: &EditSite<'_>, op: Op) -> u32 {
    let Wording { vocabulary, indentation, .. } = wording;
    let found = vocabulary.token(site.token.kind);
    let earlier = match op {
        _ if !site.is_earlier => 0,
        Op::Insert(_) if site.follows_line_end => EARLIER_LINE,
        _ => EARLIER,
    };
    let moves_line = match op {
        Op::Insert(kind) => wording.is_indent_or_dedent(kind),
        Op::Replace(kind) => wording.is_indent_or_dedent(kind) && site.text.is_empty(),
        _ => wording.is_indent_or_dedent(site.token.kind),
    };
    if moves_line {
        return earlier + WRONG_INDENTATION;
    }
    let (Op::Insert(kind) | Op::Replace(kind)) = op else {
        return earlier
            + match found {
                Some(_) if site.is_doubled => DOUBLED_OR_STRAY,
                Some(found) if found.is_closer() => EXTRA_CLOSER,
                Some(_) => EXTRA,
                None => DOUBLED_OR_STRAY,
            };
    };
    let info = vocabulary.info(kind);
    let slip = match op {
        Op::Insert(_) if info.is_terminator() && site.follows_line_end => NO_TERMINATOR_AT_LINE_END,
        Op::Insert(_) if info.is_terminator() => NO_TERMINATOR,
        // Under the off-side rule, a bracket at a line's end would hide the layout of all that follows.
        Op::Insert(_) if site.follows_line_end && indentation.is_some() => {
            if info.closer().is_some() { WRONG } else { NO_OPENER }
        }
        Op::Insert(_) if info.closer().is_some() => NO_OPENER,
        Op::Insert(_) => MISSING,
        // A misspelling is as likely before the error as at it.
        _ if found.is_none_or(|it| !it.is_literal) && is_misspelt(site.text, info) => {
            return MISSPELT;
        }
        // This slip is always noticed late, so nothing is added for that.
        _ if site.as_name == Some(kind) => return KEYWORD_AS_NAME,
        _ if site.token == fault.token && fault.meant == Some(kind) => MALFORMED,
        _ if is_like_sign(site.text, info) => LIKE_SIGN,
        _ if info.is_terminator() && found.is_some_and(TokenInfo::is_terminator) => {
            WRONG_TERMINATOR
        }
        _ => WRONG,
    };
    earlier + slip + if info.can_invent { 0 } else { NO_VALUE }
}

/// The penalty of a missing terminator right before a misspelt keyword.
pub fn of_terminator_and_misspelling(is_at_line_end: bool) -> u32 {
    SECOND_SLIP + MISSPELT + if is_at_line_end { NO_TERMINATOR_AT_LINE_END } else { NO_TERMINATOR }
}

/// Whether `text` is nearly the keyword that `token` is.
pub fn is_misspelt(text: &str, token: &TokenInfo<'_>) -> bool {
    let Some(keyword) = token.literal().filter(|it| token.is_keyword() && it.len() > 1) else {
        return false;
    };
    // Any one letter is near any short keyword.
    let reach = if text.len() < 2 { 0 } else { 1 + usize::from(keyword.len() > 5) };
    edit_distance(text, keyword, reach).is_some()
}

/// Whether `text` is the operator `token` with one sign doubled or halved, or with two swapped.
fn is_like_sign(text: &str, token: &TokenInfo<'_>) -> bool {
    let (Some(sign), true) = (token.literal(), token.is_operator()) else { return false };
    let has_all = |some: &str, other: &str| other.chars().all(|c| some.contains(c));
    has_all(text, sign) && has_all(sign, text) && edit_distance(text, sign, 1).is_some()
}
