//! The reader of BNF and EBNF: the three standard forms of EBNF, and what textbooks write.
//!
//! A file does not say which form it is in, so much of it can be read two ways. Where the reader
//! has to choose, a warning from `assumptions` says what it chose. The passes are, in order:
//!
//! | Pass | Gives |
//! |---|---|
//! | `detect` (with `scan`) | The lexemes, and the form that they are written in |
//! | `joins` | One lexeme for what was written as several: `minus sign`, `"a" … "z"` |
//! | `layout` | The lexemes of each rule and declaration |
//! | `words` | Several lexemes for what was written as one: `aSb` |
//! | `body` | The alternatives of each rule, as trees of terms |
//! | `exceptions` | The same with no `A - B` left |
//! | `alphabet` | Character classes cut into tokens that do not overlap |
//! | `symbols` | The surface tree |

mod alphabet;
mod assumptions;
mod body;
mod classes;
mod detect;
mod exceptions;
mod form;
mod heads;
mod joins;
mod layout;
mod lexeme;
mod names;
mod quotes;
mod scan;
mod symbols;
mod term;
mod words;

use super::draft::Draft;
use super::scanner::{Result, Scanner};
use crate::diagnostic::Diagnostics;
use assumptions::Assumptions;
use layout::Layout;
use names::RuleNames;

pub(super) fn read(
    scanner: Scanner<'_>,
    draft: &mut Draft,
    diagnostics: &mut Diagnostics,
) -> Result<()> {
    let (scanned, style) = detect::detect(&scanner)?;
    let mut scanner = scanned.scanner;
    let mut assumptions = Assumptions::new(scanner.text, style.is_declared, diagnostics);
    for (assumption, loc) in scanned.assumptions {
        assumptions.report(assumption, loc);
    }
    let lexemes = joins::join(scanned.lexemes, style, &scanner, &mut assumptions)?;
    let mut layout = Layout::new(&lexemes, &scanner, style, &mut assumptions)?;
    words::split(&mut layout, style, &mut scanner, &mut assumptions)?;
    let names = RuleNames::new(&layout);
    let mut rules = Vec::new();
    for definition in &layout.definitions {
        rules.push(body::read(definition, &names, style, &mut scanner, &mut assumptions)?);
    }
    exceptions::resolve(&mut rules, style, &mut scanner, &mut assumptions)?;
    symbols::fill(draft, &rules, &layout.declarations, &names, style, scanner, diagnostics)
}
