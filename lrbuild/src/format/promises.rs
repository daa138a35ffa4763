//! Checks the formatter's promises on one text, for the tests and the fuzz target.

use std::path::Path;

use super::{encode_like, format, load_alone};
use crate::diagnostic::Diagnostics;
use crate::settings::Limits;
use crate::source::{FileId, Sources};
use crate::syntax::lr;
use crate::syntax::rust::{self, LexemeKind, LongStrings};

/// Formats the file `saved`, and gives the result unless the file has faults.
///
/// # Panics
/// If a promise is broken.
pub fn check(saved: &[u8]) -> Option<String> {
    let (file, mut sources) = (FileId(0), Sources::default());
    sources.add("", saved).ok()?;
    let text = &sources.files[file].text;
    let faults = lr::parse(file, text).1;
    let formatted = match format(file, text) {
        Ok(formatted) => formatted,
        Err(errors) => {
            assert_eq!(errors, faults, "{text}");
            return None;
        }
    };
    assert!(faults.is_empty(), "{text}");
    let again = format(file, &formatted).unwrap_or_else(|error| panic!("{formatted}\n{error:?}"));
    assert!(again == formatted, "no fixed point:\n{text}\n----\n{formatted}\n----\n{again}");
    assert_eq!(comments(text), comments(&formatted), "{text}");
    if let Some(old) = meaning(saved) {
        let new = meaning(&encode_like(saved, &sources, file, &formatted));
        let new = new.unwrap_or_else(|| panic!("a new fault:\n{text}\n----\n{formatted}"));
        let change = old.iter().zip(&new).find(|(old, new)| old != new);
        assert!(old == new, "another meaning: {change:?}\n{text}\n----\n{formatted}");
    }
    Some(formatted)
}

/// The words of each comment.
fn comments(text: &str) -> Vec<Vec<&str>> {
    let lexemes = rust::split(text, LongStrings::Trust).0.into_iter();
    let comments = lexemes.filter(|lexeme| lexeme.kind == LexemeKind::Comment);
    comments.map(|lexeme| text[lexeme.range].split_whitespace().collect()).collect()
}

/// The surface tree with no places, and with no layout or separators in its Rust code.
fn meaning(saved: &[u8]) -> Option<Vec<String>> {
    let mut diagnostics = Diagnostics::default();
    let document =
        load_alone(Path::new("g.lr"), saved, &Limits::default(), &mut diagnostics).document;
    if diagnostics.has_errors() {
        return None;
    }
    let mut meaning = Vec::new();
    for line in format!("{document:#?}").lines().map(str::trim_start) {
        if let Some(text) = line.strip_prefix("text: ") {
            let spaces = [r"\n", r"\t", r"\u{a0}"];
            let text = spaces.iter().fold(text.to_owned(), |text, space| text.replace(space, ""));
            meaning.push(text.chars().filter(|c| !" ,;{}".contains(*c)).collect());
        } else if !line.starts_with("start: ") && !line.starts_with("end: ") {
            meaning.push(line.to_owned());
        }
    }
    Some(meaning)
}
