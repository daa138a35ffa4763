//! `lrbuild states`

use serde_json::{Value, json};

use super::{OPERATORS, output, textbook};
use crate::support::Folder;

const PAIRS: &str = "S → C C; C → c C | d";

#[test]
fn canonical_states_have_the_dragon_books_numbers() {
    assert_eq!(
        output(textbook(PAIRS).run("states g.bnf --algorithm lr1 --state 2,7")),
        "state 2
    S → C • C  { $ }
  + C → • c C  { $ }
  + C → • d    { $ }
    on C  go to 5
    on c  shift 6
    on d  shift 7

state 7
    C → d •  { $ }
    on $  reduce 3: C → d
"
    );
}

#[test]
fn lalr_states_name_those_that_they_merge() {
    let result = textbook(PAIRS).run("states g.bnf --merged --format json").json();
    let merges: Value =
        result["states"].as_array().unwrap().iter().map(|s| s["merges"].clone()).collect();
    assert_eq!(merges, json!([[0], [1], [2], [3, 6], [4, 7], [5], [8, 9]]));
    assert_eq!(
        result["states"][3]["closure"],
        json!([{ "rule": "C", "productions": [2, 3], "lookahead": ["c", "d", "$"] }])
    );
    assert_eq!(textbook(PAIRS).run("states g.bnf --merged --algorithm slr").status, 2);
}

#[test]
fn conflicts_and_precedence_are_shown_in_their_state() {
    let text = output(textbook("E → E + E | z").run("states g.bnf --algorithm lr0 --state 4"));
    assert!(
        text.ends_with("on any token  reduce 1: E → E + E\n    conflict on +: shift or reduce 1\n"),
        "{text}"
    );
    let text = output(Folder::with("g.lr", OPERATORS).run("states g.lr --state 10"));
    assert!(text.contains("precedence on \"*\": shift or reduce 1? shift\n"), "{text}");
}

#[test]
fn dot_keeps_the_grammars_text() {
    let dot = output(Folder::with("g.lr", r#"pub S { "\\l&" }"#).run("states g.lr --format dot"));
    assert!(dot.contains(r#"  0 -> 2 [label="\"\\\\l&amp;\""];"#), "{dot}");
}

#[test]
fn the_item_automaton_has_an_empty_edge_into_each_production() {
    let dot = output(textbook("S → a S | b").run("states g.bnf --automaton items --format dot"));
    assert_eq!((dot.matches('•').count(), dot.matches("[label=\"ε\"]").count()), (7, 4), "{dot}");
}

#[test]
fn the_lexers_dfa_is_shown_over_characters() {
    let grammar = r#"token WORD = r"[a-zé]+"; token QUOTE = r"'[^']'"; pub S { WORD QUOTE "if" }"#;
    let folder = Folder::with("g.lr", grammar);
    assert_eq!(
        output(folder.run("states g.lr --automaton lexer")),
        r#"state 0  start of main
    on '                   go to 1
    on a-z some non-ASCII  go to 2
state 1
    on \x00-& (-\x7f non-ASCII  go to 3
state 2  WORD or, by lookup, "if"
    on a-z some non-ASCII  go to 2
state 3
    on '  go to 4
state 4  QUOTE
"#
    );
    let dot = output(folder.run("states g.lr --automaton lexer --format dot"));
    assert!(dot.contains("4 [label=\"QUOTE\", peripheries=2];"), "{dot}");
}
