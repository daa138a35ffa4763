//! The base protocol, and the life of a server.

use serde_json::{Value, json};

use super::client::Editor;
use crate::support::Folder;

#[test]
fn requests_are_refused_before_the_start_and_after_the_end() {
    let mut editor = Editor::spawn(Folder::empty(), &[]);
    let code =
        |editor: &mut Editor, method| editor.request(method, json!({}))["error"]["code"].clone();
    assert_eq!(code(&mut editor, "textDocument/hover"), -32002);
    assert_eq!(code(&mut editor, "initialize"), Value::Null);
    assert_eq!(code(&mut editor, "initialize"), -32600);
    assert_eq!(code(&mut editor, "$/unknown"), -32601);
    assert_eq!(code(&mut editor, "textDocument/unknown"), -32601);
    assert_eq!(code(&mut editor, "textDocument/hover"), -32602);
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(code(&mut editor, "textDocument/hover"), -32600);
    assert_eq!(editor.exit(), Some(0));
    assert_eq!(Editor::with("").exit(), Some(1));
}

#[test]
fn no_message_ends_the_server() {
    let mut editor = Editor::start(Folder::empty());
    for (body, code) in
        [(&b"{"[..], "-32700"), (b"\xFF", "-32700"), (b"[]", "-32600"), (br#"{"id":7}"#, "-32600")]
    {
        editor.send_bytes(body);
        let answer = editor.next().to_string();
        assert!(answer.contains(code), "{answer}");
    }
    editor.send_bytes(br#"{"id":null,"error":{"code":1,"message":""}}"#);
    editor.notify("textDocument/didChange", json!(7));
    editor.notify("$/cancelRequest", json!([]));
    let uri = editor.uri("g.lr");
    let open = json!({ "method": "textDocument/didOpen", "params": {
        "textDocument": { "uri": uri, "languageId": "lr", "version": 1, "text": "pub S { /*HALF*/ X }" },
    } });
    editor.send_bytes(open.to_string().replace("HALF", "\\ud83d").as_bytes());
    let found = editor.diagnostics("g.lr", |list| !list.is_empty());
    assert_eq!(found[0]["range"]["start"]["character"], 14);
}

#[test]
fn no_file_ends_the_server() {
    let folder = Folder::with("binary.lr", b"\0\xFF\xFE\0\x01").and("folder.lr/x", "");
    let mut editor = Editor::start(folder);
    let imports =
        "import \"binary.lr\"; import \"folder.lr\"; import \"g.lr\"; import \"/dev/stdin\";";
    let nested = format!("pub S {{ A => {} }}", "(".repeat(20_000));
    for text in [imports, &nested, &"#[".repeat(2000), &"A { ".repeat(2000), "\u{FEFF}\u{FEFF}\0"] {
        editor.open("g.lr", text);
        for method in [
            "hover",
            "completion",
            "semanticTokens/full",
            "foldingRange",
            "documentSymbol",
            "codeAction",
        ] {
            assert_eq!(editor.at(method, "").get("error"), None, "{method}");
        }
    }
    editor.open("g.lr", imports);
    assert_eq!(editor.diagnostic("g.lr", "cannot read `/dev/stdin`").1, "\"/dev/stdin\"");
}

#[test]
fn columns_are_counted_in_the_unit_that_the_client_prefers() {
    for (offered, chosen, column) in [
        (json!(["utf-8", "utf-16"]), "utf-8", 18),
        (json!(["x", "utf-32"]), "utf-32", 14),
        (json!(null), "utf-16", 15),
    ] {
        let mut editor = Editor::spawn(Folder::empty(), &[]);
        let answer = editor.request(
            "initialize",
            json!({ "capabilities": { "general": { "positionEncodings": offered } } }),
        );
        assert_eq!(answer["result"]["capabilities"]["positionEncoding"], chosen);
        editor.open("g.lr", "// é\r\n\rpub S { \"😀é\"  X }");
        let found = editor.diagnostics("g.lr", |list| !list.is_empty());
        assert_eq!(found[0]["range"]["start"], json!({ "line": 2, "character": column }));
    }
}

#[test]
fn a_document_need_not_be_a_file() {
    let mut editor = Editor::start(Folder::empty());
    let document = json!({ "uri": "untitled:Untitled-1", "languageId": "lr", "version": 3, "text": "pub S { X }" });
    editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
    let params = editor.next()["params"].take();
    assert_eq!((&params["uri"], &params["version"]), (&document["uri"], &document["version"]));
    assert_eq!(params["diagnostics"][0]["range"]["start"]["character"], 8);
}
