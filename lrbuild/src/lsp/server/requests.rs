//! Answers requests, at once or when what they wait for is there.

use std::sync::Arc;
use std::time::{Duration, Instant};

use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Request, RequestId, Response};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::state::{Forwarded, Reason, State, Waiting};
use crate::lsp::analyzer::{Question, Shadow};
use crate::lsp::client::{Client, Settings};
use crate::lsp::features::{
    View, completion, fixes, folding, formatting, hover, navigation, outline, rename,
    semantic_tokens,
};
use crate::lsp::project::{File, uri};
use crate::lsp::threads::guarded;

/// How long a request waits for fixes or for rust-analyzer.
const LONGEST_WAIT: Duration = Duration::from_secs(10);

enum Reply {
    Now(Value),
    Later(Reason),
}

type Refusal = (ErrorCode, String);

/// Answers `initialize`.
pub fn initialize(state: &mut State, params: &Value) -> Value {
    state.client = Client::new(&params["capabilities"]);
    state.settings = Settings::read(&params["initializationOptions"]).unwrap_or_default();
    let folders = params["workspaceFolders"].as_array().into_iter().flatten().map(|it| &it["uri"]);
    let uris = folders.chain([&params["rootUri"]]).filter_map(Value::as_str);
    state.workspace.folders =
        uris.map(|it| uri::key(&it.into())).filter(|it| it.has_root()).collect();
    state.workspace.folders.dedup();
    let legend = json!({ "tokenTypes": semantic_tokens::TYPES, "tokenModifiers": semantic_tokens::MODIFIERS });
    json!({
        "serverInfo": { "name": "lrbuild", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": state.client.encoding.name(),
            "textDocumentSync": { "openClose": true, "change": 2, "save": { "includeText": false } },
            "completionProvider": { "triggerCharacters": [".", ":", "[", "@"] },
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "codeActionProvider": true,
            "documentFormattingProvider": true,
            "foldingRangeProvider": true,
            "renameProvider": if state.client.prepares_renames { json!({ "prepareProvider": true }) } else { json!(true) },
            "semanticTokensProvider": { "legend": legend, "full": true, "range": true },
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        },
    })
}

pub fn handle(state: &mut State, request: Request) {
    attempt(state, request, Instant::now() + LONGEST_WAIT);
}

fn attempt(state: &mut State, request: Request, deadline: Instant) {
    let may_wait = Instant::now() < deadline;
    let reply = guarded(|| reply(state, &request, may_wait));
    match reply.unwrap_or_else(|bug| Err((ErrorCode::InternalError, bug))) {
        Ok(Reply::Now(result)) => {
            state.respond(Response { id: request.id, response_result: Ok(result) })
        }
        Ok(Reply::Later(reason)) => state.waiting.push(Waiting { request, deadline, reason }),
        Err((code, message)) => state.respond(Response::new_err(request.id, code as i32, message)),
    }
}

/// Answers the requests that need wait no longer.
pub fn resume(state: &mut State) {
    for Waiting { request, deadline, reason } in std::mem::take(&mut state.waiting) {
        match reason {
            Reason::Fixes => attempt(state, request, deadline),
            Reason::Analyzer(asked) => match state.analyzers.get(&asked.package) {
                Some(Some(_)) if Instant::now() < deadline => {
                    state.waiting.push(Waiting {
                        request,
                        deadline,
                        reason: Reason::Analyzer(asked),
                    });
                }
                _ => {
                    state.respond(Response { id: request.id, response_result: Ok(asked.fallback) })
                }
            },
        }
    }
}

/// Refuses the waiting requests that `is_meant` takes.
pub fn abandon(state: &mut State, code: ErrorCode, is_meant: impl Fn(&RequestId, &Reason) -> bool) {
    let meant: Vec<Waiting> =
        state.waiting.extract_if(.., |it| is_meant(&it.request.id, &it.reason)).collect();
    for Waiting { request, reason, .. } in meant {
        if let Reason::Analyzer(asked) = reason
            && let Some(Some((analyzer, _))) = state.analyzers.get(&asked.package)
        {
            analyzer.cancel(&asked.id);
        }
        state.respond(Response::new_err(
            request.id,
            code as i32,
            "the request is out of date".into(),
        ));
    }
}

fn field<T: DeserializeOwned>(request: &Request, path: &str) -> Result<T, Refusal> {
    T::deserialize(request.params.pointer(path).unwrap_or(&Value::Null))
        .map_err(|error| (ErrorCode::InvalidParams, format!("`{path}`: {error}")))
}

/// The requests about one document.
pub const ON_DOCUMENTS: [&str; 13] = [
    "completion",
    "hover",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "rename",
    "codeAction",
    "semanticTokens/full",
    "semanticTokens/range",
    "documentSymbol",
    "foldingRange",
    "formatting",
];

