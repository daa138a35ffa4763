//! rustc's diagnostics in a grammar, and rust-analyzer's answers in its actions.

use std::process::Command;
use std::time::Duration;

use serde_json::{Value, json};

use super::client::{Editor, labels};
use crate::support::Folder;

/// Calls the command, so that no test has to compile the generator again.
const BUILD_SCRIPT: &str = r#"fn main() {
    std::fs::write("built", "").unwrap();
    let module = std::env::var("OUT_DIR").unwrap() + "/g.rs";
    let arguments = ["generate", "src/g.lr", "-o", &module];
    assert!(std::process::Command::new(COMMAND).args(arguments).status().unwrap().success());
    println!("cargo:rerun-if-changed=src");
}"#;

const LIBRARY: &str = "lrbuild_runtime::include_parser!(pub g);

/// A place in the plane.
pub struct Point { pub across: u8 }
pub fn double(n: u8) -> u8 { n * 2 }
";

fn package(grammar: &str) -> Folder {
    let runtime = concat!(env!("CARGO_MANIFEST_DIR"), "/../lrbuild-runtime");
    let manifest = format!(
        "[package]\nname = \"p\"\nedition = \"2024\"\n[workspace]\n[dependencies]\nlrbuild-runtime.path = {runtime:?}\n"
    );
    let script = BUILD_SCRIPT.replace("COMMAND", &format!("{:?}", env!("CARGO_BIN_EXE_lrbuild")));
    let folder = Folder::with("Cargo.toml", manifest).and("build.rs", script);
    folder
        .and("src/lib.rs", LIBRARY)
        .and("src/g.lr", grammar)
        .and(".cargo/config.toml", "net.offline = true")
}

/// Runs `lrbuild cargo-check`. Gives its status, and `title @ place` for each diagnostic.
fn cargo_check(folder: &Folder) -> (i32, Vec<String>) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lrbuild"));
    command
        .args(["cargo-check", "--quiet"])
        .current_dir(folder.path(""))
        .env_remove("CARGO_TARGET_DIR");
    let output = command.output().unwrap();
    let printed = String::from_utf8(output.stderr).unwrap();
    eprintln!("{printed}");
    let lines: Vec<&str> = printed.lines().collect();
    let place = |pair: &[&str]| {
        let title =
            pair[0].split(':').next().filter(|it| it.starts_with("error") || *it == "warning")?;
        Some(format!("{title} @ {}", pair[1].trim().strip_prefix("--> ")?))
    };
    let mut places: Vec<String> = lines.windows(2).filter_map(place).collect();
    places.sort();
    (output.status.code().unwrap(), places)
}

/// Takes the marks such as `«E0308»` out of a file. Gives it, and `title @ place` for each mark.
fn unmarked(name: &str, marked: &str) -> (String, Vec<String>) {
    let mut parts = marked.split(['«', '»']);
    let (mut text, mut places) = (parts.next().unwrap().to_owned(), Vec::new());
    while let (Some(mark), Some(rest)) = (parts.next(), parts.next()) {
        let (line, column) =
            (text.split('\n').count(), text.rsplit('\n').next().unwrap().chars().count() + 1);
        let title = if mark == "warning" { mark.to_owned() } else { format!("error[{mark}]") };
        places.push(format!("{title} @ {name}:{line}:{column}"));
        text += rest;
    }
    (text, places)
}

