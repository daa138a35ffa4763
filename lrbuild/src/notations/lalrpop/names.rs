//! Gives out the names of the translation's rules and tokens.

use super::tree::Grammar;
use crate::base::text::snake_case;
use crate::base::{Map, Set};
use crate::syntax::rust;

pub struct Names {
    /// All that the grammar declares, and all that has been given out.
    taken: Set<String>,
    /// The last number that each base has been given.
    numbers: Map<String, usize>,
}

impl Names {
    pub fn new(grammar: &Grammar) -> Self {
        let mut taken = Set::default();
        for rule in &grammar.rules {
            taken.extend(rule.parameters.iter().chain([&rule.name.text]).cloned());
        }
        taken.extend(grammar.named_terminals().map(str::to_owned));
        Self { taken, numbers: Map::default() }
    }

    pub fn has(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    /// A new name: `base`, with a number if that is taken.
    pub fn fresh(&mut self, base: &str) -> String {
        let (mut name, number) =
            (base.to_owned(), self.numbers.entry(base.to_owned()).or_insert(1));
        while !self.taken.insert(name.clone()) {
            *number += 1;
            name = format!("{base}_{number}");
        }
        name
    }

    /// What a rule or a terminal of the grammar is called. The name of an unused one starts with
    /// `_`, since `check` would warn of it.
    pub fn keep(&mut self, name: &str, is_used: bool) -> String {
        let plain =
            if rust::is_identifier(name) { name.to_owned() } else { identifier(name, "Name") };
        let wanted = if is_used || plain.starts_with('_') { plain } else { format!("_{plain}") };
        if wanted == name { wanted } else { self.fresh(&wanted) }
    }

    /// A new name for a token, in capitals, after the words of `hint`.
    pub fn token(&mut self, hint: &str, is_used: bool) -> String {
        let name = snake_case(&identifier(hint, "token")).to_uppercase();
        let suffix =
            if self.has(&name) && !self.numbers.contains_key(&name) { "_TOKEN" } else { "" };
        self.fresh(&format!("{}{name}{suffix}", if is_used { "" } else { "_" }))
    }
}

/// The words of `text`, joined by `_`, or `fallback` if they make no name.
pub fn identifier(text: &str, fallback: &str) -> String {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let name = words.collect::<Vec<_>>().join("_");
    if rust::is_identifier(&name) && name.len() <= 100 { name } else { fallback.to_owned() }
}
