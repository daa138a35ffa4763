//! `lrbuild classify`

use serde_json::{Value, json};

use super::{EXPRESSIONS, OPERATORS, PREDICTIVE, output, textbook, with_unary_minus};
use crate::support::Folder;

fn classified(rules: &str) -> Value {
    let run = textbook(rules).run("classify g.bnf --format json");
    assert_eq!(run.status, 0, "{rules}: {}", run.stderr);
    run.json()
}

#[test]
fn textbook_grammars_are_in_their_known_classes() {
    let cases = [
        ("S → A | B; A → a A b | 0; B → a B b b | 1", "lr0", 12, 20),
        ("S → a A c; A → A b b | b", "lr0", 8, 8),
        ("S → a A c; A → b b A | b", "slr", 8, 8),
        ("S → a S b | ε", "slr", 5, 8),
        ("S → A B | A; A → a; B → a", "slr", 6, 6),
        ("E → E + T | T; T → T * z | z", "slr", 8, 8),
        ("S → E; E → E ∧ B | E ∨ B | B; B → tt | ff", "slr", 10, 10),
        (EXPRESSIONS, "slr", 12, 22),
        ("S → L = R | R; L → * R | id; R → L", "lalr", 10, 14),
        ("S → a A d | b B d | a B e | b A e; A → c; B → c", "lr1", 13, 14),
        ("S → a A c; A → b A b | b", "none", 8, 11),
        ("A → B a b | C a c; B → ε; C → ε", "none", 8, 8),
        ("S → L T; L → id : | ε; T → id ':=' e", "none", 9, 9),
        (
            "S → id ( P ) | E = E; P → P , Q | Q; Q → id; E → id ( L ) | id; L → L , E | E",
            "none",
            21,
            27,
        ),
        ("S → if e then S | if e then S else S | o", "ambiguous", 9, 16),
        ("E → E + E | E * E | z", "ambiguous", 7, 7),
    ];
    for (rules, weakest, lalr, lr1) in cases {
        let result = classified(rules);
        let mut is_member = false;
        for class in ["lr0", "slr", "lalr", "lr1"] {
            is_member |= class == weakest;
            assert_eq!(result["classes"][class], is_member, "{class} of {rules}");
            assert_eq!(result["reasons"][class].is_string(), !is_member, "{class} of {rules}");
        }
        assert_eq!(result["states"], json!({ "lr0": lalr, "slr": lalr, "lalr": lalr, "lr1": lr1 }));
        let ambiguous = match weakest {
            "none" => json!(null),
            _ => json!(weakest == "ambiguous"),
        };
        assert_eq!(result["ambiguous"], ambiguous, "{rules}");
    }
}

#[test]
fn an_ambiguous_grammar_gets_its_sentence() {
    assert_eq!(classified("E → E + E | z")["ambiguous_sentence"], json!(["z", "+", "z", "+", "z"]));
}

#[test]
fn each_refusal_has_its_reason() {
    assert_eq!(classified(PREDICTIVE)["classes"]["ll1"], true);
    assert_eq!(classified(EXPRESSIONS)["reasons"]["ll1"], "`E` is left-recursive");
    assert_eq!(
        classified("S → A | B; A → a A b | 0; B → a B b b | 1")["reasons"]["ll1"],
        "a predicts both `S → A` and `S → B`"
    );
    assert_eq!(
        classified("E → E A E | id; A → + | *")["reasons"]["operator_precedence"],
        "this is no operator grammar: `E → E A E` has adjacent rules"
    );
    let text = output(Folder::with("g.lr", with_unary_minus()).run("classify g.lr"));
    assert!(text.contains(r#""-" has two uses, in `E → E "-" E` and in `E → "-" E`"#), "{text}");
}

#[test]
fn precedence_counts_for_the_operator_method_alone() {
    let result = Folder::with("g.lr", OPERATORS).run("classify g.lr --format json").json();
    let classes = json!({
        "ll1": false, "lr0": false, "slr": false, "lalr": false, "lr1": false, "operator_precedence": true,
    });
    assert_eq!(result["classes"], classes);
    assert_eq!([&result["ambiguous"], &result["resolved_by_precedence"]], [true, true]);
    assert_eq!(classified("E → E + E | z")["classes"]["operator_precedence"], false);
}

#[test]
fn linear_grammars_are_regular() {
    let linearity = |rules| {
        let result = classified(rules);
        ["left_linear", "right_linear", "regular"].map(|key| result[key] == true)
    };
    assert_eq!(linearity("S → a b S | ε"), [false, true, true]);
    assert_eq!(linearity("S → S a | b"), [true, false, true]);
    assert_eq!(linearity("S → a A | ε; A → S b"), [false, false, false]);
}

#[test]
fn ielr_decides_where_the_canonical_automaton_is_too_large() {
    let result = textbook(EXPRESSIONS).run("classify g.bnf --max-states 15 --format json").json();
    assert_eq!([&result["classes"]["lr1"], &result["states"]["lr1"]], [&json!(true), &json!(null)]);
}

#[test]
fn a_cyclic_grammar_is_ambiguous_and_still_has_tables() {
    for grammar in ["Z -> d | X Y Z\nY -> ε | c\nX -> Y | a", "S -> S S | ( S ) | ε", "S -> S | a"]
    {
        let folder = Folder::with("g.bnf", grammar);
        let json = folder.run("classify g.bnf --format json").json();
        assert_eq!(json["ambiguous"], true, "{grammar}");
        assert!(
            ["ll1", "lr0", "lr1"].iter().all(|class| json["classes"][class] == false),
            "{json}"
        );
        for method in ["ll1", "lr"] {
            let table = folder.run(&format!("table g.bnf --method {method} --format json")).json();
            assert!(table["conflicts"].as_u64().unwrap() > 0, "{method} of {grammar}");
        }
        assert_eq!(folder.run("states g.bnf").status, 0);
    }
}
