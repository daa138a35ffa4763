use lrbuild_runtime::__private as runtime;
use lrbuild_runtime::{ParseError, Tree};

use super::assert_well_formed;
use crate::Algorithm;
use crate::base::Random;
use crate::testing::{Built, random_grammars, textbook};

fn recover<'t>(built: &Built, text: &'t str) -> (Tree<'t, u32>, Vec<ParseError>) {
    built.run(|language| runtime::tree(language, 0, text))
}

fn repaired(text: &str, errors: &[ParseError]) -> String {
    let (mut repaired, mut at) = (String::new(), 0);
    for edit in errors.iter().flat_map(ParseError::repair) {
        repaired += &format!("{} {} ", &text[at..edit.span.start], edit.text);
        at = edit.span.end;
    }
    repaired + &text[at..]
}

fn build(rules: &str) -> Built {
    Built::new(&textbook(rules).replace("\"error\"", "error"), Algorithm::Ielr).unwrap()
}

fn helps(rules: &str, text: &str) -> Vec<String> {
    let built = build(rules);
    let (tree, errors) = recover(&built, text);
    assert_well_formed(&tree, text);
    errors.iter().map(|error| error.help().unwrap_or("by the grammar").to_owned()).collect()
}

#[test]
fn recovery_ends_agrees_with_parsing_and_makes_a_sentence() {
    let mut random = Random::new(5);
    let (mut repairs, mut by_grammar) = (0, 0);
    for (round, (mut text, _)) in random_grammars(6, 500).enumerate() {
        let has_error_token = round % 4 == 0;
        if has_error_token {
            text = text
                .replace("\"d\",", "error,")
                .replace("\"c\" \"", "error \"")
                .replace("A {", "#[inline] A {");
        }
        let Some(built) = Built::new(&text, Algorithm::ALL[round % 5]) else { continue };
        let automaton = &built.analysis.automaton;
        // Precedence and resolved conflicts can leave dead ends, from which no repair leads out.
        let is_plain = automaton.conflicts.is_empty()
            && automaton.states.iter().all(|state| state.decisions.is_empty());
        for length in [0, 1, 2, 3, 5, 8, 30] {
            let input: String = (0..length)
                .map(|_| *random.pick(&["a ", "b ", "a", "b", "c ", " d", "?", "€ "]))
                .collect();
            let context = format!("{input:?} with\n{text}");
            let (tree, errors) = recover(&built, &input);
            assert_well_formed(&tree, &input);
            let key = |error: &ParseError| (error.span(), error.kind(), error.expected().to_vec());
            let first = built.run(|language| runtime::check(language, 0, &input));
            assert_eq!(errors.first().map(key), first.as_ref().map(key), "{context}");
            let is_repaired = errors.iter().all(|error| !error.repair().is_empty());
            by_grammar += usize::from(has_error_token && !is_repaired);
            if is_plain && !has_error_token {
                let repaired = repaired(&input, &errors);
                assert!(
                    built.run(|language| runtime::check(language, 0, &repaired)).is_none(),
                    "{repaired:?} from {context}"
                );
                repairs += errors.len();
            }
        }
    }
    assert!(repairs > 1000 && by_grammar > 20, "{repairs} {by_grammar}");
}

#[test]
fn the_error_token_takes_what_it_must_and_no_more() {
    assert_eq!(helps("S → ( V ) | [ V ]; V → n | error", "( ] )"), ["by the grammar"]);
    assert_eq!(helps("S → I | S I; I → n | error", "n ? n"), ["by the grammar"]);
    // Where it cannot help, a repair does.
    assert_eq!(helps("S → k ( V ); V → n | error", "( n )"), ["insert `k`"]);
    assert_eq!(helps("S → k ( V ); V → n | error", "k ( n"), ["insert `)`"]);
}

#[test]
fn ten_missing_operands_take_bounded_work() {
    let choices: Vec<String> = (0..20).map(|number| format!("t{number}")).collect();
    let rules = format!("S → k X X X X X X X X X X z; X → {}", choices.join(" | "));
    assert_eq!(helps(&rules, "k z"), ["insert the 10 tokens `t0` … `t0`"]);
    assert_eq!(helps(&rules, "k"), ["insert the 11 tokens `t0` … `z`"]);
}

