//! An input that needs an alternative with `#[error]` is no sentence, for any command.

use serde_json::json;

use super::output;
use crate::support::Folder;

const GRAMMAR: &str = r#"skip " ";
    pub S { "(" End ")" }
    End { "a" ";", #[error = "write `;`"] ":" }"#;

#[test]
fn no_sample_has_a_mistake() {
    let folder = Folder::with("g.lr", GRAMMAR);
    assert_eq!(output(folder.run("sample g.lr -n 20")), "( a ; )\n".repeat(20));
    let run = folder.run("sample g.lr --cover");
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("( a ; )\n", ""));

    let run = Folder::with("g.lr", r#"pub S { #[error = "no"] "a" }"#).run("sample g.lr");
    assert!(run.status == 1 && run.stderr.contains("with `#[error]`"), "{}", run.stderr);
}

#[test]
fn no_sample_is_one_that_the_parser_takes_for_a_mistake() {
    let grammar = r#"#![fork] pub S { "a"+, #[priority = 1] #[error = "no"] "a" }"#;
    let samples = output(Folder::with("g.lr", grammar).run("sample g.lr -n 20 --max-tokens 2"));
    assert_eq!(samples, "aa\n".repeat(20));
}

#[test]
fn every_method_reports_the_mistake() {
    let folder = Folder::with("g.lr", GRAMMAR);
    for method in ["lr", "ll1", "descent", "precedence"] {
        let call = format!("parse g.lr - --method {method} --format json");
        assert_eq!(folder.run_with(&call, "( a ; )").status, 0, "{method}");
        let error = &folder.run_with(&call, "( : )").json()["errors"][0];
        let found = json!([error["message"], error["start"], error["end"]]);
        assert_eq!(found, json!(["write `;`", 2, 3]), "{method}");
    }
}

#[test]
fn a_transformed_grammar_does_not_accept_the_mistake() {
    let folder = Folder::with("g.lr", GRAMMAR);
    for step in ["remove-useless", "chomsky"] {
        let run = folder.run(&format!("transform g.lr {step} -o new.lr"));
        assert!(run.status == 0 && run.stderr.contains("with `#[error]`"), "{}", run.stderr);
        let status = |input| folder.run_with("parse new.lr -", input).status;
        assert_eq!([status("( a ; )"), status("( : )")], [0, 1], "{step}");
    }
}
