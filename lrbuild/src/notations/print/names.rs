//! What each symbol is called in `.lr`, and which symbols are in use.

use crate::base::text::quoted;
use crate::base::{Map, Set};
use crate::lower::BuiltIn;
use crate::notations::draft::MID_RULE_ACTION;
use crate::notations::rust::is_rust_word;
use crate::syntax::rust;
use crate::syntax::tree::{
    Document, Expr, ExprKind, Notation, Pattern, Rule, Token, TokenAttributes,
};

pub struct Names<'a> {
    /// The identifier for each name. They are legal and distinct, and that of an unused symbol
    /// starts with `_`, so that `check` does not warn of it.
    identifiers: Map<&'a str, String>,
    /// The tokens that rules write as literals, by name.
    literals: Map<&'a str, &'a str>,
    /// The tokens that have several patterns, or whose text another token has in another mode.
    need_names: Set<&'a str>,
    /// The tokens that some mode other than `main` declares.
    in_modes: Set<&'a str>,
    /// The names and literals that the entry points reach, as `key` gives them.
    used: Set<String>,
    /// The names and literals that any rule has, reached or not.
    mentioned: Set<String>,
    /// The names and literals that some `prec` has.
    markers: Set<String>,
    notation: Notation,
}

/// A name itself, or a literal in its quotes.
fn key(expr: &Expr) -> Option<String> {
    match &expr.kind {
        ExprKind::Name(name, _) => Some(name.clone()),
        ExprKind::Literal(text) => Some(quoted(text)),
        _ => None,
    }
}

fn literal(token: &Token) -> Option<&str> {
    match &token.pattern {
        Some(Pattern::Literal(literal)) if !token.is_skip => Some(&literal.text),
        _ => None,
    }
}

fn name_of(token: &Token) -> Option<&str> {
    token.name.as_ref().map(|name| name.text.as_str())
}

/// The tokens of another notation that no literal can stand for, or should.
fn need_names(document: &Document) -> Set<&str> {
    if document.notation == Notation::Lr {
        return Set::default();
    }
    let (mut texts, mut owners, mut needy) = (Map::default(), Map::default(), Set::default());
    for token in &document.tokens {
        let (Some(name), text) = (name_of(token), literal(token)) else { continue };
        // In a mode, a text such as `"` is often just the end of what the name stands for.
        let is_only_in_modes =
            token.mode.is_some() && !texts.contains_key(name) && rust::is_identifier(name);
        if *texts.entry(name).or_insert(text) != text || is_only_in_modes {
            needy.insert(name);
        }
        // A literal in a rule also means a token that ignores case.
        let key = |text: &str| {
            if token.attributes.ignore_case { text.to_ascii_lowercase() } else { text.to_owned() }
        };
        if let Some(other) =
            text.and_then(|text| owners.insert(key(text), name)).filter(|it| *it != name)
        {
            needy.extend([name, other]);
        }
    }
    needy
}

impl<'a> Names<'a> {
    pub fn new(document: &'a Document) -> Self {
        let alternatives = document.rules.iter().flat_map(|rule| &rule.alternatives);
        let mut mentioned = Set::default();
        document.rules.iter().for_each(|rule| rule.walk(|expr| mentioned.extend(key(expr))));
        let mut names = Self {
            mentioned,
            identifiers: Map::default(),
            literals: Map::default(),
            need_names: need_names(document),
            in_modes: document
                .tokens
                .iter()
                .filter(|it| it.mode.is_some())
                .filter_map(name_of)
                .collect(),
            used: reached(document),
            markers: alternatives.filter_map(|a| key(a.prec.as_ref()?)).collect(),
            notation: document.notation,
        };
        let mut wanted: Vec<(&str, bool)> = Vec::new();
        for rule in &document.rules {
            wanted.push((&rule.name.text, names.used.contains(&rule.name.text)));
        }
        for token in &document.tokens {
            let Some(name) = name_of(token) else { continue };
            if let Some(text) = literal(token)
                && !names.need_names.contains(name)
            {
                // In `.lr`, a token can go by its name and by its text.
                let spellings = [name.to_owned(), quoted(text)];
                if document.notation == Notation::Lr
                    && spellings.iter().any(|s| names.used.contains(s))
                {
                    names.used.extend(spellings);
                }
                // An alias like that of `%token NUM "number"` may only describe the token. The
                // rules then keep the name, so that one edit of the declaration can mend it.
                let is_guess = document.notation == Notation::Yacc
                    && text.chars().all(char::is_alphabetic)
                    && text.len() > 1
                    && !name.to_lowercase().contains(&text.to_lowercase());
                if (document.notation != Notation::Lr && !is_guess) || !rust::is_identifier(name) {
                    names.literals.insert(name, text);
                }
            }
            if !names.is_nameless(token) {
                let is_used = token.is_skip || names.used.contains(name);
                wanted.push((name, is_used || !names.needs_declaring(token)));
            }
        }
        let own: Set<&str> = wanted.iter().map(|wanted| wanted.0).collect();
        for member in document.precedence.iter().flat_map(|level| &level.members) {
            if let ExprKind::Name(name, _) = &member.kind
                && name != "error"
                && !own.contains(&**name)
                && !names.literals.contains_key(&**name)
            {
                wanted.push((name, true));
            }
        }
        names.choose(&wanted);
        names
    }

