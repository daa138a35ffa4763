//! Actions, types and names that are hard to tell from the grammar around them.

lrbuild_runtime::include_parser!(
    #[allow(clippy::never_loop, clippy::erasing_op)]
    rust
);
lrbuild_runtime::include_parser!(dynamic);

use rust::SyntaxKind;

/// Not `Clone`, `Debug` or `Default`.
struct Opaque(u8);

struct Result<T>(T);

enum Clash {
    Some,
    None,
    Ok,
}

#[test]
fn actions_are_unchanged() {
    let values = ["}", "}", "a\"#}", "'a", "loop", "6", "0", "two\n  lines // not a comment!"];
    for (number, value) in (1..).zip(values) {
        assert_eq!(rust::ActionsParser::new().parse(&format!("{number}")).unwrap(), value);
    }
    for (text, value) in [("10", "match"), ("11", "if"), ("12 abc", "bc!")] {
        assert_eq!(rust::ActionsParser::new().parse(text).unwrap(), value);
    }
    assert_eq!(rust::ActionsParser::new().parse("9").unwrap_err().to_string(), "1:1: early");
}

#[test]
fn any_type_and_any_name_will_do() {
    let (iterator, array, opaque, result) =
        rust::TypesParser::new().parse("a-b a_b % <=>").unwrap();
    assert_eq!(
        (iterator.collect::<Vec<_>>(), array, opaque.0, result.0),
        (vec![1, 2], [3, 4], 5, 6)
    );
    assert_eq!(rust::KeywordsParser::new().parse("a b c").unwrap(), "a b c");
    assert!(
        rust::lower_caseParser::new().parse("?").unwrap()
            && rust::LowerCaseParser::new().parse("?").unwrap()
    );
    let kinds: Vec<_> =
        rust::TypesParser::new().tokens("a-b%a_b").map(|token| token.kind).collect();
    assert_eq!(kinds, [SyntaxKind::A_MINUS_B, SyntaxKind::token, SyntaxKind::A_B_KW]);
}

#[test]
fn the_context_may_be_a_trait_object() {
    let mut text = String::new();
    dynamic::EchoParser::with(&mut text).parse("abc").unwrap();
    assert_eq!(text, "abc");
}
