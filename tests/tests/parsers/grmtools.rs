//! Grammars that `lrbuild import` has written from grmtools. A test of the command keeps them current.

use std::cell::RefCell;

use lrbuild_runtime::{Span, include_parser};

#[path = "../../grammars/imported/items_support.rs"]
#[allow(unreachable_pub)]
#[rustfmt::skip]
mod items_support;

include_parser!(sums, "imported/sums");
include_parser!(
    #[allow(unused_imports)]
    items,
    "imported/items"
);

fn sums(text: &str) -> Vec<Result<i64, String>> {
    sums::SumsParser::new().parse(text).unwrap()
}

#[test]
fn an_error_in_an_action_is_the_value_of_its_rule() {
    let huge = "9".repeat(20);
    let errors = ["negative at 14".to_owned(), format!("{huge} is too large")];
    let [negative, large] = errors.map(Err);
    assert_eq!(
        sums(&format!("1 + (5 - 2), (1 - 2) + 3, {huge} + 1, ()")),
        [Ok(4), negative, large, Ok(0)]
    );
}

#[test]
fn tokens_have_their_texts_and_spans() {
    assert_eq!(sums(r#""ab" + "c" /* * */, let x, = letter"#), [Ok(3), Ok(25), Ok(35)]);
    assert!(sums::SumsParser::new().parse("1 ?").is_err());
}

#[test]
fn the_context_holds_the_input_and_the_parameter() {
    let (text, seen) = ("a = 2, b = 999 c=4", RefCell::new(Vec::new()));
    let items = items::ItemsParser::with(&mut (text, &seen)).parse(text).unwrap();
    let items: Vec<_> = items.iter().map(|item| (item.name, item.value, item.span)).collect();
    assert_eq!(items, [("a", 4, Span::new(0, 5)), ("c", 8, Span::new(15, 18))]);
    assert_eq!(seen.into_inner(), ["a = 2", "b = 999", "c=4"]);
}
