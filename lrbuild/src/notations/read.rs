//! Hands a file to the reader of its notation.

use super::draft::Draft;
use super::scanner::Scanner;
use super::{bnf, cup, yacc};
use crate::diagnostic::Diagnostics;
use crate::settings::Limits;
use crate::source::{FileId, Sources};
use crate::syntax::load::{self, Loaded, Root};
use crate::syntax::tree::{Document, Notation};

/// Reads the grammar at `root`, which may be in any notation.
pub fn load(
    notation: Notation,
    root: &Root<'_>,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> Loaded {
    if notation == Notation::Lr {
        return load::load(root, limits, diagnostics);
    }
    load::load_with(root, limits, diagnostics, |sources, file, diagnostics| {
        read(notation, sources, file, diagnostics)
    })
}

/// Reading stops at the first error of syntax.
fn read(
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
