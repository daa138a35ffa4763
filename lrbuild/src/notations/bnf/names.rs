//! Which names have rules, and what those rules are called.

use super::layout::Layout;
use super::lexeme::{Kind, Lexeme};
use crate::base::{Map, Set};

/// The rules, by their names without angle brackets.
pub struct RuleNames(Map<String, RuleName>);

struct RuleName {
    /// The rule `<if>` is called `if`, unless a terminal is.
    name: String,
    /// Whether the rule is defined without angle brackets, and so can be used without.
    is_bare: bool,
}

impl RuleNames {
    pub fn new(layout: &Layout) -> Self {
        let bodies = layout.definitions.iter().flat_map(|definition| &definition.body);
        let words: Set<&str> = bodies.filter(|l| l.kind == Kind::Word).map(|l| &*l.text).collect();
        let mut rules = Map::default();
        for definition in &layout.definitions {
            let Lexeme { kind, text, .. } = &definition.name;
            if *kind == Kind::Word {
                rules.insert(text.clone(), RuleName { name: text.clone(), is_bare: true });
            } else {
                let name = if words.contains(&**text) { format!("<{text}>") } else { text.clone() };
                rules.entry(text.clone()).or_insert(RuleName { name, is_bare: false });
            }
        }
        Self(rules)
    }

    /// The name of the rule that `lexeme` stands for, if it stands for one.
    pub fn rule(&self, lexeme: &Lexeme) -> Option<&str> {
        let rule = self.0.get(&lexeme.text)?;
        let is_meant = lexeme.kind == Kind::Angled || lexeme.kind == Kind::Word && rule.is_bare;
        is_meant.then_some(&rule.name)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn is_bare(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(|rule| rule.is_bare)
    }

    /// How a declaration such as `%start` has to write the rule `name`.
    pub fn spelling(&self, name: &str) -> String {
        let is_whole = name.starts_with('<') || self.is_bare(name) && !name.contains(' ');
        if is_whole { name.to_owned() } else { format!("<{name}>") }
    }
}
