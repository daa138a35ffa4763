//! Types and patterns as a grammar writes them, and tokens that tie.

macro_rules! pair {
    ($first:ty, $second:ty) => {
        ($first, $second)
    };
}

lrbuild_runtime::include_parser!(types);
lrbuild_runtime::include_parser!(patterns);
lrbuild_runtime::include_parser!(tied);

const WIDTH: usize = 3;

#[derive(Debug)]
struct Wrapper<const N: usize>;

trait Width {
    const LEN: usize;
}

impl Width for u8 {
    const LEN: usize = 1;
}

#[test]
fn types_mean_what_they_do_in_rust() {
    for (input, shown) in [
        ("0 a", r#"([97], "a", {"a": Some("!")}, 0x0)"#),
        ("1 ab c", "c none b"),
        ("2 a", "aaa"),
        ("3", "rena"),
        ("4", "([1, 2], [3], Wrapper)"),
        ("5 a b", "ab"),
        ("6 #", "[6, 6, 6]"),
        ("7 a", r#"(("a", "b"), [7])"#),
        ("8 #", "8"),
        ("9 #", "9"),
        ("10 a", r#""a" 1"#),
        ("11 a", "a"),
    ] {
        let tail: Box<dyn Fn(&str) -> &str> = Box::new(|text| &text[1..]);
        let mut context = ("arena", tail);
        assert_eq!(types::ShowParser::with(&mut context).parse(input).unwrap(), shown);
    }
}

const ZERO: i32 = 0;

struct Inner {
    text: String,
    _line: u32,
}

enum Tok<'a> {
    Stop,
    Number(i32),
    Named { value: i32, negated: bool },
    Word(&'a str),
    Letters([char; 2]),
    Triple((), (), u8),
    Nested(Inner),
    Unlisted,
}

#[test]
fn the_first_pattern_that_matches_gives_the_token_and_its_value() {
    for (token, shown) in [
        (Tok::Stop, "stop"),
        (Tok::Number(0), "zero"),
        (Tok::Number(-3), "small"),
        (Tok::Number(10), "10"),
        (Tok::Named { value: 4, negated: false }, "4"),
        (Tok::Named { value: 4, negated: true }, "negated"),
        (Tok::Word("if"), "if"),
        (Tok::Word("iffy"), "iffy"),
        (Tok::Letters(['x', 'y']), "x"),
        (Tok::Triple((), (), 3), "3"),
        (Tok::Nested(Inner { text: "in".to_owned(), _line: 1 }), "in"),
        (Tok::Unlisted, "other"),
    ] {
        assert_eq!(patterns::ShowParser::new().parse_tokens([(0, token, 1)]).unwrap(), shown);
    }
}

#[test]
fn a_soft_token_gives_way_to_the_one_that_it_ties_with() {
    let parser = || tied::SettingsParser::new();
    let text = "1 = 2 a3 = ВКЛ 45 = Off вклад = вКл";
    assert_eq!(parser().parse(text).unwrap(), [("1", 2), ("a3", 1), ("45", 0), ("вклад", 1)]);
    assert!(parser().parse("1 = 2a").is_err());
}
