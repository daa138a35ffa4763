//! A file of tests for each grammar.

mod actions;
mod ast;
mod displaced;
mod external;
mod hooks;
mod lexing;
mod supplied;

use std::fmt::Debug;
use std::ops::Range;

use lrbuild_runtime::{ErrorKind, Kind, Node, ParseError};

use super::parsers;

/// A tree on one line: `Rule(children)` for a node, and the text for a token. Trivia is left out.
fn outline<K: Kind + Debug>(node: Node<'_, '_, K>) -> String {
    if node.is_token() {
        return node.text().to_owned();
    }
    let children: Vec<String> =
        node.children().filter(|child| !child.is_trivia()).map(outline).collect();
    format!("{:?}({})", node.kind(), children.join(" "))
}

fn place<E>(error: &ParseError<E>) -> (ErrorKind, Range<usize>) {
    (error.kind(), error.span().range())
}

/// The tokens that could have come, sorted.
fn expected<E>(error: &ParseError<E>) -> String {
    let mut tokens = error.expected().to_vec();
    tokens.sort();
    tokens.join(" ")
}

fn edits<E>(error: &ParseError<E>) -> Vec<(Range<usize>, &str)> {
    error.repair().iter().map(|edit| (edit.span.range(), edit.text.as_str())).collect()
}
