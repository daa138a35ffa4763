//! `@error`, in a grammar that also has parameters, its own locations and an error that borrows.

lrbuild_runtime::include_parser!(caught);
lrbuild_runtime::include_parser!(caught_late);
lrbuild_runtime::include_parser!(caught_layout);
lrbuild_runtime::include_parser!(caught_text);

use std::ops::Range;

use caught::BlockParser;
use lrbuild_runtime::{Caught, ErrorKind, Recovered};

use crate::generator::Random;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Tok<'a> {
    Sign(char),
    Pair(u8, u8),
    Word(&'a str),
}

#[derive(Debug, PartialEq)]
struct Fault<'a>(&'a str);

#[derive(Clone, Copy, Debug, Default)]
struct Place(u32);

impl From<usize> for Place {
    fn from(offset: usize) -> Self {
        Self(offset as u32)
    }
}

impl From<Place> for usize {
    fn from(place: Place) -> Self {
        place.0 as usize
    }
}

/// Each character is a token, and `#` is an error.
fn lex(text: &str) -> impl Iterator<Item = Result<(Tok<'_>, Range<Place>), Fault<'_>>> {
    text.match_indices(|c| c != ' ').map(|(at, spelling)| {
        let token = match spelling.chars().next().unwrap() {
            '#' => return Err(Fault(spelling)),
            '%' => Tok::Pair(1, 2),
            'a'..='z' => Tok::Word(spelling),
            sign => Tok::Sign(sign),
        };
        Ok((token, at.into()..(at + 1).into()))
    })
}

type Log<'a> = Vec<Caught<Fault<'a>, Tok<'a>>>;

fn recover(text: &str) -> (Recovered<String, Fault<'_>, Tok<'_>>, Log<'_>) {
    let mut log = Vec::new();
    (BlockParser::with(7, &"f".to_owned(), &mut log).recover_tokens(lex(text)), log)
}

#[test]
fn actions_see_parameters_locations_and_the_values_of_tokens() {
    let (text, name, log) = (" a=1 ; {b=% ;} c=  ;", "f".to_owned(), &mut Vec::new());
    let mut parser = BlockParser::with(7, &name, log);
    // The last value is empty, and so lies at the `;`.
    let expected = "f7:1..4:a=1 {f7:8..11:b=(1, 2)} f7:15..19:c=";
    assert_eq!(parser.parse_tokens(lex(text)).unwrap(), expected);
    assert_eq!(parser.recover_tokens(lex(text)).into_result().unwrap(), expected);
    let mut push = parser.push();
    lex(text).for_each(|item| push.feed(item).unwrap());
    assert_eq!(push.feed(lex("}").next().unwrap()).unwrap_err().into_token(), Some(Tok::Sign('}')));
    assert_eq!(push.finish().unwrap(), expected);
}

#[test]
fn an_alternative_gets_the_error_and_the_dropped_tokens() {
    let (Recovered { value, errors, .. }, log) = recover("a=1; b 2 3; c=4 5; ;");
    assert_eq!(value.unwrap(), "f7:0..3:a=1 ?5..10 ?12..17 ?18..19");
    let dropped = |at: usize| log[at].dropped_tokens.iter().map(|it| it.0).collect::<Vec<_>>();
    assert_eq!((dropped(0), dropped(2)), (vec![Tok::Sign('2'), Tok::Sign('3')], vec![]));
    assert_eq!(log[0].error.token(), Some(&Tok::Sign('2')));
    assert_eq!(log[0].error.expected(), ["\"=\""]);
    assert_eq!(log.into_iter().map(|it| it.error).collect::<Vec<_>>(), errors);
    assert_eq!(recover("{a=}").0.value.unwrap(), "{?1..3}");
}

#[test]
fn the_last_error_says_why_there_is_no_value() {
    let ending = |text| {
        let Recovered { value, errors, .. } = recover(text).0;
        assert_eq!(value, None);
        (errors.len(), errors.last().unwrap().kind(), errors.last().unwrap().cause().map(|it| it.0))
    };
    assert_eq!(ending("1; a="), (2, ErrorKind::UnexpectedEnd, None));
    assert_eq!(ending("1; a=#; 1;"), (2, ErrorKind::InvalidToken, Some("#")));
    assert_eq!(ending("1; a=b; 1;"), (2, ErrorKind::Action, Some("b")));
    assert_eq!(ending("a=b;"), (1, ErrorKind::Action, Some("b")));
}

#[test]
fn the_first_error_is_that_of_parse_tokens() {
    let random = &mut Random::new(3);
    for _ in 0..3000 {
        let pieces = ["a=1;", "a=;", "a", "=", "%", "{", "}", "{}", ";", "?"];
        let text: String = (0..random.below(9)).map(|_| pieces[random.below(10)]).collect();
        let strict =
            BlockParser::with(7, &"f".to_owned(), &mut Vec::new()).parse_tokens(lex(&text));
        // `parse_tokens` does not look past an action that needs no lookahead.
        if strict.as_ref().is_err_and(|error| error.kind() == ErrorKind::Action) {
            continue;
        }
        let recovered = recover(&text).0.into_result();
        assert_eq!(recovered.map_err(|mut errors| errors.remove(0)), strict, "{text}");
    }
}

#[test]
fn our_own_lexer_can_catch_errors_too() {
    let recovered = caught_text::ListParser::new().recover("a b; (c ? d);\n) e; f");
    assert_eq!(recovered.value.unwrap(), ["a-b", "[1:9 ?d]", "[2:1 )e]", "f"]);
    assert_eq!(recovered.errors.len(), 2);
}

#[test]
fn many_errors_in_a_deep_nesting_reach_a_limit() {
    let text = "{".repeat(20_000) + &"=;".repeat(20_000);
    let Recovered { errors, .. } = recover(&text).0;
    assert_eq!(errors.last().unwrap().kind(), ErrorKind::Limit);
}

#[test]
fn dropped_tokens_still_close_their_brackets_and_blocks() {
    let recover = |text| caught_layout::BlockParser::new().recover(text);
    let recovered = recover("a = = (\n  b)\nif a:\n    a = b\n  a = b\nc = (?)\n");
    assert_eq!((recovered.value, recovered.errors.len()), (Some(3), 3));
    assert!(!recover("\n  if)(\n \n    (\n a = b\n,\n  =").errors.is_empty());
}

#[test]
fn a_grammar_can_ask_for_the_reductions_on_a_wrong_token() {
    let recover = |text| caught_late::StatementParser::new().recover(text).value.unwrap();
    // `a` has become a `Target` by the time that `)` is refused, so `(` is no longer expected.
    assert_eq!(recover("a ) ;"), r#"a ["\";\""]"#);
    assert_eq!(recover("a b ;"), r#"a ["\";\"", "\"(\""]"#);
    assert_eq!(recover("a ( b ;"), r#"nothing ["\")\""]"#);
}
