//! The reader of grmtools' `.y` files, as of its version 0.15. Unlike the reader of yacc, it keeps
//! types and actions, since they are Rust.
//!
//! `reader` reads the file as it is written. `action` rewrites each action so that it gives the
//! same value in `.lr`, `program` finds a place for the code after the rules, and `translate` joins
//! them.

mod action;
mod code;
mod program;
mod reader;
mod translate;

pub use program::Support;

use std::path::Path;

use super::draft::Draft;
use super::scanner::{Result, Scanner};
use crate::diagnostic::Diagnostics;

/// Whether `text` has a declaration or a typed rule that only grmtools knows.
pub fn is_grmtools(text: &str) -> bool {
    const OWN: [&str; 5] = ["%grmtools", "%actiontype", "%avoid_insert", "%epp", "%expect-unused"];
    let mut lines = text.lines().map(str::trim_start);
    let declares = |line: &str| OWN.iter().any(|own| line.starts_with(own));
    let is_typed_rule = |line: &str| {
        let after = line.trim_start_matches(reader::is_in_name);
        after.len() < line.len() && after.trim_start().starts_with("->")
    };
    // A later line of that form could be C in an action.
    let is_rule = |line: &&str| {
        line.starts_with(char::is_alphabetic) && (line.contains(':') || line.contains("->"))
    };
    lines.by_ref().take_while(|line| !line.starts_with("%%")).any(declares)
        || lines.find(is_rule).is_some_and(is_typed_rule)
}

/// It gives the module that must hold the file's own items, if it has any that need one. That
/// module is named after `path`.
pub(super) fn read(
    scanner: Scanner<'_>,
    path: &Path,
    draft: &mut Draft,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Support>> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let stem = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let stem = stem.trim_start_matches(|c: char| !c.is_ascii_alphabetic()).trim_end_matches('_');
    let module = format!("{}_support", if stem.is_empty() { "grammar" } else { stem });
    translate::translate(reader::read(scanner)?, &module, draft, diagnostics)
}
