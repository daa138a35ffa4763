//! Reads patterns, and refuses what a longest-match lexer cannot honour.

use regex_syntax::ast::Ast;
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Hir, HirKind};

use super::case::{self, Case, MOST_WIDE_CLASSES};
use super::fragments::{Fragments, LONGEST, Template, too_long};
use super::habits;
use crate::diagnostic::Diagnostic;
use crate::lower::lexicon::{Lexicon, Pattern};
use crate::syntax::tree::{self, Text};

/// How many bytes fragments may add to all patterns together.
const MOST_ADDED: usize = 1 << 22;

/// Reads the patterns of one grammar.
pub struct Reader<'a> {
    fragments: Fragments<'a>,
    case: Case,
    /// How many characters the patterns so far have had folded.
    folded: usize,
    /// How many bytes fragments have added to the patterns so far.
    added: usize,
}

impl<'a> Reader<'a> {
    /// Reads the fragments, and reports their faults. `case` tells which letters a literal folds.
    pub fn new(lexicon: &'a Lexicon, case: Case, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut folded = 0;
        let check = &mut |ast: &Ast, regex: &Text| translate(ast, regex, false, &mut folded).err();
        Self { fragments: Fragments::read(lexicon, check, diagnostics), case, folded, added: 0 }
    }

    /// Reads one pattern. If that fails, an error has been reported, for it or for a fragment in it.
    pub fn read(&mut self, pattern: &Pattern, diagnostics: &mut Vec<Diagnostic>) -> Option<Hir> {
        let result = match &pattern.source {
            tree::Pattern::Literal(text) if text.text.len() > LONGEST => Err(too_long(text)),
            tree::Pattern::Literal(literal) if pattern.ignore_case => {
                Ok(case::in_any_case(&literal.text, self.case))
            }
            tree::Pattern::Literal(literal) => Ok(Hir::literal(literal.text.as_bytes())),
            tree::Pattern::Regex(regex) => {
                let template = self.fragments.template(regex, diagnostics)?;
                // The limit has been reported at the pattern that reached it.
                if template.names_fragments() && self.added > MOST_ADDED {
                    return None;
                }
                self.regex(&template, regex, pattern.ignore_case, diagnostics)
            }
        };
        result.map_err(|error| diagnostics.push(error)).ok()
    }

    fn regex(
        &mut self,
        template: &Template,
        regex: &Text,
        ignore_case: bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Hir, Diagnostic> {
        let mut hir = translate(&template.ast, regex, ignore_case, &mut self.folded)?;
        if template.names_fragments() {
            self.added += template.length.saturating_sub(regex.text.len());
            if self.added > MOST_ADDED {
                let message = format!("fragments add more than {MOST_ADDED} bytes to the patterns");
                return Err(Diagnostic::error(message).at(regex.loc, "the limit was reached here"));
            }
            let ast = self.fragments.written_out(template);
            // Each part is sound by itself, so a fault comes of flags that reach into a fragment.
            // Its place would be one in the fragment's text.
            hir = translate(&ast, regex, ignore_case, &mut self.folded).map_err(|error| {
                Diagnostic::error(error.message).at(regex.loc, "with its fragments")
            })?;
        }
        let error = |message: &str| Diagnostic::error(message).at(regex.loc, "");
        if !can_match(&hir, false) {
            return Err(error("this pattern matches nothing"));
        }
        if can_match(&hir, true) {
            return Err(error("this pattern matches the empty text")
                .help("a lexer could not get past it; use `+` for `*`"));
        }
        diagnostics.extend(habits::warnings(&template.ast, regex));
        Ok(hir)
    }

    /// What a regex that has been read would match without `#[ignore_case]`.
    pub fn read_with_exact_case(&self, pattern: &Pattern) -> Option<Hir> {
        let tree::Pattern::Regex(regex) = &pattern.source else { return None };
        let template = self.fragments.template(regex, &mut Vec::new())?;
        translate(&self.fragments.written_out(&template), regex, false, &mut 0).ok()
    }

    /// The warnings for the fragments that no pattern so far has named.
    pub fn unused_fragments(&self) -> Vec<Diagnostic> {
        self.fragments.unused()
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
