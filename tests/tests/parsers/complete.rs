//! Completion, against Earley's method on random grammars, and by example where lexing matters.

use std::fmt::Debug;

use lrbuild_runtime::{Span, Suggestions};

use crate::earley::Chart;
use crate::generator::{Grammar, Random, Symbol};
use crate::views::views;

lrbuild_runtime::include_parser!(after);
lrbuild_runtime::include_parser!(guessed);
lrbuild_runtime::include_parser!(layout);
lrbuild_runtime::include_parser!(typing);

/// The `#[classify]` function of the grammar `guessed`.
fn never_asked(_: &bool, name: &str) -> Option<guessed::SyntaxKind> {
    panic!("completion has asked about {name}")
}

fn names<K: Debug>(kinds: &[K]) -> Vec<String> {
    let mut names: Vec<String> = kinds.iter().map(|kind| format!("{kind:?}")).collect();
    names.sort();
    names
}

/// Whether each rule can match some token.
fn has_tokens(grammar: &Grammar) -> Vec<bool> {
    grammar.rules.iter().fold(vec![false; grammar.rules.len()], |known, _| {
        let has = |symbol: &Symbol| !matches!(symbol, Symbol::Rule(rule) if !known[*rule]);
        grammar.rules.iter().map(|rule| rule.iter().flatten().any(has)).collect()
    })
}

/// Asks before and within each token of some valid prefixes. Returns the number of places.
pub fn check<K: Debug>(
    grammar: &Grammar,
    seed: u64,
    complete: impl Fn(&str, usize) -> Suggestions<K>,
) -> usize {
    let (mut random, has_tokens, mut places) = (Random::new(seed), has_tokens(grammar), 0);
    for _ in 0..20 {
        let (mut chart, mut text) = (Chart::new(grammar), String::new());
        while text.len() < 16 {
            let expected = chart.expected();
            let tokens = expected.iter().map(|it| format!("{}_KW", it.to_ascii_uppercase()));
            let rules = chart.predicted().into_iter().filter(|&rule| has_tokens[rule]);
            let wanted = (tokens.collect(), rules.map(|rule| format!("R{rule}")).collect());
            // What follows the place must make no difference.
            let (at, whole) = (text.len(), format!("{text}a ? b"));
            for (text, offset) in [(&text, at), (&whole, at), (&whole, at + 1)] {
                let found = complete(text, offset);
                let context = format!("{text:?} at {offset} with\n{}", grammar.text());
                assert_eq!((names(&found.tokens), names(&found.rules)), wanted, "{context}");
                assert_eq!(found.span, Span::new(at, offset), "{context}");
            }
            places += 1;
            if expected.is_empty() {
                break;
            }
            let token = *random.pick(&expected);
            chart.feed(token);
            text.extend([token, ' ']);
        }
    }
    places
}

/// Checks cases of a text with `¶` at the cursor, its word, and the tokens that are offered.
fn assert_offers<K: Debug>(complete: impl Fn(&str, usize) -> Suggestions<K>, cases: &[[&str; 3]]) {
    for [marked, word, tokens] in cases {
        let text = marked.replace('¶', "");
        let found = complete(&text, marked.find('¶').unwrap());
        let offered = names(&found.tokens).join(" ");
        assert_eq!([&text[found.span.range()], &offered], [*word, *tokens], "{marked:?}");
        assert!(found.rules.is_empty() || !found.tokens.is_empty(), "{marked:?}");
    }
}

fn in_views(text: &str, offset: usize) -> Suggestions<views::SyntaxKind> {
    views::FileParser::new().complete(text, offset)
}

const STATEMENT: &str = "DATA_KW FOR_KW LET_KW L_PAREN NAME PRINT_DOT_LINE TRY_KW USE_KW";
const EXPR: &str = "L_PAREN NAME";

#[test]
fn the_word_is_replaced_whole() {
    let cases = [
        ["¶", "", STATEMENT],
        ["\u{FEFF}¶", "", STATEMENT],
        ["a; fo¶", "fo", STATEMENT],
        ["a; f¶or (;;) b;", "for", STATEMENT],
        ["a + é¶é;", "éé", EXPR],
        ["a +¶", "", EXPR],
        ["a <¶= b;", "<=", "LT_EQ L_PAREN MINUS PLUS SEMICOLON"],
        ["a; print.li¶", "print.li", STATEMENT],
        ["try ¶", "", ""],
    ];
    assert_offers(in_views, &cases);
    assert_eq!(names(&in_views("a ", 2).rules), ["Sign"]);
    assert_eq!(names(&in_views("use [", 5).rules), ["Import", "Option", "self_"]);
    assert_eq!([1, 99].map(|offset| in_views("é", offset).span), [(0..0).into(), (0..2).into()]);
}

