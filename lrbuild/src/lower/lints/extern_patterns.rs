//! Patterns in an `extern` block that cannot work.
//!
//! The parser tries the patterns in the order in which they are written, and the first match wins.

use super::pattern_shape::Shape;
use crate::base::{Collect, Set, sorted};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Symbol, TokenId};
use crate::lower::model::lowered::Lowered;
use crate::lower::model::semantics::Value;
use crate::lower::model::types::Type;
use crate::source::Loc;
use crate::syntax::rust;
use crate::syntax::tree::Document;

/// How many parts of patterns are compared. That is enough for a thousand tokens.
const MOST_COMPARISONS: usize = 1 << 20;

struct ExternToken<'a> {
    id: TokenId,
    name: &'a str,
    shape: Shape,
    /// The place of the pattern.
    loc: Loc,
}

pub fn check(document: &Document, lowered: &Lowered, diagnostics: &mut Diagnostics) {
    if document.extern_type.is_none() {
        return;
    }
    let imports = document.uses.iter().flat_map(|item| rust::imports(&item.text));
    let imported: Set<String> = imports.map(|import| import.name).collect();
    let mut tokens = Vec::new();
    for (id, info) in lowered.lexicon.tokens.entries() {
        if let Some(external) = &info.external {
            let shape = Shape::parse(&external.pattern.text, &|name| imported.contains(name));
            let name = &lowered.grammar.tokens[id].name;
            tokens.push(ExternToken { id, name, shape, loc: external.pattern.loc });
        }
    }
    shadowed(&tokens, diagnostics);
    for token in &tokens {
        if let Some(warning) = swapped_letters(token, &imported) {
            diagnostics.push(warning);
        }
        if let Some(fault) = unclear_value(token, lowered) {
            diagnostics.push(fault);
        }
    }
}

/// Finds the tokens that an earlier pattern leaves nothing to match.
fn shadowed(tokens: &[ExternToken<'_>], diagnostics: &mut Diagnostics) {
    let mut work = MOST_COMPARISONS;
    for (at, token) in tokens.iter().enumerate() {
        let cases = token.shape.cases();
        // As the last pattern, one that matches anything is a way to say "any other token".
        if let Some(next) = tokens.get(at + 1)
            && let Some(any) =
                cases.iter().find(|it| matches!(it, Shape::Wildcard | Shape::Binding(_)))
        {
            let why = match any {
                Shape::Binding(name) => format!("`{name}` is a new variable, not a variant"),
                _ => String::new(),
            };
            let warning = Diagnostic::advisory("this pattern matches every token")
                .at(token.loc, why)
                .at(next.loc, "so neither this one nor any after it is tried");
            diagnostics.push(warning.help("write the variant's path, or put this token last"));
            return;
        }
        let coverer = |case| tokens[..at].iter().find(|it| it.shape.covers(case, &mut work));
        if let Some(earlier) = cases.iter().map(coverer).collect::<Option<Vec<_>>>() {
            let message = format!("the token `{}` can never be read", token.name);
            let mut warning = Diagnostic::advisory(message).at(token.loc, "");
            for loc in sorted(earlier.iter().map(|it| it.loc)) {
                warning = warning.at(loc, "this pattern is tried first, and matches too");
            }
            let help = "each token needs a pattern of its own, and a narrower one must come first";
            diagnostics.push(warning.help(help));
        }
    }
}

/// Finds a bare name such as `Dwon` for `"down"`. Only rustc knows which names a glob brings in, so
/// nothing but the token's own letters in another order is taken for a typo here.
fn swapped_letters(token: &ExternToken<'_>, imported: &Set<String>) -> Option<Diagnostic> {
    let Shape::Constructor(name, fields) = &token.shape else { return None };
    if !fields.is_empty() || !rust::is_identifier(name) || imported.contains(name) {
        return None;
    }
    let letters = |text: &str| -> Vec<u8> {
        text.bytes()
            .filter(u8::is_ascii_alphanumeric)
            .map(|it| it.to_ascii_lowercase())
            .collect_vec()
    };
    let (mut written, meant) = (letters(name), letters(token.name));
    let first = written.iter().zip(&meant).position(|(a, b)| a != b)?;
    if written.len() < 3 || first + 1 == written.len() {
        return None;
    }
    written.swap(first, first + 1);
    if written != meant {
        return None;
    }
    let warning = Diagnostic::advisory(format!("`{name}` looks misspelt, for `{}`", token.name))
        .at(token.loc, "if no variant has this name, it is a variable, and matches every token");
    Some(warning.help("write the variant with its enum's name before it, which rustc checks"))
}

/// Finds a pattern that does not mark each part of its value in each of its choices.
fn unclear_value(token: &ExternToken<'_>, lowered: &Lowered) -> Option<Diagnostic> {
    let ty = lowered.semantics.payloads[token.id].as_ref()?;
    let (message, help) = match token.shape.wildcards()? {
        (_, most @ 2..) if !matches!(ty, Type::Tuple(parts) if parts.len() == most) => (
            "this pattern marks several values",
            "write a tuple of their types; or keep one `_`, and pass over the rest with `..`",
        ),
        (0, 1..) => ("a choice of this pattern marks no value", "mark it with `_` in each choice"),
        (fewest, most) if fewest < most => {
            ("a choice of this pattern marks too few values", "mark each part in each choice")
        }
        // `emit` reports a pattern with no mark at all.
        _ => return None,
    };
    // rustc refuses the pattern only if the value is taken out of the token.
    let is_fatal = *ty != Type::UNIT && is_value_used(token.id, lowered);
    let fault = if is_fatal { Diagnostic::error(message) } else { Diagnostic::advisory(message) };
    Some(fault.at(token.loc, format!("`_` marks the `{ty}` of `{}`", token.name)).help(help))
}

fn is_value_used(token: TokenId, lowered: &Lowered) -> bool {
    lowered.semantics.recipes.entries().any(|(id, recipe)| {
        let symbols = &lowered.grammar.productions[id].symbols;
        recipe.uses(
            |value| matches!(value, Value::Symbol(at) if symbols[*at] == Symbol::Token(token)),
        )
    })
}
