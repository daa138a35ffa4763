//! Grammars whose answers are known.

use super::reference::{derivations, tokens};
use super::{checked, checked_with, fixes, paste};
use crate::diagnostic::Cause::{self, Ambiguous, Lookahead, Merge, Unknown};
use crate::testing::textbook;

/// Checks the causes and the sentences, and compares the reports with their snapshot.
fn case(name: &str, text: &str, causes: &[Cause]) {
    let checked = checked(text);
    assert_eq!(checked.causes(), causes, "{}", checked.text());
    let grammar = &checked.lowered.grammar;
    for facts in checked.said.iter().filter_map(|said| said.conflict.as_ref()) {
        let least = if facts.cause == Ambiguous { 2 } else { 1 };
        assert!(derivations(grammar, &tokens(grammar, &facts.sentences[0])) >= least, "{name}");
    }
    insta::assert_snapshot!(name, checked.text(), text);
}

fn with(algorithm: &str, text: &str) -> String {
    format!("#![algorithm = \"{algorithm}\"]\n{text}")
}

const OPERATORS: &str = "E → E + E | E * E | z";
const DANGLING: &str = "S → if e then S | if e then S else S | o";
const LABELS: &str = "S → L T; L → id : | ε; T → id := e";

#[test]
fn textbook_grammars() {
    let calls = "S → id ( P ) | E = E; P → P , Q | Q; Q → id; E → id ( L ) | id; L → L , E | E";
    for (name, rules, cause) in [
        ("middle", "S → a A c; A → b A b | b", Unknown),
        ("two_tokens", "A → B a b | C a c; B → ε; C → ε", Lookahead),
        ("labels", LABELS, Lookahead),
        ("calls", calls, Lookahead),
        ("dangling_else", DANGLING, Ambiguous),
        ("operators", OPERATORS, Ambiguous),
        ("operator_rule", "E → E A E | id; A → + | *", Ambiguous),
        ("hidden_recursion", "S → P S x | y; P → ε", Unknown),
    ] {
        case(name, &textbook(rules), &[cause]);
    }
}

#[test]
fn conflicts_of_weak_algorithms() {
    for (algorithm, rules) in [
        ("lalr", "S → a A d | b B d | a B e | b A e; A → c; B → c"),
        ("slr", "S → L = R | R; L → * R | id; R → L"),
        ("lr0", "S → a S b | ε"),
    ] {
        case(algorithm, &with(algorithm, &textbook(rules)), &[Merge]);
    }
}

