//! How unlikely each kind of slip is. Of the repairs that parse equally far, the least penalty wins.

use super::repair::{Fault, Op};
use crate::format::{Lexeme, TokenInfo, Vocabulary};
use crate::spelling::edit_distance;
use crate::unicode::is_letter;

pub const MISSPELT: u32 = 0;
/// A token that does not end or is malformed is taken as what it was meant to be.
pub const MALFORMED: u32 = 1;
pub const DOUBLED_OR_STRAY: u32 = 2;
pub const NO_TERMINATOR: u32 = 3;
pub const WRONG_TERMINATOR: u32 = 4;
pub const EXTRA: u32 = 6;
pub const MISSING: u32 = 7;
pub const WRONG: u32 = 9;
/// These two are added: for an edit before the error, and for a token that actions cannot use.
pub const EARLIER: u32 = 4;
pub const NO_VALUE: u32 = 20;

/// The token at which an edit is made.
pub struct EditSite<'a> {
    pub token: Lexeme,
    pub text: &'a str,
    /// Whether the token before it is the same.
    pub is_doubled: bool,
}

pub fn of(vocabulary: &Vocabulary<'_>, fault: Fault, site: &EditSite<'_>, op: Op) -> u32 {
    let found = vocabulary.token(site.token.kind);
    let (Op::Insert(kind) | Op::Replace(kind)) = op else {
        return if site.is_doubled || found.is_none() { DOUBLED_OR_STRAY } else { EXTRA };
    };
    let info = &vocabulary.tokens[kind.index()];
    let slip = match op {
        Op::Insert(_) if info.is_terminator() => NO_TERMINATOR,
        Op::Insert(_) => MISSING,
        _ if found.is_none_or(|it| !it.is_literal) && is_misspelt(site.text, info) => MISSPELT,
        _ if site.token == fault.token && fault.meant == Some(kind) => MALFORMED,
        _ if info.is_terminator() && found.is_some_and(TokenInfo::is_terminator) => {
            WRONG_TERMINATOR
        }
        _ => WRONG,
    };
    slip + if info.can_invent { 0 } else { NO_VALUE }
}

/// Whether `text` is nearly the keyword that `token` is.
fn is_misspelt(text: &str, token: &TokenInfo<'_>) -> bool {
    let Some(keyword) = token.literal().filter(|it| it.starts_with(is_letter) && it.len() > 1)
    else {
        return false;
    };
    // Any one letter is near any short keyword.
    let reach = if text.len() < 2 { 0 } else { 1 + usize::from(keyword.len() > 5) };
    edit_distance(text, keyword, reach).is_some()
}
