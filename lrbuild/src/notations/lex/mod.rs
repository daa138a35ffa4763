//! Gives the tokens of a yacc grammar their patterns, from a file for flex or for grmtools' lrlex.
//!
//! The readers `flex` and `lrlex` both make a `model::Lexer`, a list of rules in which the first
//! wins a tie. `groups` turns that order into priorities, and `declare` writes the result into the
//! grammar as tokens, skips, fragments and modes.

mod declare;
mod flex;
mod groups;
mod lazy;
mod lrlex;
mod model;
mod modes;
mod regexes;
#[cfg(test)]
mod tests;
mod vocabulary;

pub use lrlex::is_lrlex;

use crate::diagnostic::Diagnostics;
use crate::notations::scanner::Scanner;
use crate::settings::Limits;
use crate::syntax::tree::Document;
use vocabulary::Vocabulary;

/// Reads the lexer's file, and replaces all patterns of `document` with those that it has.
/// `token_prefix` stands before the name of each token in the lexer's code.
pub fn attach(
    scanner: Scanner<'_>,
    token_prefix: &str,
    document: &mut Document,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) {
    let vocabulary = Vocabulary::new(document, token_prefix);
    let read = if is_lrlex(scanner.text) { lrlex::read } else { flex::read };
    let lexer = read(scanner, &vocabulary, diagnostics);
    let Some(lexer) = diagnostics.keep(lexer) else { return };
    let groups = groups::find(&lexer, limits, diagnostics);
    if let Some(groups) = diagnostics.keep(groups) {
        declare::declare(&lexer, &groups, document, diagnostics);
    }
}
