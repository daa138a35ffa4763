//! The formatter: the text of one `.lr` file → the same grammar in the one style.
//!
//! `items` walks the lossless tree and decides where lines start. It cuts each line into `words`,
//! which know the spaces between them, and `writer` puts the comments back between the words. Rust
//! code is a single word, which `code` lays out. Only nodes with a style of their own are named
//! anywhere: any other item, block or attribute falls under the general rules.
//!
//! The result is read again and checked against the original in `comparison`, so a bug in any of
//! this gives an error, and never a changed grammar.

mod alone;
mod code;
mod comparison;
mod encoding;
mod items;
mod pretty;
#[cfg(any(test, lrbuild_fuzz))]
pub mod promises;
#[cfg(test)]
mod tests;
mod words;
mod writer;

pub use alone::load_alone;
pub use encoding::{encode_like, first_line_end};

use crate::diagnostic::Diagnostic;
use crate::source::FileId;
use crate::syntax::lr;

/// Formats `text`, which is the decoded text of the file `file`, with LF for each line end.
///
/// It fails with the text's errors of syntax. Like the reader, it needs a large stack.
pub fn format(file: FileId, text: &str) -> Result<String, Vec<Diagnostic>> {
    let (tree, faults) = lr::parse(file, text);
    if !faults.is_empty() {
        return Err(faults);
    }
    let formatted = items::write_file(&tree);
    if formatted == text {
        return Ok(formatted);
    }
    let (again, faults) = lr::parse(file, &formatted);
    match comparison::first_difference(&tree, &again) {
        None if faults.is_empty() => Ok(formatted),
        place => {
            let error = Diagnostic::error("this file would not read the same once it is formatted");
            let error = place.into_iter().fold(error, |error, loc| error.at(loc, ""));
            Err(vec![faults.iter().take(1).fold(error, |error, it| error.note(&it.message))])
        }
    }
}

/// Formats a grammar that a tool has written. A text with faults is given back as it is.
pub fn formatted(text: String) -> String {
    format(FileId(0), &text).unwrap_or(text)
}
