//! The commands on grammars with forks.

use serde_json::{Value, json};

use crate::support::Folder;

const LR2: &str = r#"skip r"\s+";
pub S { #[fork] A "a" "x", B "a" "y" }
A { "c" }
B { "c" }
"#;

const GLR: &str = "%glr-parser\n%expect-rr 1\n%token N\n%%\n\
    statement: type N ';' %dprec 2 | product ';' %dprec 1;\n\
    type: N | type '*';\n\
    product: N | product '*' N;\n";

fn of_rows(rows: &Value, key: &str) -> Vec<Value> {
    rows.as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

#[test]
fn check_counts_forks_apart_from_conflicts() {
    let folder = Folder::with("g.lr", LR2).and("plain.lr", r#"pub S { "a" }"#);
    let run = folder.run("check g.lr");
    assert!(
        run.stdout.ends_with("no conflicts, 1 fork\n") && run.stderr.is_empty(),
        "{}",
        run.stdout
    );
    let json = folder.run("check g.lr --format json").json();
    assert_eq!(json["forks"], 1);
    assert_eq!(json["conflicts"], json!({ "shift_reduce": 0, "reduce_reduce": 0 }));
    assert_eq!(folder.run("check plain.lr --format json").json()["forks"], 0);
}

#[test]
fn the_trace_and_the_derivation_follow_the_reading_that_wins() {
    let folder = Folder::with("g.lr", LR2);
    for (input, rule) in [("c a x", "A"), ("c a y", "B")] {
        let run = folder.run_with("parse g.lr - --trace --derivation rightmost", input);
        assert!(run.stdout.contains(&format!("{rule} → \"c\" (fork)")), "{}", run.stdout);
        assert!(run.stdout.contains(&format!("S ⇒ {rule} \"a\"")), "{}", run.stdout);
    }
    let json = folder.run_with("parse g.lr - --trace --format json", "c a c").json();
    assert_eq!(of_rows(&json["trace"], "action"), ["shift", "reduce", "shift", "error"]);
    assert_eq!(json["trace"][1]["fork"], true);
    assert_eq!(json["errors"][0]["expected"], json!(["\"x\"", "\"y\""]));
}

#[test]
fn an_ambiguity_and_the_limit_are_errors() {
    let folder = Folder::with("g.lr", r#"#![fork] pub E { E "+" E, "n" }"#);
    let run = folder.run_with("parse g.lr - --trace", "n+n+n");
    assert!(run.status == 1 && run.stderr.contains("`n+n+n` is ambiguous"), "{}", run.stderr);
    assert!(run.stdout.trim_end().ends_with("error"), "{}", run.stdout);
    let long = "n+".repeat(60) + "n";
    assert!(folder.run_with("parse g.lr -", &*long).stderr.contains("is ambiguous"));
    let run = folder.run_with("parse g.lr - --max-fork-steps 100", &*long);
    assert!(run.status == 1 && run.stderr.contains("max-fork-steps"), "{}", run.stderr);
}

#[test]
fn tables_and_states_show_forks_as_such() {
    let folder = Folder::with("g.lr", LR2);
    let table = folder.run("table g.lr").stdout;
    assert!(table.contains("[r3 / r4]") && table.contains("1 cell with a fork"), "{table}");
    assert!(!table.contains("in conflict"), "{table}");
    let states = folder.run("states g.lr").stdout;
    assert!(states.contains("fork on \"a\": reduce 3 or reduce 4"), "{states}");
    let page = folder.and("input", "c a y").run("report g.lr --input input --format json").json();
    let page = page["html"].as_str().unwrap();
    assert!(page.contains(r#""moves":[null,4,null,null,2]"#) && !page.contains(r#""forks":[]"#));
}

#[test]
fn a_table_counts_only_the_forks_that_it_shows() {
    let grammar = r#"#![fork] token _UNUSED; pub S { A, B } A { "a" } B { "a" }"#;
    let json = Folder::with("g.lr", grammar).run("table g.lr --algorithm lr0 --format json").json();
    assert_eq!([&json["forks"], &json["conflicts"]], [2, 0]);
}

#[test]
fn samples_take_every_reading_and_are_never_ambiguous() {
    let folder = Folder::with("g.lr", LR2).and("sum.lr", r#"#![fork] pub E { E "+" E, "n" }"#);
    assert_eq!(folder.run("sample g.lr --cover").stdout, "c a x\nc a y\n");
    let sums = folder.run("sample sum.lr -n 20 --max-tokens 7").stdout;
    assert!(
        sums.lines().count() == 20 && sums.lines().all(|it| it.matches('n').count() < 3),
        "{sums}"
    );
}

#[test]
fn classify_names_the_least_k() {
    let folder = Folder::with("g.lr", LR2).and("odd.lr", r#"pub A { "b" A "b", "b" }"#);
    let json = folder.run("classify g.lr --format json").json();
    assert_eq!([&json["least_k"], &json["classes"]["lr1"]], [&json!(2), &json!(false)]);
    assert!(folder.run("classify g.lr").stdout.contains("it is LR(2)"));
    assert!(folder.run("classify odd.lr").stdout.contains("not for any k up to 6"));
    assert_eq!(folder.run("classify odd.lr --format json").json()["least_k"], Value::Null);
}

#[test]
fn a_transformed_grammar_keeps_its_forks() {
    let folder = Folder::with("g.lr", LR2);
    let transformed = folder.run("transform g.lr remove-useless").stdout;
    assert_eq!(folder.and("t.lr", transformed).run("check t.lr --format json").json()["forks"], 1);
}

#[test]
fn bison_s_glr_parser_and_dprec_are_read_and_imported() {
    let folder = Folder::with("g.y", GLR);
    let imported = folder.run("import g.y");
    assert!(imported.stdout.contains("#![fork]") && imported.stdout.contains("#[priority = 2]"));
    let folder = folder.and("g.lr", imported.stdout);
    for grammar in ["g.y", "g.lr"] {
        let json = folder.run(&format!("check {grammar} --format json")).json();
        assert_eq!((&json["forks"], &json["diagnostics"]), (&json!(1), &json!([])), "{grammar}");
        for (input, rule) in [("N * N ;", "type"), ("N * N * N ;", "product")] {
            let tree = folder.run_with(&format!("parse {grammar} - --tokens"), input).stdout;
            assert!(tree.lines().nth(1).unwrap().contains(rule), "{tree}");
        }
    }
}

#[test]
fn without_glr_parser_a_dprec_does_nothing_and_the_report_offers_both() {
    let plain = GLR.replace("%glr-parser\n%expect-rr 1\n", "");
    let said = Folder::with("g.y", plain).run("check g.y").stderr;
    assert!(said.contains("`%dprec` without `%glr-parser`") && said.contains("reduce/reduce"));
    assert!(said.contains("    %glr-parser\n") && said.contains("%dprec 2  // after"), "{said}");
}