#[test]
fn the_command_prints_each_diagnostic_at_its_column_in_the_grammar() {
    let errors = r#"import "more/a.lr";
pub S: u8 {
    "😀é" n:"n" => crate::double(«E0308»n),
    "a" => { let s = "two
lines"; s.«E0599»nope();

	«E0425»missing }
    "b" x:A => x, "c" x:"x" => «E0308»x,
    "d" => { println!("é{}", «E0425»absent); 1 }
    «E0308»"e" B,
}
B: u16 { "b" => 1 }
"#;
    let types = "use «E0432»crate::Nothing;\nimport \"more/a.lr\";\npub S: u8 { A }\n";
    let warnings = r#"use «warning»std::rc::Rc;
import "more/a.lr";
pub S: u8 {
    "é" «warning»unused:A «warning»mut n:A
        => n,
    "b" => { let «warning»idle = 1; 2 }
}
"#;
    let mut folder = package("");
    for (grammar, imported, status) in [
        (errors, "A: u8 {\r\n  \"é\" => «E0308»\"\",\r\n}\r\n", 1),
        (types, "A: u8 { \"a\" => 1 }", 1),
        (
            "import \"more/a.lr\";\npub S: u8 { v:A => { drop(v); 1 } }",
            "\nA: Vec<«E0425»Nope> { \"a\" => vec![] }",
            1,
        ),
        (warnings, "A: u8 { \"a\" => 1 }", 0),
    ] {
        let ((grammar, mut places), (imported, more)) =
            (unmarked("src/g.lr", grammar), unmarked("src/more/a.lr", imported));
        folder = folder.and("src/g.lr", grammar).and("src/more/a.lr", imported);
        places.extend(more);
        places.sort();
        // The number for an unknown type differs between versions of Rust.
        let (found_status, found) = cargo_check(&folder);
        assert_eq!(
            (found_status, found.iter().map(|it| it.replace("E0412", "E0425")).collect()),
            (status, places)
        );
    }
    let folder = folder.and("src/lib.rs", "pub const N: u8 = \"\";");
    assert_eq!(cargo_check(&folder), (1, vec!["error[E0308] @ src/lib.rs:1:19".to_owned()]));
}

#[test]
fn a_committed_module_with_another_lexer_is_mapped_too() {
    let marked = "use crate::T;\nextern T {\n  \"é\" = T::«E0599»Nope;\n  N: i8 = «E0308»T::N(_);\n}\n\
        pub S: u8 { \"é\" n:N => n.«E0599»nope() }\n";
    let (grammar, mut places) = unmarked("src/g.lr", marked);
    let folder = package(&grammar).and("build.rs", "fn main() {}");
    let folder = folder.and("src/lib.rs", "pub mod g;\npub enum T { N(u8) }");
    assert_eq!(folder.run("generate src/g.lr -o src/g.rs").status, 0);
    places.sort();
    assert_eq!(cargo_check(&folder), (1, places));
}

#[test]
fn nothing_is_built_until_the_settings_allow_it() {
    let grammar =
        "pub S: u8 {\r\n  \"😀\" n:\"n\" => crate::double(n),\r\n  \"b\" => double(1),\r\n}\r\n";
    let mut editor = Editor::start(package(grammar));
    editor.open_saved("src/g.lr");
    editor.save("src/g.lr");
    editor.diagnostics("src/g.lr", <[Value]>::is_empty);
    assert!(
        editor.ask("hover", "src/g.lr", "(§n)", json!({})).to_string().contains("n: &'input str")
    );
    assert!(["built", "target", "Cargo.lock"].iter().all(|it| !editor.folder.path(it).exists()));

    editor.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "lrbuild": { "cargoCheck": true } } }),
    );
    let (error, marked) = editor.diagnostic("src/g.lr", "mismatched types");
    assert_eq!(
        (marked.as_str(), &error["source"], &error["code"]),
        ("n", &json!("rustc"), &json!("E0308"))
    );
    assert!(editor.folder.path("built").exists());

    editor.edit("src/g.lr", "pub", "// é\r\npub");
    editor.diagnostics("src/g.lr", |list| list.iter().all(|it| it["range"]["start"]["line"] != 1));
    assert_eq!(editor.diagnostic("src/g.lr", "mismatched types").1, "n");
    let actions = editor.ask("codeAction", "src/g.lr", "=> §double", json!({}));
    let import =
        actions.as_array().unwrap().iter().find(|it| it["title"].to_string().contains("import"));
    assert!(
        editor
            .edited("src/g.lr", &import.unwrap()["edit"])
            .starts_with("use crate::double;\r\n// é")
    );
    editor.edit("src/g.lr", "double(n)", "double(n.len() as u8)");
    editor.edit("src/g.lr", "=> double", "=> crate::double");
    editor.edit("src/g.lr", "\"b\"", "b:\"b\"");
    editor.save("src/g.lr");
    assert_eq!(editor.diagnostic("src/g.lr", "unused variable").1, "b");
    let actions = editor.ask("codeAction", "src/g.lr", "§b:", json!({}));
    assert!(editor.edited("src/g.lr", &actions[0]["edit"]).contains(" _b:\"b\""));

    editor.notify("workspace/didChangeConfiguration", json!({ "settings": { "lrbuild": {} } }));
    editor.diagnostics("src/g.lr", <[Value]>::is_empty);
}

