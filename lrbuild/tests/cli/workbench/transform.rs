//! `lrbuild transform`

use super::{EXPRESSIONS, output, textbook};
use crate::support::Folder;

#[test]
fn without_left_recursion_the_expressions_are_ll1() {
    let folder = textbook(EXPRESSIONS);
    output(folder.run("transform g.bnf remove-left-recursion -o ll.lr"));
    assert_eq!(folder.run("classify ll.lr --format json").json()["classes"]["ll1"], true);
    assert_eq!(
        folder.run("table ll.lr --format json").json()["productions"].as_array().unwrap()[1..],
        [
            "E → T E_tail",
            r#"E_tail → "+" T E_tail"#,
            "E_tail → ε",
            "T → F T_tail",
            r#"T_tail → "*" F T_tail"#,
            "T_tail → ε",
            r#"F → "(" E ")""#,
            r#"F → "id""#,
        ]
    );
}

#[test]
fn every_step_gives_a_grammar_that_lrbuild_reads() {
    let grammar = r#"token NAME = r"[a-z]+"; token SPARE = "spare"; skip r"\s+";
        pub List { "[" Sep<Pair<NAME>, ","> "]" Tail* }
        pub Tail { "!" | "?" }
        Pair<T> { T ":" T? }
        List_tail { "clash" }"#
        .replace(" | ", ", ");
    let folder = Folder::with("g.lr", grammar);
    let steps = "remove-useless remove-empty remove-chains remove-left-recursion left-factor chomsky greibach";
    for step in steps.split(' ') {
        output(folder.run(&format!("transform g.lr {step} -o new.lr")));
        output(folder.run("check new.lr --allow-conflicts"));
    }
    let text = output(folder.run("transform g.lr remove-useless"));
    assert!(!text.contains("clash") && !text.contains("spare"), "{text}");
}

#[test]
fn an_empty_language_and_too_much_growth_are_errors() {
    let run = Folder::with("g.lr", r#"pub S { "a" S }"#).run("transform g.lr chomsky");
    assert!(run.status == 1 && run.stderr.contains("can match no input"), "{}", run.stderr);
    let folder = textbook(EXPRESSIONS);
    let run = folder.run("transform g.bnf greibach --max-productions 12 -o new.lr");
    assert!(run.status == 1 && run.stderr.contains("limit of 12 productions"), "{}", run.stderr);
    assert!(!folder.path("new.lr").exists());
}