fn reply(state: &mut State, request: &Request, may_wait: bool) -> Result<Reply, Refusal> {
    if request.method == "workspace/symbol" {
        let (query, files) =
            (field::<String>(request, "/query")?, state.workspace.neighbours(None));
        return Ok(Reply::Now(json!(outline::search(&files, &query, &state.client))));
    }
    let method =
        request.method.strip_prefix("textDocument/").filter(|it| ON_DOCUMENTS.contains(it));
    let method = method.ok_or_else(|| {
        (ErrorCode::MethodNotFound, format!("there is no method `{}`", request.method))
    })?;
    let path = state.workspace.key(&field(request, "/textDocument/uri")?);
    let Some(file) = state.workspace.file(&path) else { return Ok(Reply::Now(Value::Null)) };
    let client = &state.client;
    Ok(Reply::Now(match method {
        "documentSymbol" if client.takes_nested_symbols => json!(outline::nested(&file, client)),
        "documentSymbol" => json!(outline::flat(&file, client)),
        "foldingRange" => json!(folding::folds(&file)),
        "formatting" => json!(formatting::edits(&file, client)),
        "codeAction" => return code_actions(state, request, file, may_wait),
        "semanticTokens/full" | "semanticTokens/range" => {
            let range: Option<lsp::Range> = field(request, "/range")?;
            let bytes =
                range.map_or(0..usize::MAX, |range| file.text.offsets(range, client.encoding));
            json!(semantic_tokens::tokens(&View::new(&mut state.workspace, client, file), &bytes))
        }
        _ => return at_cursor(state, request, method, file),
    }))
}

fn code_actions(
    state: &mut State,
    request: &Request,
    file: Arc<File>,
    may_wait: bool,
) -> Result<Reply, Refusal> {
    let bytes = file.text.offsets(field(request, "/range")?, state.client.encoding);
    let only: Option<Vec<String>> = field(request, "/context/only")?;
    if only.is_some_and(|kinds| !kinds.iter().any(|kind| kind.is_empty() || kind == "quickfix")) {
        return Ok(Reply::Now(json!([])));
    }
    if may_wait && (state.is_changed || state.publisher.awaits_fixes(&file.path, &bytes)) {
        return Ok(Reply::Later(Reason::Fixes));
    }
    let view = View::new(&mut state.workspace, &state.client, file);
    Ok(Reply::Now(json!(fixes::actions(&view, &mut state.workspace, &state.publisher, &bytes))))
}

fn at_cursor(
    state: &mut State,
    request: &Request,
    method: &str,
    file: Arc<File>,
) -> Result<Reply, Refusal> {
    let State { client, workspace, analyzers, .. } = state;
    let offset = file.text.offset(field(request, "/position")?, client.encoding);
    let view = &mut View::new(workspace, client, file);
    let refused = |why| (ErrorCode::RequestFailed, why);
    let package = view.grammars[0].package.folder().map(std::path::Path::to_owned);
    let analyzer =
        package.as_ref().and_then(|it| analyzers.get_mut(it)?.as_mut()).map(|it| &mut it.0);
    let (answer, question) = match method {
        "completion" => {
            // Without rust-analyzer's part the list is not complete, and the client should ask
            // again.
            let (items, is_incomplete) = (completion::completion(view, offset), analyzer.is_some());
            let is_in_rust =
                view.file.index().zones_at(offset).first().is_some_and(|it| it.1.is_rust());
            let list = lsp::CompletionList {
                items,
                is_incomplete: is_incomplete && is_in_rust,
                ..Default::default()
            };
            (json!(list), Some(Question::Completion))
        }
        "hover" => (json!(hover::hover(view, offset)), Some(Question::Hover)),
        "definition" => (json!(navigation::definition(view, offset)), Some(Question::Definition)),
        "references" => {
            let with_declarations = field::<Option<bool>>(request, "/context/includeDeclaration")?;
            let with_declarations = with_declarations.unwrap_or(true);
            (json!(navigation::references(view, workspace, offset, with_declarations)), None)
        }
        "prepareRename" => (json!(rename::prepare(view, offset).map_err(refused)?), None),
        "rename" => {
            let name: String = field(request, "/newName")?;
            (json!(rename::rename(view, workspace, offset, &name).map_err(refused)?), None)
        }
        _ => (json!(navigation::highlights(view, offset)), None),
    };
    if let (Some(question), Some(package), Some(analyzer)) = (question, package, analyzer)
        && analyzer.is_ready()
        && let Some(shadow) = Shadow::new(view, workspace, offset)
    {
        let id = analyzer.ask(question, &shadow, offset, client);
        let asked = Forwarded { package, id, question, shadow, fallback: answer };
        return Ok(Reply::Later(Reason::Analyzer(Box::new(asked))));
    }
    Ok(Reply::Now(answer))
}
