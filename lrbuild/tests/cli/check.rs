//! `lrbuild check`

use serde_json::json;

use crate::support::Folder;

#[test]
fn a_sound_grammar_gets_its_sizes() {
    let run = Folder::with("g.lr", r#"pub S { "a" S "b", () }"#).run("check g.lr");
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
    assert_eq!(run.stdout, "2 tokens, 1 rule, 2 productions\nielr: 5 states, no conflicts\n");
}

#[test]
fn counts_are_given_though_the_check_fails() {
    let folder = Folder::with("g.lr", r#"pub E { E "+" E, E "*" E, "z" }"#);
    let run = folder.run("check g.lr --format json");
    assert_eq!((run.status, &run.json()["states"]), (1, &json!(7)));
    assert_eq!(run.json()["conflicts"], json!({ "shift_reduce": 4, "reduce_reduce": 0 }));
    assert_eq!(folder.run("check g.lr --allow-conflicts").status, 0);
}

#[test]
fn a_wrong_call_has_its_own_status() {
    let folder = Folder::with("g.lr", r#"pub S { "a" }"#);
    for call in ["check missing.lr", "check g.lr --algorithm glr", "check", "chekc g.lr"] {
        assert_eq!(folder.run(call).status, 2, "{call}");
    }
}

#[test]
fn edits_are_placed_by_line_and_column_whatever_the_line_ends() {
    let text = "pub S { L \"é\" }\n/* é */ L { \"é\" \":\", () }\n";
    for file in [text.to_owned(), format!("\u{FEFF}{}", text.replace('\n', "\r\n"))] {
        let json = Folder::with("g.lr", file).run("check g.lr --format json").json();
        let expected = json!({
            "message": "to put the choice off until the parser has seen enough, inline `L`",
            "edits": [{
                "file": "g.lr",
                "line": 2,
                "column": 9,
                "end_line": 2,
                "end_column": 9,
                "replacement": "#[inline] ",
            }],
            "keeps_language": true,
            "lost_input": null,
            "reorders_actions": false,
        });
        assert_eq!(json["diagnostics"][0]["fixes"][0], expected);
    }
}

#[test]
fn a_fix_tells_programs_which_input_it_loses() {
    let folder = Folder::with("g.lr", "\u{FEFF}pub A { \"b\" A \"b\", \"b\" }");
    // The first fix is the fork.
    let fix = &folder.run("check g.lr --format json").json()["diagnostics"][0]["fixes"][1];
    assert_eq!((&fix["edits"][0]["line"], &fix["edits"][0]["column"]), (&json!(1), &json!(1)));
    assert_eq!(fix["keeps_language"], json!(false));
    assert_eq!(fix["lost_input"], json!(["\"b\"", "\"b\"", "\"b\""]));
}
