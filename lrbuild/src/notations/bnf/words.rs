//! Parts the symbols that were typed with no space between them: `aSb`, `TE'`, `expr-term`.

use super::assumptions::{Assumption, Assumptions};
use super::form::Style;
use super::layout::Layout;
use super::lexeme::{Kind, Lexeme};
use crate::base::Set;
use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;

/// An alternative that has only one of these words is empty.
pub const EMPTY_WORDS: [&str; 8] = ["ε", "ϵ", "ɛ", "λ", "Λ", "epsilon", "eps", "EPSILON"];

pub fn split(
    layout: &mut Layout,
    style: Style,
    scanner: &mut Scanner<'_>,
    assumptions: &mut Assumptions<'_>,
) -> Result<()> {
    let may_split_letters = !style.is_extended() && !style.is_declared;
    let heads = layout.definitions.iter().map(|definition| &definition.name);
    let rules: Set<String> = heads
        .clone()
        .filter(|name| name.kind == Kind::Word)
        .map(|name| name.text.clone())
        .collect();
    let are_letters = may_split_letters
        && heads.clone().all(|name| rules.contains(&name.text) && is_capital(&name.text));
    let declared = layout.declarations.iter().flat_map(|declaration| &declaration.symbols);
    let declared: Set<String> = declared.map(|lexeme| lexeme.text.clone()).collect();
    let is_unknown = |word: &Lexeme| {
        word.kind == Kind::Word
            && !rules.contains(&word.text)
            && !declared.contains(&word.text)
            && !EMPTY_WORDS.contains(&&*word.text)
    };
    for definition in &mut layout.definitions {
        replace(&mut definition.body, scanner, |word| {
            // Where a dash makes an exception, a name that is only half known is not taken for one.
            let mut parts = word.text.split('-');
            let has_rule = |part| rules.contains(part);
            let is_difference = is_unknown(word)
                && if style.has_exceptions { parts.all(has_rule) } else { parts.any(has_rule) };
            is_difference.then(|| word.text.split_inclusive('-').flat_map(dash_apart).collect())
        })?;
    }
    let is_glued = |word: &Lexeme| {
        let mut capitals = letters(&word.text).filter(|letter| is_capital(letter)).peekable();
        is_unknown(word)
            && capitals.peek().is_some()
            && capitals.all(|letter| rules.contains(letter))
    };
    let words = || layout.definitions.iter().flat_map(|definition| &definition.body);
    if !are_letters {
        // Words such as `NUM` or `Name` are no rules glued together.
        let may_be_glued = |word: &&Lexeme| {
            may_split_letters
                && is_glued(word)
                && word.text.starts_with(char::is_lowercase)
                && word.text.len() <= 5
        };
        words()
            .filter(may_be_glued)
            .for_each(|word| assumptions.report(Assumption::WordIsWhole, word.loc));
        return Ok(());
    }
    words()
        .filter(|word| is_glued(word))
        .for_each(|word| assumptions.report(Assumption::WordIsSplit, word.loc));
    // Beside `aSb`, `ab` is two terminals. Beside `TE'`, `id` is one.
    let splits_all = words().any(|w| is_glued(w) && letters(&w.text).any(|l| !is_capital(l)));
    for definition in &mut layout.definitions {
        replace(&mut definition.body, scanner, |word| {
            let is_terminals = is_unknown(word) && !word.text.contains(char::is_uppercase);
            (is_glued(word) || splits_all && is_terminals).then(|| letters(&word.text).collect())
        })?;
    }
    Ok(())
}

fn is_capital(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && letters(name).count() == 1
}

/// The characters of `word`, each with the primes after it.
fn letters(mut word: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let after = word[word.chars().next()?.len_utf8()..].trim_start_matches('\'');
        let letter = &word[..word.len() - after.len()];
        word = after;
        Some(letter)
    })
}

fn dash_apart(part: &str) -> Vec<&str> {
    part.strip_suffix('-').map_or(vec![part], |word| vec![word, "-"])
}

/// Replaces each word by its `parts`, if it has any.
fn replace(
    body: &mut Vec<Lexeme>,
    scanner: &mut Scanner<'_>,
    parts: impl Fn(&Lexeme) -> Option<Vec<&str>>,
) -> Result<()> {
    for word in std::mem::take(body) {
        let Some(parts) = parts(&word) else {
            body.push(word);
            continue;
        };
        scanner.count(parts.len(), word.loc)?;
        // Typographic primes are wider in the file than in the word.
        let is_verbatim = word.text.len() == word.loc.range().len();
        let mut start = word.loc.start;
        for part in parts {
            let end = start + part.len() as u32;
            body.push(Lexeme {
                kind: if part == "-" { Kind::Sign } else { Kind::Word },
                text: part.to_owned(),
                loc: if is_verbatim { Loc { start, end, ..word.loc } } else { word.loc },
                indent: None,
                touches: true,
                docs: Vec::new(),
            });
            start = end;
        }
    }
    Ok(())
}
