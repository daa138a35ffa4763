//! `#![indentation]`.

lrbuild_runtime::include_parser!(g, "layout");
use g::FileParser;

#[test]
fn blocks_go_by_indentation() {
    let text = "if a:\n  b (c\nd)\n\n # note\n  match e:\n     match\n";
    assert!(FileParser::new().parse(text).is_err());
    let text = "if a:\n  b (c\nd)\n\n # note\n  match e:\n     f match\ng";
    assert_eq!(FileParser::new().parse(text).unwrap(), "if a{b (c d);match e{f match;}}g;");
    assert!(FileParser::new().tree(text).1.is_empty());
}
