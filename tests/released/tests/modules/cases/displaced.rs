use lrbuild_runtime::ErrorKind;

use super::parsers::displaced::{SumParser, SyntaxKind};
use super::{edits, expected, outline, place};

const STEPS: usize = 112;

#[test]
fn every_row_is_found() {
    let text = format!("1 + {}41{}", "abcdefgh".repeat(STEPS), ".".repeat(STEPS));
    assert_eq!(SumParser::new().parse(&text).unwrap(), 42);
    let (tree, errors) = SumParser::new().tree(&text);
    let last = tree.root().descendants().find(|node| node.kind() == SyntaxKind::Step112);
    assert_eq!((errors.len(), last.unwrap().text()), (0, "abcdefgh41."));
}

#[test]
fn errors_are_exact_in_spite_of_default_reductions() {
    let error = SumParser::new().parse("(1 a").unwrap_err();
    assert_eq!(place(&error), (ErrorKind::UnexpectedToken, 3..4));
    assert_eq!(expected(&error), r#"")" "+" "<""#);
    let error = SumParser::new().parse("1 < 2 < 3").unwrap_err();
    assert_eq!(place(&error), (ErrorKind::UnexpectedToken, 6..7));
    assert_eq!(expected(&error), r#""+" $"#);
}

#[test]
fn recovery_trees_and_push_parsing_read_the_rows() {
    let text = format!("abcefgh{}5{}", "abcdefgh".repeat(STEPS - 1), ".".repeat(STEPS));
    let recovered = SumParser::new().recover(&text);
    assert_eq!(recovered.value, Some(5));
    assert_eq!(recovered.errors.iter().map(edits).collect::<Vec<_>>(), [[(3..3, "d")]]);

    let (tree, _) = SumParser::new().tree("1 + 2");
    assert_eq!(outline(tree.root()), "ROOT(Sum(Sum(Number(1)) + Sum(Number(2))))");

    let mut parser = SumParser::new().push();
    parser.feed_text("(1 + 2").unwrap();
    assert!(parser.accepts(SyntaxKind::R_PAREN) && !parser.is_complete());
    parser.feed_text(")").unwrap();
    assert_eq!(parser.finish().unwrap(), 3);
}
