//! `@start` and `@end`, `=>?` and `#[if]`.

lrbuild_runtime::include_parser!(positions);

use lrbuild_runtime::{ErrorKind, Span};
use positions::{ByteParser, FileParser, GoalsParser};

use crate::generator::Random;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mark {
    Token(Span),
    Start(usize),
    End(usize),
}

/// Compares each position with the tokens that are listed around it.
fn assert_true(marks: &[Mark], text: &str) {
    let token = |mark: &Mark| if let Mark::Token(span) = mark { Some(*span) } else { None };
    for (at, mark) in marks.iter().enumerate() {
        let last_end = marks[..at].iter().rev().find_map(token).map_or(0, |span| span.end);
        let next_start = marks[at..].iter().find_map(token).map_or(last_end, |span| span.start);
        match *mark {
            Mark::Start(offset) => assert_eq!(offset, next_start, "mark {at} of {text:?}"),
            Mark::End(offset) => assert_eq!(offset, last_end, "mark {at} of {text:?}"),
            Mark::Token(_) => {}
        }
    }
}

#[test]
fn positions_are_true_by_every_way_of_parsing() {
    let (parser, random, mut valid) = (FileParser::new(), &mut Random::new(7), 0);
    for _ in 0..3000 {
        let pieces = ["ab ", "ab ", "(", ")", "()", ".", ".,", ",", "!", " ", "  "];
        let text: String = (0..random.below(7)).map(|_| pieces[random.below(11)]).collect();
        let Ok(marks) = parser.parse(&text) else { continue };
        valid += 1;
        assert_true(&marks, &text);
        assert_eq!(parser.recover(&text).value.unwrap(), marks);
        assert_eq!(parser.parse_tokens(parser.tokens(&text)).unwrap(), marks, "{text:?}");
        assert_eq!(parser.recover_tokens(parser.tokens(&text)).value.unwrap(), marks);
        let mut push = parser.push();
        text.split_inclusive(' ').for_each(|piece| push.feed_text(piece).unwrap());
        assert_eq!(push.finish().unwrap(), marks, "{text:?}");
    }
    assert!(valid > 500, "{valid}");
}

#[test]
fn a_fallible_action_is_a_result() {
    assert_eq!(ByteParser::new().parse("ff").unwrap(), 255);
    assert_eq!(ByteParser::new().parse("fff").unwrap_err().kind(), ErrorKind::Action);
}

#[test]
fn a_condition_chooses_the_alternatives_and_makes_no_keyword() {
    let parser = GoalsParser::new();
    assert_eq!(parser.parse("words ! all").unwrap(), ["words", "!", "all"]);
    assert_eq!(parser.parse("signs ! !").unwrap(), ["signs", "!", "!"]);
    assert_eq!(parser.parse("!").unwrap_err().expected(), ["WORD"]);
    assert_eq!(parser.parse("a b").unwrap_err().expected(), ["\"!\""]);
}
