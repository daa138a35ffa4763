//! The tokens of another lexer, here one of logos.

lrbuild_runtime::include_parser!(external);

use external::{ListParser, SyntaxKind};
use logos::Logos;
use lrbuild_runtime::ErrorKind;

use crate::agreement::{Leaves, assert_lossless, leaves};
use crate::generator::Random;

/// Its error is the default one of logos, `()`.
#[derive(Logos)]
#[logos(skip " +")]
enum Tok<'a> {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(".")]
    Dot,
    #[token("!")]
    Unlisted,
    #[regex("[a-z]+")]
    Word(&'a str),
    #[regex("'[a-z]*'", |lexer| lexer.slice().trim_matches('\'').to_owned())]
    Quoted(String),
}

#[test]
fn every_form_of_item_is_taken() {
    let lex = || Tok::lexer("(a plus ('b')).").spanned();
    let pairs = || lex().map(|(token, span)| (token.unwrap(), span));
    let triples = || pairs().map(|(token, span)| (span.start, token, span.end));
    let parser = ListParser::new();
    assert_eq!(parser.parse_tokens(lex()).unwrap(), "A PLUS b");
    assert_eq!(parser.parse_tokens(pairs()).unwrap(), "A PLUS b");
    assert_eq!(parser.parse_tokens(triples()).unwrap(), "A PLUS b");
    assert_eq!(parser.parse_tokens(triples().map(Ok::<_, std::fmt::Error>)).unwrap(), "A PLUS b");
}

#[test]
fn errors_have_their_places() {
    let fail = |text| ListParser::new().parse_tokens(Tok::lexer(text).spanned()).unwrap_err();
    assert_eq!(fail("(a .").to_string(), "byte 3: expected an item or `)`, found DOT");
    assert_eq!((fail("(a ?").kind(), fail("(a ?").span().range()), (ErrorKind::InvalidToken, 3..4));
    assert_eq!(fail("(a !").kind(), ErrorKind::InvalidToken);
    assert_eq!((fail("(a").kind(), fail("(a").span().range()), (ErrorKind::UnexpectedEnd, 2..2));

    let items = [Ok((0, Tok::Open, 1)), Err("broken"), Ok((2, Tok::Close, 3))];
    let recovered = ListParser::new().recover_tokens(items);
    assert_eq!(
        (recovered.errors.len(), recovered.errors[0].message(), recovered.value),
        (1, "broken".into(), Some(String::new()))
    );
}

#[test]
fn tokens_can_be_pushed() {
    let mut parser = ListParser::new().push();
    parser.feed((Tok::Open, 0..1)).unwrap();
    assert!(parser.accepts(SyntaxKind::OWNED) && !parser.accepts(SyntaxKind::DOT));
    parser.feed((Tok::Close, 1..2)).unwrap();
    assert!(parser.is_complete() && parser.accepts(SyntaxKind::DOT));
}

#[test]
fn a_tree_takes_the_text_between_tokens_as_trivia() {
    let text = " (a  ('b' ? ). ";
    let (tree, errors) = ListParser::new().tree_tokens(text, Tok::lexer(text).spanned());
    assert_lossless(&tree, text);
    assert_eq!(errors[0].location().unwrap().column, 11);
    let words = leaves(&tree).into_iter().filter(|leaf| leaf.0 != SyntaxKind::TRIVIA);
    let words: Vec<&str> =
        words.map(|leaf| &text[leaf.1.range()]).filter(|it| !it.is_empty()).collect();
    assert_eq!(words, ["(", "a", "(", "'b'", "?", ")", "."]);

    let mut driven = Leaves::default();
    ListParser::new().drive_tokens(text, Tok::lexer(text).spanned(), &mut driven);
    assert_eq!(driven.0, leaves(&tree));
}

#[test]
fn an_error_of_tokens_can_be_located() {
    let text = "(a\n é .";
    let tokens = [(Tok::Open, 0..1), (Tok::Word("a"), 1..2), (Tok::Dot, 7..8)];
    let error = ListParser::new().parse_tokens(tokens).unwrap_err();
    assert_eq!((error.location(), error.locate(text).to_string()), (None, "2:4".to_owned()));
}

/// Spans may be empty, reversed, out of order, past the end, or within a character.
#[test]
fn no_spans_are_too_odd() {
    let (text, random) = ("\u{FEFF}é(€ ab) 𝄞", &mut Random::new(1));
    let kinds = [|| Tok::Open, || Tok::Close, || Tok::Word("a"), || Tok::Dot, || Tok::Unlisted];
    for round in 0..2000 {
        let valid = [0, 2, 0, 2, 1, 1, 3];
        let any: Vec<usize> = (0..random.below(8)).map(|_| random.below(5)).collect();
        let chosen = if round % 2 == 0 { &valid[..] } else { &any };
        let mut place = || if random.below(20) == 0 { usize::MAX } else { random.below(22) };
        let spans: Vec<_> = chosen.iter().map(|_| (place(), place())).collect();
        let tokens =
            || chosen.iter().zip(&spans).map(|(&kind, span)| (span.0, kinds[kind](), span.1));

        let (parser, is_valid) =
            (ListParser::new(), ListParser::new().parse_tokens(tokens()).is_ok());
        let (tree, errors) = parser.tree_tokens(text, tokens());
        assert_lossless(&tree, text);
        let recovered = parser.recover_tokens(tokens());
        assert_eq!((errors.is_empty(), recovered.errors.is_empty()), (is_valid, is_valid));
        assert!(is_valid || round % 2 == 1);
        for error in errors.iter().chain(&recovered.errors) {
            assert!(error.render(text, "input").contains(&error.message()));
            assert_eq!(error.locate(text).line, 1);
        }
    }
}