#[test]
fn a_missing_rust_analyzer_is_told_once_and_costs_nothing_else() {
    let mut editor = Editor::spawn(package("pub S: u8 { n:\"n\" => n }"), &[]);
    editor.initialize(
        json!({ "rustAnalyzer": true, "rustAnalyzerPath": editor.folder.path("none") }),
    );
    editor.open_saved("src/g.lr");
    editor.edit("src/g.lr", "pub", " pub");
    assert!(labels(&editor.ask("completion", "src/g.lr", "=> §n", json!({}))).contains(&"n"));
    let told: Vec<String> = editor.heard.iter().map(Value::to_string).collect();
    assert!(matches!(&told[..], [only] if only.contains("cannot start rust-analyzer")), "{told:?}");
}

#[test]
#[ignore = "needs rust-analyzer and the source of the standard library"]
fn rust_analyzer_answers_inside_actions() {
    let grammar = "use crate::Point;\r\ntype Context = String; parameters<T: Clone>(given: &T);\r\n\
        pub S: u8 {\r\n  \"😀\" p:P all:P* => crate::double(p.across),\r\n}\r\nP: Point { \"p\" => Point { across: 1 } }\r\n";
    // Debian keeps the source here, where Rustup's compiler does not look.
    let source = "/usr/lib/rustlib/src/rust/library";
    let environment = std::path::Path::new(source).exists().then_some(("RUST_SRC_PATH", source));
    let mut editor = Editor::spawn(package(grammar), environment.as_slice());
    editor.initialize(json!({ "rustAnalyzer": true }));
    editor.open_saved("src/g.lr");
    // While rust-analyzer loads the package, the server answers alone.
    let answer = |editor: &mut Editor, method: &str, place: &str, words: &str| {
        for _ in 0..900 {
            let answer = editor.ask(method, "src/g.lr", place, json!({}));
            assert!(editor.heard.is_empty(), "{:?}", editor.heard);
            if answer.to_string().contains(words) {
                return answer;
            }
            std::thread::sleep(Duration::from_millis(200));
        }
        panic!("no `{words}` for {method} at {place}");
    };
    let hover = answer(&mut editor, "hover", "p.acr§oss", "pub across: u8");
    assert_eq!(editor.marked(&editor.uri("src/g.lr"), &hover["range"]), "across");
    answer(&mut editor, "hover", "P: Po§int", "A place in the plane.");
    let found = answer(&mut editor, "definition", "dou§ble", "lib.rs");
    assert_eq!(editor.places(&found), ["lib.rs:5:double"]);
    let found = answer(&mut editor, "definition", "(§p.", "g.lr");
    assert_eq!(editor.places(&found), ["g.lr:4:p"]);

    let mut old = "crate::double(p.across)".to_owned();
    for (typed, label, result) in [
        ("p.§", "across", "p.across"),
        ("all.is_em§", "is_empty", "all.is_empty"),
        ("ctx.push_s§", "push_str", "ctx.push_str"),
        ("f(all[0].§", "across", "f(all[0].across"),
        ("given.clone_f§", "clone_from", "given.clone_from"),
        ("span.§", "start", "span.start"),
        ("crate::§", "double", "crate::double"),
    ] {
        let new = typed.replace('§', "");
        editor.edit("src/g.lr", &format!("=> {old},"), &format!("=> {new},"));
        let list = answer(&mut editor, "completion", &format!("=> {typed},"), label);
        let item =
            &list["items"][labels(&list).iter().position(|it| it.starts_with(label)).unwrap()];
        assert!(
            editor.edited("src/g.lr", &json!([item["textEdit"]])).contains(&format!("=> {result}"))
        );
        old = new;
    }
}
