//! Which conflicts the marks make forks of, what reports offer, and which marks are idle.

use super::{apply, checked, checked_with};
use crate::diagnostic::Loss;
use crate::testing::textbook;

const ARROWS: &str = r#"
    pub Stmt { "if" Expr "then" Stmt, "if" Expr "then" Stmt "else" Stmt, Expr ";" }
    Expr { @1 Params "=>" Body, @2 "(" Sep1<Expr, ","> ")", @3 "n" }
    @4 Params { "(" Sep<Param, ","> ")" }
    Param { @5 "n" }
    Body { @6 Expr, "{" Stmt "}" }"#;

const STATEMENTS: &str = r#"
    pub Statement { @1 Declaration, @2 Expr ";" }
    Declaration { Type "n" ";" }
    Type { @3 "n", @4 Type "*" }
    Expr { Expr "*" Atom, Atom }
    Atom { @5 "n" }"#;

/// Puts each attribute at the `@` with its number, and drops the other `@`s.
fn marked(text: &str, attributes: &[(usize, &str)]) -> String {
    (1..10).fold(text.to_owned(), |text, place| {
        let attribute = attributes.iter().find(|(at, _)| *at == place).map_or("", |it| it.1);
        text.replace(&format!("@{place}"), attribute)
    })
}

/// The numbers of conflicts and of forks.
fn counts(text: &str) -> (usize, usize) {
    let automaton = checked_with(text, true, false).automaton;
    (automaton.conflicts.len(), automaton.forks.len())
}

#[test]
fn a_mark_counts_where_it_takes_part_or_one_reading_is_on_the_way_to_it() {
    assert_eq!(counts(&marked(ARROWS, &[])), (3, 0));
    // The dangling `else` stays a conflict, although the body of an arrow may hold one.
    for place in 1..=5 {
        assert_eq!(counts(&marked(ARROWS, &[(place, "#[fork]")])), (1, 2), "{place}");
    }
    assert_eq!(counts(&marked(ARROWS, &[(6, "#[fork]")])), (3, 0));
    assert_eq!(counts(&format!("#![fork] {}", marked(ARROWS, &[]))), (0, 3));
    for place in 1..=5 {
        assert_eq!(counts(&marked(STATEMENTS, &[(place, "#[fork]")])), (0, 1), "{place}");
    }
}

