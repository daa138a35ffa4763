//! What written types mean, and how they are spelled again.

use super::template::{Imports, Template};
use crate::lower::types::Type;

/// `text` as the type of a rule whose parameter `X` is a `Vec<Span>`, where `Context` has `'ctx`.
fn read(text: &str) -> Type {
    let arguments = [("X", Type::Vec(Box::new(Type::Span)))];
    Template::new(text, &Imports::default()).fill(&arguments, &["'ctx".to_owned()])
}

fn assert_spelled(cases: &[(&str, &str)]) {
    for (written, meant) in cases {
        assert_eq!(read(written).to_string(), *meant, "{written}");
    }
}

#[test]
fn a_lifetime_that_is_left_out_is_the_inputs() {
    assert_spelled(&[
        ("&&[u8]", "&'input &'input [u8]"),
        ("&mut Cow<'_, str>", "&'input mut Cow<'input, str>"),
        ("/* é */ & /* ü */ u8", "&'input u8"),
        ("Box<dyn Fn(&u8) -> &u8 + '_>", "Box<dyn Fn(&u8) -> &u8 + 'input>"),
        ("Map<fn(&u8), &u8>", "Map<fn(&u8), &'input u8>"),
        ("fn() -> &str", "fn() -> &'input str"),
        ("Box<dyn Fn(usize) -> &str>", "Box<dyn Fn(usize) -> &'input str>"),
        ("<&u8 as Deref>::Target", "<&'input u8 as Deref>::Target"),
        ("Box<dyn Iterator<Item = &u8>>", "Box<dyn Iterator<Item = &'input u8>>"),
        ("map!(&u8 => [&u8; 2], fn(&u8))", "map!(&'input u8 => [&'input u8; 2], fn(&u8))"),
    ]);
}

#[test]
fn what_rust_has_its_own_rule_for_is_left_alone() {
    for text in [
        "fn(&str) -> &str",
        "fn(Chars) -> &str",
        "fn(&u8) -> fn() -> &u8",
        "Box<dyn AsyncFn(Cow<'_, str>) -> Box<dyn Debug + '_>>",
        "&'static str",
        "[u8; 6 & 3]",
        "Array<{ A & B }>",
        "[u8; size_of::<&u8>()]",
        "bits!(A & B)",
        "for<'a> fn(&'a u8)",
    ] {
        assert_spelled(&[(text, text)]);
    }
}

#[test]
fn a_parameter_is_replaced_just_where_a_type_stands() {
    assert_spelled(&[
        ("Box<dyn Tr<X = X>>", "Box<dyn Tr<X = Vec<Span>>>"),
        ("fn(X: X, y:X)", "fn(X: Vec<Span>, y:Vec<Span>)"),
        ("ast::X", "ast::X"),
        ("X<X>", "X<Vec<Span>>"),
        ("X!(X)", "X!(Vec<Span>)"),
        ("Box<dyn X>", "Box<dyn X>"),
        ("<X as X>::X", "<Vec<Span> as X>::X"),
        ("[X; X]", "[Vec<Span>; X]"),
        ("[u8; X::LEN + size_of::<X>()]", "[u8; <Vec<Span>>::LEN + size_of::<Vec<Span>>()]"),
    ]);
}

#[test]
fn a_bound_lifetime_shadows_no_other() {
    assert_spelled(&[("for<'ctx> fn(&'ctx u8)", "for<'ctx_> fn(&'ctx_ u8)")]);
    let template = Template::new("for<'a> fn(&'a X)", &Imports::default());
    let inner = template.fill(&[("X", Type::Span)], &[]);
    let outer = template.fill(&[("X", inner)], &[]);
    assert_eq!(outer.to_string(), "for<'a_> fn(&'a_ for<'a> fn(&'a Span))");
}

#[test]
fn a_binder_reaches_only_as_far_as_its_own_type() {
    let text = "(&'arena u8, Box<dyn for<'a> Fn(&'a u8, &'b u8) + 'a>, &'static u8)";
    let template = Template::new(text, &Imports::default());
    assert_eq!(template.free_lifetimes().collect::<Vec<_>>(), ["'arena", "'b", "'a"]);
}

#[test]
fn the_generators_own_types_are_known_by_their_structure() {
    let hook = Type::Spanned(Box::new(Type::Hook("type".to_owned())));
    let pair = Type::Tuple(vec![Type::Text, Type::Option(Box::new(hook))]);
    let text = "::std::vec::Vec< (&'_ str, Option<Spanned<Self::r#type>,>) >";
    assert_eq!(read(text), Type::Vec(Box::new(pair)));
    assert_eq!(read("( u8 , )"), Type::Tuple(vec![read("u8")]));
    let fields = ["Map<u8, fn() -> u8>", "[u8; 1 << 2]", "Arr<{ 1 < 2 }, u8>", "(u8, Vec<u8,>)"];
    assert_eq!(read(&format!("({})", fields.join(", "))), Type::Tuple(fields.map(read).into()));
    assert!(matches!(read("Vec<u8, Bump>"), Type::Rust(_)));
    assert!(matches!(read("Vec<u8>::Item<u8>"), Type::Rust(_)));
}
