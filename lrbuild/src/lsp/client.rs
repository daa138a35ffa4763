//! What the client can do, what it allows, and values in the forms that it takes.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use gen_lsp_types as lsp;
use serde_json::Value;

use super::project::File;
use super::text::Encoding;

/// A capability that is missing or malformed is one that the client lacks. So they are read one by
/// one, and not as a whole: a client in Lua cannot even tell an empty object from an empty list.
#[derive(Clone, Default)]
pub struct Client {
    pub encoding: Encoding,
    pub takes_markdown: bool,
    pub takes_snippets: bool,
    pub takes_nested_symbols: bool,
    pub takes_related_information: bool,
    pub takes_versioned_edits: bool,
    pub prepares_renames: bool,
    pub watches_files: bool,
    pub has_configuration: bool,
}

impl Client {
    pub fn new(capabilities: &Value) -> Self {
        let has = |path| capabilities.pointer(path) == Some(&Value::Bool(true));
        let list = |path| {
            let values = capabilities.pointer(path).and_then(Value::as_array);
            values.into_iter().flatten().filter_map(Value::as_str)
        };
        let known = |name| Encoding::ALL.into_iter().find(|encoding| encoding.name() == name);
        Self {
            encoding: list("/general/positionEncodings").find_map(known).unwrap_or_default(),
            takes_markdown: list("/textDocument/hover/contentFormat").any(|it| it == "markdown"),
            takes_snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            takes_nested_symbols: has(
                "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            ),
            takes_related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            takes_versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            prepares_renames: has("/textDocument/rename/prepareSupport"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            has_configuration: has("/workspace/configuration"),
        }
    }

    pub fn location(&self, file: &File, bytes: &Range<usize>) -> lsp::Location {
        lsp::Location { uri: file.uri.clone(), range: file.text.range(bytes, self.encoding) }
    }

    /// Edits that are made together. Those of one file must be in order.
    pub fn workspace_edit(&self, edits: &[Edit]) -> lsp::WorkspaceEdit {
        let mut by_file: Vec<(&File, Vec<lsp::TextEdit>)> = Vec::new();
        for Edit { file, range, replacement } in edits {
            let edit = file.text.edit(range, replacement, self.encoding);
            match by_file.iter_mut().find(|(other, _)| other.path == file.path) {
                Some((_, edits)) => edits.push(edit),
                None => by_file.push((file, vec![edit])),
            }
        }
        if !self.takes_versioned_edits {
            let changes = by_file.into_iter().map(|(file, edits)| (file.uri.clone(), edits));
            return lsp::WorkspaceEdit { changes: Some(changes.collect()), ..Default::default() };
        }
        let changes = by_file.into_iter().map(|(file, edits)| {
            lsp::DocumentChange::TextDocumentEdit(lsp::TextDocumentEdit {
                text_document: lsp::OptionalVersionedTextDocumentIdentifier {
                    version: file.version,
                    text_document_identifier: lsp::TextDocumentIdentifier { uri: file.uri.clone() },
                },
                edits: edits.into_iter().map(lsp::Edit::TextEdit).collect(),
            })
        });
        lsp::WorkspaceEdit { document_changes: Some(changes.collect()), ..Default::default() }
    }
}

/// A change to the present version of a file.
pub struct Edit {
    pub file: Arc<File>,
    pub range: Range<usize>,
    pub replacement: String,
}

/// The user's settings. By default the server starts no program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// The arguments of `cargo check`, if it may run.
    pub cargo_check: Option<Vec<String>>,
    pub rust_analyzer: bool,
    pub rust_analyzer_path: Option<PathBuf>,
}

impl Settings {
    /// Reads the settings, which may stand under the key `lrbuild`. Clients also send values that
    /// hold none of them, such as `null`, and those change nothing.
    pub fn read(value: &Value) -> Option<Self> {
        const KEYS: [&str; 4] =
            ["cargoCheck", "cargoArguments", "rustAnalyzer", "rustAnalyzerPath"];
        let has_any = KEYS.iter().any(|key| value.get(key).is_some());
        let ours = value.get("lrbuild").or(has_any.then_some(value))?;
        let [check, arguments, analyzer, path] = KEYS.map(|key| &ours[key]);
        let arguments = match arguments.as_array() {
            Some(list) => list.iter().filter_map(Value::as_str).map(str::to_owned).collect(),
            None => vec!["--all-targets".to_owned()],
        };
        Some(Self {
            cargo_check: (*check == true).then_some(arguments),
            rust_analyzer: *analyzer == true,
            rust_analyzer_path: path.as_str().filter(|path| !path.is_empty()).map(PathBuf::from),
        })
    }
}
