//! Repetitions, options, groups, separated lists and rules with parameters: their values and spans.

lrbuild_runtime::include_parser!(ebnf);

use ebnf::*;
use lrbuild_runtime::{ErrorKind, Span};

#[test]
fn repetitions_and_groups_have_their_values() {
    assert_eq!(RepeatsParser::new().parse("; a=1").unwrap(), (None, vec![], vec![("a", "1")]));
    assert_eq!(
        RepeatsParser::new().parse("7 x y; a=1 b=2").unwrap(),
        (Some("7"), vec!["x", "y"], vec![("a", "1"), ("b", "2")])
    );
    assert!(RepeatsParser::new().parse(";").is_err());
    assert_eq!(LiteralParser::new().parse("B").unwrap(), "B");
}

#[test]
fn separated_lists_take_what_their_names_say() {
    let parser = SeparatedParser::new();
    assert_eq!(parser.parse(";1;").unwrap(), (vec![], vec!["1"], vec![]));
    assert_eq!(
        parser.parse("a,b;1.2,3;c,d,").unwrap(),
        (vec!["a", "b"], vec!["1", "2", "3"], vec!["c", "d"])
    );
    assert_eq!(GapsParser::new().parse("a 1 b 2 3 c 4 d 5 e 6 f").unwrap().concat(), "abcdef");
    for text in ["a,;1;", ";;", ";1,;", ";1;,"] {
        assert!(parser.parse(text).is_err(), "{text}");
    }
}

#[test]
fn two_lists_that_may_be_empty_need_no_early_decision() {
    for (text, counts) in [("", (0, 0)), ("x = 1;", (0, 1)), ("t x; t y; x = 1;", (2, 1))] {
        assert_eq!(BodyParser::new().parse(text).unwrap(), counts);
    }
}

#[test]
fn twenty_optional_symbols_each_keep_their_place() {
    let letters = "ABCDEFGHIJ!KLMNOPQR7T";
    let mut random = crate::generator::Random::new(8);
    for round in 0..500 {
        let text: String =
            letters.chars().filter(|&c| c == '!' || random.below(8) < round % 9).collect();
        let (numbers, m) =
            (Vec::from_iter(text.contains('7').then_some("7")), usize::from(text.contains('M')));
        let expected =
            format!("{} {numbers:?} {m} 1..{}", text.replace(['!', '7'], ""), text.len() + 1);
        assert_eq!(TwentyParser::new().parse(&format!(" {text} ")).unwrap(), expected);
    }
    assert!(TwentyParser::new().parse("!LK").is_err());
}

#[test]
fn spanned_adds_no_conflict() {
    assert_eq!(EitherParser::new().parse("ab c!").unwrap(), "[0..2, 3..4]");
    assert_eq!(EitherParser::new().parse("ab c?").unwrap(), "abc");
    assert_eq!(EitherParser::new().parse("- a, b?").unwrap(), "a+b");
}

#[test]
fn parameters_stand_for_symbols_and_types() {
    assert_eq!(
        ParametersParser::new().parse("-(1 2) -(3)").unwrap(),
        [("-", vec!["1", "2"]), ("-", vec!["3"])]
    );
}

#[test]
fn the_error_of_an_inlined_action_reaches_the_caller() {
    assert_eq!(BytesParser::new().parse("1 255").unwrap(), [1, 255]);
    let error = BytesParser::new().parse("1 256").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Action);
    assert!(error.into_cause().unwrap().is::<std::num::ParseIntError>());
    assert!(
        CheckedParser::new().parse("1, 2 x").is_ok()
            && CheckedParser::new().parse("1, 300").is_err()
    );
}

#[test]
fn a_span_runs_from_the_first_token_to_the_last() {
    assert_eq!(SpansParser::new().parse("[ id   ]").unwrap(), [2..4, 4..4, 0..8].map(Span::from));
    assert_eq!(SpansParser::new().parse(" [- id !]").unwrap(), [2..8, 7..8, 1..9].map(Span::from));
}

#[test]
fn empty_rules_in_a_row_are_all_optional() {
    for text in ["H", "H M", "H E", "H M E"] {
        NullableParser::new().parse(text).unwrap();
    }
}

#[test]
fn a_cut_alternative_keeps_only_the_values_that_it_binds() {
    for (text, has_name) in [("", false), ("B I J - 1 x", true), ("H 1 2", false), ("G 3 y", true)]
    {
        assert_eq!(ClausesParser::new().parse(text).unwrap(), has_name, "{text}");
    }
}

#[test]
fn lists_are_one_if_their_items_and_types_are() {
    assert_eq!(AlikeParser::new().parse("A, A, ; A,").unwrap(), (2, vec!["A"]));
    assert_eq!(BracketedParser::new().parse("a b ?").unwrap(), 20);
}

/// A text that `Nest` gives back as it is. Once in a while, a list is long.
fn nest(random: &mut crate::generator::Random, depth: usize, budget: &mut usize) -> String {
    let (choice, longest) = (random.below(4), if random.below(20) == 0 { 900 } else { 3 });
    let count = 1 + random.below(longest);
    if depth == 0 || choice == 0 || *budget < count {
        return format!("n{}", random.below(1000));
    }
    *budget -= count;
    let mut some = |count| (0..count).map(|_| nest(random, depth - 1, budget)).collect::<Vec<_>>();
    match choice {
        1 => format!("({})", some(count - 1).join(" ")),
        2 => format!("{{{}}}", some(count).join(" ")),
        _ => {
            let [head, first, second, last] = [1, count, 2, 1].map(|count| some(count).join(" "));
            format!("[{head} : {first} , x , {second} : {last}]")
        }
    }
}

#[test]
fn nested_lists_keep_their_own_items() {
    let mut random = crate::generator::Random::new(3);
    for round in 0..300 {
        let text = nest(&mut random, round % 40, &mut 2000);
        assert_eq!(NestParser::new().parse(&text).unwrap(), text);
        let unclosed = format!("(a {text} b");
        assert_eq!(NestParser::new().recover(&unclosed).value.unwrap(), unclosed.clone() + ")");
        let failing = format!("(a {{b {text} 300 c}} [d : {text} 400 e , f , g : h] {text})");
        let recovered = NestParser::new().recover(&failing);
        assert_eq!((recovered.value, recovered.errors.len()), (None, 2));
    }
    let deep = "(a ".repeat(100) + "b" + &" c)".repeat(100);
    assert_eq!(NestParser::new().parse(&deep).unwrap(), deep);
}

#[test]
fn a_short_list_has_no_spare_room() {
    let (names, numbers, _) = SeparatedParser::new().parse("a; 1, 2, 3, 4, 5;").unwrap();
    assert_eq!((names.capacity(), numbers.capacity()), (1, 5));
    // This one is read with spans, for the sake of another rule.
    assert_eq!(RepeatsParser::new().parse("a b c; a=1").unwrap().1.capacity(), 3);
}
