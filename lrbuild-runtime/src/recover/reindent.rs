//! Tells a repair of `INDENT` and `DEDENT` tokens as what a person would type: another indentation.

use alloc::format;
use alloc::string::String;

use super::repair::Effect;
use super::window::Window;
use crate::error::Edit;
use crate::line_ends::{blanks, line_start};
use crate::span::Span;

/// What a new block is indented by, unless its heading is indented with tabs.
const STEP: &str = "    ";

/// Whether `effect` is on a token that only the indentation of a line brings about.
pub fn is_of_layout(window: &Window<'_, '_>, effect: Effect) -> bool {
    let (wording, source) = (window.recovery.wording, window.recovery.source);
    let (Some(rule), Some(source), Effect::Deleted(token, _) | Effect::Inserted(token, _)) =
        (wording.indentation, source, effect)
    else {
        return false;
    };
    let is_at_end = || source[token.start..].trim_ascii_start().is_empty();
    let is_empty_invalid = token.kind == wording.table.kinds().invalid && token.span().is_empty();
    // The end of the input ends its line by itself. Before that, an empty invalid token stands for
    // a line that is misaligned.
    let is_implied =
        (token.kind == rule.newline && is_at_end()) || (is_empty_invalid && !is_at_end());
    wording.is_indent_or_dedent(token.kind) || is_implied
}

/// The edit that puts the line after `effects` into the block where the parser now is, and its words.
pub fn reindent(window: &Window<'_, '_>, effects: &[Effect]) -> Option<(Edit, String)> {
    let source = window.recovery.source?;
    let last = effects.iter().rev().find(|&&effect| is_of_layout(window, effect))?;
    let (Effect::Deleted(token, _) | Effect::Inserted(token, _)) = *last else { return None };
    let first_token = source.len() - source[token.end..].trim_ascii_start().len();
    let start = line_start(source, first_token)?;
    let (old, new) = (blanks(source, start), block_indentation(window, source, start)?);
    if first_token == source.len() || start + old.len() != first_token || old == new {
        return None;
    }
    let words = match (new.len(), new.contains(' '), new.contains('\t')) {
        (0, ..) => "remove this line's indentation".into(),
        (1, true, _) => "indent this line by 1 space".into(),
        (1, false, _) => "indent this line by 1 tab".into(),
        (count, true, false) => format!("indent this line by {count} spaces"),
        (count, false, true) => format!("indent this line by {count} tabs"),
        _ => "indent this line with the same tabs and spaces as its block".into(),
    };
    Some((Edit { span: Span::new(start, first_token), text: new, token: None }, words))
}

/// The indentation of the last line before the offset `before` in the block that is open.
fn block_indentation(window: &Window<'_, '_>, source: &str, before: usize) -> Option<String> {
    let rule = window.recovery.wording.indentation?;
    // How many blocks lie between the open one and the token in hand. Below zero, the open block
    // has no line yet, and this is its heading.
    let (mut depth, mut first) = (0, None);
    for token in window.taken.iter().rev().map(|taken| taken.token) {
        let is_layout =
            token.kind == rule.newline || window.recovery.wording.is_indent_or_dedent(token.kind);
        if is_layout && first.is_some() {
            break;
        }
        depth += i32::from(token.kind == rule.dedent) - i32::from(token.kind == rule.indent);
        if !is_layout && depth <= 0 && token.start < before {
            first = Some(token.start);
        }
    }
    let own = first.map_or(Some(""), |at| Some(blanks(source, line_start(source, at)?)))?;
    let step = if own.contains('\t') { "\t" } else { STEP };
    Some(String::from(own) + if depth < 0 { step } else { "" })
}
