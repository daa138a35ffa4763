//! All that the server knows, and how it speaks to the client.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::time::Instant;

use lsp_server::{Request, RequestId, Response};
use serde_json::{Value, json};

use super::events::Event;
use crate::lsp::analyzer::{Analyzer, Question, Shadow};
use crate::lsp::checks::{Publisher, Stages};
use crate::lsp::client::{Client, Settings};
use crate::lsp::project::Workspace;
use crate::lsp::threads::CancelOnDrop;

pub struct State {
    pub client: Client,
    pub settings: Settings,
    pub workspace: Workspace,
    /// Whether a file may have changed since the grammars were last given to the stages.
    pub is_changed: bool,
    pub stages: Stages,
    pub publisher: Publisher,
    /// The latest `cargo check` of each package.
    pub cargo_checks: BTreeMap<PathBuf, CancelOnDrop>,
    /// A hash of each file that the client has said is saved, or `None` if it is deleted.
    pub fingerprints: BTreeMap<PathBuf, Option<u64>>,
    /// The rust-analyzer of each package. It is `None` if it has failed, until the settings change.
    pub analyzers: BTreeMap<PathBuf, Option<(Analyzer, CancelOnDrop)>>,
    pub waiting: Vec<Waiting>,
    pub events: Sender<Event>,
    /// The messages for the client that have not been written yet.
    pub outbox: Vec<Value>,
    /// How many requests the client has been sent.
    asked: usize,
}

/// A request that has not been answered yet.
pub struct Waiting {
    pub request: Request,
    /// When it is answered with what is known by then.
    pub deadline: Instant,
    pub reason: Reason,
}

pub enum Reason {
    /// It asks for code actions, and the fixes are still being tried.
    Fixes,
    Analyzer(Box<Forwarded>),
}

/// A request that has been passed on to rust-analyzer.
pub struct Forwarded {
    pub package: PathBuf,
    pub id: RequestId,
    pub question: Question,
    pub shadow: Shadow,
    /// The server's own answer, for when rust-analyzer has none.
    pub fallback: Value,
}

/// The protocol's types of message.
#[derive(Clone, Copy)]
pub enum Level {
    Error = 1,
    Warning = 2,
}

impl State {
    pub fn new(events: Sender<Event>) -> std::io::Result<Self> {
        let reports = events.clone();
        Ok(Self {
            client: Client::default(),
            settings: Settings::default(),
            workspace: Workspace::default(),
            is_changed: false,
            stages: Stages::start(move |report| _ = reports.send(Event::Report(report)))?,
            publisher: Publisher::default(),
            cargo_checks: BTreeMap::new(),
            fingerprints: BTreeMap::new(),
            analyzers: BTreeMap::new(),
            waiting: Vec::new(),
            events,
            outbox: Vec::new(),
            asked: 0,
        })
    }

    pub fn respond(&mut self, response: Response) {
        // `json!` would copy the result, which may be large.
        self.outbox.push(match response.response_result {
            Ok(result) => Value::from_iter([("id", json!(response.id)), ("result", result)]),
            Err(error) => json!({ "id": response.id, "error": error }),
        });
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.outbox.push(Value::from_iter([("method", method.into()), ("params", params)]));
    }

    /// Sends the client a request. Its id starts with the method, so the answer says what it is
    /// for.
    pub fn ask(&mut self, method: &str, params: Value) {
        self.asked += 1;
        self.outbox.push(
            json!({ "id": format!("{method} {}", self.asked), "method": method, "params": params }),
        );
    }

    /// Puts a message before the user.
    pub fn show(&mut self, level: Level, message: &str) {
        self.notify("window/showMessage", json!({ "type": level as u8, "message": message }));
    }

    pub fn log(&mut self, level: Level, message: &str) {
        self.notify("window/logMessage", json!({ "type": level as u8, "message": message }));
    }
}
