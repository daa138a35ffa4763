//! Checks that all methods of a parser agree on a text, and makes damaged texts to check them on.

use std::fmt::Debug;
use std::ops::Range;

use lrbuild_runtime::{ErrorKind, Kind, Node, ParseError, Span, Tree, TreeBuilder};

use crate::generator::Random;

/// Gives the result of `parse`, after checking every other method against it. `$parser` is made
/// afresh for each use.
macro_rules! agreed {
    ($parser:expr, $text:expr) => {{
        let text: &str = $text;
        let (parsed, recovered) = ($parser.parse(text), $parser.recover(text));
        let (tree, tree_errors) = $parser.tree(text);
        $crate::agreement::assert_lossless(&tree, text);
        let mut leaves = $crate::agreement::Leaves::default();
        let drive_errors = $parser.drive(text, &mut leaves);
        assert_eq!(leaves.0, $crate::agreement::leaves(&tree), "{text:?}");
        let first = parsed.as_ref().err().map($crate::agreement::gist);
        for errors in [&recovered.errors, &tree_errors, &drive_errors] {
            assert_eq!(errors.first().map($crate::agreement::gist), first, "{text:?}");
            assert_eq!(errors.len(), recovered.errors.len(), "{text:?}");
            errors.iter().for_each(|error| drop(error.render(text, "input")));
        }
        if let Ok(value) = &parsed {
            assert_eq!(recovered.value.as_ref(), Some(value), "{text:?}");
        }
        parsed
    }};
}

pub(crate) use agreed;

/// What must be the same of an error, whichever method found it.
pub fn gist<E>(error: &ParseError<E>) -> (Span, ErrorKind) {
    (error.span(), error.kind())
}

/// The tokens and trivia that a builder is given.
pub struct Leaves<K>(pub Vec<(K, Span)>);

impl<K> Default for Leaves<K> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'input, K> TreeBuilder<'input, K> for Leaves<K> {
    fn token(&mut self, kind: K, _: &'input str, span: Span) {
        self.0.push((kind, span));
    }

    fn trivia(&mut self, kind: K, _: &'input str, span: Span) {
        self.0.push((kind, span));
    }

    fn node(&mut self, _: K, _: Range<usize>, _: Span) {}
}

pub fn leaves<K: Kind>(tree: &Tree<'_, K>) -> Vec<(K, Span)> {
    let leaves = tree.root().descendants().filter(|node| node.is_token() || node.is_trivia());
    leaves.map(|leaf| (leaf.kind(), leaf.span())).collect()
}

/// The leaves are the text, and each node is exactly its children.
pub fn assert_lossless<K: Kind + Debug>(tree: &Tree<'_, K>, text: &str) {
    let end = leaves(tree).iter().try_fold(0, |at, leaf| {
        (leaf.1.start == at && text.is_char_boundary(at)).then_some(leaf.1.end)
    });
    assert_eq!(end, Some(text.len()), "{text:?}");
    for node in tree.root().descendants().filter(|node| node.children().len() > 0) {
        let mut at = node.span().start;
        for span in node.children().map(Node::span) {
            assert_eq!(span.start, at, "{text:?}\n{tree:?}");
            at = span.end;
        }
        assert_eq!(at, node.span().end, "{text:?}\n{tree:?}");
    }
}

/// `text` with up to three places where some characters are lost, or one of `snippets` is put in.
pub fn damaged(text: &str, snippets: &[&str], random: &mut Random) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..=random.below(3) {
        let at = random.below(characters.len() + 1);
        let lost = *random.pick(&[0, 0, 1, 1, 2, 5]).min(&(characters.len() - at));
        let new = if lost == 0 || random.below(3) == 0 { *random.pick(snippets) } else { "" };
        characters.splice(at..at + lost, new.chars());
    }
    characters.into_iter().collect()
}

/// `text` cut at some of the `places`, which are in order.
pub fn pieces<'t>(text: &'t str, places: &[usize], random: &mut Random) -> Vec<&'t str> {
    let (mut pieces, mut start, odds) = (Vec::new(), 0, 1 + random.below(4));
    for &place in places {
        if random.below(odds) == 0 {
            pieces.push(&text[start..place]);
            start = place;
        }
    }
    pieces.push(&text[start..]);
    pieces
}

/// The slow way to `parse_prefix`: the last of the `ends` of tokens up to which `text` is valid.
pub fn longest_prefix<'t, T>(
    text: &'t str,
    ends: &[usize],
    parse: impl Fn(&'t str) -> Option<T>,
) -> Option<(T, &'t str)> {
    let mut ends = [0].iter().chain(ends).copied().chain([text.len()]).rev();
    ends.find_map(|end| Some((parse(&text[..end])?, &text[end..])))
}
