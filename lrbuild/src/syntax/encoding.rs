//! Refuses text whose meaning hangs on an unknown code page.

use crate::diagnostic::Diagnostic;
use crate::source::{Loc, Sources};

/// Fails if `loc` holds a byte that was not UTF-8. Readers ask this of everything but comments.
pub fn check_encoding(sources: &Sources, loc: Loc) -> Result<(), Diagnostic> {
    let Some(guess) = sources.first_guess(loc) else { return Ok(()) };
    let byte = sources.text(guess).chars().next().map_or(0, u32::from);
    Err(Diagnostic::error(format!("the byte 0x{byte:02X} is not UTF-8"))
        .at(guess, "which character this is depends on a code page")
        .help("save the file as UTF-8"))
}
