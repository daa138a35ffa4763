//! Syntax errors point at the slip, and name its cause.

lrbuild_runtime::include_parser!(slips);

use lrbuild_runtime::{ErrorKind, ParseError};
use slips::FileParser;

fn errors(text: &str) -> Vec<ParseError> {
    let (tree, errors) = FileParser::new().tree(text);
    let leaves = tree.root().descendants().filter(|it| it.is_token() || it.is_trivia());
    assert_eq!(leaves.map(|it| it.text()).collect::<String>(), text);
    let lines = |errors: &[ParseError]| errors.iter().map(ToString::to_string).collect::<Vec<_>>();
    assert_eq!(lines(&FileParser::new().recover(text).errors), lines(&errors));
    assert!(errors.iter().all(|error| error.message().chars().count() <= 80), "{errors:?}");
    errors
}

/// The one error of `text`, whose repair must make the text valid.
fn only(text: &str) -> String {
    let [error] = &errors(text)[..] else { panic!("{:?}", errors(text)) };
    let mut repaired = text.to_owned();
    for edit in error.repair().iter().rev() {
        repaired.replace_range(edit.span.range(), &format!(" {} ", edit.text));
    }
    assert!(FileParser::new().parse(&repaired).is_ok(), "{repaired}");
    error.to_string()
}

/// So many valid functions, of three lines each.
fn filler(count: usize) -> String {
    "fn g() {\n    h(1, \"two\");\n}\n".repeat(count)
}

#[test]
fn a_missing_semicolon_is_shown_at_the_end_of_its_line() {
    let text = "fn f() {\n    let n = a\n    // a comment\n\n    let m = 1;\n}";
    assert_eq!(only(text), "2:14: expected `;`; insert `;`");
    // `parse` knows as much with no repair, and the released methods keep to the token.
    let error = FileParser::new().parse(text).unwrap_err();
    assert_eq!(error.to_string(), "2:14: expected `;`");
    assert_eq!((error.slip().range(), error.span().range()), (22..22, 45..48));
    assert_eq!((error.location().unwrap().line, error.found()), (5, Some("\"let\"")));
    assert!(error.expected().len() > 8);
}

#[test]
fn indentation_finds_a_missing_brace_however_far_back() {
    for count in [0, 2, 2000] {
        let rest = "    x = 1;\n".repeat(count);
        let text = format!(
            "{}fn f() {{\n    if a {{\n        b();\n    c();\n{rest}}}\n{}",
            filler(count),
            filler(1)
        );
        let line = 3 * count + 3;
        assert_eq!(
            only(&text),
            format!("{line}:13: expected `}}`: a `{{` is never closed; insert `}}`")
        );
        let errors = errors(&text);
        let (opener, remark) = errors[0].related().unwrap();
        assert_eq!(
            (&text[opener.start - 5..opener.end], remark),
            ("if a {", "this `{` is never closed")
        );
    }
}

#[test]
fn indentation_finds_a_surplus_brace_and_a_missing_opener() {
    let surplus =
        "fn f() {\n    if a {\n        b();\n        }\n        c();\n    }\n    d();\n}\n";
    assert_eq!(only(surplus), "4:9: unexpected `}`; delete `}`");
    let unopened = "fn f() {\n    do\n        b();\n        c();\n    }\n    d();\n}\n";
    assert_eq!(only(unopened), "2:7: expected `{`; insert `{`");
}

#[test]
fn odd_indentation_alone_is_not_blamed() {
    let text = "fn f() {\n    if a {\n        b();\nc();\n        }\n    d(1;\n}\n";
    assert_eq!(only(text), "6:8: expected `)`, found `;`; insert `)`");
}

