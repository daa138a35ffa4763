use lrbuild_runtime::ErrorKind;

use super::parsers::lexing::{ItemsParser, SyntaxKind};
use super::{outline, place};

fn items(text: &str) -> Vec<String> {
    ItemsParser::new().parse(text).unwrap()
}

#[test]
fn the_longest_match_wins_and_then_the_priority() {
    assert_eq!(
        items("rax raxe café ~=@| ..; ..."),
        ["register rax", "name raxe", "name café", "~=@|", "..;", ".", ".", "."]
    );
    assert_eq!(items(&".".repeat(5000)).len(), 5000);
}

#[test]
fn soft_tokens_are_read_only_where_they_fit() {
    assert_eq!(items("BeGiN as as as <<as>> (>>)"), ["as as as", "[[name as]]", "shift"]);
}

#[test]
fn modes_nest() {
    assert_eq!(items("'é {'a{ b }'} c' /* x /* y */ * */ d"), ["é |a|name b| c", "name d"]);
    let error = ItemsParser::new().parse("a /* /* */").unwrap_err();
    assert_eq!((error.kind(), error.span().start), (ErrorKind::InvalidToken, 2));
}

#[test]
fn a_scanner_extends_or_refuses_a_match() {
    assert_eq!(items("3:a bc"), ["counted 3:a b", "name c"]);
    let kinds: Vec<_> = ItemsParser::new().tokens("0:").map(|token| token.kind).collect();
    assert_eq!(kinds, [SyntaxKind::DIGIT, SyntaxKind::ERROR]);
    let error = ItemsParser::new().parse("a 9:b").unwrap_err();
    assert_eq!((error.kind(), error.span().start), (ErrorKind::InvalidToken, 2));
}

#[test]
fn trees_recovery_and_push_parsing_follow_the_modes() {
    let (tree, errors) = ItemsParser::new().tree("'a{b}' /*c*/");
    assert_eq!(outline(tree.root()), "ROOT(Items(Item(' Part(a) Part({ Item(b) }) ')))");
    let trivia = tree.root().descendants().filter(|node| node.is_trivia());
    let trivia: Vec<_> = trivia.map(|node| format!("{:?}", node.kind())).collect();
    assert_eq!(trivia, ["TRIVIA", "COMMENT", "COMMENT_TEXT", "COMMENT_END"]);
    assert!(errors.is_empty());

    let recovered = ItemsParser::new().recover("'a' <b");
    assert_eq!(recovered.value.unwrap(), ["a", "[name b]"]);
    let places: Vec<_> = recovered.errors.iter().map(place).collect();
    assert_eq!(places, [(ErrorKind::UnexpectedEnd, 6..6)]);

    let mut parser = ItemsParser::new().push();
    parser.feed_text("'a ").unwrap();
    parser.feed_text("b' <<c>>").unwrap();
    assert_eq!(parser.finish().unwrap(), ["a |b", "[[name c]]"]);
}
