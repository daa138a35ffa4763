//! Hands a file to the reader of its notation.

use super::draft::Draft;
use super::grmtools::{self, Support};
use super::scanner::Scanner;
use super::{bnf, cup, lex, yacc};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::settings::{Limits, raise_hint};
use crate::source::{FileId, Sources};
use crate::syntax::load::{self, Loaded, Root};
use crate::syntax::tree::Notation;

/// A file for flex or for lrlex.
pub struct LexerFile<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
}

/// Reads the grammar at `root`, which may be in any notation. One for yacc or grmtools takes its
/// patterns from `lexer`. It also gives the module that the grammar's code needs, if there is one.
pub fn load(
    notation: Notation,
    root: &Root<'_>,
    lexer: Option<&LexerFile<'_>>,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> (Loaded, Option<Support>) {
    if notation == Notation::Lr {
        return (load::load(root, limits, diagnostics), None);
    }
    let decoded = lexer.and_then(|lexer| lrbuild_runtime::decode(lexer.bytes).ok());
    let has_lrlex = decoded.is_some_and(|it| lex::is_lrlex(&it.text.replace('\r', "\n")));
    let (mut support, mut token_prefix) = (None, String::new());
    let mut loaded = load::load_with(root, limits, diagnostics, |sources, file, diagnostics| {
        let scanner = Scanner::new(sources, file);
        // A file that yacc's reader takes is for yacc, whatever its comments and its code hold.
        let is_yacc = || {
            yacc::read(scanner.clone(), &mut Draft::new(notation), &mut Diagnostics::default())
                .is_ok()
        };
        let mut draft = Draft::new(notation);
        let result = match notation {
            Notation::Cup => cup::read(scanner, &mut draft, diagnostics),
            Notation::Bnf => bnf::read(scanner, &mut draft, diagnostics),
            _ if has_lrlex || grmtools::is_grmtools(scanner.text) && !is_yacc() => {
                grmtools::read(scanner, root.path, &mut draft, diagnostics).map(|it| support = it)
            }
            _ => yacc::read(scanner, &mut draft, diagnostics),
        };
        // Reading stops at the first error of syntax.
        diagnostics.keep(result);
        token_prefix = draft.token_prefix;
        draft.document
    });
    if let Some(lexer) = lexer
        && !diagnostics.has_errors()
        && let Some(file) = diagnostics.keep(add_source(lexer, &mut loaded.sources, limits))
    {
        let scanner = Scanner::new(&loaded.sources, file);
        lex::attach(scanner, &token_prefix, &mut loaded.document, limits, diagnostics);
    }
    (loaded, support)
}

fn add_source(
    lexer: &LexerFile<'_>,
    sources: &mut Sources,
    limits: &Limits,
) -> Result<FileId, Diagnostic> {
    let unreadable =
        |why: String| Diagnostic::error(format!("cannot read `{}`: {why}", lexer.name));
    let most = limits.file_bytes.min(load::TOO_LARGE - 1);
    if lexer.bytes.len() > most {
        return Err(raise_hint(
            unreadable(format!("it is larger than {most} bytes")),
            "max-file-bytes",
        ));
    }
    sources.add(lexer.name, lexer.bytes).map_err(|error| unreadable(error.to_string()))
}
