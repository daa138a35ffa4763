//! A place in a tree: what it is, and its nearest relatives. Nothing here recurses.

use alloc::string::String;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use super::storage::{Class, Identity, Storage};
use crate::format::Kind;
use crate::span::Span;
use crate::unicode::push_escaped;

/// Deeper than this, an outline gives the depth as a number: indenting would make it quadratic.
const DEEPEST_INDENT: usize = 64;

/// A place in a [`Tree`](crate::Tree): a rule's node, a token, or a piece of trivia.
///
/// It is `Copy`. The examples use the grammar that [`Tree`](crate::Tree) shows.
///
/// ```
/// # use doc_parsers::term::TermParser;
/// let (tree, _) = TermParser::new().tree("f(a, b)");
/// let call = tree.root().children().next().unwrap();
/// assert_eq!(call.label(), Some("Call"));
/// assert_eq!(call.field("function").unwrap().text(), "f");
/// ```
pub struct Node<'tree, 'input, K> {
    pub(super) storage: &'tree Storage,
    /// The text of the whole tree.
    source: &'input str,
    index: u32,
    start: u32,
    kind: PhantomData<&'tree K>,
}

/// Names a [`Node`] without borrowing its tree, so that it can be stored or be the key of a map.
/// [`Tree::node`](crate::Tree::node) leads back. It holds for the tree that it came from, and for
/// that tree's clones and its owned form.
///
/// ```
/// # use doc_parsers::term::TermParser;
/// let (tree, _) = TermParser::new().tree("f(a)");
/// let types = std::collections::HashMap::from([(tree.token_at(2).unwrap().id(), "int")]);
/// let tree = tree.into_owned();
/// assert_eq!(types[&tree.token_at(2).unwrap().id()], "int");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(super) u32);

/// Neighbouring elements, and the text that they cover.
pub(super) struct Siblings<'tree, 'input, K> {
    /// Any node of the tree.
    relative: Node<'tree, 'input, K>,
    indices: Range<usize>,
    span: Span,
}

impl<K> Clone for Siblings<'_, '_, K> {
    fn clone(&self) -> Self {
        Self { indices: self.indices.clone(), ..*self }
    }
}

impl<'tree, 'input, K: Kind> Iterator for Siblings<'tree, 'input, K> {
    type Item = Node<'tree, 'input, K>;

    fn next(&mut self) -> Option<Self::Item> {
        let node = self.relative.starting(self.indices.next()?, self.span.start);
        self.span.start = node.span().end;
        Some(node)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<K: Kind> DoubleEndedIterator for Siblings<'_, '_, K> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let node = self.relative.ending(self.indices.next_back()?, self.span.end);
        self.span.end = node.start as usize;
        Some(node)
    }
}

impl<K: Kind> ExactSizeIterator for Siblings<'_, '_, K> {}

impl<'tree, 'input, K> Node<'tree, 'input, K> {
    pub(super) fn root(storage: &'tree Storage, source: &'input str) -> Self {
        Self { storage, source, index: storage.root() as u32, start: 0, kind: PhantomData }
    }

    /// The element `index` of the same tree, which starts at the offset `start`.
    pub(super) fn starting(self, index: usize, start: usize) -> Self {
        Self { index: index as u32, start: start as u32, ..self }
    }

    fn ending(self, index: usize, end: usize) -> Self {
        self.starting(index, end - self.storage.len(index))
    }

    /// The node of the same tree that has the record with this index.
    pub(super) fn of_record(self, record: usize) -> Self {
        let record = self.storage.records[record];
        self.starting(record.element as usize, record.start as usize)
    }

    pub(super) fn identity(self) -> Identity {
        self.storage.identity(self.index as usize)
    }

    pub(super) fn record(self) -> Option<usize> {
        self.storage.elements[self.index as usize].record()
    }

    pub(super) fn is_root(self) -> bool {
        self.index as usize == self.storage.root()
    }
}

impl<'tree, 'input, K: Kind> Node<'tree, 'input, K> {
    pub(super) fn below(self) -> Siblings<'tree, 'input, K> {
        let indices = self.record().map_or(0..0, |record| self.storage.children(record));
        Siblings { relative: self, indices, span: self.span() }
    }

    /// Itself, as a list of one.
    pub(super) fn alone(self) -> Siblings<'tree, 'input, K> {
        let index = self.index as usize;
        Siblings { relative: self, indices: index..index + 1, span: self.span() }
    }

    /// Which rule, token or trivia it is.
    ///
    /// ```
    /// # use doc_parsers::term::{SyntaxKind, TermParser};
    /// let (tree, _) = TermParser::new().tree("f(a)");
    /// assert_eq!(tree.token_at(1).unwrap().kind(), SyntaxKind::L_PAREN);
    /// ```
    #[must_use]
    pub fn kind(self) -> K {
        K::from_raw(self.identity().kind)
    }

    /// A name for this node that borrows nothing, and so can be stored.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f(a)");
    /// let token = tree.token_at(2).unwrap();
    /// assert_eq!(tree.node(token.id()), Some(token));
    /// ```
    #[must_use]
    pub fn id(self) -> NodeId {
        NodeId(self.index)
    }

    /// Whether it is a token, and so neither trivia nor a node that can have children.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("a");
    /// let token = tree.token_at(0).unwrap();
    /// assert!(token.is_token() && !token.parent().unwrap().is_token());
    /// ```
    #[must_use]
    pub fn is_token(self) -> bool {
        self.identity().class == Class::Token
    }

    /// Whether a `skip` matched it.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f( a)");
    /// assert!(tree.token_at(2).unwrap().is_trivia());
    /// ```
    #[must_use]
    pub fn is_trivia(self) -> bool {
        self.identity().class == Class::Trivia
    }

