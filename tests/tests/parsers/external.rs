lrbuild_runtime::include_parser!(external);

use external::{ListParser, SyntaxKind};
use logos::Logos;
use lrbuild_runtime::ErrorKind;

/// With logos's default error, `()`.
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
    assert_eq!(fail("(a .").to_string(), "byte 3: expected `)`, found DOT");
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
