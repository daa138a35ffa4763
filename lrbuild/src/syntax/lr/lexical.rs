//! Words the faults of lexemes and brackets.

use super::hints::{DOUBLE_QUOTES, EMPTY_FORM, RULE_FORM};
use super::lossless::ScannedFile;
use crate::base::text::is_typographic_quote;
use crate::diagnostic::Diagnostic;
use crate::syntax::rust::{self, Fault, FaultKind};
use crate::syntax::tree::LONGEST_NAME;

const TYPOGRAPHIC: &str = "this is a typographic quote; type a plain `\"`";

pub fn describe(file: &ScannedFile, fault: &Fault) -> Diagnostic {
    let spelling = &file.text[fault.range.clone()];
    let error = |message: &str| Diagnostic::error(message).at(file.loc_of(&fault.range), "");
    match fault.kind {
        FaultKind::UnclosedString => {
            with_pasted_quote(error("this string is never closed"), file, fault.range.start)
        }
        FaultKind::UnclosedComment => error("this comment is never closed"),
        FaultKind::StrayQuote => {
            error("this is neither a character nor a lifetime").help(DOUBLE_QUOTES)
        }
        FaultKind::UnexpectedCharacter(c) => {
            let shown = if c == '\\' { "\\".to_owned() } else { c.escape_debug().to_string() };
            let error = error(&format!("unexpected character `{shown}` (U+{:04X})", u32::from(c)));
            match c {
                _ if is_typographic_quote(c) => error.help(TYPOGRAPHIC),
                '`' => error.help(DOUBLE_QUOTES),
                '\\' => error.help("a regex is a raw string, as in r\"\\d+\""),
                'ε' => error.help(EMPTY_FORM),
                '→' => error.help(RULE_FORM),
                _ => error,
            }
        }
        FaultKind::NameTooLong => error(&format!("this name is longer than {LONGEST_NAME} bytes")),
        FaultKind::UnclosedBracket => error(&format!("this `{spelling}` is never closed")),
        FaultKind::UnopenedBracket => error(&format!("`{spelling}` closes nothing")),
        FaultKind::MismatchedBracket(opener) => {
            let opener = opener..opener + 1;
            error(&format!("`{spelling}` does not match `{}`", &file.text[opener.clone()]))
                .at(file.loc_of(&opener), "opened here")
        }
        FaultKind::BracketsTooDeep => {
            error(&format!("brackets nest more than {} deep", rust::DEEPEST))
        }
    }
}

/// Points out a typographic quote on the line of `at`, which was likely meant to close a string.
fn with_pasted_quote(error: Diagnostic, file: &ScannedFile, at: usize) -> Diagnostic {
    let start = file.text[..at].rfind('\n').map_or(0, |newline| newline + 1);
    let line = file.text[start..].lines().next().unwrap_or_default();
    match line.match_indices(['“', '”']).next() {
        Some((offset, quote)) => {
            error.at(file.loc_of(&(start + offset..start + offset + quote.len())), TYPOGRAPHIC)
        }
        None => error,
    }
}
