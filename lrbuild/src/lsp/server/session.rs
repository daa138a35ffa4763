//! The life of a server: from `initialize`, through one event after another, to `exit`.

use std::io::{self, BufRead, Write};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Request, Response};
use serde_json::{Value, json};

use super::events::Event;
use super::state::{Level, State};
use super::{notifications, programs, requests, transport};
use crate::lsp::project::File;
use crate::lsp::threads::{self, guarded};

/// How long the server stays at its end, if it has a Cargo to stop.
const TIME_TO_STOP: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    New,
    Running,
    ShutDown,
}

pub struct Session {
    state: State,
    phase: Phase,
    has_ended: bool,
    events: Receiver<Event>,
}

/// Serves one client until it says `exit` or goes away. Gives whether it asked for `shutdown`
/// first. The calling thread must have the large stack that reading a grammar needs.
pub fn serve(mut input: impl BufRead + Send + 'static, mut output: impl Write) -> io::Result<bool> {
    let mut session = Session::new()?;
    let events = session.state.events.clone();
    threads::spawn(move || {
        while let Ok(Some(incoming)) = transport::read(&mut input) {
            _ = events.send(Event::Client(incoming));
        }
        _ = events.send(Event::Closed);
    })?;
    while !session.has_ended {
        session.step();
        for message in std::mem::take(&mut session.state.outbox) {
            session.has_ended |= transport::write(&mut output, message).is_err();
        }
    }
    let (is_clean, has_cargo) =
        (session.phase == Phase::ShutDown, !session.state.cargo_checks.is_empty());
    drop(session);
    if has_cargo {
        std::thread::sleep(TIME_TO_STOP);
    }
    Ok(is_clean)
}

impl Session {
    pub fn new() -> io::Result<Self> {
        let (sender, events) = mpsc::channel();
        Ok(Self { state: State::new(sender)?, phase: Phase::New, has_ended: false, events })
    }

    /// Handles one event. If none is there, it first does the work that the last ones left, so a
    /// burst of edits is checked once.
    fn step(&mut self) {
        let event = self.events.try_recv().ok().or_else(|| {
            self.guard(Self::catch_up);
            let deadlines = self.state.waiting.iter().map(|waiting| waiting.deadline);
            match deadlines.chain(self.state.publisher.due()).min() {
                _ if !self.state.outbox.is_empty() => None,
                Some(due) => {
                    self.events.recv_timeout(due.saturating_duration_since(Instant::now())).ok()
                }
                None => self.events.recv().ok(),
            }
        });
        if let Some(event) = event {
            self.guard(|session| session.handle(event));
        }
    }

    fn guard(&mut self, work: impl FnOnce(&mut Self)) {
        if let Err(bug) = guarded(|| work(self)) {
            self.state.log(Level::Error, &bug);
        }
    }

    fn catch_up(&mut self) {
        self.start_checks();
        let state = &mut self.state;
        for params in state.publisher.due_messages(&mut state.workspace, &state.client) {
            state.notify("textDocument/publishDiagnostics", json!(params));
        }
        requests::resume(state);
    }

    fn start_checks(&mut self) {
        let state = &mut self.state;
        if std::mem::take(&mut state.is_changed) {
            // A client may also open the manifest or Rust files here, for their unsaved text.
            let is_grammar = |file: &&Arc<File>| {
                !file.path.extension().is_some_and(|it| it == "toml" || it == "rs")
            };
            let open: Vec<_> = state.workspace.open_files().filter(is_grammar).cloned().collect();
            let grammars = open.iter().flat_map(|file| state.workspace.grammars_of(file)).collect();
            state.publisher.set_grammars(grammars, &state.stages);
            programs::update(state);
        }
    }

    fn handle(&mut self, event: Event) {
        let state = &mut self.state;
        match event {
            Event::Client(Ok(Message::Request(request))) => self.request(request),
            Event::Client(Ok(Message::Notification(it))) if it.method == "exit" => {
                self.has_ended = true
            }
            Event::Client(Err(refusal)) => state.outbox.push(refusal),
            Event::Closed => self.has_ended = true,
            _ if self.phase != Phase::Running => {}
            Event::Client(Ok(Message::Notification(notification))) => {
                let method = notification.method.clone();
                if let Err(error) = notifications::handle(state, notification) {
                    state.log(Level::Warning, &format!("`{method}` is ignored: {error}"));
                }
            }
            Event::Client(Ok(Message::Response(response))) => {
                notifications::handle_response(state, response)
            }
            Event::Report(report) => state.publisher.add(report),
            Event::Cargo(_, cancel, _) | Event::Analyzer(_, cancel, _) if cancel.is_cancelled() => {
            }
            Event::Cargo(package, _, checked) => programs::handle_cargo(state, package, checked),
            Event::Analyzer(package, _, message) => {
                programs::handle_analyzer(state, &package, message)
            }
        }
    }

    fn request(&mut self, request: Request) {
        let refuse = |code: ErrorCode, why: &str| {
            Response::new_err(request.id.clone(), code as i32, why.into())
        };
        let response = match (self.phase, request.method.as_str()) {
            (Phase::New, "initialize") => {
                self.phase = Phase::Running;
                Response::new_ok(request.id, requests::initialize(&mut self.state, &request.params))
            }
            (Phase::New, _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` must come first")
            }
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (Phase::Running, "initialize") => {
                refuse(ErrorCode::InvalidRequest, "`initialize` may come only once")
            }
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                requests::abandon(&mut self.state, ErrorCode::RequestCanceled, |_, _| true);
                self.state.is_changed = false;
                self.state.publisher = Default::default();
                // The guards are replaced, and not removed, so that `serve` still waits for Cargo.
                self.state.cargo_checks.values_mut().for_each(|guard| *guard = Default::default());
                self.state.analyzers.clear();
                Response::new_ok(request.id, Value::Null)
            }
            (Phase::Running, _) => {
                // The stages need not wait while the request is answered.
                self.start_checks();
                return requests::handle(&mut self.state, request);
            }
        };
        self.state.respond(response);
    }

    /// Gives the server some bytes of a client, and gives all that it says until it has no work
    /// left.
    #[cfg(any(test, lrbuild_fuzz))]
    pub fn exchange(&mut self, mut bytes: &[u8]) -> Vec<Value> {
        while let Ok(Some(incoming)) = transport::read(&mut bytes) {
            self.handle(Event::Client(incoming));
        }
        self.catch_up();
        let mut said = std::mem::take(&mut self.state.outbox);
        while self.state.publisher.is_busy()
            || self.state.publisher.due().is_some()
            || !self.state.waiting.is_empty()
        {
            if let Ok(event) = self.events.recv_timeout(Duration::from_millis(5)) {
                self.handle(event);
            }
            self.catch_up();
            said.append(&mut self.state.outbox);
        }
        said
    }
}
