//! Diagnostics as one types, and their fixes.

use serde_json::{Value, json};

use super::client::Editor;
use crate::support::Folder;

const AMBIGUOUS: &str =
    "// Größe 😀\r\ntoken N = r\"[0-9]+\";\r\npub E {\r\n    E \"→\" E,\r\n    N,\r\n}\r\n";

#[test]
fn faults_come_and_go_with_edits() {
    let mut editor = Editor::with("pub S {\r\n  \"😀\" Itme,\r\n}\r\nItem { \"é\" }\r\n");
    assert_eq!(editor.diagnostic("g.lr", "no rule or token `Itme`").1, "Itme");
    let actions = editor.at("codeAction", "It§me");
    assert_eq!(actions[0]["title"], "Write `Item`");
    assert!(editor.edited("g.lr", &actions[0]["edit"]).contains("\"😀\" Item,"));
    editor.edit("g.lr", "Itme", "Item");
    editor.diagnostics("g.lr", <[Value]>::is_empty);
    editor.edit("g.lr", "Item {", "token T = r\"[é\";\r\nItem {");
    assert_eq!(editor.diagnostics("g.lr", |list| !list.is_empty())[0]["range"]["start"]["line"], 3);
}

#[test]
fn each_fix_of_the_command_is_a_code_action_that_works() {
    let checked = Folder::with("g.lr", AMBIGUOUS).run("check g.lr --format json").json();
    let fixes = checked["diagnostics"][0]["fixes"].as_array().unwrap();
    let mut editor = Editor::with(AMBIGUOUS);
    let actions = editor.at("codeAction", "E §\"→\" E");
    assert!(!fixes.is_empty() && actions.as_array().unwrap().len() == fixes.len(), "{actions}");
    for action in actions.as_array().unwrap() {
        let fixed = editor.edited("g.lr", &action["edit"]);
        assert!(!fixed.replace("\r\n", "").contains('\n'), "{fixed:?}");
        assert_eq!(Folder::with("g.lr", &fixed).run("check g.lr").status, 0, "{fixed}");
    }
    assert_eq!(editor.at("codeAction", "§token"), json!([]));
    assert_eq!(
        editor.ask(
            "codeAction",
            "g.lr",
            "E §\"→\" E",
            json!({ "context": { "only": ["refactor"] } })
        ),
        json!([])
    );
}

#[test]
fn a_conflict_stays_in_view_while_one_types_elsewhere() {
    let mut editor = Editor::with(AMBIGUOUS);
    editor.diagnostic("g.lr", "help:");
    for _ in 0..20 {
        editor.edit("g.lr", "token", "\r\ntoken");
    }
    loop {
        let list = editor.next()["params"]["diagnostics"].take();
        assert_eq!(list.as_array().unwrap().len(), 1, "{list}");
        if list[0]["range"]["start"]["line"] == 23 {
            break;
        }
    }
}

#[test]
fn an_imported_file_is_checked_as_part_of_its_grammar() {
    let folder =
        Folder::with("main.lr", "import \"parts/list.lr\";\npub S { List }\nItem { \"a\" }\n")
            .and("parts/list.lr", "List { Item+ }\n");
    let mut editor = Editor::start(folder);
    editor.open_saved("parts/list.lr");
    assert_eq!(editor.diagnostics("parts/list.lr", |_| true), [] as [Value; 0]);
    editor.edit("parts/list.lr", "List", "Items");
    assert_eq!(editor.diagnostic("main.lr", "no rule or token `List`").1, "List");
    editor.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": editor.uri("parts/list.lr") } }),
    );
    editor.diagnostics("main.lr", <[Value]>::is_empty);
}

#[test]
fn an_import_may_be_unsaved_or_change_on_disk() {
    let mut editor = Editor::with("import \"new.lr\";\npub S { A }\n");
    editor.diagnostic("g.lr", "cannot read `new.lr`");
    std::fs::write(editor.folder.path("new.lr"), "B { \"b\" }").unwrap();
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    editor.diagnostic("g.lr", "no rule or token `A`");
    editor.open("new.lr", "A { \"a\" }");
    editor.diagnostics("g.lr", <[Value]>::is_empty);
}

#[test]
fn the_settings_of_the_package_hold() {
    let manifest =
        |settings| format!("[package]\nname = \"p\"\n[package.metadata.lrbuild]\n{settings}\n");
    let mut editor = Editor::start(Folder::with("Cargo.toml", manifest("algorithm = \"lr0\"")));
    editor.open("src/g.lr", "pub S { \"a\", \"a\" \"b\" }\nUnused { \"u\" }\n");
    assert_eq!(editor.diagnostic("src/g.lr", "never used").0["severity"], 2);
    editor.diagnostic("src/g.lr", "conflict");
    let change = |editor: &mut Editor, settings| {
        std::fs::write(editor.folder.path("Cargo.toml"), manifest(settings)).unwrap();
        editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    };
    change(&mut editor, "warnings-as-errors = true");
    editor.diagnostics("src/g.lr", |list| list.len() == 1 && list[0]["severity"] == 1);
    change(&mut editor, "max-staets = 1");
    let (fault, _) = editor.diagnostic("src/g.lr", "in Cargo.toml");
    assert_eq!(
        editor.places(&json!([fault["relatedInformation"][0]["location"]])),
        ["Cargo.toml:4:max-staets"]
    );
}
