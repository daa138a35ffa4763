//! Reads patterns, and refuses what a longest-match lexer cannot honour.

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Hir, HirKind};

use super::case::{self, Case, MOST_WIDE_CLASSES};
use super::habits;
use crate::diagnostic::Diagnostic;
use crate::lower::lexicon::Pattern;
use crate::syntax::tree::{self, Text};

/// The longest pattern, in bytes. One `\w` in it is some kilobytes of ranges.
const LONGEST: usize = 1 << 16;

/// Reads one pattern. `folded` counts the characters that the grammar's patterns have had folded.
pub fn read(pattern: &Pattern, folded: &mut usize) -> Result<Hir, Diagnostic> {
    read_with(pattern, Case::Unicode, folded, &mut Vec::new())
}

/// As `read`, with a choice of the letters that a literal folds. It adds to `warnings`.
pub fn read_with(
    pattern: &Pattern,
    case: Case,
    folded: &mut usize,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Hir, Diagnostic> {
    match &pattern.source {
        tree::Pattern::Literal(text) | tree::Pattern::Regex(text) if text.text.len() > LONGEST => {
            let message = format!("this pattern is longer than {LONGEST} bytes");
            Err(Diagnostic::error(message).at(text.loc, ""))
        }
        tree::Pattern::Literal(literal) if pattern.ignore_case => {
            Ok(case::in_any_case(&literal.text, case))
        }
        tree::Pattern::Literal(literal) => Ok(Hir::literal(literal.text.as_bytes())),
        tree::Pattern::Regex(regex) => {
            let ast = ast::parse::Parser::new().parse(&regex.text);
            let ast = ast.map_err(|error| habits::invalid(&error.into(), regex))?;
            let hir = translate(&ast, regex, pattern.ignore_case, folded)?;
            warnings.extend(habits::slips(&ast, regex));
            Ok(hir)
        }
    }
}

fn translate(
    ast: &Ast,
    regex: &Text,
    ignore_case: bool,
    folded: &mut usize,
) -> Result<Hir, Diagnostic> {
    let error = |message: &str| Diagnostic::error(message).at(regex.loc, "");
    if case::count_folded(ast, ignore_case, folded).is_err() {
        return Err(error(&format!("more than {MOST_WIDE_CLASSES} wide classes ignore case"))
            .help("`\\w` and `\\p{L}` hold both cases as they are"));
    }
    let mut translator = TranslatorBuilder::new().case_insensitive(ignore_case).build();
    let hir = translator.translate(&regex.text, ast);
    let hir = hir.map_err(|error| habits::invalid(&error.into(), regex))?;
    if !hir.properties().look_set().is_empty() {
        return Err(habits::assertion(ast, regex));
    }
    if is_lazy(&hir) {
        return Err(error("a pattern cannot have a lazy repetition, since the longest match wins")
            .help("exclude the end instead: `<[^>]*>` for `<.*?>`, and `/\\*([^*]|\\*+[^*/])*\\*+/` for a block comment"));
    }
    if !can_match(&hir, false) {
        return Err(error("this pattern matches nothing"));
    }
    if can_match(&hir, true) {
        return Err(error("this pattern matches the empty text")
            .help("a lexer could not get past it; use `+` for `*`"));
    }
    Ok(hir)
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy && Some(repetition.min) != repetition.max)
        || hir.kind().subs().iter().any(is_lazy)
}

/// Whether `hir` matches any text at all, or with `empty` whether it matches the empty text.
fn can_match(hir: &Hir, empty: bool) -> bool {
    match hir.kind() {
        HirKind::Literal(_) => !empty,
        HirKind::Class(class) => !empty && !class.is_empty(),
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(choices) => choices.iter().any(|choice| can_match(choice, empty)),
        other => other.subs().iter().all(|part| can_match(part, empty)),
    }
}
