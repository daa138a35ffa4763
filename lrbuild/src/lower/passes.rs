//! Runs the passes in order.

use super::expand::{Input, assemble, expand};
use super::lexer_state;
use super::model::lexicon::Lexicon;
use super::model::lowered::Lowered;
use super::names::{Names, Scope};
use super::precedence::Levels;
use super::rust_types::WrittenTypes;
use super::tokens::Tokens;
use crate::diagnostic::Diagnostics;
use crate::settings::Limits;
use crate::syntax::tree::Document;

/// Lowers `document`, or gives `None` after an error. The grammar may still have the faults that
/// `faults::check` finds.
pub fn lower(
    document: &Document,
    scope: Scope,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> Option<Lowered> {
    let (tokens, names, precedence, types) = declare(document, scope, diagnostics);
    if diagnostics.has_errors() {
        return None;
    }
    let input = Input { tokens: &tokens, names: &names, precedence: &precedence, types: &types };
    let expanded = expand(input, limits, diagnostics)?;
    if diagnostics.has_errors() {
        return None;
    }
    let lowered = assemble(expanded, tokens, &types);
    #[cfg(feature = "cli")]
    if scope == Scope::Reachable {
        return Some(super::useless::drop(document, lowered, diagnostics));
    }
    Some(lowered)
}

/// Reports what is wrong with the names of a document that the reader could read only in part. It
/// says nothing that the text which was lost could explain.
pub fn check_names(document: &Document, diagnostics: &mut Diagnostics) {
    declare(document, Scope::Reachable, diagnostics);
}

/// Runs the passes before expansion. Each goes on after errors, its own and those of the others.
fn declare<'a>(
    document: &'a Document,
    scope: Scope,
    diagnostics: &mut Diagnostics,
) -> (Tokens, Names<'a>, Levels, WrittenTypes<'a>) {
    let mut tokens = Tokens::declare(document, diagnostics);
    lexer_state::assume_layout_tokens(document, &mut tokens);
    let names = Names::resolve(document, &mut tokens, scope, diagnostics);
    let precedence = Levels::declare(document, &names, &mut tokens, diagnostics);
    lexer_state::resolve(document, &names, &mut tokens, diagnostics);
    let types = WrittenTypes::read_all(document, &names, diagnostics);
    (tokens, names, precedence, types)
}

/// The tokens that are declared, whatever is wrong with the rules.
pub fn declared_lexicon(document: &Document) -> Lexicon {
    Tokens::declare(document, &mut Diagnostics::default()).lexicon
}
