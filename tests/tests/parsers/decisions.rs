//! How conflicts are settled, and what the tables then accept and expect.

lrbuild_runtime::include_parser!(pub decisions);

use decisions::*;

#[test]
fn an_expected_conflict_goes_to_the_shift() {
    assert_eq!(DanglingParser::new().parse("if if o else o").unwrap(), "(if (if o o))");
}

#[test]
fn nonassoc_fails_at_the_second_operator() {
    let error = CompareParser::new().parse("n ~ n ~ n").unwrap_err();
    assert_eq!((error.span().start, error.expected()), (6, &["$".to_owned()][..]));
}

#[test]
fn merging_loses_no_sentence() {
    MergedParser::new().parse("q t t z").unwrap();
}

#[test]
fn the_expected_set_is_exact() {
    assert_eq!(NestedParser::new().parse("[ [ n ]").unwrap_err().expected(), ["\"]\""]);
    assert_eq!(NestedParser::new().parse("[ n").unwrap_err().expected(), ["\"]\"", "\"/\""]);
}

#[test]
fn an_early_end_is_an_error_there() {
    assert_eq!(TwoParser::new().parse("k").unwrap_err().span().range(), 1..1);
    assert_eq!(TwoParser::new().parse("").unwrap_err().span().range(), 0..0);
}

#[test]
fn a_dead_rule_reserves_no_word() {
    assert_eq!(WordsParser::new().parse("on off").unwrap(), ["on", "off"]);
}
