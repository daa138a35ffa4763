//! Attributes of tokens that have no effect where they stand.

use crate::diagnostic::{Diagnostic, Diagnostics, Fix, TextEdit};
use crate::syntax::tree::{Document, Text};

/// The warning for an attribute with no effect, with the fix that removes it.
pub fn needless_attribute(attribute: &Text, why: &str) -> Diagnostic {
    Diagnostic::advisory(format!("`#[{}]` has no effect here", attribute.text))
        .at(attribute.loc, why)
        .fix(Fix::new("remove the attribute", [TextEdit::replace(attribute.loc, "")]))
}

/// Warns of the lexer's attributes on tokens that have no pattern, and of the parser's on skips.
pub fn check(document: &Document, diagnostics: &mut Diagnostics) {
    // The tokens of one item share its attributes.
    for item in document.tokens.chunk_by(|a, b| a.attributes.written == b.attributes.written) {
        let has_pattern = item.iter().any(|token| token.pattern.is_some());
        for attribute in &item[0].attributes.written {
            let why = match attribute.text.as_str() {
                "priority" | "ignore_case" if !has_pattern => {
                    "it is for the lexer, and the token has no pattern"
                }
                "name" if item[0].is_skip => "syntax errors never name a skip",
                _ => continue,
            };
            diagnostics.push(needless_attribute(attribute, why));
        }
    }
}
