//! Compiled parsers that fork.

lrbuild_runtime::include_parser!(forking);
lrbuild_runtime::include_parser!(forking_ast);
lrbuild_runtime::include_parser!(forking_modes);
lrbuild_runtime::include_parser!(limited);

use std::cell::Cell;

use forking::{ExprParser, MergingParser, OddParser, StatementParser, SumParser, SyntaxKind};
use lrbuild_runtime::{ErrorKind, ParseError};

thread_local! {
    static NAMES_LEXED: Cell<usize> = const { Cell::new(0) };
}

/// The scanner of `NAME`, which counts how often the lexer has read one.
fn counted(_: &str, matched: usize) -> Option<usize> {
    NAMES_LEXED.set(NAMES_LEXED.get() + 1);
    Some(matched)
}

/// Parses `text` in each way that has a value, and checks that they agree.
fn statement(text: &str) -> Result<String, ParseError> {
    let log = &mut Vec::new();
    let parsed = StatementParser::with(log).parse(text);
    let recovered = StatementParser::with(log).recover(text).into_result().ok();
    let mut push = StatementParser::with(log).push();
    let pushed = text.split_inclusive(' ').try_for_each(|piece| push.feed_text(piece));
    let pushed = pushed.and_then(|()| push.finish());
    assert_eq!(
        (parsed.as_ref().ok(), parsed.as_ref().ok()),
        (recovered.as_ref(), pushed.as_ref().ok())
    );
    assert_eq!(parsed.as_ref().err().map(ParseError::span), pushed.err().map(|it| it.span()));
    parsed
}

#[test]
fn actions_run_once_and_in_order_and_only_those_of_the_reading_that_wins() {
    let mut log = Vec::new();
    let value = ExprParser::with(&mut log).parse("(a, b) => (c, (d) => e, f)").unwrap();
    assert_eq!(value, "fn(a b) tuple3");
    assert_eq!(log, ["bind a", "bind b", "use c", "bind d", "use e", "use f"]);
}

#[test]
fn a_priority_chooses_only_where_both_readings_fit() {
    assert_eq!(statement("a * b;").unwrap(), "let b: *a");
    assert_eq!(statement("a * b * c;").unwrap(), "times(times(a b) c)");
    assert_eq!(statement("a * * b;").unwrap(), "let b: **a");
    assert_eq!(statement("? a * b;").unwrap(), "times(a b)");
}

#[test]
fn each_branch_reads_a_soft_token_in_its_own_way() {
    assert_eq!(statement("a < b >> c;").unwrap(), "less(a shift(b c))");
    assert_eq!(statement("a < b < c >> d;").unwrap(), "let d: a[b[c]]");
    assert_eq!(statement("a < b > c;").unwrap(), "let c: a[b]");
    // The type takes one `>` of the two, and the shift gets further.
    assert_eq!(statement("a < b >> ;").unwrap_err().span().start, 9);
}

#[test]
fn so_do_branches_that_have_merged() {
    let parse = |text| MergingParser::with(&mut Vec::new()).parse(text).unwrap();
    assert_eq!([parse("a < b < #c >> d!"), parse("a < b < #c >> d;")], ["generic", "chain"]);
    assert_eq!(parse("a < b < c < #d >>> e!"), "generic");
}

#[test]
fn recovery_finds_no_error_where_branches_disagree_on_a_token() {
    for (text, value) in [("a < b < #c >> d! !", "generic"), ("a < b < #c >> d; ;", "chain")] {
        let recovered = MergingParser::with(&mut Vec::new()).recover(text);
        let starts: Vec<usize> = recovered.errors.iter().map(|it| it.span().start).collect();
        assert_eq!((starts, recovered.value), (vec![17], Some(value)));
    }
    for (text, start) in [("a: /b /c;;", 9), ("a: /b /!!", 8)] {
        let errors = forking_modes::LineParser::new().tree(text).1;
        assert_eq!(errors.iter().map(|it| it.span().start).collect::<Vec<_>>(), [start], "{text}");
    }
}

#[test]
fn the_longest_prefix_may_end_inside_a_fork() {
    let prefix = |text| ExprParser::with(&mut Vec::new()).parse_prefix(text).unwrap();
    assert_eq!(prefix("(a, b) => ;"), ("tuple2".to_owned(), " => ;"));
    assert_eq!(prefix("(a, b) c"), ("tuple2".to_owned(), " c"));
}

