//! Generated grammars, whole and damaged.

use super::{assert_lossless, errors, read, read_sound};
use crate::base::Random;
use crate::diagnostic::Diagnostic;
use crate::syntax::rust::{self, LexemeKind};

const ACTIONS: [&str; 9] = [
    "1,",
    "f(x, \"a}\"), // a comment, {",
    "{\n        let y = [x, x];\n        g(y)\n    }",
    "if x.is_empty() { 0 } else { 1 }",
    "match x {\n        \"\" => 0,\n        _ => { 1 }\n    },",
    "Map::<u8, u8>::new().len(),",
    "|a, b| a + b,",
    "Point { x: 1, y: '}' },",
    "x.parse::<u8>()? /* a /* nested */ comment */,",
];

/// The items of a sound grammar in the usual layout. Each rule uses names from all over the file.
fn items(random: &mut Random) -> Vec<String> {
    let rules = 2 + random.below(3);
    let mut items: Vec<String> = [
        "#![expect(shift_reduce = 0)]",
        "use crate::{Map, Point};",
        "type Context = Vec<(u8, u8)>;",
        "/// A word.\n#[name = \"a word\"]\ntoken WORD = r\"[a-z]+\";",
        "#[push(Inner)]\ntoken OPEN = \"<\";",
        "skip r\"\\s+\";",
        "mode Inner {\n    #[pop]\n    token CLOSE = \">\";\n    token TEXT = r\"[^>]+\";\n}",
        "precedence {\n    left \"+\" \"-\";\n    right UNARY;\n}",
        "Pair<A, B>: (A, B) { \"(\" A \",\" B \")\" }",
    ]
    .map(String::from)
    .into();
    for number in 0..rules {
        let mut rule =
            format!("{}R{number}: usize {{\n", random.pick(&["", "pub ", "/// Docs.\n"]));
        for alternative in 0..1 + random.below(3) {
            let other = format!("R{}", random.below(rules));
            let symbols = match random.below(5) {
                0 => format!("x:WORD \"+\" {other}"),
                1 => format!("x:Sep<{other}, \",\"> \")\""),
                2 => "OPEN x:(TEXT | WORD)* CLOSE".to_owned(),
                3 => format!("mut x:Pair<WORD, {other}>? \"{{\""),
                _ => "x:WORD".to_owned(),
            };
            let prec = random.pick(&["", "", "#[prec(UNARY)] "]);
            let action = random.pick(&ACTIONS);
            rule += &format!("    {prec}\"k{alternative}\" {symbols} => {action}\n");
        }
        items.push(rule + "}");
    }
    for at in 1..items.len() {
        items.swap(at, random.below(at + 1));
    }
    items
}

fn messages(errors: &[Diagnostic]) -> Vec<&str> {
    errors.iter().map(|error| error.message.as_str()).collect()
}

const STRAY: &str = "expected a symbol, found `@`";
const UNKNOWN: &str = "there is no rule or token `Unknown`";

#[test]
fn generated_grammars_are_read_whole() {
    for seed in 0..50 {
        let items = items(&mut Random::new(seed));
        let text = items.join("\n\n");
        assert_lossless(&text);
        let document = read_sound(&text);
        let alternatives: usize = document.rules.iter().map(|rule| rule.alternatives.len()).sum();
        assert_eq!(alternatives, text.matches("\"k").count() + 1, "{text}");
        assert!(!document.damage.is_any() && document.rules.iter().all(|rule| !rule.is_damaged));
    }
}

/// Takes out one bracket, quote or `;`. That must be one error, and the four mistakes in a rule
/// after it must be the only others.
#[test]
fn one_slip_is_one_error_and_hides_nothing() {
    let mut failures = Vec::new();
    for seed in 0..1000 {
        let random = &mut Random::new(seed);
        let mut text = items(random).join(*random.pick(&["\n", "\n\n"]));
        let mut places = Vec::new();
        for lexeme in rust::scan(&text, true).unwrap() {
            let (first, last) = (lexeme.range.start, lexeme.range.end - 1);
            match lexeme.kind {
                LexemeKind::Open(..) | LexemeKind::Close | LexemeKind::RawString => {
                    places.push(last)
                }
                LexemeKind::String => places.extend([first, last]),
                LexemeKind::Comment if text[first..].starts_with("/*") => places.push(last),
                // Between two levels, a `;` can go and leave one sound level.
                LexemeKind::Punct(b';') if !text[last..].starts_with(";\n    right") => {
                    places.extend((!text[..last].ends_with("UNARY")).then_some(last));
                }
                _ => {}
            }
        }
        text.remove(*random.pick(&places));
        text += "\nLast {\n    \"z\" R0 WORD Unknown,\n    \"a\" @,\n    @,\n    @ \"b\",\n}\n";
        assert_lossless(&text);
        let errors = errors(&text);
        if errors.len() != 5 || messages(&errors)[1..] != [STRAY, STRAY, STRAY, UNKNOWN] {
            failures.push(format!("{text}\n{:?}", messages(&errors)));
        }
    }
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures.join("\n-----\n"));
}

