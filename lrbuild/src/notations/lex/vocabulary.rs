//! The grammar's tokens, by what a lexer's file calls them.

use crate::base::{Map, Set};
use crate::syntax::tree::{Document, Pattern};

pub struct Vocabulary {
    names: Set<String>,
    /// The tokens that the grammar writes in quotes, by the text within those.
    quoted: Map<String, String>,
    /// The tokens that are written as a character, such as `'+'`, in the order of the grammar.
    pub characters: Vec<(char, String)>,
    prefix: String,
}

impl Vocabulary {
    pub fn new(document: &Document, prefix: &str) -> Self {
        let (mut names, mut quoted, mut characters) = (Set::default(), Map::default(), Vec::new());
        for token in &document.tokens {
            let Some(name) = token.name.as_ref().map(|name| &name.text) else { continue };
            names.insert(name.clone());
            if let Some(Pattern::Literal(literal)) = &token.pattern
                && name.starts_with(['"', '\''])
            {
                quoted.insert(literal.text.clone(), name.clone());
                if name.starts_with('\'')
                    && let Ok(character) = literal.text.parse()
                {
                    characters.push((character, name.clone()));
                }
            }
        }
        Self { names, quoted, characters, prefix: prefix.to_owned() }
    }

    /// The token that a word of C or C++ stands for. Bison's C++ parsers make `X` with `make_X`.
    pub fn of_word(&self, word: &str) -> Option<&str> {
        if word.starts_with(['"', '\'']) {
            return None;
        }
        let spellings = [word.strip_prefix(&self.prefix), word.strip_prefix("make_"), Some(word)];
        spellings.into_iter().flatten().find_map(|name| self.names.get(name)).map(String::as_str)
    }

    pub fn of_character(&self, character: char) -> Option<&str> {
        self.characters.iter().find(|(it, _)| *it == character).map(|(_, name)| name.as_str())
    }

    /// The token that lrlex means by `"name"`.
    pub fn of_name(&self, name: &str) -> Option<&str> {
        self.quoted.get(name).or(self.names.get(name)).map(String::as_str)
    }
}
