//! Yacc, CUP and BNF. To add a case, add a file to a `good` or `bad` folder of `tests/notations`.

use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Folder, assert_snapshot, fixture};

/// The name and text of each file with this verdict.
fn fixtures(verdict: &str) -> Vec<(String, String)> {
    let mut fixtures = Vec::new();
    for notation in ["yacc", "cup", "bnf"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/notations");
        for entry in folder.join(notation).join(verdict).read_dir().unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_name().unwrap().to_str().unwrap().to_owned();
            fixtures.push((name, std::fs::read_to_string(path).unwrap().replace("\r\n", "\n")));
        }
    }
    fixtures.sort();
    fixtures
}

#[test]
fn good_files_pass_and_so_do_their_imports() {
    for (name, text) in fixtures("good") {
        let folder = Folder::with(&name, &text);
        let check = folder.run(&format!("check {name} --format json"));
        assert_eq!(check.status, 0, "{name}: {}", check.stdout);
        let import = folder.run(&format!("import {name}"));
        let again = folder.run_with("check - --format json", import.stdout.clone());
        assert_eq!((import.status, again.status), (0, 0), "{name}: {}", again.stdout);
        assert!(!again.stdout.contains("never used"), "{name}: {}", again.stdout);
        for key in ["algorithm", "productions", "states", "conflicts"] {
            assert_eq!(check.json()[key], again.json()[key], "{name}: {key}");
        }
        assert_snapshot("notations", &format!("good-{name}"), &(import.stderr + &import.stdout));
    }
}

#[test]
fn bad_files_get_a_located_error() {
    for (name, text) in fixtures("bad") {
        let folder = Folder::with(&name, text);
        let run = folder.run(&format!("import {name} -o out.lr"));
        assert_eq!(run.status, 1, "{name}");
        assert!(
            run.stderr.contains(&format!("--> {name}:")) && !folder.path("out.lr").exists(),
            "{name}"
        );
        assert_snapshot("notations", &format!("bad-{name}"), &run.stderr);
    }
}

/// All that `import` says, but for file names and excerpts.
fn outcome(name: &str, bytes: &[u8]) -> Value {
    let folder = Folder::with(name, bytes);
    let call = format!("import {name} --format json");
    let result = folder.run_with(&call, if name == "-" { bytes } else { &[] }).json();
    let place = |said: &Value| json!([said["message"], said["line"], said["column"]]);
    let said: Vec<Value> = result["diagnostics"].as_array().unwrap().iter().map(place).collect();
    json!([result["grammar"], said])
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    for (name, text) in fixtures("good").into_iter().chain(fixtures("bad")) {
        let clean = outcome(&name, text.as_bytes());
        let utf16 = |unit: fn(u16) -> [u8; 2]| {
            format!("\u{FEFF}{text}").encode_utf16().flat_map(unit).collect()
        };
        let mut variants: Vec<Vec<u8>> = vec![
            format!("\u{FEFF}{text}").into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ];
        // These move the end of the file, where an error may be.
        if !clean[0].is_null() {
            variants.push(text.trim_end().into());
            variants.push([text.as_bytes(), b"/* caf\xE9 */"].concat());
        }
        for (index, bytes) in variants.iter().enumerate() {
            assert_eq!(outcome(&name, bytes), clean, "variant {index} of {name}");
        }
    }
}

#[test]
fn the_contents_tell_the_notation() {
    for (name, text) in fixtures("good") {
        let named = outcome(&name, text.as_bytes());
        assert_eq!(outcome("-", text.as_bytes()), named, "{name}");
        assert_eq!(outcome("grammar.txt", text.as_bytes()), named, "{name}");
    }
    let folder = Folder::with("g.y", "S → a");
    assert_eq!(folder.run("check g.y").status, 1);
    assert_eq!(folder.run("check g.y --notation bnf").status, 0);
    let quoting = "/*\n%%\nS ::= a\nterminal a;\n*/\npub S { \"a\" }";
    assert_eq!(folder.run_with("check -", quoting).status, 0);
}

#[test]
fn a_legacy_byte_is_an_error_only_where_it_has_meaning() {
    let cases: [(&str, &[u8], &[u8]); 4] = [
        ("g.y", b"%%\ns: 'a' { \"\xE9\" };", b"%%\ns: '\xE9';"),
        ("g.y", b"%{ \xE9 %}\n%%\ns: 'a';\n%%\n\xE9", b"%%\ns: \xA7;"),
        ("g.cup", b"terminal A; s ::= A {: \xE9 :};", b"terminal A;\ns::\xE9= A;".as_slice()),
        ("g.bnf", b"# \xE9\nS -> a", b"\nS->\xE9"),
    ];
    for (name, harmless, meaningful) in cases {
        assert_eq!(outcome(name, harmless)[1], json!([]), "{name}");
        let said = &outcome(name, meaningful)[1][0];
        assert!(
            said[0].as_str().unwrap().ends_with("is not UTF-8") && said[1] == 2,
            "{name}: {said}"
        );
    }
}

#[test]
fn nesting_is_bounded_and_what_is_within_the_bound_can_be_imported() {
    let nested = |depth| format!("S ::= {}'x'{}", "[ 'a' ".repeat(depth), " ]".repeat(depth));
    let folder = Folder::with("deep.bnf", nested(100_000)).and("fits.bnf", nested(29));
    assert!(folder.run("check deep.bnf").stderr.contains("nest more than 30 deep"));
    assert_eq!(folder.run("import fits.bnf -o fits.lr").status, 0);
    assert_eq!(folder.run("check fits.lr").status, 0);
    let braces = format!("%%\ns: 'a' {}{}", "{".repeat(100_000), "}".repeat(100_000));
    assert_eq!(folder.run_with("check -", braces).status, 0);
}

