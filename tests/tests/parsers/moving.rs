//! Finding and moving in a tree, against plain walks over all of it.

use std::collections::HashSet;

use lrbuild_runtime::{OwnedTree, Span, WalkEvent};

use crate::generator::Random;
use crate::views::tree;
use crate::views::views::SyntaxKind;

type Node<'a> = lrbuild_runtime::Node<'a, 'a, SyntaxKind>;

/// Texts with comments, errors, empty nodes, and lists that are longer than a block of the storage.
fn texts() -> Vec<String> {
    let pieces = [
        "a + (é);",
        "for (;;) f(a, b);",
        "let a",
        "use []",
        ")",
        "$",
        " ",
        "\n",
        "// c\n",
        "/* d */",
        "try x;",
        "f(",
    ];
    let random = &mut Random::new(1);
    let mut text = |length| (0..length).map(|_| *random.pick(&pieces)).collect::<String>();
    let mut texts: Vec<String> = (0..80).map(|round| text(round % 8)).collect();
    let numbers: String = (0..150).map(|number| format!(" {number}")).collect();
    texts.extend([format!("a; data{numbers}; b;"), "a; ".repeat(70)]);
    texts
}

fn is_leaf(node: &Node<'_>) -> bool {
    node.is_token() || node.is_trivia()
}

#[test]
fn lookups_find_what_a_search_of_all_nodes_finds() {
    for text in texts() {
        let (tree, random) = (tree(&text), &mut Random::new(2));
        let all: Vec<Node<'_>> = tree.root().descendants().collect();
        for start in 0..text.len() + 2 {
            let leaf =
                all.iter().copied().filter(is_leaf).find(|it| it.span().range().contains(&start));
            let found = tree.token_at(start);
            assert_eq!((found, found.map(Node::span)), (leaf, leaf.map(Node::span)), "{text:?}");
            let end = start + random.below(6);
            let holds =
                |it: &&Node<'_>| it.span().start <= start && end.max(start + 1) <= it.span().end;
            let smallest = all.iter().rfind(holds).copied().unwrap_or(tree.root());
            assert_eq!(tree.covering(Span::new(start, end)), smallest, "{text:?} {start}..{end}");
        }
        assert_eq!(tree.token_at(usize::MAX), None);
    }
}

#[test]
fn moves_agree_with_the_order_of_a_walk() {
    for text in texts() {
        let tree = tree(&text);
        let all: Vec<(usize, Node<'_>)> = tree.root().walk().collect();
        let tokens = |part: &[(usize, Node<'_>)]| -> Vec<_> {
            part.iter().filter(|it| it.1.is_token()).map(|it| (it.1.id(), it.1.span())).collect()
        };
        let mut path = Vec::new();
        for (at, &(depth, node)) in all.iter().enumerate() {
            let end = at + node.descendants().count();
            let (before, within, after) =
                (tokens(&all[..at]), tokens(&all[at..end]), tokens(&all[end..]));
            let found =
                [node.previous_token(), node.first_token(), node.last_token(), node.next_token()];
            let expected = [before.last(), within.first(), within.last(), after.first()];
            assert_eq!(
                found.map(|it| it.map(|it| (it.id(), it.span()))),
                expected.map(|it| it.copied())
            );
            path.truncate(depth);
            assert!(node.ancestors().eq(path.iter().rev().copied()), "{text:?}");
            path.push(node);
            assert_eq!(tree.node(node.id()).map(Node::span), Some(node.span()), "{text:?}");
            let has_error = node.descendants().any(|it| it.kind() == SyntaxKind::ERROR);
            assert_eq!(node.has_error(), has_error, "{node:?} in\n{tree:?}");
            // This grammar has no empty token, so each one is made up.
            let is_missing = node.text().is_empty() && (has_error || node.is_token());
            assert_eq!(node.is_missing(), is_missing, "{node:?} in\n{tree:?}");
            assert!(
                node.children_without_trivia().eq(node.children().filter(|it| !it.is_trivia()))
            );
        }
        assert_eq!(all.iter().map(|it| it.1.id()).collect::<HashSet<_>>().len(), all.len());
    }
}

#[test]
fn each_comment_belongs_to_one_token() {
    for text in texts() {
        let tree = tree(&text);
        let tokens: Vec<_> = tree.root().descendants().filter(|it| it.is_token()).collect();
        let attached = tokens.iter().flat_map(|it| it.comments_before().chain(it.comments_after()));
        let all =
            tree.root().descendants().filter(|it| it.is_trivia() && it.text().starts_with('/'));
        assert!(attached.eq(all) || tokens.iter().all(|it| it.is_missing()), "{tree:?}");
    }
    let tree = tree("\u{FEFF}// 1\na; /* 2 */ // 3\n/* 4 */\n/* 5 */ b;\n// 6");
    let comments = |statement: Node<'_>| {
        let digits = |comment: Node<'_>| comment.text().replace(['/', '*', ' '], "");
        let before: String = statement.comments_before().map(digits).collect();
        (before, statement.comments_after().map(digits).collect::<String>())
    };
    let found: Vec<_> =
        tree.root().children().flat_map(|it| it.fields("body")).map(comments).collect();
    assert_eq!(found, [("1".into(), "23".into()), ("45".into(), "6".into())]);
}

#[test]
fn a_walk_enters_leaves_and_skips() {
    let tree = tree("a+b;c;");
    let (mut walk, mut seen) = (tree.root().preorder(), String::new());
    while let Some(event) = walk.next() {
        match event {
            WalkEvent::Enter(node) if node.is_token() => seen += node.text(),
            WalkEvent::Enter(node) => {
                seen += "(";
                if node.label() == Some("Sum") {
                    walk.skip_subtree();
                }
            }
            WalkEvent::Leave(node) => seen += if node.is_token() { "" } else { ")" },
        }
    }
    assert_eq!(seen, "(((();)(((c));)))");
}

#[test]
fn an_owned_tree_outlives_its_text_and_crosses_threads() {
    let text = String::from("for (; a;) b;");
    let borrowed = tree(&text);
    let (id, outline) = (borrowed.token_at(7).unwrap().id(), format!("{borrowed:?}"));
    let owned: std::sync::Arc<OwnedTree<SyntaxKind>> = borrowed.into_owned().into();
    drop(text);
    let check = move || {
        assert_eq!((format!("{owned:?}"), owned.to_string()), (outline, "for (; a;) b;".into()));
        let test = owned.node(id).unwrap().ancestors().find_map(|it| it.field("test"));
        assert_eq!(test.map(Node::text), Some("a"));
        assert!(tree("").node(owned.root().id()).is_none());
    };
    std::thread::spawn(check).join().unwrap();
}

#[test]
fn deep_trees_need_no_stack() {
    let text = format!("{}a{};", "(".repeat(30_000), ")".repeat(30_000));
    let tree = tree(&text);
    let innermost = tree.token_at(30_000).unwrap();
    assert_eq!((innermost.text(), innermost.ancestors().count()), ("a", 60_005));
    let outermost = tree.covering(Span::new(0, text.len() - 1));
    assert_eq!(crate::views::views::nodes::Expr::cast(outermost).unwrap().node().text(), "a");
}