    /// Whether it is of the kind `ERROR`.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f(a?)");
    /// assert!(tree.token_at(3).unwrap().is_error());
    /// ```
    #[must_use]
    pub fn is_error(self) -> bool {
        self.identity().kind == self.storage.invalid
    }

    /// The bytes from the start of its first token to the end of its last.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f(a)  ");
    /// let call = tree.root().children().next().unwrap();
    /// assert_eq!(call.span().range(), 0..4);
    /// ```
    #[must_use]
    pub fn span(self) -> Span {
        let start = self.start as usize;
        Span::new(start, start + self.storage.len(self.index as usize))
    }

    /// The text of its span.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f( a )  ");
    /// let call = tree.root().children().next().unwrap();
    /// assert_eq!(call.text(), "f( a )");
    /// ```
    #[must_use]
    pub fn text(self) -> &'input str {
        &self.source[self.span().range()]
    }

    /// Its children in the order of the text, with the trivia between them.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f( g(a))");
    /// let call = tree.root().children().next().unwrap();
    /// let texts: Vec<_> = call.children().map(|node| node.text()).collect();
    /// assert_eq!(texts, ["f", "(", " ", "g(a)", ")"]);
    /// ```
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        self.below()
    }

    /// Its children but for the trivia.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f( a )");
    /// let call = tree.root().children().next().unwrap();
    /// let texts: Vec<_> = call.children_without_trivia().map(|node| node.text()).collect();
    /// assert_eq!(texts, ["f", "(", "a", ")"]);
    /// ```
    pub fn children_without_trivia(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.below().filter(|child| !child.is_trivia())
    }

    /// The node that holds it. The root has none.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f(a)");
    /// assert_eq!(tree.token_at(1).unwrap().parent().unwrap().text(), "f(a)");
    /// ```
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        Some(self.of_record(self.storage.holder(self.index as usize)?))
    }

    /// Its parent, that one's parent, and so on up to the root.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f(a)");
    /// let token = tree.token_at(2).unwrap();
    /// let labels: Vec<_> = token.ancestors().map(|node| node.label()).collect();
    /// assert_eq!(labels, [Some("Name"), Some("Call"), None]);
    /// ```
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        core::iter::successors(self.parent(), |node| node.parent())
    }

    /// The child of its parent that comes after it.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f(g(a))");
    /// assert_eq!(tree.token_at(1).unwrap().next_sibling().unwrap().text(), "g(a)");
    /// ```
    #[must_use]
    pub fn next_sibling(self) -> Option<Self> {
        Some(self.starting(self.sibling(self.index + 1)?, self.span().end))
    }

    /// The child of its parent that comes before it.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f(g(a))");
    /// assert_eq!(tree.token_at(6).unwrap().previous_sibling().unwrap().text(), "g(a)");
    /// ```
    #[must_use]
    pub fn previous_sibling(self) -> Option<Self> {
        Some(self.ending(self.sibling(self.index.checked_sub(1)?)?, self.start as usize))
    }

    fn sibling(self, index: u32) -> Option<usize> {
        let siblings = self.storage.children(self.storage.holder(self.index as usize)?);
        Some(index as usize).filter(|index| siblings.contains(index))
    }

    /// Itself and all below it, each before its children.
    ///
    /// ```
    /// # use doc_parsers::term::{SyntaxKind, TermParser};
    /// let (tree, _) = TermParser::new().tree("f(g(a), b)");
    /// let names = tree.root().descendants().filter(|node| node.kind() == SyntaxKind::NAME);
    /// assert_eq!(names.map(|name| name.text()).collect::<String>(), "fgab");
    /// ```
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.walk().map(|(_, node)| node)
    }

    /// As [`descendants`](Self::descendants), each with how many levels below this one it lies.
    ///
    /// ```
    /// # use doc_parsers::term::{SyntaxKind, TermParser};
    /// let (tree, _) = TermParser::new().tree("a");
    /// let kinds: Vec<_> = tree.root().walk().map(|(depth, node)| (depth, node.kind())).collect();
    /// assert_eq!(kinds, [(0, SyntaxKind::ROOT), (1, SyntaxKind::Term), (2, SyntaxKind::NAME)]);
    /// ```
    pub fn walk(self) -> impl Iterator<Item = (usize, Self)> {
        let mut open = alloc::vec![self.alone()];
        core::iter::from_fn(move || {
            loop {
                if let Some(node) = open.last_mut()?.next() {
                    open.push(node.below());
                    return Some((open.len() - 2, node));
                }
                open.pop();
            }
        })
    }
}

impl<K> Clone for Node<'_, '_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for Node<'_, '_, K> {}

/// The same place in the same tree.
impl<K> PartialEq for Node<'_, '_, K> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.storage, other.storage) && self.index == other.index
    }
}

impl<K> Eq for Node<'_, '_, K> {}

/// `text` as it would stand between the quotes of a Rust string.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        escaped.extend(matches!(c, '"' | '\\').then_some('\\'));
        push_escaped(&mut escaped, c, at == 0);
    }
    escaped
}

/// An outline, with a line for it and for each descendant.
impl<K: Kind + fmt::Debug> fmt::Debug for Node<'_, '_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (depth, node) in self.walk() {
            match depth {
                0 => {}
                1..=DEEPEST_INDENT => write!(f, "\n{:1$}", "", 2 * depth)?,
                _ => write!(f, "\n[{depth}] ")?,
            }
            write!(f, "{:?} {:?}", node.kind(), node.span())?;
            if node.identity().class != Class::Node {
                write!(f, " \"{}\"", escaped(node.text()))?;
            }
        }
        Ok(())
    }
}
