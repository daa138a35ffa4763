//! Literals that were meant as regexes.

use crate::base::text::quoted;
use crate::diagnostic::{Diagnostic, Fix, TextEdit};
use crate::lower::lexicon::Lexicon;

/// Warns of each literal such as `"[0-9]+"`, which lacks its `r`.
pub fn quoted_regexes(lexicon: &Lexicon) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for pattern in lexicon.patterns.iter() {
        let is_named = |token| lexicon.tokens[token].name.is_some();
        if let Some(text) = pattern.literal()
            && pattern.token().is_none_or(is_named)
            && looks_like_regex(text)
        {
            let warning = Diagnostic::advisory("this literal looks like a regex")
                .at(pattern.loc(), format!("it matches only the text {}", quoted(text)));
            let edit = TextEdit::replace(pattern.loc(), format!("r\"{text}\""));
            let edits = if text.contains(['"', '\t', '\n', '\r']) { None } else { Some(edit) };
            warnings.push(warning.fix(Fix::new("a regex is written `r\"…\"`", edits)));
        }
    }
    warnings
}

fn looks_like_regex(text: &str) -> bool {
    let has_range = || ["0-9", "a-z", "A-Z"].iter().any(|range| text.contains(range));
    let is_class = text.len() > 3 && text.starts_with('[');
    (is_class && (text.ends_with("]+") || text.ends_with("]*")))
        || (text.contains('[') && text.contains(']') && has_range())
        || matches!(text, r"\s+" | r"\d+" | r"\w+")
}
