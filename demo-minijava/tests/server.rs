//! The language server, run as a program.
#![cfg(feature = "server")]

use assert_cmd::Command;
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

const URI: &str = "file:///A.java";

/// `¶` marks the cursor. The first error is the missing `;`.
const TEXT: &str = "\
class A { public static void main(String[] a) { /* 🦀 */ System.out.println(1) } }
class B {
  int count;
  public int next(int step) { int old; old = count; BODY return old; }
}";

/// Opens `text`, and gives its diagnostics and the answer to one request at the cursor.
fn ask(text: &str, method: &str) -> (Value, Value) {
    let before = text.split('¶').next().unwrap();
    let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
    let position = json!({ "line": before.matches('\n').count(), "character": character });
    let request = |id: i32, method: &str, params| Request::new(id.into(), method.into(), params);
    let notify = |method: &str, params| Notification::new(method.into(), params);
    let document = json!({ "uri": URI });
    let changes = json!([{ "text": text.replace('¶', "") }]);
    let messages: [Message; 7] = [
        request(1, "initialize", json!({ "capabilities": {} })).into(),
        notify("initialized", json!({})).into(),
        notify("textDocument/didOpen", json!({ "textDocument": { "uri": URI, "text": "" } }))
            .into(),
        notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        )
        .into(),
        request(2, method, json!({ "textDocument": document, "position": position })).into(),
        request(3, "shutdown", Value::Null).into(),
        notify("exit", Value::Null).into(),
    ];
    let mut input = Vec::new();
    messages.iter().for_each(|message| message.write(&mut input).unwrap());
    let mut server = Command::new(env!("CARGO_BIN_EXE_minijava-lsp"));
    let run = server.write_stdin(input).assert().success();
    let mut output = &run.get_output().stdout[..];
    let replies: Vec<Value> =
        std::iter::from_fn(|| Message::read(&mut output).unwrap()).map(|it| json!(it)).collect();
    (replies[2]["params"]["diagnostics"].clone(), replies[3].clone())
}

fn column<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap()).collect()
}

#[test]
fn errors_and_the_outline_of_a_broken_file() {
    let (errors, outline) = ask(&TEXT.replace("BODY", "old = ;"), "textDocument/documentSymbol");
    assert_eq!(errors.as_array().unwrap().len(), 2, "{errors}");
    let start = &errors[0]["range"]["start"];
    // The crab counts as two units and not as four bytes.
    assert_eq!(*start, json!({ "line": 0, "character": 79 }));
    assert_eq!(column(&outline["result"], "name"), ["A", "B"]);
    assert_eq!(column(&outline["result"][1]["children"], "name"), ["count", "next"]);
}

#[test]
fn an_error_is_shown_where_the_slip_is() {
    let (errors, _) = ask(&TEXT.replace("BODY", "old = 1\n"), "textDocument/documentSymbol");
    assert_eq!(errors[1]["range"]["start"]["line"], 3, "{errors}");
}

#[test]
fn completion_offers_keywords_and_names() {
    for (body, expected) in [
        ("wh¶", &["System.out.println", "if", "return", "while", "count", "old", "step"][..]),
        ("old = 1 + co¶unt;", &["false", "new", "this", "true", "count", "old", "step"]),
        ("old = this.¶", &["length", "next"]),
        ("old = new ¶", &["int", "B"]),
        ("/* wh¶ */", &[]),
    ] {
        let (_, answer) = ask(&TEXT.replace("BODY", body), "textDocument/completion");
        assert_eq!(column(&answer["result"], "label"), expected, "{body}");
    }
}

#[test]
fn an_unknown_request_gets_an_error() {
    assert_eq!(ask("", "textDocument/hover").1["error"]["code"], -32601);
}
