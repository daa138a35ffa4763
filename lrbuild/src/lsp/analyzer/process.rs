//! One rust-analyzer, for one package. Nothing here waits for it.

use std::io::{self, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Sender};

use gen_lsp_types::Uri;
use lsp_server::{Message, Notification, Request, RequestId, Response};
use serde_json::{Value, json};

use super::answers::Question;
use super::shadow::Shadow;
use crate::lsp::client::Client;
use crate::lsp::project::uri;
use crate::lsp::threads;

const INITIALIZE: i32 = 0;

pub struct Analyzer {
    child: Child,
    outbox: Sender<Message>,
    /// Whether it has loaded the package. Until then its answers would be empty or slow.
    is_ready: bool,
    /// The file that it is shown a shadow of, and that shadow.
    shown: Option<(Uri, String)>,
    /// The last number that was used, for a request or for a version.
    count: i32,
}

/// The first rust-analyzer on the `PATH` that runs. Rustup has one there that only says that the
/// component is missing.
fn find(package: &Path) -> io::Result<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let name = format!("rust-analyzer{}", std::env::consts::EXE_SUFFIX);
    let runs = |program: &PathBuf| {
        let mut command = Command::new(program);
        command.arg("--version").current_dir(package).stdin(Stdio::null());
        command.output().is_ok_and(|output| output.status.success())
    };
    let found = std::env::split_paths(&path).map(|folder| folder.join(&name)).find(runs);
    found.ok_or_else(|| {
        io::Error::other("it is not on the PATH; try `rustup component add rust-analyzer`")
    })
}

impl Analyzer {
    /// Starts the program. `on_message` gets each of its messages, and `None` when it has ended.
    pub fn start(
        program: Option<&Path>,
        package: &Path,
        client: &Client,
        on_message: impl Fn(Option<Message>) + Send + 'static,
    ) -> io::Result<Self> {
        let program = program.map_or_else(|| find(package), |program| Ok(program.to_owned()))?;
        let mut command = Command::new(program);
        command.current_dir(package).stdin(Stdio::piped()).stdout(Stdio::piped());
        let (outbox, unsent) = mpsc::channel::<Message>();
        let mut analyzer = Self {
            child: command.spawn()?,
            outbox,
            is_ready: false,
            shown: None,
            count: INITIALIZE,
        };
        if let (Some(mut stdin), Some(stdout)) =
            (analyzer.child.stdin.take(), analyzer.child.stdout.take())
        {
            threads::spawn(move || _ = unsent.iter().try_for_each(|it| it.write(&mut stdin)))?;
            threads::spawn(move || {
                let mut stdout = BufReader::new(stdout);
                while let Ok(Some(message)) = Message::read(&mut stdout) {
                    on_message(Some(message));
                }
                on_message(None);
            })?;
        }
        let format = if client.takes_markdown { "markdown" } else { "plaintext" };
        let params = json!({
            "processId": std::process::id(),
            "rootUri": uri::from_path(package),
            "capabilities": {
                "general": { "positionEncodings": [client.encoding.name()] },
                "textDocument": {
                    "hover": { "contentFormat": [format] },
                    "completion": { "completionItem": { "snippetSupport": client.takes_snippets } },
                },
                "experimental": { "serverStatusNotification": true },
            },
            "initializationOptions": {
                "checkOnSave": false,
                "diagnostics": { "enable": false },
                "files": { "watcher": "server" },
            },
        });
        analyzer.send(Request::new(INITIALIZE.into(), "initialize".into(), params));
        Ok(analyzer)
    }

    fn send(&self, message: impl Into<Message>) {
        _ = self.outbox.send(message.into());
    }

    fn notify(&self, method: &str, params: Value) {
        self.send(Notification::new(method.into(), params));
    }

    pub fn is_ready(&self) -> bool {
        self.is_ready
    }

    /// Takes one of the program's messages. Gives it back if it is the answer to a question.
    pub fn handle(&mut self, message: Message) -> Option<Response> {
        match message {
            Message::Response(response) if response.id == INITIALIZE.into() => {
                self.notify("initialized", json!({}))
            }
            Message::Response(response) => return Some(response),
            Message::Request(request) => self.send(Response::new_ok(request.id, ())),
            Message::Notification(news) => {
                self.is_ready |=
                    news.method == "experimental/serverStatus" && news.params["quiescent"] == true;
            }
        }
        None
    }

    /// Shows `shadow`, and asks about an offset of the grammar. Gives the id that the answer will
    /// have.
    pub fn ask(
        &mut self,
        question: Question,
        shadow: &Shadow,
        offset: usize,
        client: &Client,
    ) -> RequestId {
        self.count += 1;
        let (uri, text, version) = (&shadow.host.uri, shadow.text.as_str(), self.count);
        match self.shown.replace((uri.clone(), text.to_owned())) {
            Some((shown, old)) if shown == *uri && old == text => {}
            Some((shown, _)) if shown == *uri => {
                let document = json!({ "uri": uri, "version": version });
                let params =
                    json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
                self.notify("textDocument/didChange", params);
            }
            other => {
                if let Some((shown, _)) = other {
                    self.notify(
                        "textDocument/didClose",
                        json!({ "textDocument": { "uri": shown } }),
                    );
                }
                let document =
                    json!({ "uri": uri, "languageId": "rust", "version": version, "text": text });
                self.notify("textDocument/didOpen", json!({ "textDocument": document }));
            }
        }
        let position = shadow.text.position(shadow.offset(offset), client.encoding);
        let params = json!({ "textDocument": { "uri": uri }, "position": position });
        self.send(Request::new(self.count.into(), question.method().into(), params));
        self.count.into()
    }

    pub fn cancel(&self, id: &RequestId) {
        self.notify("$/cancelRequest", json!({ "id": id }));
    }
}

impl Drop for Analyzer {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
