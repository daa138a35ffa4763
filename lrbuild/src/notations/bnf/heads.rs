//! A first, rough look at which names have rules.
//!
//! The scanner needs this before there are lexemes: `[sign]` is an option if `sign` is a rule, and
//! the `'` in `E'+'T` is a prime if `E'` is one. So this collects whatever stands before an arrow,
//! even in a comment. `names` has the exact answer afterwards.

use super::lexeme::{ARROWS, is_in_word, is_prime, normalised};
use crate::base::Set;

/// A longer name in angle brackets is not looked for, which keeps the search linear.
pub const LONGEST_ANGLED: usize = 200;

pub struct Heads(Set<String>);

impl Heads {
    pub fn new(text: &str) -> Self {
        let mut heads = Set::default();
        for (at, c) in text.char_indices() {
            let is_arrow = matches!(c, '=' | ':')
                || !c.is_alphanumeric() && ARROWS.iter().any(|arrow| text[at..].starts_with(arrow));
            if is_arrow && let Some(name) = last_name(text[..at].trim_end()) {
                heads.insert(normalised(&name));
            }
        }
        Self(heads)
    }

    /// `name` is written without angle brackets.
    pub fn contains(&self, name: &str) -> bool {
        self.0.contains(name)
    }
}

/// The word or the `<name>` that `text` ends with.
fn last_name(text: &str) -> Option<String> {
    let unprimed = text.trim_end_matches(is_prime);
    if let Some(inside) = unprimed.strip_suffix(['>', '⟩']) {
        let mut backwards = inside.char_indices().rev().take(LONGEST_ANGLED);
        let (at, opener) = backwards.find(|(_, c)| matches!(c, '<' | '⟨'))?;
        return Some(format!("{}{}", &inside[at + opener.len_utf8()..], &text[unprimed.len()..]));
    }
    let before = text.trim_end_matches(|c| is_in_word(c) || is_prime(c) || c == '-');
    let word = &text[before.len()..];
    word.starts_with(is_in_word).then(|| word.to_owned())
}
