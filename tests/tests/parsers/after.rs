//! `#[after]`. `conditions.rs` has random lexers with it.

lrbuild_runtime::include_parser!(g, "after");
use g::{FileParser, SyntaxKind};

use crate::agreement::{agreed, damaged, leaves, longest_prefix, pieces};
use crate::generator::Random;

const TEXT: &str = "\na -\n -b.return\r\n\nreturn\n/x/ /a/ b /*\n*/ c /* */ - /*\n*/ (d); e\n";

fn texts(count: u64) -> impl Iterator<Item = String> {
    let snippets = ["\n", " ", "-", "/", ".", "(", ")", ";", "return", "/*", "*/", "x", "?"];
    (0..count).map(move |seed| damaged(TEXT, &snippets, &mut Random::new(seed)))
}

#[test]
fn a_token_counts_only_after_those_that_it_lists() {
    let expected = ["(a-~b.return)", "return()", "((</x/>/a)/b)", "(c-d)", "e"];
    assert_eq!(agreed!(FileParser::new(), TEXT).unwrap(), expected);
}

#[test]
fn a_refused_token_is_the_trivia_that_it_would_have_beaten() {
    use SyntaxKind::{COMMENT, END, NAME, TRIVIA};
    let (tree, _) = FileParser::new().tree("\n/*\n*/a/*\n*/\nb\n");
    let kinds: Vec<SyntaxKind> = leaves(&tree).iter().map(|leaf| leaf.0).collect();
    assert_eq!(kinds, [TRIVIA, COMMENT, NAME, END, TRIVIA, NAME, END]);
}

#[test]
fn all_methods_agree_on_damaged_texts() {
    let (mut valid, random) = (0, &mut Random::new(1));
    for text in texts(500) {
        let parser = FileParser::new();
        let parsed = agreed!(parser, &text).map_err(|error| error.span().start);
        valid += usize::from(parsed.is_ok());
        assert_eq!(parser.parse_tokens(parser.tokens(&text)).ok(), parsed.clone().ok(), "{text:?}");

        let lexemes = parser.tokens(&text).take_while(|token| token.kind != SyntaxKind::ERROR);
        let places: Vec<usize> = lexemes.map(|token| token.span.start).collect();
        let (pieces, mut push) = (pieces(&text, &places, random), parser.push());
        let fed = pieces.iter().try_for_each(|piece| push.feed_text(piece));
        let pushed = fed.and_then(|()| push.finish()).map_err(|error| error.span().start);
        assert_eq!(pushed, parsed, "{pieces:?}");
    }
    assert!((50..450).contains(&valid), "{valid}");
}

#[test]
fn the_prefix_is_the_longest() {
    for text in texts(300) {
        let parser = FileParser::new();
        let is_token = |kind| kind != SyntaxKind::TRIVIA && kind != SyntaxKind::COMMENT;
        let tokens = parser.tokens(&text).filter(|token| is_token(token.kind));
        let ends: Vec<usize> = tokens.map(|token| token.span.end).collect();
        let expected = longest_prefix(&text, &ends, |prefix| parser.parse(prefix).ok());
        assert_eq!(parser.parse_prefix(&text).ok(), expected, "{text:?}");
    }
}

#[test]
fn the_line_after_a_repair_ends_as_if_the_repair_had_been_typed() {
    let recovered = FileParser::new().recover("a - ?\nb\n(c\nd\n");
    assert_eq!(recovered.errors.len(), 2, "{:?}", recovered.errors);
    assert_eq!(recovered.value.unwrap().last().unwrap(), "d");
}
