//! Drives a server with edits and requests, for the fuzz target and for a seeded test.

use serde_json::{Value, json};

use super::server::{ON_DOCUMENTS, Session};
use super::text::{Encoding, Text, apply};

const URI: &str = "untitled:fuzz.lr";

/// What an edit may insert, besides the bytes of the input.
const PIECES: [&str; 28] = [
    "", "\n", "\r\n", "\r", " ", "{", "}", "(", ")", "\"", "r\"", ",", ";", ":", "=>", "->", "#[",
    "]", "/*", "///", "é", "😀", "\u{FEFF}", "pub ", "token ", "x:", "<", "@",
];

fn framed(message: &Value) -> Vec<u8> {
    let text = message.to_string();
    format!("Content-Length: {}\r\n\r\n{text}", text.len()).into_bytes()
}

/// Opens `grammar`, and makes an edit and every request for each four bytes of `script`. At the end
/// the script is also sent as it is, and as the body of a message.
///
/// # Panics
/// If the server does, leaves a request unanswered, names a place that is not in the text, or ends
/// with other diagnostics than a new server has for the same text.
pub fn run(grammar: &str, script: &[u8]) {
    let encoding = Encoding::ALL[script.len() % Encoding::ALL.len()];
    let (mut session, mut text) = (open(grammar, encoding).0, grammar.to_owned());
    let mut last = None;
    for (version, step) in script.chunks_exact(4).take(8).enumerate() {
        let (lines, line) = (text.split(['\n', '\r']).count(), usize::from(step[0]));
        let start = json!({ "line": line % (lines + 1), "character": step[1] % 64 });
        let end = json!({ "line": line % (lines + 1) + usize::from(step[2] / 224), "character": step[1] % 64 + step[2] % 8 });
        let (range, piece) =
            (json!({ "start": start, "end": end }), PIECES[usize::from(step[3]) % PIECES.len()]);
        apply(&mut text, serde_json::from_value(range.clone()).expect("a range"), piece, encoding);
        let document = json!({ "uri": URI, "version": version + 2 });
        let params = json!({ "textDocument": document, "contentChanges": [{ "range": range, "text": piece }] });
        let mut bytes = framed(&json!({ "method": "textDocument/didChange", "params": params }));
        for (id, method) in ON_DOCUMENTS.iter().enumerate() {
            let params = json!({ "textDocument": document, "position": end, "range": range, "newName": "new" });
            bytes.extend(framed(
                &json!({ "id": id, "method": format!("textDocument/{method}"), "params": params }),
            ));
        }
        let said = session.exchange(&bytes);
        assert_eq!(said.iter().filter(|it| it.get("id").is_some()).count(), ON_DOCUMENTS.len());
        let plain = Text::new(&text);
        said.iter().for_each(|message| check(message, &plain, encoding));
        last = diagnostics(&said);
    }
    if last.is_some() {
        assert_eq!(last, diagnostics(&open(&text, encoding).1), "{text:?}");
    }
    // Settings could start programs, and a path could name any file on the machine.
    if !script.iter().any(|byte| matches!(byte, b'/' | b'\\')) {
        session.exchange(script);
        session.exchange(
            &[format!("Content-Length: {}\r\n\r\n", script.len()).as_bytes(), script].concat(),
        );
    }
}

fn open(text: &str, encoding: Encoding) -> (Session, Vec<Value>) {
    let capabilities = json!({
        "general": { "positionEncodings": [encoding.name()] },
        "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } },
    });
    let document = json!({ "uri": URI, "languageId": "lr", "version": 1, "text": text });
    let messages = [
        json!({ "id": 0, "method": "initialize", "params": { "capabilities": capabilities } }),
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
    ];
    let mut session = Session::new().expect("no thread could start");
    let said = session.exchange(&messages.iter().flat_map(framed).collect::<Vec<u8>>());
    said.iter().for_each(|message| check(message, &Text::new(text), encoding));
    (session, said)
}

fn diagnostics(said: &[Value]) -> Option<Value> {
    said.iter().rev().find_map(|message| message["params"].get("diagnostics").cloned())
}

/// Checks that a message tells of no bug, and that each position in it is one of `text`.
fn check(value: &Value, text: &Text, encoding: Encoding) {
    match value {
        Value::String(string) => {
            assert!(!string.starts_with("lrbuild has a bug"), "{string}\n{text:?}")
        }
        Value::Array(values) => values.iter().for_each(|value| check(value, text, encoding)),
        Value::Object(fields) if fields.contains_key("character") => {
            let position = serde_json::from_value(value.clone()).expect("a position");
            assert_eq!(
                text.position(text.offset(position, encoding), encoding),
                position,
                "{text:?}"
            );
        }
        Value::Object(fields) => fields.values().for_each(|value| check(value, text, encoding)),
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use crate::base::Random;

    const GRAMMARS: [&str; 2] = [
        "//! Größen\r\nuse a::B;\r\ntype Context = B;\r\n/// 😀\r\ntoken N = r\"[0-9]{D}\";\r\n\
         precedence { left \"→\" X; }\r\npub E: i8 {\r\n  l:E \"→\" mut r:E => P { l, r: format!(\"{r}\") },\r\n\
         \x20 #[prec(X)] \"😀\" L<N>? => { 1 }\r\n  N E E => 2,\r\n}\r\nL<T>: Vec<T> { Sep<T, \",\"> }\r\n",
        "#![expect(shift_reduce = 1)]\nextern T<'a> { \"a\" = T::A; N: u8 = T::N(_); }\n\
         mode M { #[push(M)] token A = \"a\", B; skip S = r\" \"; }\npub S { a:(N | \"a\")* -> Ä, error }",
    ];

    #[test]
    fn edits_never_break_the_server() {
        let random = &mut Random::new(20);
        let work = || {
            for _ in 0..60 {
                let script: Vec<u8> =
                    (0..8 + random.below(16)).map(|_| random.below(256) as u8).collect();
                super::run(GRAMMARS[random.below(GRAMMARS.len())], &script);
            }
        };
        crate::pipeline::on_large_stack(work).unwrap();
    }
}