/// Asserts that three times the input takes about three times the steps, where an error that cost
/// time in proportion to the stack or the text would take nine times as many.
fn assert_linear(rules: &str, size: usize, input: impl Fn(usize) -> String) {
    let built = build(rules);
    let [small, large] =
        [size, 3 * size].map(|it| runtime::recovery_work(&built.tables, 0, &input(it)));
    assert!(small > size && large < 4 * small, "{small} and then {large} steps with {rules}");
}

#[test]
fn garbage_and_deep_stacks_are_linear() {
    let nested = "S → V; V → n | ( V ) | ( V , V )";
    assert_eq!(helps(nested, &"(".repeat(100_000)), ["insert the 100001 tokens `n` … `)`"]);
    assert_eq!(helps(nested, &"?".repeat(100_000)).len(), 1);
    assert_eq!(helps("L → x L | ε", &"x x x x x x ? ".repeat(2000)).len(), 2000);
    assert!(!helps("S → ( error x ) | S S S n", &"( x x ".repeat(2000)).is_empty());
    let garbage = |length| {
        let mut random = Random::new(7);
        (0..length).map(|_| *random.pick(&["n", "(", "(", ")", ",", "?"])).collect::<String>()
    };
    assert!(helps(nested, &garbage(10_000)).len() > 100);

    assert_linear(nested, 3000, |size| "(".repeat(size));
    assert_linear(nested, 3000, |size| "?".repeat(size));
    assert_linear(nested, 1000, garbage);
    assert_linear("L → x L | ε", 300, |size| "x x x x x x ? ".repeat(size));
    assert_linear("L → x L | ε", 20, |size| ("x ".repeat(300) + "? ").repeat(size));
    assert_linear("S → ( error x ) | S S S n", 900, |size| "( x x ".repeat(size));
}

#[test]
fn error_alternatives_serve_any_number_of_errors_in_linear_time() {
    let helpful = "L → S | L S; S → a = a z | error z";
    assert_eq!(helps(helpful, &"a a a a a a z ".repeat(500)), vec!["by the grammar"; 500]);
    assert_linear(helpful, 150, |size| "a a a a a a z ".repeat(size));
    // Here `error` never helps, and each try would skip to the end.
    let unclosed = "L → S | L S; S → a = E z; E → a | ( E ) | ( error )";
    assert!(helps(unclosed, &"a = ( a a a a a z a = a z ".repeat(500)).len() > 100);
    assert_linear(unclosed, 150, |size| "a = ( a a a a a z a = a z ".repeat(size));
}

#[test]
fn a_string_or_a_comment_that_does_not_end_is_one_error() {
    let grammar = r##"token NAME = r"[a-z]+"; token STRING = r#""[^"\n]*""#; skip r"\s+";
        #[push(Comment)] skip "(*"; mode Comment { #[pop] skip "*)"; skip r"(?s)."; }
        pub File { (Call ";")* } Call { NAME "(" Sep<(Call | NAME | STRING), ","> ")" }"##;
    let built = Built::new(grammar, Algorithm::Ielr).unwrap();
    for (text, help) in [
        ("f(g(\"hi));\nf(x);\nf(y);", "insert `\"`"),
        ("f(\"hi);", "insert `\"`"),
        ("f(x); (* f(y);", "delete the comment"),
    ] {
        let (tree, errors) = recover(&built, text);
        assert_well_formed(&tree, text);
        assert_eq!(errors.iter().map(ParseError::help).collect::<Vec<_>>(), [Some(help)]);
        let repaired = repaired(text, &errors);
        assert!(
            built.run(|language| runtime::check(language, 0, &repaired)).is_none(),
            "{repaired}"
        );
    }
}

#[test]
fn messages_keep_what_matters() {
    let operators: Vec<String> = (0..15).map(|number| format!("\"o{number}\"")).collect();
    let grammar = format!(
        r#"skip r"\s+|//.*"; token WORD = r"\p{{Devanagari}}+";
        pub File {{ ("a" ({}) "a" | "a") ";", "(" WORD "`" }}"#,
        operators.join(" | ")
    );
    let built = Built::new(&grammar, Algorithm::Ielr).unwrap();
    let message = |text| built.run(|language| runtime::check(language, 0, text)).unwrap().message();
    assert!(message("a a").ends_with("`o6`, `;` or 8 more, found `a`"), "{}", message("a a"));
    assert_eq!(message("a"), "expected `;`, found the end of the input");
    assert!(message("a / a").ends_with("found `/`, which is no token"));
    assert!(message("नमस्ते").ends_with("found `नमस्ते`"));
    assert!(message("( नम").starts_with("expected '`', found"));
}
