//! `lrbuild parse` and `lrbuild generate`.

use serde_json::json;

use crate::support::Folder;

const SUMS: &str = r##"
token NUMBER = r"[0-9]+";
skip r"\s+";
skip COMMENT = r"#.*";
pub Sum { Sep1<Term, "+"> }
pub Term { NUMBER, "(" Sum ")" }
"##;

fn sums() -> Folder {
    Folder::with("g.lr", SUMS)
}

#[test]
fn a_tree_shows_rules_as_written() {
    let run = sums().run_with("parse g.lr -", " 1 + 2 # three\n");
    assert_eq!(
        run.stdout,
        "Sum 1..6\n  Term 1..2\n    NUMBER \"1\" 1..2\n  \"+\" 3..4\n  Term 5..6\n    NUMBER \"2\" 5..6\n"
    );
    let one = json!({ "token": "NUMBER", "text": "1", "start": 1, "end": 2 });
    let run = sums().run_with("parse g.lr - --entry Term --format json", " 1 # three");
    assert_eq!(
        run.json(),
        json!({ "tree": { "rule": "Term", "start": 1, "end": 2, "children": [one] }, "errors": [] })
    );
    let tree = &sums()
        .run_with("parse g.lr - --entry Term --format json --trivia", " 1 # three")
        .json()["tree"];
    let kinds: Vec<_> = tree["children"]
        .as_array()
        .unwrap()
        .iter()
        .map(|child| child["token"].as_str().unwrap())
        .collect();
    assert_eq!(kinds, ["skip", "NUMBER", "skip", "COMMENT"]);
}

#[test]
fn an_error_has_its_place_and_no_tree() {
    let run = sums().run_with("parse g.lr - --format json", "1 +\r\n é");
    let (result, error) = (run.json(), &run.json()["errors"][0]);
    assert_eq!((run.status, &result["tree"]), (1, &json!(null)));
    assert_eq!(
        json!([error["start"], error["end"], error["line"], error["column"]]),
        json!([6, 8, 2, 2])
    );
    assert_eq!(error["expected"], json!(["NUMBER", "\"(\""]));
}

#[test]
fn recovery_gives_a_tree_and_every_error() {
    let run = sums().run_with("parse g.lr - --recover --format json", "1 + + 2 + 3 + (4");
    let result = run.json();
    assert_eq!(
        (run.status, &result["tree"]["rule"], result["errors"].as_array().unwrap().len()),
        (1, &json!("Sum"), 2)
    );
    assert_eq!(
        result["errors"][1]["repair"],
        json!([{ "start": 16, "end": 16, "text": ")", "token": "\")\"" }])
    );
}

#[test]
fn tokens_are_names_or_literal_texts() {
    let folder = sums().and("g.y", "%token NUM\n%%\nsum: sum '+' NUM | NUM;");
    assert_eq!(folder.run_with("parse g.lr - --tokens", "( NUMBER \"+\" NUMBER )").status, 0);
    assert_eq!(folder.run_with("parse g.y - --tokens", "NUM + NUM '+'\nNUM").status, 0);
    let run = folder.run_with("parse g.y - --tokens", "NUM + 1");
    assert!(run.status == 1 && run.stderr.contains("<stdin>:1:7"), "{}", run.stderr);
    assert_eq!(folder.run_with("parse g.lr - --entry Sums", "1").status, 2);
}

#[test]
fn only_lalr_loses_a_sentence_to_merging() {
    let folder = Folder::with(
        "g.lr",
        r#"precedence { left "t"; } pub S { "p" R "t", "q" R "z" } R { "t", "t" "t" }"#,
    );
    for (algorithm, status) in [("ielr", 0), ("lr1", 0), ("lalr", 1)] {
        assert_eq!(
            folder
                .run_with(&format!("parse g.lr - --tokens --algorithm {algorithm}"), "q t t z")
                .status,
            status
        );
    }
}

#[test]
fn a_deep_tree_is_printed() {
    let nested = "(".repeat(20_000) + "1" + &")".repeat(20_000);
    for format in ["text", "json"] {
        let run = sums().run_with(&format!("parse g.lr - --format {format}"), nested.clone());
        assert!(run.status == 0 && run.stdout.len() < 200 * nested.len());
    }
}

#[test]
fn generate_writes_the_same_bytes_anywhere_and_nothing_after_an_error() {
    let (here, there) = (sums(), sums().and("out.rs", "old"));
    assert_eq!(
        there.run(&format!("generate {} -o out.rs", there.path("g.lr").display())).status,
        0
    );
    let module = there.read("out.rs");
    assert!(module == here.run("generate g.lr").stdout && module.contains("pub struct SumParser"));

    let there = there.and("g.lr", "pub S { T }");
    assert_eq!(there.run("generate g.lr -o out.rs").status, 1);
    assert!(there.read("out.rs") == module);
}

#[test]
fn a_tree_shows_its_labels_and_fields() {
    let grammar = r#"token N = r"[0-9]"; pub S { "(" first:N? "," rest:Sep<N, ";"> -> Pair }"#;
    let folder = Folder::with("g.lr", grammar);
    let expected = r#"S -> Pair 0..5
  "(" 0..1
  "," 1..2
  rest: N "1" 2..3
  ";" 3..4
  rest: N "2" 4..5
"#;
    assert_eq!(folder.run_with("parse g.lr -", "(,1;2").stdout, expected);
    let tree = &folder.run_with("parse g.lr - --format json", "(1,").json()["tree"];
    let fields = [0, 1, 2].map(|at| tree["children"][at]["field"].as_str());
    assert_eq!((tree["label"].as_str(), fields), (Some("Pair"), [None, Some("first"), None]));
}

#[test]
fn errors_in_a_file_of_statements_point_at_what_to_type() {
    let grammar = r#"
        token NAME = r"[a-z]+"; skip r"\s+"; skip r"//.*"; skip r"/\*([^*]|\*+[^*/])*\*+/";
        pub File { Head? Item* }
        Head { "syntax" "=" NAME ";" }
        Item { "option" NAME "=" NAME ("/" NAME)? ";", "a" ";", "b" ";", "c" ";", "d" ";" }
    "#;
    let folder = Folder::with("g.lr", grammar);
    for (text, wanted) in [
        ("a;\n\n// Note.\nx = y;\n", ":4:1"),
        ("// Licence.\n\n\n= x;\n", ":4:1"),
        ("a;\n/* open\nb; c;\n", "close the comment"),
        ("=", "an item"),
    ] {
        let said = folder.run_with("parse --recover g.lr -", text).stderr;
        assert!(said.contains(wanted) && !said.contains("a file"), "{said}");
    }
}
