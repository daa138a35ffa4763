//! A small client of the language server.

use std::collections::BTreeMap;
use std::io::{BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::Message;
use serde_json::{Value, json};

use crate::support::Folder;

/// A test that waits this long for a message has failed.
const PATIENCE: Duration = Duration::from_secs(180);

pub struct Editor {
    pub folder: Folder,
    child: Child,
    stdin: ChildStdin,
    inbox: Receiver<Value>,
    /// The text of each open file, by its URI.
    texts: BTreeMap<String, String>,
    /// The last diagnostics of each file, by its URI.
    published: BTreeMap<String, Value>,
    /// Every other message that was no answer.
    pub heard: Vec<Value>,
    count: i32,
}

impl Editor {
    /// Starts a server, and says nothing to it yet.
    pub fn spawn(folder: Folder, environment: &[(&str, &str)]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lrbuild"));
        command.arg("lsp").env_remove("CARGO_TARGET_DIR").envs(environment.iter().copied());
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (stdin, mut stdout) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
        let (sender, inbox) = mpsc::channel();
        std::thread::spawn(move || {
            loop {
                // `Message` cannot hold an answer whose id is null, so that is passed on as text.
                let message = match Message::read(&mut stdout) {
                    Ok(Some(message)) => json!(message),
                    Ok(None) => break,
                    Err(error) => json!({ "unreadable": error.to_string() }),
                };
                _ = sender.send(message);
            }
        });
        let (texts, published) = Default::default();
        Self { folder, child, stdin, inbox, texts, published, heard: Vec::new(), count: 0 }
    }

    pub fn start(folder: Folder) -> Self {
        let mut editor = Self::spawn(folder, &[]);
        editor.initialize(json!({}));
        editor
    }

    /// A server with the file `g.lr` open, which is not saved.
    pub fn with(text: &str) -> Self {
        let mut editor = Self::start(Folder::empty());
        editor.open("g.lr", text);
        editor
    }

    pub fn initialize(&mut self, settings: Value) {
        let capabilities = json!({ "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "publishDiagnostics": { "relatedInformation": true },
        } });
        let params = json!({ "rootUri": self.uri(""), "capabilities": capabilities, "initializationOptions": settings });
        self.request("initialize", params);
        self.notify("initialized", json!({}));
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}/{name}", self.folder.path("").canonicalize().unwrap().display())
    }

    pub fn send_bytes(&mut self, body: &[u8]) {
        write!(self.stdin, "Content-Length: {}\r\n\r\n", body.len()).unwrap();
        self.stdin.write_all(body).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_bytes(
            json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string().as_bytes(),
        );
    }

    pub fn next(&mut self) -> Value {
        let message = self.inbox.recv_timeout(PATIENCE).expect("the server says nothing");
        if message["method"] == "textDocument/publishDiagnostics" {
            let params = &message["params"];
            self.published.insert(params["uri"].as_str().unwrap().to_owned(), params.clone());
        } else if message.get("method").is_some() {
            self.heard.push(message.clone());
        }
        message
    }

    /// Gives the whole answer, with its `result` or its `error`.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let request =
            json!({ "jsonrpc": "2.0", "id": self.count, "method": method, "params": params });
        self.send_bytes(request.to_string().as_bytes());
        loop {
            let message = self.next();
            if message["id"] == self.count {
                return message;
            }
        }
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(name), "languageId": "lr", "version": 0, "text": text });
        self.texts.insert(self.uri(name), text.to_owned());
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn open_saved(&mut self, name: &str) {
        self.open(name, &self.folder.read(name));
    }

    /// Replaces the first `old` in an open file.
    pub fn edit(&mut self, name: &str, old: &str, new: &str) {
        let (uri, text) = (self.uri(name), self.text(&self.uri(name)));
        let start = text.find(old).unwrap();
        let range =
            json!({ "start": position(&text, start), "end": position(&text, start + old.len()) });
        self.texts.insert(uri.clone(), text.replacen(old, new, 1));
        self.count += 1;
        let document = json!({ "uri": uri, "version": self.count });
        let changes = json!([{ "range": range, "text": new }]);
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    pub fn save(&mut self, name: &str) {
        std::fs::write(self.folder.path(name), self.text(&self.uri(name))).unwrap();
        self.notify("textDocument/didSave", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    pub fn text(&self, uri: &str) -> String {
        let saved = || std::fs::read_to_string(uri.strip_prefix("file://").unwrap()).unwrap();
        self.texts.get(uri).cloned().unwrap_or_else(saved)
    }

    /// Waits until the diagnostics of a file are such that `is_awaited` takes them.
    pub fn diagnostics(&mut self, name: &str, is_awaited: impl Fn(&[Value]) -> bool) -> Vec<Value> {
        loop {
            let list =
                self.published.get(&self.uri(name)).and_then(|it| it["diagnostics"].as_array());
            match list {
                Some(list) if is_awaited(list) => return list.clone(),
                _ => eprintln!("{}", self.next()),
            }
        }
    }

    /// Waits for a diagnostic whose message holds `words`. Gives it, and the text that it marks.
    pub fn diagnostic(&mut self, name: &str, words: &str) -> (Value, String) {
        let is_meant = |it: &Value| it["message"].as_str().unwrap().contains(words);
        let found = self
            .diagnostics(name, |list| list.iter().any(is_meant))
            .into_iter()
            .find(is_meant)
            .unwrap();
        let marked = self.marked(&self.uri(name), &found["range"]);
        (found, marked)
    }

    /// Asks about a cursor. `place` is a piece of the file, with `§` for the cursor.
    pub fn ask(&mut self, method: &str, name: &str, place: &str, mut params: Value) -> Value {
        let text = self.text(&self.uri(name));
        let offset =
            text.find(&place.replace('§', "")).expect(place) + place.find('§').unwrap_or(0);
        params["textDocument"] = json!({ "uri": self.uri(name) });
        params["position"] = position(&text, offset);
        params["range"] = json!({ "start": params["position"], "end": params["position"] });
        if method.ends_with("full") {
            params["range"] = Value::Null;
        }
        let mut answer = self.request(&format!("textDocument/{method}"), params);
        if answer.get("error").is_some() { answer } else { answer["result"].take() }
    }

    /// The same in `g.lr`.
    pub fn at(&mut self, method: &str, place: &str) -> Value {
        self.ask(method, "g.lr", place, json!({}))
    }

    pub fn marked(&self, uri: &str, range: &Value) -> String {
        let text = self.text(uri);
        text[offset(&text, &range["start"])..offset(&text, &range["end"])].to_owned()
    }

    /// Each location as `file:line:text`, with lines from 1.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        let place = |it: &Value| {
            let (uri, line) =
                (it["uri"].as_str().unwrap(), it["range"]["start"]["line"].as_u64().unwrap() + 1);
            format!("{}:{line}:{}", uri.rsplit('/').next().unwrap(), self.marked(uri, &it["range"]))
        };
        locations.as_array().unwrap().iter().map(place).collect()
    }

    /// The text that a file would have after some edits.
    pub fn edited(&self, name: &str, edits: &Value) -> String {
        let old = self.text(&self.uri(name));
        let edits = edits.get("changes").map_or(edits, |changes| &changes[self.uri(name)]);
        edits.as_array().expect("no edits").iter().rev().fold(old.clone(), |mut text, edit| {
            let range = offset(&old, &edit["range"]["start"])..offset(&old, &edit["range"]["end"]);
            text.replace_range(range, edit["newText"].as_str().unwrap());
            text
        })
    }

    pub fn exit(&mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.child.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // After `exit`, the server stops the programs that it has started.
        _ = write!(self.stdin, "Content-Length: 17\r\n\r\n{{\"method\":\"exit\"}}");
        _ = self.child.wait();
    }
}

pub fn labels(completions: &Value) -> Vec<&str> {
    completions["items"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["label"].as_str().unwrap())
        .collect()
}

fn position(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({ "line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count() })
}

pub fn offset(text: &str, wanted: &Value) -> usize {
    let skipped = wanted["line"].as_u64().unwrap() as usize;
    let start: usize = text.split_inclusive('\n').take(skipped).map(str::len).sum();
    let mut offsets = (start..=text.len()).filter(|&it| text.is_char_boundary(it));
    offsets.find(|&it| position(text, it) == *wanted).expect("a position outside the text")
}