#[test]
fn each_branch_has_its_own_mode() {
    let parser = forking_modes::LineParser::new();
    for (text, value) in [
        ("a: /b /!", r#"a matching "b ""#),
        ("a: /b /c;", r#"a over ["b", "c"]"#),
        ("a: /b;", r#"a over ["b"]"#),
        ("a: /b; ?/!", r#"a matching "b; ?""#),
    ] {
        assert_eq!(parser.parse(text).unwrap(), value);
        assert_eq!(parser.recover(text).into_result().unwrap(), value);
        let (tree, errors) = parser.tree(text);
        assert_eq!((tree.root().text(), errors.len()), (text, 0));
    }
    assert_eq!(parser.parse("a: /b /c /d!").unwrap_err().span().start, 11);
}

#[test]
fn an_error_stands_where_the_last_branch_dies_and_expects_what_any_could_take() {
    let error = statement("(a, b) c;").unwrap_err();
    let mut expected = error.expected().to_vec();
    expected.sort();
    assert_eq!(error.span().start, 7);
    assert_eq!(expected, [r#""*""#, r#"";""#, r#""<""#, r#""=>""#, r#"">>""#]);
    let recovered = StatementParser::with(&mut Vec::new()).recover("(a b) => c;");
    assert_eq!((recovered.errors.len(), recovered.value.unwrap().as_str()), (1, "fn(a b) c"));
}

#[test]
fn a_push_parser_holds_tokens_back_until_one_reading_is_left() {
    let mut log = Vec::new();
    let mut push = ExprParser::with(&mut log).push();
    push.feed_text("(a, b)").unwrap();
    assert!(push.context().is_empty() && push.is_complete());
    assert!(push.accepts(SyntaxKind::STAR) && !push.accepts(SyntaxKind::NAME));
    assert_eq!(push.feed_text("c").unwrap_err().kind(), ErrorKind::UnexpectedToken);
    push.feed_text("=>").unwrap();
    assert_eq!(*push.context(), ["bind a", "bind b"]);
    push.feed_text("c").unwrap();
    assert_eq!(push.finish().unwrap(), "fn(a b) c");
}

#[test]
fn generated_nodes_are_built_through_a_fork() {
    use forking_ast::ast::Expr;
    let parsed = forking_ast::ExprParser::new().parse("((a) => a, (b))").unwrap();
    let Expr::Tuple { items, .. } = parsed else { panic!("{parsed:?}") };
    assert!(matches!(items[..], [Expr::Arrow { .. }, Expr::Tuple { .. }]), "{items:?}");
}

#[test]
fn a_grammar_that_no_lookahead_serves_is_parsed() {
    let parse = |count| OddParser::with(&mut Vec::new()).parse(&format!("1{}3", "2".repeat(count)));
    assert_eq!([1, 3, 301].map(|count| parse(count).unwrap()), [0, 1, 150]);
    assert_eq!(parse(300).unwrap_err().span().start, 301);
}

#[test]
fn an_ambiguity_shows_the_text_and_both_readings() {
    let error = SumParser::with(&mut Vec::new()).parse("a + b + c").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Ambiguous, 0..9));
    let message = error.message();
    assert!(message.starts_with("`a + b + c` is ambiguous"), "{message}");
    assert!(message.contains("Sum(Sum(`a + b`) `+` Sum(`c`))"), "{message}");
    assert!(message.contains("Sum(`a` `+` Sum(`b + c`))"), "{message}");
}

#[test]
fn too_many_readings_are_a_limit() {
    let (parser, text) = (limited::SumParser::new(), "a+".repeat(2_000) + "a");
    let error = parser.parse(&text).unwrap_err();
    assert!(error.message().contains("max-fork-steps"), "{error}");
    let (tree, of_tree) = parser.tree(&text);
    assert_eq!(tree.root().text(), text);
    let of_tokens = parser.parse_tokens(parser.tokens(&text)).unwrap_err();
    for errors in [vec![error], vec![of_tokens], parser.recover(&text).errors, of_tree] {
        assert!(errors.iter().any(|error| error.kind() == ErrorKind::Limit), "{errors:?}");
    }
    assert_eq!(parser.parse("a+a+a+a").unwrap_err().kind(), ErrorKind::Ambiguous);
}

/// With so low a limit, little more than the allowance for each token is there to be spent.
#[test]
fn nested_brackets_that_each_fork_take_a_fixed_number_of_steps_for_each_token() {
    let (parser, text) =
        (limited::NestParser::new(), "(b,".repeat(10_000) + "a" + &")]".repeat(5_000));
    assert!(parser.parse(&text).is_ok() && parser.parse_tokens(parser.tokens(&text)).is_ok());
    assert!(parser.tree(&text).1.is_empty());
    let broken = text.replacen(")]", ")a]", 1);
    assert_eq!(parser.parse(&broken).unwrap_err().span().start, 30_002);
    assert_eq!(parser.recover(&broken).errors.len(), 1);
}

#[test]
fn no_token_is_read_more_than_a_few_times() {
    const COUNT: usize = 10_000;
    for text in [
        "(a, ".repeat(COUNT) + "a" + &")".repeat(COUNT),
        format!("({}a)", "(a) => a, ".repeat(COUNT / 2)),
        "(a) => ".repeat(COUNT) + "a",
    ] {
        NAMES_LEXED.set(0);
        ExprParser::with(&mut Vec::new()).parse(&text).unwrap();
        assert!(NAMES_LEXED.get() <= 4 * COUNT, "{} for {}", NAMES_LEXED.get(), &text[..20]);
    }
}

#[test]
fn a_grammar_without_forks_has_no_table_for_them() {
    let names_forks = |module: &str| module.contains("fn forks");
    assert!(names_forks(include_str!(concat!(env!("OUT_DIR"), "/forking.rs"))));
    assert!(!names_forks(include_str!(concat!(env!("OUT_DIR"), "/json.rs"))));
}