#[test]
fn faults_of_every_kind_hide_nothing() {
    for (faulty, line) in [
        ("A: u8 {\n    \"a\" => { 1,\n    \"b\" => 2,\n}", 2),
        ("A: u8 {\n    \"a\" => f::<B, C, D>(1 +),\n    \"b\" => 2,\n}", 2),
        ("A: u8 {\n    \"a\" => |b, c, d| b +,\n}", 2),
        ("A: u8 {\n    \"a\" => { let; }\n    \"b\" => 2,\n}", 2),
        ("A: u8 {\n    \"a\" => \"two\n lines\",\n    \"b\" => (2,\n}", 5),
        ("A: u8 {\n    \"a\" => f(\"two\n lines\", \"two\n more\"),\n    @,\n}", 5),
        ("A: Vec<u8 { \"a\" }", 1),
        ("A<X { X }", 1),
        ("A { 'abc' }", 1),
        ("A { “a” }", 1),
        ("A { \"\\d\" }", 1),
        ("A { \"a\",, \"b\" }", 1),
        ("A { \"a\" } }", 1),
        ("A = { \"a\" };", 1),
        ("#[inlin] A { \"a\" }", 1),
        ("#[priorty = 1] token A = \"a\";", 1),
        ("tokn A = \"a\";", 1),
        ("token A = r#\"a\";", 1),
        ("/* open\n   comment\nA { \"a\" }", 1),
        ("/ a comment\nA { \"a\" }", 1),
        ("extern T {\n    B = T::B\n    A = T::A;\n}", 3),
    ] {
        let errors = errors(&format!("{faulty}\npub S {{ A Unknown }}\n"));
        assert_eq!(messages(&errors)[1..], [UNKNOWN], "{faulty}");
        let before = errors[0].labels[0].loc.start as usize;
        assert_eq!(faulty[..before].matches('\n').count() + 1, line, "{faulty}");
    }
}

#[test]
fn a_damaged_rule_keeps_what_is_sound() {
    let (document, _) = read("A<X>: u8 { X => 1, @ => 2, \"c\" => 3 }\nB { \"b\",\nC { \"c\" }");
    let shape = |at: usize| (document.rules[at].is_damaged, document.rules[at].alternatives.len());
    assert_eq!([shape(0), shape(1), shape(2)], [(true, 2), (false, 1), (false, 1)]);
    assert_eq!(document.rules[0].parameters.len(), 1);
}

#[test]
fn a_token_is_not_kept_without_its_attribute() {
    for attribute in ["#[priority = 1", "#priority = 1]", "[priority = 1]", "#[priority = x]"] {
        let (document, _) = read(&format!("token A;\n{attribute}\ntoken B;\ntoken C;"));
        let names = document.tokens.iter().map(|token| &*token.name.as_ref().unwrap().text);
        assert_eq!(Vec::from_iter(names), ["A", "C"], "{attribute}");
        assert!(document.damage.may_declare("B") && !document.damage.may_declare("D"));
    }
}

#[test]
fn any_damage_leaves_a_lossless_tree_and_located_errors() {
    let pieces: Vec<&str> =
        "{ } ( ) [ ] \" ' r#\" /* */ // /// //! /** # #! , ; : < > => -> | \\ é “ \
        \u{0} \n pub token mode extern precedence use type b' <> @ ? mut if else"
            .split(' ')
            .collect();
    for seed in 0..1000 {
        let random = &mut Random::new(seed);
        let mut text: Vec<char> = items(random)[..4].join("\n").chars().collect();
        for _ in 0..1 + random.below(8) {
            let start = random.below(text.len() + 1);
            let end = text.len().min(start + random.pick(&[0, 0, 1, 3, 40, 1000]));
            text.splice(start..end, random.pick(&pieces).chars());
        }
        let text = String::from_iter(text);
        assert_lossless(&text);
        for error in errors(&text) {
            assert!(!error.labels.is_empty(), "{text}");
            assert!(error.labels.iter().all(|it| text.get(it.loc.range()).is_some()), "{text}");
        }
    }
}

/// These run on a test's small stack, and would take minutes if the work were quadratic.
#[test]
fn floods_end_soon() {
    for piece in [
        "(", "{", "}", "/*\n", "\"\n\\", "r#\"\n", "'", "é“", "#[a]", "#[a]\n", "A<", "a:\n",
        "A {\n", "/// d\n", "pub ", "x }\n", ",", "=> {} a ",
    ] {
        for before in ["", "S { \"a\" ", "{\n"] {
            let text = before.to_owned() + &piece.repeat(10_000);
            assert!(read(&text).0.damage.is_any(), "{before}{piece}");
        }
    }
}