#[test]
fn alternatives_that_match_the_same() {
    case("twins", r#"pub S { "k" "z", "k" "m"? "z" }"#, &[Ambiguous]);
    case("twin_ways", r#"pub S { "a"? "a"? "b" }"#, &[Ambiguous]);
}

#[test]
fn lists_are_named_as_they_are_written() {
    let text = r#"pub S { "[" Sep1<N, ","> "]", "(" Sep<N, ","> ("," N)? ")" } N { "n" }"#;
    case("lists", text, &[Ambiguous]);
    let text = checked(r#"pub S { "[" N+ "]", "(" N* M ")" } N { "n" } M { N }"#).text();
    assert!(!text.contains("N+ ─") && !text.contains("`N+`"), "{text}");
}

#[test]
fn a_list_as_an_argument_keeps_its_own_name() {
    for list in ["Sep", "Sep1", "SepEnd", "SepEnd1"] {
        let name = format!(r#"R<{list}<"a", ",">>"#);
        let grammar = checked(&format!("pub S {{ {name} }} R<X> {{ X }}")).lowered.grammar;
        assert!(grammar.rules.iter().any(|rule| rule.name == name), "{name}");
    }
}

#[test]
fn the_example_says_which_entry_point_it_is_for() {
    case("entries", r#"pub S { "s" } pub T { A, B } A { "x" } B { "x" }"#, &[Ambiguous]);
}

#[test]
fn endless_context_does_not_hide_a_later_token() {
    let rules = "S → E . y; E → - E | id | id . x";
    assert_eq!(checked(&textbook(rules)).causes(), [Lookahead]);
}

#[test]
fn one_fix_cures_each_classic() {
    let ranked = "precedence { left \"+\"; left \"*\"; }\n";
    for text in [
        textbook(DANGLING),
        textbook(LABELS),
        textbook("E → E + E | E - E | E * E | E ^ E | - E | E ! | ( E ) | z"),
        textbook("A → B a b | C a c; B → D; D → ε; C → ε"),
        textbook("E → E A E | id; A → + | *") + ranked,
        textbook("E → E A E | id; A → + | *"),
        textbook("E → E + E | E * E | E - E | z") + ranked,
    ] {
        let said = checked(&text).said;
        assert!(said.len() == 1 && fixes(&said[0]).next().is_some(), "{text}\n{said:?}");
        fixes(&said[0]).for_each(|fix| assert_eq!(checked(&paste(&text, fix)).text(), "", "{fix}"));
    }
}

#[test]
fn a_new_operator_joins_its_kin() {
    let text = textbook("E → E + E | E * E | E - E | z") + r#"precedence { left "+"; left "*"; }"#;
    case("new_operator", &text, &[Ambiguous]);
}

#[test]
fn a_fix_that_can_lose_sentences_says_so() {
    for (rules, can_lose) in
        [(OPERATORS, false), (DANGLING, false), ("S → E + x | E; E → E + E | z", true)]
    {
        let text = checked(&textbook(rules)).text();
        assert!(text.contains("tried:") && text.contains("becomes an error") == can_lose, "{text}");
    }
}

#[test]
fn inlining_under_a_weak_algorithm_can_lose_sentences_too() {
    let text = r#"precedence { left "a"; right "b"; }
        pub S { "b", "a" S "a" D, #[prec("a")] A "a" "b" }
        A { "b" S "a", "a" "b" } D { "b" S "b" "b" "b" "b" }"#;
    let text = checked(&with("slr", text)).text();
    assert!(text.contains("#[inline]") && text.contains("becomes an error"), "{text}");
}

#[test]
fn the_manual_shows_real_output() {
    let page = include_str!("../../../../docs/conflicts.md");
    let blocks: Vec<&str> = page.split("```").skip(1).step_by(2).collect();
    let pairs: Vec<_> = blocks.windows(2).filter(|pair| pair[1].starts_with("text")).collect();
    assert_eq!(pairs.len(), 7);
    for pair in pairs {
        let output = checked(pair[0].strip_prefix("rust\n").unwrap()).text();
        assert_eq!(output.replace("test.lr", "g.lr").trim(), pair[1]["text".len()..].trim());
    }
}

#[test]
fn without_a_search_reports_are_still_grouped_and_located() {
    let checked = checked_with(&textbook(OPERATORS), false, false);
    assert_eq!(checked.causes(), [Unknown]);
    insta::assert_snapshot!("no_search", checked.text());
}

#[test]
fn expect_accepts_only_its_count() {
    let expecting = |count| format!("#![expect(shift_reduce = {count})]\n{}", textbook(DANGLING));
    assert_eq!(checked(&expecting(1)).text(), "");
    case("unexpected", &expecting(2), &[Ambiguous]);
    case("none_left", "#![expect(shift_reduce = 1)]\npub S { \"a\" }", &[]);
}

#[test]
fn huge_sentences_are_not_written_out() {
    for leaf in ["\"x\"", "()"] {
        let mut text = format!("pub S {{ R0 E }} E {{ E \"+\" E, \"z\" }} R70 {{ {leaf} }}\n");
        (0..70).for_each(|n| text += &format!("R{n} {{ R{0} R{0} }}\n", n + 1));
        let said = checked(&text).said;
        let facts = said[0].conflict.as_ref().unwrap();
        assert_eq!((facts.cause, facts.sentences.len()), (Unknown, 0));
    }
}

#[test]
fn long_examples_are_cut_to_a_screen() {
    let filler = "word ".repeat(200);
    let text =
        checked(&textbook(&format!("S → {filler}A {filler}x | {filler}B {filler}y; A → a; B → a")))
            .text();
    let notes = text.lines().skip_while(|line| !line.contains("= note"));
    assert!(
        notes.clone().count() > 6 && notes.clone().all(|line| line.chars().count() < 240),
        "{text}"
    );
}

#[test]
fn tables_that_reduce_for_ever_are_refused() {
    let text = r#"precedence { left "y"; } pub S { P S "x", "y" } P { #[prec("y")] () }"#;
    let checked = checked_with(text, true, true);
    assert_eq!(checked.said[0].severity, crate::diagnostic::Severity::Error);
    insta::assert_snapshot!("endless", checked.text());
}

#[test]
fn precedence_that_hides_a_merge_is_warned_of() {
    let text = textbook("S → p R t | q R z; R → t | t t") + "precedence { left \"t\"; }";
    assert_eq!(checked(&text).text(), "");
    case("hidden_merge", &with("lalr", &text), &[]);
}

#[test]
fn idle_parts_are_warned_of() {
    case("idle_level", r#"precedence { left "a"; left UNUSED; } pub S { "a" }"#, &[]);
    case(
        "always_loses",
        "#![expect(reduce_reduce = 1)]\npub S { A, B } A { \"a\" } B { \"a\" }",
        &[],
    );
}