#[test]
fn nothing_is_offered_in_a_comment_or_a_string() {
    let inside = [
        "// a¶",
        "// a¶\nb;",
        "/¶/ a",
        "/* a¶ */",
        "/* a *¶/",
        "/* a ¶",
        "print.line \"a¶\";",
        "print.line \"¶\";",
        "print.line \"a¶",
        "print.line \"¶\n",
        ") ) /* a¶ */",
    ];
    assert_offers(in_views, &inside.map(|text| [text, "", ""]));
    let beside = ["// a\n¶", "/* a */¶", "¶/* a */", "a; ¶// b"];
    assert_offers(in_views, &beside.map(|text| [text, "", STATEMENT]));
    assert_offers(in_views, &[["print.line \"a\"¶", "", "SEMICOLON"]]);
}

#[test]
fn earlier_errors_are_repaired_but_the_end_is_left_open() {
    for before in ["a + ;", "let = b;", "a b; c;", "$ a;", "for (a) b; c; d;", "try a b;", "f(a;"] {
        let (statement, argument) = (format!("{before} wh¶"), format!("{before} g(x, (y + ¶"));
        assert_offers(in_views, &[[&statement, "wh", STATEMENT], [&argument, "", EXPR]]);
    }
    let many = "a + ; b; c; ".repeat(2000) + "let x ¶";
    assert_offers(in_views, &[[&many, "", "COLON EQ"]]);
}

#[test]
fn soft_tokens_and_modes_are_read_as_the_parser_reads_them() {
    const EXPR: &str = "NAME QUOTE REGEX VARIABLE";
    let cases = [
        ["get¶", "get", "GET_KW SAY_KW"],
        ["print a; say ¶", "", EXPR],
        ["say get ¶", "", "LT SEMICOLON SLASH"],
        ["say a < b ¶", "", "SEMICOLON SLASH"],
        ["say $¶", "$", EXPR],
        ["say $a¶b", "$ab", EXPR],
        ["say a /b¶/ c", "b", EXPR],
        ["say a /¶", "", EXPR],
        ["say /b¶/", "", ""],
        ["say ; say a; say /b¶/", "", ""],
        ["say \"¶\"", "", ""],
        ["say \"ab¶", "", ""],
        ["say \"a {b¶} c\"", "b", EXPR],
        ["say \"a {b}¶ c\"", "", ""],
        ["say \"a\"¶", "", "LT SEMICOLON SLASH"],
    ];
    let complete = |text: &str, offset| typing::FileParser::new().complete(text, offset);
    assert_offers(complete, &cases);
    assert_eq!(["say a ", "say a < b "].map(|text| complete(text, 99).rules.len()), [1, 0]);
}

#[test]
fn a_token_with_after_is_offered_only_there() {
    let cases = [["a.¶", "", "FIELD"], ["return ¶", "", "END L_PAREN NAME NEGATE REGEX SEMICOLON"]];
    assert_offers(|text, offset| after::FileParser::new().complete(text, offset), &cases);
}

#[test]
fn the_indentation_of_the_line_counts() {
    const STATEMENT: &str = "IF_KW L_BRACKET L_PAREN MATCH_KW NAME OPEN STRING";
    let cases = [
        ["if a:\n  ¶", "", STATEMENT],
        ["if a:\n  i¶f b:\n    c\n", "if", STATEMENT],
        ["if a:\n¶", "", ""],
        ["if a:\n  b\n¶\n  c\n", "", STATEMENT],
        ["a\n  ¶", "", ""],
        ["if a:¶", "", "NEWLINE"],
        ["(a\n     ¶", "", "L_BRACKET L_PAREN NAME OPEN R_PAREN STRING"],
        ["if :\n  a\nif b:\n  c\n  ¶", "", STATEMENT],
        ["a {- b {- c -} ¶ -}", "", ""],
        ["a <<b¶>>", "", ""],
        ["a # b¶", "", ""],
    ];
    let complete = |text: &str, offset| layout::FileParser::new().complete(text, offset);
    assert_offers(complete, &cases);
    assert_eq!(names(&complete("if a:\n  b\n", 99).rules), ["Item", "Statement"]);
}

#[test]
fn a_classified_token_is_what_fits() {
    let cases = [
        ["typedef int T; T x ¶", "", "SEMICOLON"],
        ["T x; T * ¶", "", "NAME"],
        ["int ) a; int ¶", "", "NAME TYPE_NAME"],
    ];
    assert_offers(|text, offset| guessed::UnitParser::new().complete(text, offset), &cases);
}

#[test]
fn any_offset_of_any_text_has_an_answer() {
    let pieces = [
        "a", "if", " ", "\n", "\n  ", ":", "(", ")", "\"", "'", "{", "}", "/", "{-", "é", ";",
        "say",
    ];
    let mut random = Random::new(3);
    for round in 0..72 {
        let text: String = (0..round % 12).map(|_| *random.pick(&pieces)).collect();
        for offset in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
            for span in [
                layout::FileParser::new().complete(&text, offset).span,
                typing::FileParser::new().complete(&text, offset).span,
                guessed::UnitParser::new().complete(&text, offset).span,
            ] {
                let is_around = span.start <= offset && offset <= span.end;
                assert!(is_around && text.get(span.range()).is_some(), "{text:?} {offset}");
            }
        }
    }
}