    /// Gives each name its identifier. The names that can stay as they are come first.
    fn choose(&mut self, wanted: &[(&'a str, bool)]) {
        let propose = |&(name, is_used): &(&'a str, bool)| {
            let is_legal = self.notation == Notation::Lr && rust::is_identifier(name);
            let legal = if is_legal { name.to_owned() } else { legalised(name) };
            (name, if is_used || legal.starts_with('_') { legal } else { format!("_{legal}") })
        };
        let mut proposals: Vec<(&str, String)> = wanted.iter().map(propose).collect();
        proposals.sort_by_key(|(name, proposal)| name != proposal);
        // How many names have been tried with each stem.
        let mut taken: Map<String, usize> = Map::default();
        for (name, stem) in proposals {
            if self.identifiers.contains_key(name) {
                continue;
            }
            let mut identifier = stem.clone();
            while taken.contains_key(&identifier) {
                let tried = taken.entry(stem.clone()).or_default();
                *tried += 1;
                identifier = format!("{}_{tried}", stem.strip_suffix('_').unwrap_or(&stem));
            }
            taken.insert(identifier.clone(), 1);
            self.identifiers.insert(name, identifier);
        }
    }

    /// Whether the token goes by its text alone.
    pub fn is_nameless(&self, token: &Token) -> bool {
        let has_no_word = name_of(token).is_some_and(|name| {
            (self.notation == Notation::Bnf || !rust::is_identifier(name))
                && !self.need_names.contains(name)
        });
        has_no_word && literal(token).is_some() && token.attributes.title.is_none()
    }

    /// Whether the token's text says all that there is to say of it.
    fn is_plain_literal(&self, token: &Token) -> bool {
        let TokenAttributes { ignore_case, priority, push, pop, .. } = &token.attributes;
        let has_attribute = *ignore_case || *priority != 0 || push.is_some() || *pop;
        let is_in_mode = name_of(token).is_some_and(|name| self.in_modes.contains(name));
        self.is_nameless(token) && !has_attribute && !is_in_mode
    }

    /// A literal declares itself, and so does a name that only stands for a level.
    pub fn needs_declaring(&self, token: &Token) -> bool {
        let is_marker = token.pattern.is_none()
            && token.name.as_ref().is_some_and(|name| {
                self.markers.contains(&name.text) && !self.mentioned.contains(&name.text)
            });
        !is_marker && !self.is_plain_literal(token)
    }

    pub fn is_used(&self, token: &Token) -> bool {
        token.name.as_ref().is_some_and(|name| self.used.contains(&name.text))
    }

    /// Whether it matters that `member` is on its level.
    pub fn needs_level(&self, member: &Expr) -> bool {
        key(member).is_some_and(|key| self.used.contains(&key) || self.markers.contains(&key))
    }

    pub fn declared<'n>(&'n self, name: &'n str) -> &'n str {
        self.identifiers.get(name).map_or(name, String::as_str)
    }

    /// `expr` in `.lr`.
    pub fn spell(&self, expr: &Expr) -> String {
        self.renamed(expr).to_string()
    }

    fn renamed(&self, expr: &Expr) -> Expr {
        let all = |exprs: &[Expr]| exprs.iter().map(|expr| self.renamed(expr)).collect();
        let kind = match &expr.kind {
            ExprKind::Name(name, arguments) => match self.literals.get(name.as_str()) {
                Some(&text) => ExprKind::Literal(text.to_owned()),
                None => ExprKind::Name(self.declared(name).to_owned(), all(arguments)),
            },
            ExprKind::Literal(text) => ExprKind::Literal(text.clone()),
            ExprKind::Group(choices) => ExprKind::Group(choices.iter().map(|c| all(c)).collect()),
            ExprKind::Repeat(inner, repeat) => {
                ExprKind::Repeat(self.renamed(inner).into(), *repeat)
            }
        };
        Expr { kind, loc: expr.loc }
    }
}

fn reached(document: &Document) -> Set<String> {
    let rules: Map<&str, &Rule> = document.rules.iter().map(|r| (&*r.name.text, r)).collect();
    let mut unvisited: Vec<&Rule> = document.rules.iter().filter(|rule| rule.is_entry).collect();
    let mut used: Set<String> = unvisited.iter().map(|rule| rule.name.text.clone()).collect();
    while let Some(rule) = unvisited.pop() {
        rule.walk(|expr| {
            if let Some(key) = key(expr).filter(|key| !used.contains(key)) {
                unvisited.extend(rules.get(key.as_str()));
                used.insert(key);
            }
        });
    }
    used
}

/// `E'` as `E_prime`, `if-stmt` as `if_stmt`, `type` as `type_`, `[a-z]` as `chars_a_z`.
fn legalised(name: &str) -> String {
    let mut legal = name.replacen(MID_RULE_ACTION, "mid_rule_", 1);
    if let Some(class) = name.strip_prefix('[').filter(|class| class.len() > 1) {
        legal = format!("chars {}", class.replacen('^', "not ", 1));
    }
    if !rust::is_identifier(&legal) {
        let unquoted = legal.strip_prefix('\'').map_or(&*legal, |rest| rest.trim_end_matches('\''));
        let worded = unquoted.replace('\'', " prime ").replace('+', " plus ");
        let words = worded.split(|c| !unicode_ident::is_xid_continue(c));
        legal = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    }
    if legal.trim_matches('_').is_empty() {
        "symbol".to_owned()
    } else if !rust::is_identifier(&legal) {
        format!("symbol_{legal}")
    } else if is_rust_word(&legal) || has_meaning(&legal) {
        legal + "_"
    } else {
        legal
    }
}

/// Whether a symbol of this name would hide a built-in, or could be taken for the start of another
/// item.
fn has_meaning(name: &str) -> bool {
    BuiltIn::named(name).is_some() || name == "precedence"
}
