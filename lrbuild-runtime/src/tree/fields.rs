//! A node's label, and the children that its bindings name. `format/fields.rs` has the tables.

use alloc::vec::Vec;

use super::node::Node;
use super::storage::{Class, Identity};
use crate::format::{Fields, Kind, KindId, NameId, Step};

impl<K: Kind> Node<'_, '_, K> {
    /// The `-> Label` of the alternative that it was made by.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f(a)");
    /// let call = tree.root().children().next().unwrap();
    /// assert_eq!(call.label(), Some("Call"));
    /// ```
    #[must_use]
    pub fn label(self) -> Option<&'static str> {
        label(K::__fields(), self)
    }

    /// The child that the binding `name` names, or the first if there are several. In the place of
    /// a token that recovery has made up, that is the `ERROR` node.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f()");
    /// let call = tree.root().children().next().unwrap();
    /// assert_eq!(call.field("function").unwrap().text(), "f");
    /// assert_eq!(call.field("arguments"), None);
    /// ```
    #[must_use]
    pub fn field(self, name: &str) -> Option<Self> {
        self.fields(name).next()
    }

    /// All children that the binding `name` names, such as the items of a list without its
    /// separators. The time for this is linear in the number of children.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f(a, g(b))");
    /// let call = tree.root().children().next().unwrap();
    /// let texts: Vec<_> = call.fields("arguments").map(|node| node.text()).collect();
    /// assert_eq!(texts, ["a", "g(b)"]);
    /// ```
    pub fn fields(self, name: &str) -> alloc::vec::IntoIter<Self> {
        let named = self.children_with_fields().filter(|(field, _)| *field == Some(name));
        named.map(|(_, child)| child).collect::<Vec<_>>().into_iter()
    }

    /// All its children, each with the name of the binding that names it.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f(a)");
    /// let call = tree.root().children().next().unwrap();
    /// let fields: Vec<_> = call.children_with_fields().map(|(field, _)| field).collect();
    /// assert_eq!(fields, [Some("function"), None, Some("arguments"), None]);
    /// ```
    pub fn children_with_fields(self) -> impl Iterator<Item = (Option<&'static str>, Self)> {
        children_with_fields(K::__fields(), self)
    }
}

/// The stamp of `node`, if a rule has made it.
fn stamp<K: Kind>(node: Node<'_, '_, K>) -> Option<u32> {
    let Identity { class, stamp, .. } = node.identity();
    (class == Class::Node && !node.is_error() && !node.is_root()).then_some(stamp)
}

/// The index of the form of `node`, by which generated views tell alternatives apart.
pub fn form<K: Kind>(node: Node<'_, '_, K>) -> Option<usize> {
    K::__fields().form_index(stamp(node)?)
}

/// As `Node::label`, for tables that no module was generated of.
pub fn label<'a, K: Kind>(table: &Fields<'a>, node: Node<'_, '_, K>) -> Option<&'a str> {
    table.name(table.form(stamp(node)?)?.label)
}

/// As `Node::children_with_fields`, for tables that no module was generated of.
pub fn children_with_fields<'a, 'tree, 'input, K: Kind>(
    table: &Fields<'a>,
    node: Node<'tree, 'input, K>,
) -> impl Iterator<Item = (Option<&'a str>, Node<'tree, 'input, K>)> + use<'a, 'tree, 'input, K> {
    let table = *table;
    let form = stamp(node).and_then(|stamp| table.form(stamp));
    let fields = match form.map_or(&[][..], |form| table.pattern(form)) {
        [] => None,
        pattern => {
            let symbols: Vec<u32> = node.children().filter_map(|it| symbol(&table, it)).collect();
            assign(pattern, &symbols)
        }
    };
    let mut fields = fields.unwrap_or_default().into_iter();
    node.children()
        .map(move |child| (symbol(&table, child).and_then(|_| table.name(fields.next()?)), child))
}

/// What patterns call `child`. They know nothing of trivia, or of what recovery has only skipped.
fn symbol<K: Kind>(table: &Fields<'_>, child: Node<'_, '_, K>) -> Option<u32> {
    let Identity { class, kind, stamp } = child.identity();
    match class {
        Class::Trivia => None,
        Class::Token => Some(kind),
        Class::Node if child.is_error() => (stamp != KindId::END.0).then_some(stamp),
        Class::Node => table.form(stamp).map(|form| form.symbol),
    }
}

/// Matches `pattern` against all of `symbols`, and gives the field of each.
///
/// It backtracks, but tries no choice twice at one symbol. So the time is at most the product of
/// the two lengths, and a pattern that can loop without taking anything still ends.
fn assign(pattern: &[Step], symbols: &[u32]) -> Option<Vec<NameId>> {
    let mut fields = alloc::vec![NameId::NONE; symbols.len()];
    let (mut tried, mut untried) = (Vec::<u64>::new(), Vec::new());
    let (mut place, mut at) = (0, 0);
    loop {
        let goes_on = match pattern.get(place) {
            None if at == symbols.len() => return Some(fields),
            Some(&Step::Take(symbol, field)) if symbols.get(at) == Some(&symbol) => {
                fields[at] = field;
                (place, at) = (place + 1, at + 1);
                true
            }
            Some(&Step::Try(otherwise)) => {
                if tried.is_empty() {
                    tried = alloc::vec![0; pattern.len() * (symbols.len() / 64 + 1)];
                }
                let (word, bit) = (&mut tried[at / 64 * pattern.len() + place], 1 << (at % 64));
                let is_new = *word & bit == 0;
                *word |= bit;
                untried.extend(is_new.then_some((otherwise as usize, at)));
                place += 1;
                is_new
            }
            Some(&Step::Jump(target)) => {
                place = target as usize;
                true
            }
            None | Some(Step::Take(..)) => false,
        };
        if !goes_on {
            (place, at) = untried.pop()?;
        }
    }
}
