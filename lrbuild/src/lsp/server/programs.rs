//! The only place where the server starts Cargo or rust-analyzer. Both run the package's build
//! script and its macros, so each needs its setting.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use lsp_server::{Message, Response};

use super::events::Event;
use super::state::{Level, Reason, State, Waiting};
use crate::base::files::fingerprint;
use crate::lsp::analyzer::Analyzer;
use crate::lsp::client::Settings;
use crate::lsp::project::Workspace;
use crate::lsp::rustc::{self, Checked};
use crate::lsp::threads::{self, CancelOnDrop};

/// Takes new settings. What they no longer allow is stopped at once.
pub fn configure(state: &mut State, settings: Settings) {
    let old = std::mem::replace(&mut state.settings, settings);
    if old.cargo_check != state.settings.cargo_check {
        state.cargo_checks.clear();
        state.publisher.clear_rustc_findings();
    }
    let analyzer = |it: &Settings| (it.rust_analyzer, it.rust_analyzer_path.clone());
    if analyzer(&old) != analyzer(&state.settings) {
        state.analyzers.clear();
    }
    state.is_changed = true;
}

/// Starts what each open grammar's package lacks, and stops what no grammar needs any more.
pub fn update(state: &mut State) {
    let folders = state.publisher.grammars().filter_map(|grammar| grammar.package.folder());
    let packages: BTreeSet<PathBuf> = folders.map(Path::to_owned).collect();
    state.cargo_checks.retain(|package, _| packages.contains(package));
    state.analyzers.retain(|package, _| packages.contains(package));
    for package in packages {
        if let Some(arguments) = state.settings.cargo_check.clone()
            && !state.cargo_checks.contains_key(&package)
        {
            start_check(state, package.clone(), arguments);
        }
        if state.settings.rust_analyzer && !state.analyzers.contains_key(&package) {
            start_analyzer(state, package);
        }
    }
}

/// Notes what a file now holds on disk, and gives whether that is news. A build script may write
/// the same file on each run, and that must not start another.
pub fn note_save(state: &mut State, uri: &Uri) -> bool {
    if state.settings.cargo_check.is_none() {
        return false;
    }
    let path = state.workspace.key(uri);
    let contents = Workspace::default().file(&path).map(|file| fingerprint(0, &file.bytes));
    state.fingerprints.insert(path, contents) != Some(contents)
}

fn start_check(state: &mut State, package: PathBuf, arguments: Vec<String>) {
    let (guard, events, folder) = (CancelOnDrop::default(), state.events.clone(), package.clone());
    let cancel = guard.token();
    state.cargo_checks.insert(package, guard);
    let started = threads::spawn(move || {
        let checked = threads::guarded(|| rustc::check(&folder, &arguments, &cancel));
        let checked = checked.and_then(|result| result.map_err(|error| error.to_string()));
        _ = events.send(Event::Cargo(folder, cancel, checked));
    });
    if let Err(error) = started {
        show_cargo_failure(state, &error.to_string());
    }
}

pub fn handle_cargo(state: &mut State, package: PathBuf, checked: Result<Checked, String>) {
    match checked {
        Ok(Checked { findings, failure }) => {
            if let Some(failure) = failure {
                state.log(Level::Warning, &format!("`cargo check` has failed:\n{failure}"));
            }
            state.publisher.set_rustc_findings(package, findings);
        }
        Err(error) => show_cargo_failure(state, &error),
    }
}

fn show_cargo_failure(state: &mut State, error: &str) {
    state.show(Level::Error, &format!("lrbuild cannot run `cargo check`: {error}"));
}

fn start_analyzer(state: &mut State, package: PathBuf) {
    let (guard, events, folder) = (CancelOnDrop::default(), state.events.clone(), package.clone());
    let cancel = guard.token();
    let on_message =
        move |message| _ = events.send(Event::Analyzer(folder.clone(), cancel.clone(), message));
    let program = state.settings.rust_analyzer_path.as_deref();
    let started = Analyzer::start(program, &package, &state.client, on_message);
    if let Err(error) = &started {
        state.show(Level::Warning, &format!("lrbuild cannot start rust-analyzer: {error}"));
    }
    state.analyzers.insert(package, started.ok().map(|analyzer| (analyzer, guard)));
}

pub fn handle_analyzer(state: &mut State, package: &Path, message: Option<Message>) {
    let Some(slot) = state.analyzers.get_mut(package) else { return };
    let (Some((analyzer, _)), Some(message)) = (slot.as_mut(), message) else {
        *slot = None;
        return state.show(
            Level::Warning,
            "rust-analyzer has ended; restart lrbuild's server to have it again",
        );
    };
    let Some(Response { id, response_result }) = analyzer.handle(message) else { return };
    let is_asker = |waiting: &Waiting| matches!(&waiting.reason, Reason::Analyzer(asked) if asked.id == id && asked.package == package);
    if let Some(at) = state.waiting.iter().position(is_asker)
        && let Waiting { request, reason: Reason::Analyzer(asked), .. } = state.waiting.remove(at)
    {
        let translate = |answer| asked.question.translate(answer, &asked.shadow, &state.client);
        let answer = threads::guarded(|| response_result.ok().and_then(translate)).ok().flatten();
        state.respond(Response {
            id: request.id,
            response_result: Ok(answer.unwrap_or(asked.fallback)),
        });
    }
}
