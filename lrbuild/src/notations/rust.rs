//! Pieces of Rust on their way into a `.lr` file.

use super::scanner::Result;
use crate::diagnostic::Diagnostic;
use crate::source::FileId;
use crate::syntax::tree::Text;
use crate::syntax::{lr, rust};

/// Checks that `template`, with `code` for its `…`, is one sound item of `.lr`. It gives `code`
/// with the place of `written`, from which that was made.
pub fn checked(code: String, template: &str, written: &Text) -> Result<Text> {
    let (tree, faults) = lr::parse(FileId(0), &template.replace('…', &code));
    match faults.into_iter().next() {
        None if tree.root.children.len() == 1 => Ok(Text { text: code, loc: written.loc }),
        None => Err(Diagnostic::error("this is more than one piece of Rust").at(written.loc, "")),
        Some(fault) => {
            let label = fault.labels.first().map(|label| label.text.clone()).unwrap_or_default();
            Err(Diagnostic::error(fault.message).at(written.loc, label))
        }
    }
}

/// Whether Rust has `word` for itself, so that a variable of that name needs `r#` or is impossible.
pub fn is_rust_word(word: &str) -> bool {
    rust::is_reserved(word) || rust::is_keyword(word)
}

/// `text` as a raw string, with as many `#` as it needs.
pub fn raw_string(text: &str) -> String {
    let after_quotes = text.split('"').skip(1);
    let hashes = after_quotes.map(|rest| 1 + rest.len() - rest.trim_start_matches('#').len());
    let fence = "#".repeat(hashes.max().unwrap_or(0));
    format!("r{fence}\"{text}\"{fence}")
}
