use std::ops::Range;

use lrbuild_released::Tok::{self, Equals, Name, Newline, Plus, Unlisted};
use lrbuild_runtime::{ErrorKind, Span, Spanned};

use super::parsers::external::{SettingsParser, SyntaxKind};
use super::{expected, place};

const TWO: Tok<'_> = Tok::Number { value: 2, radix: 10 };

/// Gives each token a span of one byte.
fn placed<const N: usize>(tokens: [Tok<'_>; N]) -> impl Iterator<Item = (Tok<'_>, Range<usize>)> {
    tokens.into_iter().enumerate().map(|(at, token)| (token, at..at + 1))
}

#[test]
fn items_of_every_form_give_their_payloads() {
    let items = || placed([Name("a"), Equals, TWO, Plus, TWO, Newline]);
    let parser = SettingsParser::new();
    let results = [
        parser.parse_tokens(items()),
        parser.parse_tokens(items().map(|(token, at)| (token, Span::from(at)))),
        parser.parse_tokens(items().map(|(token, at)| (Ok::<_, ()>(token), at))),
        parser.parse_tokens(items().map(|(token, at)| (Ok::<_, &str>(token), at))),
        parser.parse_tokens(items().map(|(token, at)| (at.start, token, at.end))),
        parser.parse_tokens(items().map(|(token, at)| Ok::<_, &str>((at.start, token, at.end)))),
    ];
    for result in results {
        assert_eq!(result.unwrap(), [("a", Spanned { value: 4, span: Span::new(2, 5) })]);
    }
}

#[test]
fn errors_of_the_parser_and_of_the_lexer_have_places() {
    let parser = SettingsParser::new();
    let error = parser.parse_tokens(placed([Name("a"), Equals, TWO, TWO])).unwrap_err();
    assert_eq!(place(&error), (ErrorKind::UnexpectedToken, 3..4));
    assert_eq!((expected(&error).as_str(), error.location()), (r#""+" EOL"#, None));

    let error = parser.parse_tokens(placed([Name("a"), Unlisted])).unwrap_err();
    assert_eq!(error.span().range(), 1..2);

    let error = parser.parse_tokens([(Err::<Tok<'_>, _>("stray"), 5..6)]).unwrap_err();
    assert_eq!(place(&error), (ErrorKind::InvalidToken, 5..6));
    assert_eq!(error.into_cause().as_deref(), Some("stray"));
}

#[test]
fn recovery_makes_up_no_payload() {
    let recovered = SettingsParser::new().recover_tokens(placed([Name("a"), TWO, Newline]));
    assert_eq!((recovered.value.unwrap()[0].1.value, recovered.errors.len()), (2, 1));
    let recovered = SettingsParser::new().recover_tokens(placed([Name("a"), Equals, Newline]));
    assert_eq!((recovered.value, recovered.errors.len()), (None, 1));
}

#[test]
fn tokens_can_be_pushed() {
    let mut parser = SettingsParser::new().push();
    placed([Name("a"), Equals, TWO]).for_each(|item| parser.feed(item).unwrap());
    assert_eq!(parser.expected(), [SyntaxKind::PLUS, SyntaxKind::EOL]);
    parser.feed((Newline, 3..4)).unwrap();
    assert_eq!(parser.finish().unwrap(), [("a", Spanned { value: 2, span: Span::new(2, 3) })]);
}
