//! What the names and literals of a file stand for.

use crate::base::{Map, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notations::draft::Draft;
use crate::syntax::tree::{Docs, Expr, ExprKind, Text};

#[derive(Default)]
pub struct Symbols {
    /// The declared tokens, in the order of the file. A token may be here several times.
    pub tokens: Vec<Text>,
    /// The names that `%nterm` declares.
    pub rules: Vec<Text>,
    pub starts: Vec<Text>,
    /// The token with the number 0.
    pub end: Option<String>,
    /// The first spelling of each literal, by whether it is a string and by its value.
    spellings: Map<(bool, String), String>,
    /// The value of each literal, by its first spelling.
    values: Map<String, String>,
    /// The aliases, by the value of their string.
    aliases: Map<String, Alias>,
    /// The tokens that have an alias.
    aliased: Set<String>,
}

struct Alias {
    token: String,
    /// Whether the alias is words for the reader of an error, such as "end of file", and not the
    /// token's text.
    describes: bool,
}

impl Symbols {
    /// Declares a literal, and gives the one name of all its spellings.
    pub fn literal(&mut self, spelling: Text, value: String) -> Text {
        let key = (spelling.text.starts_with('"'), value.clone());
        let text = self.spellings.entry(key).or_insert_with(|| {
            self.values.insert(spelling.text.clone(), value);
            self.tokens.push(spelling.clone());
            spelling.text.clone()
        });
        Text { text: text.clone(), loc: spelling.loc }
    }

    pub fn alias(
        &mut self,
        name: Text,
        alias: Text,
        describes: bool,
        diagnostics: &mut Diagnostics,
    ) {
        let why = match self.aliases.get(&alias.text) {
            Some(known) if known.token == name.text => return,
            Some(known) => format!("it already stands for `{}`", known.token),
            None if matches!(&*name.text, "error" | "YYerror") => {
                "`error` can have none".to_owned()
            }
            None if !self.aliased.insert(name.text.clone()) => {
                format!("`{}` already has one", name.text)
            }
            None => {
                self.aliases.insert(alias.text, Alias { token: name.text, describes });
                return;
            }
        };
        diagnostics.push(Diagnostic::warning("this alias is ignored").at(alias.loc, why));
    }

    /// The name of the token that `name` is another name for.
    fn original(&self, name: &str) -> Option<&str> {
        if name.starts_with('"') {
            Some(&self.aliases.get(self.values.get(name)?)?.token)
        } else {
            (name == "YYerror").then_some("error")
        }
    }

    /// Declares the tokens, gives each symbol its one name, and marks the entry points.
    pub fn resolve(&self, draft: &mut Draft, diagnostics: &mut Diagnostics) {
        let end = self.end.as_deref().unwrap_or("YYEOF");
        let mut used: Map<String, Text> = Map::default();
        let mut rename = |expr: &mut Expr, is_use: bool| {
            let ExprKind::Name(name, _) = &mut expr.kind else { return };
            if let Some(original) = self.original(name) {
                *name = original.to_owned();
            }
            if is_use && (name == end || name == "YYUNDEF") {
                used.entry(name.clone()).or_insert(Text { text: name.clone(), loc: expr.loc });
            }
        };
        let document = &mut draft.document;
        for alternative in document.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            alternative.parts.iter_mut().for_each(|part| rename(&mut part.expr, true));
            alternative.prec.iter_mut().for_each(|prec| rename(prec, false));
        }
        // `%prec` declares a token, which matters only if a rule holds it.
        let rules: Set<&str> = document.rules.iter().map(|rule| &*rule.name.text).collect();
        let alternatives = || document.rules.iter().flat_map(|rule| &rule.alternatives);
        let held: Set<String> =
            alternatives().flat_map(|a| &a.parts).map(|part| part.expr.to_string()).collect();
        let markers: Vec<Text> = alternatives()
            .filter_map(|a| {
                a.prec.as_ref().map(|prec| Text { text: prec.to_string(), loc: prec.loc })
            })
            .filter(|name| held.contains(&name.text) && !rules.contains(&*name.text))
            .collect();
        let members = document.precedence.iter_mut().flat_map(|level| &mut level.members);
        members.for_each(|member| rename(member, false));

        let is_own = |name: &&Text| {
            self.original(&name.text).is_none() && name.text != "error" && name.text != end
        };
        self.tokens.iter().filter(is_own).for_each(|name| _ = draft.token(name));
        markers.iter().filter(is_own).for_each(|name| _ = draft.token(name));
        if let Some(name) = used.get("YYUNDEF") {
            draft.token(name);
        }
        if let Some(name) = used.get(end) {
            draft.end_of_input(name, diagnostics);
        }
        self.give_texts(draft);
        self.rules.iter().for_each(|name| _ = draft.rule(name, Docs::new()));
        draft.check_names(diagnostics);
        draft.set_entries(&self.starts, |name| format!("%start {name}"), diagnostics);
        if let Some(first) = draft.document.tokens.first()
            && draft.document.tokens.iter().all(|token| token.pattern.is_some())
        {
            draft.skip_white_space(first.loc);
        }
    }

    /// `'+'` and `"+"` are two tokens, and only one can have the text: the character.
    fn give_texts(&self, draft: &mut Draft) {
        let names = draft.document.tokens.iter().filter_map(|token| token.name.clone());
        let mut names: Vec<Text> = names.collect();
        names.sort_by_key(|name| !name.text.starts_with('\''));
        let aliases: Map<&str, _> =
            self.aliases.iter().map(|(text, alias)| (&*alias.token, (text, alias))).collect();
        for name in &names {
            if let Some(value) = self.values.get(&name.text) {
                draft.set_literal(name, value);
            }
            match aliases.get(name.text.as_str()) {
                Some(&(text, Alias { describes: true, .. })) => {
                    draft.token(name).attributes.title = Some(text.clone())
                }
                // `"'if'"` has the inner quotes only so that messages show them.
                Some((text, _)) => {
                    let inner = text.strip_prefix('\'').and_then(|text| text.strip_suffix('\''));
                    draft.set_literal(name, inner.filter(|inner| !inner.is_empty()).unwrap_or(text))
                }
                None => {}
            }
        }
    }
}
