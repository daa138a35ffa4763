//! Hands a file to the reader of its notation.

use super::draft::Draft;
use super::scanner::Scanner;
use super::{bnf, cup, yacc};
use crate::diagnostic::Diagnostics;
use crate::source::{FileId, Sources};
use crate::syntax::tree::{Document, Notation};

/// Reading stops at the first error of syntax.
pub fn read(
    notation: Notation,
    sources: &Sources,
    file: FileId,
    diagnostics: &mut Diagnostics,
) -> Document {
    let scanner = Scanner::new(sources, file);
    let mut draft = Draft::new(notation);
    let read = match notation {
        Notation::Cup => cup::read,
        Notation::Bnf => bnf::read,
        _ => yacc::read,
    };
    let result = read(scanner, &mut draft, diagnostics);
    diagnostics.keep(result);
    draft.document
}
