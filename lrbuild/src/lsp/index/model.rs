//! The index as plain data. Every range is one of bytes in the file's text.

use std::ops::Range;

use crate::lsp::text::touches;
use crate::syntax::rust::Lexeme;

#[derive(Default)]
pub struct Index {
    /// Every lexeme of the file, white space too.
    pub lexemes: Vec<Lexeme>,
    /// They are in the order of the text, and none overlaps another.
    pub mentions: Vec<Mention>,
    /// They are in the order of the text, and a block comes before the items in it.
    pub items: Vec<Item>,
    /// They are in the order of the text.
    pub alternatives: Vec<Alternative>,
    /// The parts of the text that have a meaning of their own. They may lie within each other.
    pub zones: Vec<(Range<usize>, Zone)>,
    /// The words that are keywords where they stand.
    pub keywords: Vec<Range<usize>>,
    /// The name of each imported file, with the place of its string.
    pub imports: Vec<(String, Range<usize>)>,
    /// The variables that every action sees, from `type Context` and `parameters`, with their
    /// types.
    pub variables: Vec<(String, String)>,
}

/// A set of names in which each name means one thing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// Rules, tokens, skips, and the names that only have a precedence.
    Symbol,
    /// Quoted tokens. The name is the text between the quotes.
    Literal,
    Mode,
    Fragment,
    /// The parameters of the rule that starts at this offset.
    Parameter(usize),
    /// The labels of the rule that starts at this offset.
    Label(usize),
    /// The bindings of the alternative that starts at this offset.
    Binding(usize),
}

impl Namespace {
    pub fn is_local(self) -> bool {
        matches!(self, Self::Parameter(_) | Self::Label(_) | Self::Binding(_))
    }
}

/// One place where a name stands.
#[derive(Clone, Debug)]
pub struct Mention {
    pub range: Range<usize>,
    /// The name, without `r#`.
    pub name: String,
    pub namespace: Namespace,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Declares,
    /// A member of a level of precedence. That declares the name if nothing else does.
    Ranks,
    Refers,
    /// A variable that also names a field, as in `Point { x }`.
    Shorthand,
    /// A variable inside a format string.
    Formatted,
}

/// A line of the outline.
#[derive(Clone, Debug)]
pub struct Item {
    pub kind: ItemKind,
    /// The name of a block that has none is its keyword.
    pub name: String,
    pub name_range: Range<usize>,
    /// All of the item, with its docs and attributes.
    pub range: Range<usize>,
    /// The part that says what the item is, such as `pub Sum: i64` or `token X = "x"`.
    pub header: Range<usize>,
    pub docs: String,
    pub parameters: Vec<String>,
    pub is_entry: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Rule,
    Token,
    Skip,
    Fragment,
    Mode,
    Extern,
    Precedence,
    Label,
}

impl ItemKind {
    /// The namespace of the name that an item of this kind declares for the whole grammar.
    pub fn namespace(self) -> Option<Namespace> {
        match self {
            Self::Rule | Self::Token | Self::Skip => Some(Namespace::Symbol),
            Self::Fragment => Some(Namespace::Fragment),
            Self::Mode => Some(Namespace::Mode),
            Self::Extern | Self::Precedence | Self::Label => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub range: Range<usize>,
    /// The symbols, without the attributes and the arrow.
    pub symbols: Range<usize>,
    /// The name of each binding, with its place.
    pub bindings: Vec<(String, Range<usize>)>,
    /// What follows `=>`. It may be empty.
    pub action: Option<Range<usize>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Zone {
    /// The inside of a rule's braces.
    Alternatives,
    Mode,
    Extern,
    Precedence,
    /// A whole `#[…]` or `#![…]`.
    Attribute,
    Regex,
    /// What follows `=>`, with the spaces around it on its line.
    Action,
    /// What follows `->`.
    Label,
    Type,
    Use,
    /// Any other Rust: a pattern, or a path in an attribute.
    Code,
}

impl Zone {
    pub fn is_rust(self) -> bool {
        matches!(self, Self::Action | Self::Type | Self::Use | Self::Code)
    }
}

impl Index {
    /// The mention that a cursor touches. Between two, the one after it wins.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let after = self.mentions.partition_point(|mention| mention.range.start <= offset);
        self.mentions[..after].last().filter(|mention| touches(&mention.range, offset))
    }

    /// The zones that a cursor is in, innermost first.
    pub fn zones_at(&self, offset: usize) -> Vec<(Range<usize>, Zone)> {
        let is_inside = |(range, zone): &&(Range<usize>, Zone)| match zone {
            Zone::Attribute | Zone::Regex | Zone::Use => range.start < offset && offset < range.end,
            _ => touches(range, offset),
        };
        let mut zones: Vec<_> = self.zones.iter().filter(is_inside).cloned().collect();
        zones.sort_by_key(|(range, zone)| (range.len(), *zone == Zone::Alternatives));
        zones
    }

    /// The last alternative that starts at or before `offset`.
    pub fn alternative_before(&self, offset: usize) -> Option<&Alternative> {
        let after = self.alternatives.partition_point(|it| it.range.start <= offset);
        self.alternatives[..after].last()
    }

    /// The last rule that starts at or before `offset`.
    pub fn rule_before(&self, offset: usize) -> Option<&Item> {
        self.items.iter().rfind(|item| item.kind == ItemKind::Rule && item.range.start <= offset)
    }

    /// The lexeme that holds the byte just before a cursor.
    pub fn lexeme_before(&self, offset: usize) -> Option<&Lexeme> {
        self.lexemes[..self.lexemes.partition_point(|it| it.range.start < offset)].last()
    }

    pub fn has_entry(&self) -> bool {
        self.items.iter().any(|item| item.is_entry)
    }
}
