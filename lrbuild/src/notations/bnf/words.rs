//! Parts the symbols that were typed with no space between them: `aSb`, `TE'`, `expr-term`.

use super::doubts::{Doubt, Doubts};
use super::layout::Layout;
use super::lexemes::{Kind, Lexeme};
use crate::base::Set;
use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;

pub const EMPTY_WORDS: [&str; 8] = ["ε", "ϵ", "ɛ", "λ", "Λ", "epsilon", "eps", "EPSILON"];

pub fn split(
    layout: &mut Layout,
    may_split_letters: bool,
    scanner: &mut Scanner<'_>,
    doubts: &mut Doubts<'_>,
) -> Result<()> {
    let heads = layout.definitions.iter().map(|definition| &definition.name);
    let rules: Set<String> = heads
        .clone()
        .filter(|name| name.kind == Kind::Word)
        .map(|name| name.text.clone())
        .collect();
    let are_letters = may_split_letters
        && heads.clone().all(|name| rules.contains(&name.text) && is_capital(&name.text));
    let declared = layout.declarations.iter().flat_map(|(_, line)| line);
    let declared: Set<String> = declared.map(|lexeme| lexeme.text.clone()).collect();
    let is_open = |word: &Lexeme| {
        word.kind == Kind::Word
            && !rules.contains(&word.text)
            && !declared.contains(&word.text)
            && !EMPTY_WORDS.contains(&&*word.text)
    };
    for definition in &mut layout.definitions {
        replace(&mut definition.body, scanner, |word| {
            let is_difference =
                is_open(word) && word.text.split('-').any(|part| rules.contains(part));
            is_difference.then(|| word.text.split_inclusive('-').flat_map(dash_apart).collect())
        })?;
    }
    let is_glued = |word: &Lexeme| {
        let mut capitals = letters(&word.text).filter(|letter| is_capital(letter)).peekable();
        is_open(word) && capitals.peek().is_some() && capitals.all(|letter| rules.contains(letter))
    };
    let words = || layout.definitions.iter().flat_map(|definition| &definition.body);
    if !are_letters {
        // Words such as `NUM` or `Name` are no rules glued together.
        let is_doubtful = |word: &&Lexeme| {
            may_split_letters
                && is_glued(word)
                && word.text.starts_with(char::is_lowercase)
                && word.text.len() <= 5
        };
        words().filter(is_doubtful).for_each(|word| doubts.raise(Doubt::NotGlued, word));
        return Ok(());
    }
    words().filter(|word| is_glued(word)).for_each(|word| doubts.raise(Doubt::Glued, word));
    // Beside `aSb`, `ab` is two terminals. Beside `TE'`, `id` is one.
    let splits_all = words().any(|w| is_glued(w) && letters(&w.text).any(|l| !is_capital(l)));
    for definition in &mut layout.definitions {
        replace(&mut definition.body, scanner, |word| {
            let is_terminals = is_open(word) && !word.text.contains(char::is_uppercase);
            (is_glued(word) || splits_all && is_terminals).then(|| letters(&word.text).collect())
        })?;
    }
    Ok(())
}

fn is_capital(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && letters(name).count() == 1
}

/// Each character, with the primes after it.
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

/// Replaces each word that `parts` has parts for.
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
