//! A LALRPOP grammar as it is written, with its comments.

use crate::base::text::quoted;
use crate::source::Loc;
use crate::syntax::tree::{Repeat, Text};

#[derive(Default)]
pub struct Grammar {
    /// Everything in the order of the file.
    pub items: Vec<(Comments, Item)>,
    pub header: Header,
    pub external: Option<Extern>,
    /// The blocks of `match { … } else { … }`.
    pub matches: Vec<Vec<MatchEntry>>,
    pub rules: Vec<Rule>,
}

impl Grammar {
    /// The type of the tokens, if another lexer makes them.
    pub fn token_type(&self) -> Option<&Text> {
        self.external.as_ref()?.token.as_ref()
    }

    /// The `use` items.
    pub fn uses(&self) -> impl Iterator<Item = &Text> {
        self.items.iter().filter_map(|(_, item)| match item {
            Item::Use(item) => Some(item),
            _ => None,
        })
    }

    /// The entries of the `extern` block.
    pub fn conversions(&self) -> impl Iterator<Item = &Conversion> {
        self.external.iter().flat_map(|external| &external.conversions)
    }

    /// The terminals that `extern` or `match` gives a name with no quotes.
    pub fn named_terminals(&self) -> impl Iterator<Item = &str> {
        let matched = self.matches.iter().flatten().filter_map(|entry| match &entry.kind {
            MatchKind::Token(_, terminal) => Some(terminal),
            _ => None,
        });
        let terminals = self.conversions().map(|conversion| &conversion.terminal).chain(matched);
        terminals.filter_map(|terminal| match terminal {
            Terminal::Named(name) => Some(name.as_str()),
            _ => None,
        })
    }

    /// The type of positions, if the `extern` block declares one.
    pub fn location_type(&self) -> Option<&Text> {
        self.external.as_ref()?.location.as_ref()
    }

    /// The type of errors, if the `extern` block declares one.
    pub fn declared_error_type(&self) -> Option<&Text> {
        self.external.as_ref()?.error.as_ref()
    }

    pub fn actions(&self) -> impl Iterator<Item = &Action> {
        self.rules.iter().flat_map(|rule| &rule.alternatives).filter_map(|it| it.action.as_ref())
    }

    /// The type of its errors, as it is declared or by LALRPOP's default.
    pub fn error_type(&self) -> &str {
        self.declared_error_type().map_or("&'static str", |ty| &ty.text)
    }

    /// Every type that the grammar writes.
    pub fn types(&self) -> impl Iterator<Item = &Text> {
        let external = self.external.iter().flat_map(|it| {
            let payloads = it.conversions.iter().flat_map(|conversion| &conversion.payloads);
            [&it.location, &it.error, &it.token].into_iter().flatten().chain(payloads)
        });
        let parameters = self.header.parameters.iter().map(|(_, ty)| ty);
        parameters.chain(external).chain(self.rules.iter().filter_map(|rule| rule.ty.as_ref()))
    }

    /// Every piece of Rust but the `use` items.
    pub fn rust(&self) -> impl Iterator<Item = &Text> {
        let patterns = self.conversions().map(|it| &it.pattern);
        let actions = self.actions().map(|action| &action.code);
        self.types().chain(&self.header.bounds).chain(patterns).chain(actions)
    }
}

pub enum Item {
    /// `#![…]`
    ModuleAttribute(Text),
    Use(Text),
    Header,
    Extern,
    Match,
    Rule(usize),
    /// The end of the file, which holds the last comments.
    End,
}

/// The comments that belong to an item, an alternative or an entry.
#[derive(Clone, Default)]
pub struct Comments {
    /// Those above it and amid it. An empty string is a blank line.
    pub before: Vec<String>,
    /// Those that end its last line.
    pub after: Vec<String>,
}

impl Comments {
    pub fn has_text(&self) -> bool {
        self.before.iter().chain(&self.after).any(|comment| !comment.is_empty())
    }
}

/// `grammar<'a, T>(name: Type) where …;`
#[derive(Default)]
pub struct Header {
    pub generics: Vec<String>,
    pub parameters: Vec<(String, Text)>,
    pub bounds: Option<Text>,
    pub loc: Option<Loc>,
}

impl Header {
    /// Whether it declares more than `'input`, which needs no declaring in `.lr`.
    pub fn needs_item(&self) -> bool {
        self.generics.iter().any(|it| it != "'input")
            || !self.parameters.is_empty()
            || self.bounds.is_some()
    }

    pub fn parameter_names(&self) -> Vec<String> {
        self.parameters.iter().map(|(name, _)| name.clone()).collect()
    }
}

#[derive(Default)]
pub struct Extern {
    pub location: Option<Text>,
    pub error: Option<Text>,
    /// The type after `enum`. Without it, LALRPOP makes the lexer.
    pub token: Option<Text>,
    pub conversions: Vec<Conversion>,
    /// The comments after the last conversion.
    pub last_comments: Comments,
}

/// `"+" => Tok::Plus`
pub struct Conversion {
    pub comments: Comments,
    pub terminal: Terminal,
    /// A Rust pattern in which each `<Type>` has become `_`, and which then has no other `_`.
    pub pattern: Text,
    pub payloads: Vec<Text>,
    /// Whether the pattern matches only one value, and so is also an expression for it.
    pub is_constant: bool,
}

