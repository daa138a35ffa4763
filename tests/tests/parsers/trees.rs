//! Lossless trees, and the same events in a builder of another crate.

use std::ops::Range;

use lrbuild_runtime::{Span, TreeBuilder};
use rowan::{GreenNode, GreenToken, NodeOrToken};

use crate::json::parser::{SyntaxKind as JsonKind, ValueParser};
use crate::recovery::statements::{ScriptParser, SyntaxKind};

const BROKEN: &str = "\u{FEFF} # one\na := (1 / ? 2) { b = } ] ] ] ] ] c = 3; ";

#[test]
fn a_tree_shows_the_rules_as_written_and_all_the_text() {
    let (tree, errors) = ScriptParser::new().tree("a = 1; # one\n{ } ");
    assert!(errors.is_empty());
    insta::assert_snapshot!("valid", format!("{tree:?}"));
    let (tree, errors) = ScriptParser::new().tree(BROKEN);
    let errors: Vec<String> = errors.iter().map(ToString::to_string).collect();
    insta::assert_snapshot!("broken", format!("{tree:?}\n{}", errors.join("\n")));
}

#[test]
fn nodes_know_their_neighbours() {
    let (tree, _) = ValueParser::new().tree(" [1, 2]");
    let array = tree.root().children().nth(1).unwrap();
    let one = array.children().nth(1).unwrap();
    assert_eq!(
        (one.kind(), one.text(), one.parent(), array.parent()),
        (JsonKind::Value, "1", Some(array), Some(tree.root()))
    );
    assert_eq!(one.next_sibling().map(|node| node.kind()), Some(JsonKind::COMMA));
    assert_eq!(one.previous_sibling().unwrap().previous_sibling(), None);
    assert_eq!(
        (tree.root().parent(), tree.root().next_sibling(), array.next_sibling()),
        (None, None, None)
    );
    assert_eq!(tree.to_string(), " [1, 2]");
}

#[test]
fn no_depth_is_too_much_for_a_tree() {
    let chain = format!("a = 1{};", "/1".repeat(1_000_000));
    let (tree, _) = ScriptParser::new().tree(&chain);
    assert_eq!(tree.root().walk().map(|(depth, _)| depth).max(), Some(1_000_005));
    let nested = "[".repeat(50_000);
    let (tree, errors) = ValueParser::new().tree(&nested);
    assert!(
        errors.len() == 1 && tree.clone() == tree && format!("{tree:?}").len() < 200 * nested.len()
    );
}

#[derive(Default)]
struct Rowan(Vec<NodeOrToken<GreenNode, GreenToken>>);

impl TreeBuilder<'_, SyntaxKind> for Rowan {
    fn token(&mut self, kind: SyntaxKind, text: &str, _: Span) {
        self.0.push(GreenToken::new(rowan::SyntaxKind(kind as u16), text).into());
    }

    fn trivia(&mut self, kind: SyntaxKind, text: &str, span: Span) {
        self.token(kind, text, span);
    }

    fn node(&mut self, kind: SyntaxKind, children: Range<usize>, _: Span) {
        let node = GreenNode::new(rowan::SyntaxKind(kind as u16), self.0.drain(children.clone()));
        self.0.insert(children.start, node.into());
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Script {}

impl rowan::Language for Script {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind::from_index(raw.0.into()).unwrap()
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

#[test]
fn the_same_events_build_a_rowan_tree() {
    for text in ["a = 1; # one\n{ } ", BROKEN, ""] {
        let (mut builder, (ours, errors)) = (Rowan::default(), ScriptParser::new().tree(text));
        assert_eq!(ScriptParser::new().drive(text, &mut builder).len(), errors.len());
        let [NodeOrToken::Node(green)] = &builder.0[..] else { panic!("not one root") };
        let theirs = rowan::SyntaxNode::<Script>::new_root(green.clone());
        assert_eq!(theirs.text(), text);
        let theirs: Vec<_> = theirs
            .descendants_with_tokens()
            .map(|node| (node.kind(), Range::<usize>::from(node.text_range())))
            .collect();
        assert_eq!(
            theirs,
            ours.root()
                .descendants()
                .map(|node| (node.kind(), node.span().range()))
                .collect::<Vec<_>>()
        );
    }
}

#[test]
fn long_leaves_keep_their_places_from_either_end() {
    let (string, gap) = (format!("\"{}\"", "x".repeat(70_000)), " ".repeat(65_536));
    let text = format!("[1,{gap}{string}]");
    let (tree, _) = ValueParser::new().tree(&text);
    let array = tree.root().children().next().unwrap();
    let backward: Vec<_> =
        array.children().rev().map(|node| (node.text(), node.is_trivia())).collect();
    let texts = ["]", &string, &gap, ",", "1", "["];
    assert_eq!(backward, texts.map(|text| (text, text == gap)));
    let last = array.children().next_back();
    assert!(
        std::iter::successors(last, |node| node.previous_sibling())
            .map(|node| node.text())
            .eq(texts)
    );
    let leaf = array.descendants().find(|node| node.kind() == JsonKind::STRING).unwrap();
    assert!(leaf.is_token() && leaf.children().len() == 0);
    assert_eq!(leaf.parent().map(|node| node.span()), Some(leaf.span()));
}
