//! The reader of yacc and Bison files. It follows Bison 3.8.
//!
//! A token or an alias may be declared after its use, so `symbols` resolves names last.

mod declarations;
mod lexemes;
mod reader;
mod rules;
mod symbols;

use crate::diagnostic::Diagnostics;
use crate::notations::draft::Draft;
use crate::notations::scanner::{Result, Scanner};

use lexemes::Kind;
use reader::Reader;
use symbols::Symbols;

pub(super) fn read(
    mut scanner: Scanner<'_>,
    draft: &mut Draft,
    diagnostics: &mut Diagnostics,
) -> Result<()> {
    let mut reader = Reader {
        lexemes: lexemes::scan(&mut scanner)?,
        scanner,
        at: 0,
        draft,
        diagnostics,
        symbols: Symbols::default(),
        has_default_prec: true,
        unsupported: Vec::new(),
    };
    while !reader.eat(&Kind::Separator) {
        match reader.kind() {
            Kind::Prologue | Kind::Punctuation(';') => reader.at += 1,
            Kind::Directive(_) => reader.declaration()?,
            _ => {
                let error = reader.expected("a declaration or `%%`");
                return Err(error.note("a line with `%%` stands before the rules"));
            }
        }
    }
    while *reader.kind() != Kind::End {
        match reader.kind() {
            Kind::Prologue | Kind::Punctuation(';') => reader.at += 1,
            Kind::Directive(_) => reader.declaration()?,
            _ => reader.rule()?,
        }
    }
    if reader.draft.document.rules.is_empty() {
        return Err(reader.expected("a rule"));
    }
    reader.apply_glr();
    if !reader.has_default_prec {
        reader.remove_default_prec();
    }
    reader.symbols.resolve(reader.draft, reader.diagnostics);
    Ok(())
}