#[test]
fn a_missing_semicolon_before_a_misspelt_keyword_is_two_slips() {
    let lines = |text| errors(text).iter().map(ToString::to_string).collect::<Vec<_>>();
    let misspelt = "expected `return`, found `retrun`; did you mean `return`? \
                    replace `retrun` with `return`";
    assert_eq!(
        lines("fn f() {\n    let n = a\n    retrun n;\n}"),
        ["2:14: expected `;`; insert `;`".to_owned(), format!("3:5: {misspelt}")]
    );
    assert_eq!(lines("fn f() { let n = a retrun n; }")[1..], [format!("1:20: {misspelt}")]);
    // A name that is near a keyword stays a name where it can.
    assert_eq!(only("fn f() {\n    let n = a\n    of = 1;\n}"), "2:14: expected `;`; insert `;`");
}

#[test]
fn a_sign_is_replaced_by_one_like_it() {
    assert_eq!(
        only("fn f() { if a = b { } }"),
        "1:15: expected `==`, found `=`; replace `=` with `==`"
    );
}

#[test]
fn a_missing_quote_is_one_error_and_goes_where_the_line_then_parses() {
    let text = "fn f() {\n    if (g(\"xml)) {\n    }\n}";
    assert_eq!(
        only(text),
        "2:15: missing closing quote: unterminated string `\"xml)) {`; insert `\"`"
    );
    assert_eq!(only("fn f() {\n    g(\"a, \"b\");\n}"), "2:9: missing closing quote; insert `\"`");
}

#[test]
fn a_line_that_is_typed_halfway_is_finished() {
    let text = "fn f() {\n    let a = g(h(1,\n    let b = 2;\n}";
    assert!(only(text).starts_with("2:19: "), "{}", only(text));
    let heading = "fn f() {\n    if (a ==\n        let b = 2;\n    }\n}";
    assert!(only(heading).starts_with("2:13: "), "{}", only(heading));
}

#[test]
fn long_lists_are_summed_up_by_the_names_of_rules() {
    let message = |text| FileParser::new().parse(text).unwrap_err().message();
    assert_eq!(message("fn f() { a = ; }"), "expected an expression, found `;`");
    assert_eq!(message("fn f() { = }"), "expected a statement or `}`, found `=`");
    assert_eq!(message("fn f() { a = b fn }"), "expected an operator or `;`, found `fn`");
    assert_eq!(message("fn 1"), "expected an identifier, found `1`");
}

#[test]
fn a_known_mistake_has_the_author_s_words_and_the_parse_goes_on() {
    let text = "fn f() { var a = 1; b(; var c = 2; }";
    let all: Vec<_> = errors(text).iter().map(|it| (it.kind(), it.span().start)).collect();
    assert_eq!(
        all,
        [(ErrorKind::Mistake, 9), (ErrorKind::UnexpectedToken, 22), (ErrorKind::Mistake, 24)]
    );
    assert_eq!(FileParser::new().recover(text).value, Some(vec![3]));
    let first = "1:10: a variable is declared with `let`";
    assert_eq!(FileParser::new().parse(text).unwrap_err().to_string(), first);
    assert_eq!(FileParser::new().push().feed_text(text).unwrap_err().to_string(), first);
    let tokens = FileParser::new().tokens(text);
    assert_eq!(FileParser::new().parse_tokens(tokens).unwrap_err().kind(), ErrorKind::Mistake);
    // Each is reported once, also where a tree is set back to a checkpoint.
    let long = format!("{}fn f() {{ ( }}", "fn g() { var a = 1; }\n".repeat(3000));
    assert_eq!(errors(&long).len(), 3001);
}

#[test]
fn an_error_alternative_does_not_swallow_other_faults() {
    let text = "def 1a(2b); let x = ; let y = 3; let = 4; def ok(p, q);";
    let (_, errors) = slips::ItemsParser::new().tree(text);
    assert_eq!(errors.iter().map(|it| it.span().start).collect::<Vec<_>>(), [4, 20, 37]);
}

#[test]
fn the_repair_is_shown_on_its_line() {
    let texts = [
        "fn f() {\n    let n = a\n\n    b(n);\n    retrun n;\n}",
        "fn f() {\n    do {\n        b();\n    c();\n}\nfn g() {}",
    ];
    let render =
        |text| errors(text).iter().map(|it| it.render(text, "f") + "\n").collect::<String>();
    insta::assert_snapshot!(texts.map(render).concat());
}