#[test]
fn the_number_of_symbols_is_bounded() {
    let run = Folder::with("g.bnf", format!("S → {}", ("a".repeat(900) + "S ").repeat(600)))
        .run("check g.bnf");
    assert!(run.status == 1 && run.stderr.contains("more than 500000 words and signs"));
}

#[test]
fn a_very_long_line_is_located_but_not_shown() {
    let run = Folder::with("g.y", format!("%%\ns:{}x;", " ".repeat(20_000))).run("check g.y");
    assert!(run.stderr.contains("g.y:2:20003") && run.stderr.len() < 200, "{}", run.stderr);
}

#[test]
fn tokens_keep_their_spelling_and_their_text() {
    let folder = Folder::with("g.y", "%token NUM POW \"**\"\n%%\ne: e '+' NUM | e POW NUM | NUM;")
        .and("g.bnf", "E → E + id | E ** id | id")
        .and("lines.y", "%%\ns: 'a' '\\n' 'b';");
    let cases = [
        (
            "g.y - --tokens",
            "NUM + NUM ** NUM '+' NUM POW NUM",
            "NUM NUM",
            json!(["$", "'+'", "POW"]),
        ),
        ("g.bnf -", "id+id **\tid\n", "id +", json!(["id"])),
        ("lines.y -", " a \n b", "a b", json!(["'\\n'"])),
    ];
    for (call, sentence, faulty, expected) in cases {
        let run = folder.run_with(&format!("parse {call}"), sentence);
        assert_eq!(run.status, 0, "{call}: {}", run.stderr);
        let errors = folder.run_with(&format!("parse {call} --format json"), faulty).json();
        let mut found = errors["errors"][0]["expected"].as_array().unwrap().clone();
        found.sort_by_key(Value::to_string);
        assert_eq!(json!(found), expected, "{call}");
    }
}

#[test]
fn a_flood_of_faults_is_cut_short() {
    let rules =
        |body: &str| (0..3000).map(|at| format!("rule{at}: {body}{at};\n")).collect::<String>();
    let unused = format!("%%\n{}", rules("'a' //"));
    for (text, kind) in [(unused, "warnings"), (format!("%%\n{}", rules("missing")), "errors")] {
        let said =
            Folder::with("g.y", text).run("check g.y --format json").json()["diagnostics"].take();
        assert_eq!(said.as_array().unwrap().len(), 201);
        assert_eq!(said[200]["message"], format!("too many {kind}; the rest are not shown"));
    }
}

#[test]
fn import_accepts_conflicts_as_the_notation_does() {
    let folder = Folder::with("g.y", "%%\ne: e '+' e | 'n';").and("g.bnf", "E → E + E | n");
    let expect = "#![expect(shift_reduce = 1, reduce_reduce = 0)]";
    for (call, accepts) in [("g.y", true), ("g.bnf", false), ("g.bnf --allow-conflicts", true)] {
        let run = folder.run(&format!("import {call}"));
        assert_eq!((run.status, run.stdout.contains(expect)), (0, accepts), "{call}");
        assert!(run.stderr.contains("1 shift/reduce"), "{call}");
    }
    assert!(
        folder.run("import g.y --algorithm lalr").stdout.starts_with("#![algorithm = \"lalr\"]")
    );
}

#[test]
fn import_warns_of_an_order_that_it_cannot_keep() {
    let text = "%%\ns: a | b;\na: 'x';\nb: 'x' | 'y';\na: 'y';";
    assert!(
        Folder::with("g.y", text)
            .run("import g.y")
            .stderr
            .contains("between these rules otherwise")
    );
}

#[test]
fn import_never_replaces_its_input() {
    let folder = Folder::with("g.bnf", "S → a");
    assert_eq!(folder.run("import g.bnf -o ./g.bnf").status, 2);
    assert_eq!(folder.run("import g.bnf -o missing/g.lr").status, 2);
    assert_eq!(folder.read("g.bnf"), "S → a");
}

#[test]
fn the_manual_shows_what_import_writes() {
    let mut imported = 0;
    for page in ["notations.md", "from-yacc.md"] {
        let page = fixture(&format!("../docs/{page}"));
        for block in page.split("```").skip(1).step_by(2) {
            let (notation, text) = block.split_once('\n').unwrap();
            if !matches!(notation, "sh" | "console") {
                let run = Folder::with("g", text).run(&format!("import g --notation {notation}"));
                assert_eq!((run.status, &*run.stderr), (0, ""), "{text}");
                assert!(page.contains(&format!("```lr\n{}```", run.stdout)), "{}", run.stdout);
                imported += usize::from(notation != "lr");
            }
        }
    }
    assert_eq!(imported, 4);
}

#[test]
#[ignore = "needs bison's examples"]
fn the_examples_that_come_with_bison_are_read() {
    let folder = Path::new("/usr/share/doc/bison/examples");
    let examples = [
        ("c/bistromathic/parse.y", 29),
        ("c/reccalc/parse.y", 24),
        ("c/glr/c++-types.y", 29),
        ("c++/calc++/parser.yy", 21),
        ("d/calc/calc.y", 25),
        ("java/calc/Calc.y", 31),
    ];
    for (file, states) in examples {
        let run = crate::support::run(folder, &["check", file, "--format", "json"], "");
        assert_eq!((run.status, &run.json()["states"]), (0, &json!(states)), "{file}");
    }
}
