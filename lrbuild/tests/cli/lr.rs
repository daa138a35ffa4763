//! The `.lr` language. To add a case, add a file to `tests/lr/good` or `tests/lr/bad`.

use std::path::Path;

use crate::support::{Folder, assert_snapshot, run};

fn check_all(verdict: &str, status: i32) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/lr").join(verdict);
    for entry in folder.read_dir().unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let run = run(&folder, &["check", &name], "");
        assert_eq!(run.status, status, "{name}: {}", run.stderr);
        assert!(status == 0 || run.stderr.contains(&format!("--> {name}:")), "{name}");
        // The system's own words differ from one to the next.
        let said: String = run
            .stderr
            .lines()
            .map(|line| line.split("`: ").next().unwrap().to_owned() + "\n")
            .collect();
        assert_snapshot("lr", &format!("{verdict}-{name}"), &(said + &run.stdout));
    }
}

#[test]
fn good_files_pass() {
    check_all("good", 0);
}

#[test]
fn bad_files_get_located_errors() {
    check_all("bad", 1);
}

#[test]
fn imports_come_in_once_whatever_their_shape() {
    let folder = Folder::with("top.lr", r#"import "a/left.lr"; import "right.lr"; pub S { L R }"#)
        .and("a/left.lr", r#"import "../base.lr"; import "../top.lr"; L { X }"#)
        .and("right.lr", r#"import "./a/../base.lr"; R { X } Spare { "s" }"#)
        .and("base.lr", r#"token X = "x";"#);
    let run = folder.run_with("parse top.lr -", "xx");
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));

    let said = &folder
        .and("base.lr", "token X = \"x\";\nB { Y }")
        .run("check top.lr --format json")
        .json()["diagnostics"][0];
    assert_eq!(
        (&said["file"], &said["line"], &said["column"]),
        (&"base.lr".into(), &2.into(), &5.into())
    );
}

#[test]
fn many_optional_symbols_make_few_productions() {
    let optionals: String = (0..20).map(|number| format!("\"t{number}\"? ")).collect();
    let sizes =
        Folder::with("g.lr", format!("pub S {{ {optionals} \"end\", {optionals} \"other\" }}"))
            .run("check g.lr --format json");
    assert_eq!(sizes.status, 0, "{}", sizes.stdout);
    assert!(sizes.json()["productions"].as_u64().unwrap() < 300);
}

#[test]
fn many_optional_symbols_leave_precedence_as_it_is() {
    for count in [1, 8, 20] {
        let optionals: String = (0..count).map(|number| format!("R{number}? ")).collect();
        let rules: String = (0..count).map(|n| format!("R{n} {{ \"r{n}\" }}")).collect();
        let grammar = format!(
            r#"precedence {{ left "+"; right "*"; }}
            pub E {{ E ("+" | "*") {optionals} E, "n" }} {rules}"#
        );
        let folder = Folder::with("g.lr", grammar);
        for (input, first_end) in [("n+n+n", 3), ("n*n*n", 1), ("n+r0n*n", 1), ("n*r0n+n", 5)] {
            let run = folder.run_with("parse g.lr - --format json", input);
            assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{count}");
            assert_eq!(run.json()["tree"]["children"][0]["end"], first_end, "{count}: {input}");
        }
    }
}

#[test]
fn no_output_replaces_a_file_that_was_read() {
    let folder = Folder::with("g.lr", r#"import "x.lr"; pub S { X }"#)
        .and("x.lr", r#"token X = "x";"#)
        .and("in", "x");
    for call in ["generate g.lr -o g.lr", "generate g.lr -o x.lr", "report g.lr --input in -o in"] {
        let run = folder.run(call);
        assert!(run.status == 2 && run.stderr.contains("would replace"), "{call}: {}", run.stderr);
    }
    let json = folder.run("transform g.lr chomsky --format json -o out.lr").json();
    assert_eq!(json["grammar"], folder.read("out.lr"));
}

#[test]
fn a_field_of_a_view_needs_no_type() {
    let grammar = r#"pub S { sign:Sign "1" -> Signed } Sign { "+", "-" }"#;
    for (attribute, warns) in [("", true), ("#![nodes]", false)] {
        let folder = Folder::with("g.lr", format!("{attribute} {grammar}"));
        let said = folder.run("check g.lr").stderr;
        assert_eq!(said.contains("`Sign` is bound, but has no type"), warns, "{said}");
    }
}
