//! What actions see of recovery.

lrbuild_runtime::include_parser!(pub statements);

use statements::ScriptParser;

use crate::json::Json;
use crate::json::parser::ValueParser;

/// The value, the errors, and what the actions logged.
fn recover(text: &str) -> (Option<Vec<u8>>, Vec<String>, String) {
    let mut log = Vec::new();
    let recovered = ScriptParser::with(&mut log).recover(text);
    (recovered.value, recovered.errors.iter().map(ToString::to_string).collect(), log.join(" "))
}

#[test]
fn actions_run_once_on_the_repaired_input() {
    let (value, errors, log) = recover("a = 8 b = (6 / 2; c = ? 4;");
    assert_eq!((value, log.as_str()), (Some(vec![8, 3, 4]), "a=8 b=3 c=4"));
    let helps: Vec<_> = errors.iter().map(|error| error.rsplit_once("; ").unwrap().1).collect();
    assert_eq!(helps, ["insert `;`", "insert `)`", "delete `?`"]);
}

#[test]
fn a_token_that_is_made_up_is_one_that_could_have_been_typed() {
    assert_eq!(
        recover("a = ;"),
        (
            Some(vec![1]),
            vec!["1:5: expected a number or `(`, found `;`; insert a number".into()],
            "a=1".into()
        )
    );
    assert_eq!(
        ValueParser::new().recover("{: 1}").value,
        Some(Json::Object(vec![("\"\"", Json::Number(1.0))]))
    );
}

#[test]
fn every_failing_action_is_reported_and_the_others_run() {
    let (value, errors, log) = recover("a = 300; b = 2 c = 1 / 0; d = 5;");
    assert_eq!((value, log.as_str()), (None, "b=2 d=5"));
    assert!(
        errors[0].starts_with("1:5: number too large") && errors[1].starts_with("1:16: expected"),
        "{errors:?}"
    );
    assert_eq!(errors[2..], ["1:20: division by zero"]);

    let (value, errors, log) = recover("a = 1; { b = 2; c = 8 / (4 / 0); } d = 300; e = 5;");
    assert_eq!((value, errors.len(), log.as_str()), (None, 2, "a=1 b=2 e=5"));
    assert_eq!(errors[0], "1:26: division by zero");
}

#[test]
fn a_failure_on_a_guess_is_not_blamed_on_the_user() {
    let (value, errors, _) = recover("a = 5 0;");
    assert_eq!(errors.len(), 1, "{errors:?}");
    assert!(errors[0].contains("found `0`") && value != Some(vec![0]), "{errors:?}");
    let (_, errors, _) = recover("a = 4 / (0 ;");
    assert_eq!(errors.len(), 1, "{errors:?}");
    // This one fails on what the user wrote, though a repair is next to it.
    assert_eq!(recover("a = 300 b = 1;").1.len(), 2);
}

#[test]
fn a_syntax_error_beats_an_action_that_ran_just_before_it() {
    let error = ScriptParser::with(&mut Vec::new()).parse("a = 1 / 0 )").unwrap_err();
    assert_eq!(error.to_string(), "1:11: expected `;` or `/`, found `)`");
    // `recover` gives both, in the order of the text.
    let errors = recover("a = 1 / 0 )").1;
    assert_eq!(
        errors,
        ["1:5: division by zero".to_owned(), format!("{error}; replace `)` with `;`")]
    );
}

#[test]
fn a_misspelt_keyword_is_recognised_though_it_is_no_token() {
    let recovered = ValueParser::new().recover("[tru]");
    assert_eq!(recovered.errors[0].help(), Some("did you mean `true`? replace `tru` with `true`"));
}

#[test]
fn what_is_open_at_the_end_is_closed() {
    let (value, errors, log) = recover("{ { { { a = ((((((7");
    assert_eq!((value, errors.len(), log.as_str()), (Some(vec![1]), 1, "a=7"));
}
