//! What syntax errors say, and how they are shown.

mod causes;
mod long_texts;
mod slips;
mod soft_keywords;

use crate::decisions::decisions::NestedParser;
use crate::json::parser::ValueParser;

fn render(text: &str) -> String {
    ValueParser::new().parse(text).unwrap_err().render(text, "a.json")
}

#[test]
fn messages_name_what_was_found_and_sum_up_what_was_expected() {
    let cases = [
        ("[1,]", "1:4: expected a value, found `]`"),
        ("[", "1:2: expected a value or `]`, found the end of the input"),
        ("{1", "1:2: expected a string or `}`, found `1`"),
        ("1 2", "1:3: expected the end of the input, found `2`"),
        ("[1, €]", "1:5: expected a value, found `€`, which is no token"),
        ("[\r\n \"ab\r\n]", "2:2: missing closing quote: unterminated string `\"ab`"),
        ("[\r\"a\\qb\"]", "2:1: malformed string `\"a\\qb\"`"),
        ("[\u{1b}", "1:2: expected a value or `]`, found `\\u{1b}`, which is no token"),
        // Which characters are escaped must not depend on the version of Rust.
        ("[\u{20C2}", "1:2: expected a value or `]`, found `\u{20C2}`, which is no token"),
        ("[\u{A0}", "1:2: expected a value or `]`, found `\\u{a0}`, which is no token"),
        ("[\u{94D}", "1:2: expected a value or `]`, found `\\u{94d}`, which is no token"),
    ];
    for (text, message) in cases {
        assert_eq!(ValueParser::new().parse(text).unwrap_err().to_string(), message);
    }
    let error = ValueParser::new().parse("[€").unwrap_err();
    assert_eq!((error.span().range(), error.found(), error.expected().len()), (1..4, None, 8));
}

#[test]
fn an_endless_comment_is_blamed_though_its_start_is_a_token() {
    let error = NestedParser::new().parse("[ n /* note ]\n.").unwrap_err();
    assert_eq!(error.to_string(), "1:5: unterminated comment `/* note ]`");
    let error = NestedParser::new().parse("[ /* note ]\n.").unwrap_err();
    assert_eq!(error.to_string(), "1:3: unterminated comment `/* note ]`");
    assert_eq!(NestedParser::new().recover("[ n /* note ]\n.").errors.len(), 1);
}

#[test]
fn the_caret_is_under_the_token() {
    let long = format!("[{}? {}]", "1, ".repeat(5000), "2, ".repeat(5000));
    let texts = [
        "[\t1,\t\"日本é\u{301}🎉\" nul]",
        "{\"a\": [1,\r\n  2,\r\n  3}\r\n",
        "\u{FEFF}[[1]\n\n",
        "\"a\" :\u{1b}[2J",
        "",
        &long,
    ];
    insta::assert_snapshot!(texts.map(render).join("\n\n"));
}

#[test]
fn rendering_against_another_text_does_not_panic() {
    let error = ValueParser::new().parse("[1,\n 2,\n 3 4]").unwrap_err();
    for other in ["", "é", "\u{FEFF}", "€€€€€€€€"] {
        assert!(error.render(other, "a.json").contains("a.json:3:4"));
    }
}

#[test]
fn a_push_parser_locates_each_of_many_errors() {
    let mut parser = ValueParser::new().push();
    for line in 1..50_000 {
        let location = parser.feed_text(" :\n").unwrap_err().location().unwrap();
        assert_eq!((location.line, location.column), (line, 2));
    }
}
