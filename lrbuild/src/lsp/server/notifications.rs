//! What the client tells without asking, and its answers to the server's own requests.

use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Notification, RequestId, Response};
use serde_json::{from_value, json};

use super::state::{Reason, State};
use super::{programs, requests};
use crate::lsp::client::Settings;
use crate::lsp::project::uri;

const CONFIGURATION: &str = "workspace/configuration";

/// A notification that the server does not know is ignored.
pub fn handle(
    state: &mut State,
    Notification { method, params }: Notification,
) -> serde_json::Result<()> {
    match method.as_str() {
        "initialized" => {
            ask_for_settings(state);
            watch_files(state);
        }
        "$/cancelRequest" => {
            let id: RequestId = from_value(params["id"].clone())?;
            requests::abandon(state, ErrorCode::RequestCanceled, |other, _| *other == id);
            return Ok(());
        }
        "textDocument/didOpen" => {
            state
                .workspace
                .open(from_value::<lsp::DidOpenTextDocumentParams>(params)?.text_document);
            state.workspace.forget_folders();
        }
        "textDocument/didChange" => {
            state.workspace.change(from_value(params)?, state.client.encoding);
            // The range that such a request names is one of the old text.
            requests::abandon(state, ErrorCode::ContentModified, |_, reason| {
                matches!(reason, Reason::Fixes)
            });
        }
        "textDocument/didClose" => {
            state.workspace.close(&from_value(params["textDocument"]["uri"].clone())?)
        }
        "textDocument/didSave" => {
            programs::note_save(state, &from_value(params["textDocument"]["uri"].clone())?);
            state.workspace.forget_folders();
            state.cargo_checks.clear();
        }
        "workspace/didChangeWatchedFiles" => {
            for change in from_value::<lsp::DidChangeWatchedFilesParams>(params)?.changes {
                if programs::note_save(state, &change.uri) {
                    state.cargo_checks.clear();
                }
            }
            state.workspace.forget_folders();
        }
        "workspace/didChangeConfiguration" => match Settings::read(&params["settings"]) {
            Some(settings) => programs::configure(state, settings),
            None => ask_for_settings(state),
        },
        "workspace/didChangeWorkspaceFolders" => {
            let event = from_value::<lsp::DidChangeWorkspaceFoldersParams>(params)?.event;
            let folders = &mut state.workspace.folders;
            folders.retain(|folder| event.removed.iter().all(|it| uri::key(&it.uri) != *folder));
            folders
                .extend(event.added.iter().map(|it| uri::key(&it.uri)).filter(|it| it.has_root()));
        }
        _ => return Ok(()),
    }
    state.is_changed = true;
    Ok(())
}

fn ask_for_settings(state: &mut State) {
    if state.client.has_configuration {
        state.ask(CONFIGURATION, json!({ "items": [{ "section": "lrbuild" }] }));
    }
}

/// Has the client tell of files that change on disk. Rust files matter to `cargo check`.
fn watch_files(state: &mut State) {
    if state.client.watches_files {
        let watchers =
            ["**/*.lr", "**/Cargo.toml", "**/src/**/*.rs"].map(|it| json!({ "globPattern": it }));
        let registration = json!({
            "id": "files",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": { "watchers": watchers },
        });
        state.ask("client/registerCapability", json!({ "registrations": [registration] }));
    }
}

pub fn handle_response(state: &mut State, response: Response) {
    if response.id.to_string().contains(CONFIGURATION)
        && let Some(settings) = response.response_result.ok().and_then(|it| Settings::read(&it[0]))
    {
        programs::configure(state, settings);
    }
}
