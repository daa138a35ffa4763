//! The lossless tree of one `.lr` file.
//!
//! The file is a list of lexemes that holds every byte, white space and comments too. A node is a
//! range of that list, and its children are ranges within it. The lexemes that no child covers
//! are the node's own: its keywords, its punctuation, and the trivia between its children.
//!
//! ```text
//! pub Sum { l:Sum "+" N => l + 1, }
//! └───────────────Rule────────────┘    own: `pub`, `{`, `,`, `}` and spaces
//!     Name  └────Alternative────┘      own: `=>` and spaces
//!           Part  Part Part  Action
//! ```
//!
//! Only the `File` starts or ends with trivia. Any text has a tree, because what cannot be read
//! becomes an `Unreadable`, a `BadAlternative` or a `BadType`. Every other node has all the children
//! that its kind promises.

use std::ops::Range;

use crate::source::{FileId, Loc};
use crate::syntax::rust::{Lexeme, LexemeKind};

/// The words that start an item other than a rule. Each is still free as the name of a rule.
pub const ITEM_KEYWORDS: [(&str, NodeKind); 10] = [
    ("token", NodeKind::Tokens),
    ("skip", NodeKind::Tokens),
    ("fragment", NodeKind::Fragments),
    ("use", NodeKind::Use),
    ("import", NodeKind::Import),
    ("type", NodeKind::TypeAlias),
    ("mode", NodeKind::Mode),
    ("extern", NodeKind::Extern),
    ("precedence", NodeKind::Precedence),
    ("parameters", NodeKind::Parameters),
];

/// The words that can follow `@`.
pub const MARKERS: [&str; 3] = ["start", "end", "error"];

/// Each kind lists its children. An item, an entry of a block and an alternative may also start with
/// `Doc` and `Attribute` children, and an `Unreadable` may stand among the items or entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    /// Items, and each `FileDoc` and `FileAttribute`.
    File,
    /// `//! …` or `/*! … */`
    FileDoc,
    /// `#![…]`. As in Rust, what an attribute holds is plain lexemes.
    FileAttribute,
    /// `/// …` or `/** … */`
    Doc,
    /// `#[…]`
    Attribute,

    /// A `UseCode`.
    Use,
    /// `import "file";` has a `String`.
    Import,
    /// `type Error = T;` has a `Name` and a `Type`.
    TypeAlias,
    /// `parameters<…>(…) where …;` has each `Generic`, each `ValueParameter` and each `Predicate`.
    Parameters,
    /// A `Name` and a `Type`.
    ValueParameter,
    /// `precedence { … }` has a `Level` for each entry.
    Precedence,
    /// `left "+" MINUS;` has a `Symbol` or a `String` for each member.
    Level,
    /// `mode M { … }` has a `Name`, and a `Tokens` for each entry.
    Mode,
    /// `token …, …;` or `skip …;` has a `Token` for each declaration.
    Tokens,
    /// `fragment …, …;` has a `Token`, with a name and a pattern, for each declaration.
    Fragments,
    /// A `Name`, a `String` or a `Regex`; or a `Name` and one of the other two.
    Token,
    /// `extern T { … }` has a `Type`, and an `ExternToken` for each entry.
    Extern,
    /// A `Name` or a `String`, perhaps a `Type`, and a `Pattern`.
    ExternToken,
    /// Perhaps a `Restriction`, a `Name`, each `Parameter`, perhaps a `Type`, and each `Alternative`
    /// or `BadAlternative`.
    Rule,
    /// The parentheses of `pub(crate)`, with what they hold as plain lexemes.
    Restriction,
    Parameter,

    /// One `Part` or more, and perhaps an `Action` or a `Label`.
    Alternative,
    /// Perhaps a `Binding`, and a symbol: a `Symbol`, a `Marker`, a `String`, a `Group` or a `Repeat`.
    Part,
    /// `mut name:` has a `Name`.
    Binding,
    /// A `Name`, and a symbol for each argument.
    Symbol,
    /// `@start`, `@end` or `@error`
    Marker,
    /// `(A B | C)` has one `Choice` or more.
    Group,
    /// Any number of symbols.
    Choice,
    /// A symbol. The node's last lexeme is `?`, `*` or `+`.
    Repeat,
    /// The name after `->`.
    Label,

    Name,
    /// `"text"`
    String,
    /// `r"regex"`
    Regex,
    /// The Rust expression after `=>` or `=>?`.
    Action,
    /// A Rust type.
    Type,
    /// A Rust pattern.
    Pattern,
    /// A Rust lifetime or type parameter, with its bounds.
    Generic,
    /// A part of a Rust `where` clause.
    Predicate,
    /// A whole Rust `use` item.
    UseCode,

    /// Text that could not be read, and that may have been meant to declare something.
    Unreadable,
    /// An alternative that could not be read. It declares nothing.
    BadAlternative,
    /// A rule's type that could not be read.
    BadType,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: NodeKind,
    /// Indices into the file's lexemes. Only a `File` or a `Choice` can be empty.
    pub lexemes: Range<usize>,
    pub children: Vec<Node>,
}

impl Node {
    pub fn child(&self, kind: NodeKind) -> Option<&Self> {
        self.children.iter().find(|child| child.kind == kind)
    }

    pub fn children_of(&self, kind: NodeKind) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.kind == kind)
    }
}

/// A file's text and its lexemes, which is all that is needed to spell and to place a node.
pub struct ScannedFile {
    pub id: FileId,
    pub text: String,
    pub lexemes: Vec<Lexeme>,
}

pub struct LosslessTree {
    pub file: ScannedFile,
    pub root: Node,
}

/// One of the things that a node is directly made of.
#[derive(Clone, Copy)]
pub enum Element<'a> {
    Node(&'a Node),
    Lexeme(&'a Lexeme),
}

impl ScannedFile {
    pub fn loc_of(&self, bytes: &Range<usize>) -> Loc {
        Loc::new(self.id, bytes.start, bytes.end)
    }

    /// The place of a node that is not empty.
    pub fn loc(&self, node: &Node) -> Loc {
        let (first, last) =
            (&self.lexemes[node.lexemes.start], &self.lexemes[node.lexemes.end - 1]);
        Loc::new(self.id, first.range.start, last.range.end)
    }

    pub fn spelling(&self, lexeme: &Lexeme) -> &str {
        &self.text[lexeme.range.clone()]
    }

    /// The children of `node` and its own lexemes, in the order of the text.
    pub fn elements<'a>(&'a self, node: &'a Node) -> impl Iterator<Item = Element<'a>> {
        let (mut at, mut children) = (node.lexemes.start, node.children.iter().peekable());
        std::iter::from_fn(move || {
            if let Some(child) = children.next_if(|child| child.lexemes.start == at) {
                at = child.lexemes.end;
                return Some(Element::Node(child));
            }
            let own = self.lexemes[at..node.lexemes.end].first()?;
            at += 1;
            Some(Element::Lexeme(own))
        })
    }

    /// The keyword that stands before the name or the symbols of `node`, such as `pub` or `left`.
    pub fn keyword<'a>(&'a self, node: &'a Node) -> Option<&'a Lexeme> {
        for element in self.elements(node) {
            match element {
                Element::Lexeme(lexeme) if lexeme.kind == LexemeKind::Name => return Some(lexeme),
                Element::Node(child) if child.kind == NodeKind::Name => break,
                _ => {}
            }
        }
        None
    }
}