#[test]
fn a_mark_counts_for_what_is_used_only_inside_it() {
    let odd = r#"A { "b" A "b", "b" }"#;
    assert_eq!(counts(&format!(r#"pub S {{ #[fork] "a" A "c" }} {odd}"#)), (0, 1));
    assert_eq!(counts(&format!(r#"pub S {{ #[fork] "a" A "c", "d" A "c" }} {odd}"#)), (1, 0));
}

#[test]
fn a_mark_does_not_count_on_a_token_that_cannot_lead_to_it() {
    let text =
        r#"pub S { #[fork] A "x" "p", B "x" "q", A "y" "p", B "y" "q" } A { "c" } B { "c" }"#;
    assert_eq!(counts(text), (1, 1));
}

#[test]
fn marks_come_along_with_an_inline_rule() {
    let text = r#"pub S { A "x" "p", B "x" "q" } A { I } B { "c" } #[inline] I { @1 "c" }"#;
    assert_eq!(counts(&marked(text, &[(1, "#[fork]")])), (0, 1));
    assert_eq!(counts(&marked(text, &[(1, "#[priority = 1]")])), (0, 0));
}

#[test]
fn precedence_comes_before_a_fork() {
    let text = r#"#![fork] precedence { left "+"; } pub E { E "+" E, "-" E, "n" }"#;
    assert_eq!(counts(text), (0, 1));
}

#[test]
fn a_priority_settles_a_conflict_that_is_no_fork() {
    let text = r#"pub S { A "x", B "x", B "y" } A { "c" } B { @1 "c" } "#;
    let lower = checked(&marked(text, &[(1, "#[priority = -1]")]));
    assert_eq!(lower.text(), "");
    let higher = checked(&marked(text, &[(1, "#[priority = 1]")])).text();
    assert!(higher.contains("another one has a higher `#[priority]`"), "{higher}");
    assert_eq!(counts(&marked(text, &[(1, "#[fork] #[priority = 1]")])), (0, 1));
}

#[test]
fn states_are_split_so_that_a_priority_decides_only_where_both_readings_are_possible() {
    let text = r#"pub S { "p" A "x", "p" B "x", "q" A "x", "q" B "y" }
        A { "c" } B { #[priority = 1] "c" }"#;
    assert_eq!(checked(text).text(), "");
}

#[test]
fn a_report_offers_a_fork_and_says_what_is_proved() {
    let lookahead = marked(ARROWS, &[]).replace(r#""if" Expr "then" Stmt, "#, "");
    for (text, remark, loss) in [
        (lookahead, "it is proved that no input is ambiguous here", Loss::Nothing),
        (textbook("S → a A c; A → b A b | b"), "it is not proved", Loss::Unknown),
        (
            marked(STATEMENTS, &[]),
            "#[priority = 1]  // before the alternative at line 2",
            Loss::Unknown,
        ),
    ] {
        let report = checked(&text);
        let fork = report.said[0].fixes.iter().find(|fix| fix.message.contains("#[fork]")).unwrap();
        assert!(report.text().contains(remark), "{}", report.text());
        assert_eq!((checked(&apply(&text, fork)).text(), &fork.loss), (String::new(), &loss));
    }
}

#[test]
fn no_fork_is_offered_where_no_priority_could_choose() {
    let text =
        checked(r#"precedence { left "+"; left "*"; } pub E { E Op E, "n" } pub Op { "+", "*" }"#)
            .text();
    assert!(text.contains("`#[fork]` would not help") && !text.contains("#[fork]  //"), "{text}");
}

#[test]
fn a_mark_that_changes_nothing_gets_an_advisory_warning() {
    let needed = marked(ARROWS, &[(1, "#[fork]"), (3, "#[fork]")]);
    assert_eq!(checked_with(&needed, true, false).text(), "");
    for (text, attribute) in [
        (marked(ARROWS, &[(1, "#[fork]"), (6, "#[fork]")]), "#[fork]"),
        (
            marked(ARROWS, &[(1, "#[fork]"), (2, "#[priority = 1]")])
                .replace(r#""if" Expr "then" Stmt, "#, "")
                .replace(r#"Sep1<Expr, ",">"#, "Expr"),
            "#[priority]",
        ),
        ("#![fork]\npub S { \"a\" }".into(), "#[fork]"),
        ("pub S {\n    #[priority = 2]\n    \"a\",\n}".into(), "#[priority]"),
    ] {
        let said = checked_with(&text, true, false).said;
        let [warning] = &said[..] else { panic!("{text}\n{said:?}") };
        assert_eq!(warning.message, format!("this `{attribute}` is not needed"));
        let mended = apply(&text, &warning.fixes[0]);
        assert!(warning.is_advisory && !mended.contains("\n    \n"), "{mended}");
        assert_eq!(
            (checked_with(&mended, true, false).text(), counts(&mended)),
            (String::new(), counts(&text))
        );
    }
}

#[test]
fn a_fork_lets_hidden_left_recursion_end() {
    let text = textbook("S → P S x | y; P → ε");
    let outranking = format!(
        "precedence {{ level \"y\"; level HIGH; }} {}",
        text.replace("()", "#[prec(HIGH)] ()")
    );
    assert!(checked_with(&outranking, true, false).text().contains("for ever"));
    assert_eq!(checked(&format!("#![fork] {text}")).text(), "");
}

#[test]
fn forks_and_classify_are_refused_together() {
    let tokens =
        r#"type Context = (); #[classify(crate::kind)] token NAME = r"[A-Z]+"; token TYPE;"#;
    let text = format!(r#"{tokens} pub A {{ @1 "b" A "b", "b", NAME, TYPE }}"#);
    assert!(!checked(&marked(&text, &[])).text().contains("#[fork]"));
    let said = checked(&marked(&text, &[(1, "#[fork]")])).text();
    assert!(said.starts_with("error: a grammar with forks cannot use `#[classify]`"), "{said}");
}

#[test]
fn no_fork_is_offered_to_a_grammar_that_catches_errors() {
    let said = |symbol| checked(&format!(r#"pub A {{ "b" A "b", "b", "(" {symbol} ")" }}"#)).text();
    assert!(said("error").contains("#[fork]") && !said("@error").contains("#[fork]"));
}