pub struct MatchEntry {
    pub comments: Comments,
    pub loc: Loc,
    pub kind: MatchKind,
}

pub enum MatchKind {
    /// `_`, which stands for the terminals that only rules mention.
    Rest,
    Skip(Terminal),
    /// A pattern, and what the rules call it.
    Token(Terminal, Terminal),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Terminal {
    Literal(String),
    Regex(String),
    Named(String),
}

impl Terminal {
    /// The terminal as messages show it.
    pub fn spelling(&self) -> String {
        match self {
            Self::Literal(text) => quoted(text),
            Self::Regex(regex) => format!("r\"{regex}\""),
            Self::Named(name) => name.clone(),
        }
    }
}

#[derive(Clone)]
pub struct Rule {
    pub name: Text,
    /// The place of the whole rule.
    pub loc: Loc,
    /// `pub` or `pub(…)`.
    pub visibility: Option<String>,
    pub is_inline: bool,
    pub parameters: Vec<String>,
    pub ty: Option<Text>,
    pub alternatives: Vec<Alternative>,
    /// The comments after the last alternative.
    pub last_comments: Comments,
    /// Whether its alternatives stand on one line with their braces, or have no braces.
    pub is_compact: bool,
}

impl Rule {
    pub fn is_entry(&self) -> bool {
        self.visibility.is_some() && self.parameters.is_empty()
    }

    pub fn parameter(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter == name)
    }

    /// Whether the rule declares the type `()`.
    pub fn is_unit(&self) -> bool {
        self.ty.as_ref().is_some_and(|ty| ty.text.replace(' ', "") == "()")
    }
}

#[derive(Clone)]
pub struct Alternative {
    pub comments: Comments,
    pub loc: Loc,
    pub level: Option<u32>,
    pub side: Option<Associativity>,
    pub symbols: Vec<Symbol>,
    pub condition: Option<Condition>,
    pub action: Option<Action>,
}

impl Alternative {
    pub fn binds(&self, name: &str) -> bool {
        self.symbols.iter().any(|symbol| symbol.binding() == Some(name))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
    All,
}

/// `if X == "a"`, or with `!=`, `~~` or `!~`.
#[derive(Clone)]
pub struct Condition {
    pub parameter: String,
    pub text: String,
    pub is_regex: bool,
    pub is_negated: bool,
    pub loc: Loc,
}

#[derive(Clone)]
pub struct Action {
    pub code: Text,
    pub is_fallible: bool,
}

/// The number of a symbol among all that the file has.
pub type SymbolId = usize;

#[derive(Clone)]
pub struct Symbol {
    pub id: SymbolId,
    pub loc: Loc,
    pub selection: Selection,
    pub kind: SymbolKind,
}

/// The angle brackets around a symbol.
#[derive(Clone, PartialEq, Eq)]
pub enum Selection {
    None,
    /// `<X>`
    Chosen,
    /// `<name:X>` or `<mut name:X>`
    Named {
        name: String,
        is_mut: bool,
    },
    /// `<(a, b):X>`, with the text of the pattern.
    Tuple(String),
}

#[derive(Clone)]
pub enum SymbolKind {
    /// A rule, a parameter or a terminal, with its arguments.
    Name(String, Vec<Symbol>),
    Quoted(Terminal),
    Group(Vec<Symbol>),
    Repeat(Box<Symbol>, Repeat),
    Marker(Marker),
    /// `!`
    Error,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marker {
    /// `@L`
    Left,
    /// `@R`
    Right,
}

impl Marker {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Left => "@L",
            Self::Right => "@R",
        }
    }
}

impl Symbol {
    pub fn children(&self) -> &[Self] {
        match &self.kind {
            SymbolKind::Name(_, inner) | SymbolKind::Group(inner) => inner,
            SymbolKind::Repeat(inner, _) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    pub fn is_marker(&self) -> bool {
        matches!(self.kind, SymbolKind::Marker(_))
    }

    /// Whether it is `terminal` itself, and not a parameter that stands for it.
    pub fn is_terminal(&self, terminal: &Terminal) -> bool {
        match (&self.kind, terminal) {
            (SymbolKind::Name(own, _), Terminal::Named(name)) => own == name,
            (kind, _) => matches!(kind, SymbolKind::Quoted(_)),
        }
    }

    pub fn binding(&self) -> Option<&str> {
        match &self.selection {
            Selection::Named { name, .. } => Some(name),
            _ => None,
        }
    }

    pub fn is_bound(&self) -> bool {
        matches!(self.selection, Selection::Named { .. } | Selection::Tuple(_))
    }
}

/// The indices of the symbols that make the value of a sequence: the named ones, or else those in
/// angle brackets, or else all.
pub fn selected(symbols: &[Symbol]) -> Vec<usize> {
    let tests: [fn(&Symbol) -> bool; 2] =
        [Symbol::is_bound, |symbol| symbol.selection == Selection::Chosen];
    let test = tests.into_iter().find(|&test| symbols.iter().any(test));
    (0..symbols.len()).filter(|&at| test.is_none_or(|test| test(&symbols[at]))).collect()
}
