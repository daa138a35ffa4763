//! `lrbuild test`

use serde_json::{Value, json};

use crate::support::Folder;

const SUMS: &str = r#"token N = r"[0-9]+"; skip r"\s+";
pub Sum {
    Sum Sign N,
    N,
}
#[inline] Sign { "+", "-" }
"#;

fn blessed() -> Folder {
    let folder = Folder::with("g.lr", SUMS).and("in/a", "1 + 2").and("in/deep/b", "1 -\n2");
    let folder = folder.and("in/wrong", "1 2").and("in/.hidden", "?");
    assert_eq!(folder.run("test g.lr in --bless").status, 0);
    folder
}

/// The exit status, and the result of each input.
fn results(folder: &Folder, arguments: &str) -> (i32, Vec<String>) {
    let run = folder.run(&format!("test {arguments} --format json"));
    let inputs = run.json()["inputs"].as_array().unwrap().clone();
    (run.status, inputs.iter().map(|it| it["result"].as_str().unwrap().to_owned()).collect())
}

#[track_caller]
fn assert_results(folder: &Folder, arguments: &str, status: i32, expected: &str) {
    let (actual, results) = results(folder, arguments);
    assert_eq!((actual, results.join(" ").as_str()), (status, expected));
}

fn unreached(folder: &Folder, arguments: &str) -> Value {
    let json = folder.run(&format!("test {arguments} --format json")).json();
    json["unreached"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| json!([it["line"], it["column"]]))
        .collect()
}

#[test]
fn with_nothing_stored_an_input_must_parse_and_nothing_is_written() {
    let folder = Folder::with("g.lr", SUMS).and("a", "1").and("b", "+");
    assert_results(&folder, "g.lr a", 0, "new");
    assert_results(&folder, "g.lr .", 1, "new refused");
    assert!(!folder.path("a.tree").exists());
}

#[test]
fn bless_stores_trees_and_the_places_of_errors() {
    let folder = blessed();
    let stored = |name| folder.read(name);
    assert_eq!(stored("in/a.tree"), "Sum\n  Sum\n    N \"1\"\n  Sign\n    \"+\"\n  N \"2\"\n");
    assert_eq!(stored("in/wrong.tree"), "syntax error at 1:3\n");
    assert_results(&folder, "g.lr in in/a in/a.tree", 0, "same same same");
}

#[test]
fn an_edit_shows_what_it_lost_gained_and_changed() {
    let edited = SUMS.replace("\"+\", \"-\"", "\"+\", ()").replace("Sign", "Operator");
    let folder = blessed().and("g.lr", edited);
    assert_results(&folder, "g.lr in", 1, "changed lost gained");
    let said = folder.run("test g.lr in").stdout;
    assert!(said.contains("\n-  Sign\n+  Operator\n") && said.contains("b:1:3"), "{said}");

    // A lost input keeps its tree.
    assert_results(&folder, "g.lr in --bless", 1, "changed lost gained");
    assert_results(&folder, "g.lr in", 1, "same lost same");
}

#[test]
fn line_ends_and_encodings_change_no_result() {
    let folder = blessed();
    for name in ["in/deep/b", "in/deep/b.tree"] {
        let text = folder.read(name).replace('\n', "\r\n");
        let wide =
            format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
        std::fs::write(folder.path(name), wide).unwrap();
    }
    assert_results(&folder, "g.lr in", 0, "same same same");
    assert_results(&folder.and("in/a", b"1 \xE9"), "g.lr in --bless", 1, "unreadable same same");
}

#[test]
fn alternatives_of_inline_rules_and_of_rules_with_parameters_are_counted() {
    let folder = blessed();
    assert_eq!(unreached(&folder, "g.lr in"), json!([]));
    assert_eq!(unreached(&folder, "g.lr in/a"), json!([[6, 23]]));
    let grammar = "pub S { Two<\"a\"> Two<\"b\">? }\nTwo<X> {\nX \"!\",\nX \"?\",\nX \".\" }";
    let folder = Folder::with("g.lr", grammar).and("a", "a!b.");
    assert_eq!(unreached(&folder, "g.lr a"), json!([[4, 1]]));
}

#[test]
fn a_refused_input_reaches_only_alternatives_with_error() {
    let grammar = "pub S { Item* }\nItem {\n\"a\" \";\",\nerror \";\" }\ntoken \"b\";";
    let folder = Folder::with("g.lr", grammar).and("a", "a;bbbbbbbb;a;");
    assert_eq!(unreached(&folder, "g.lr a"), json!([[1, 9], [3, 1]]));
}

#[test]
fn a_known_mistake_is_reached_by_the_input_that_makes_it() {
    let grammar = "pub S {\n\"a\",\n#[error = \"write a\"] \"b\" }";
    let folder = Folder::with("g.lr", grammar).and("a", "a").and("b", "b");
    assert_eq!(unreached(&folder, "g.lr b"), json!([[2, 1]]));
    assert_eq!(unreached(&folder, "g.lr a b"), json!([]));
}

#[test]
fn tokens_and_entry_work_as_for_parse() {
    let folder = Folder::with("g.lr", "token A; pub S { A } pub T { A A }").and("a", "A A");
    assert_results(&folder, "g.lr a --tokens --entry T", 0, "new");
    assert_results(&folder, "g.lr a --tokens", 1, "refused");
    assert_eq!(folder.run("test g.lr a").status, 2);
}

#[test]
fn no_input_is_a_wrong_call() {
    let folder = Folder::with("g.lr", SUMS);
    for paths in [".", "gone", "-"] {
        assert_eq!(folder.run(&format!("test g.lr {paths}")).status, 2);
    }
}
