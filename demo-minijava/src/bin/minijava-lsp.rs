//! A language server for MiniJava, on standard input and output: errors, an outline and completion.
//!
//! It parses a file again after each change, and keeps the tree. That tree is whole even while the
//! text is broken, so the outline and completion work as the user types.

use std::collections::{BTreeSet, HashMap};

use demo_minijava::parser::nodes::{Class, Method, Name, Program, Variable};
use demo_minijava::parser::{ProgramParser, SyntaxKind as Kind};
use gen_lsp_types::{self as lsp, CompletionItemKind as Icon, SymbolKind};
use lrbuild_runtime::{Encoding, LineIndex, OwnedTree, Position, Span};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, from_value, json};

type Node<'a> = lrbuild_runtime::Node<'a, 'a, Kind>;

fn main() -> anyhow::Result<()> {
    let (connection, threads) = Connection::stdio();
    // With `textDocumentSync: 1`, each change brings the whole text.
    connection.initialize(json!({
        "textDocumentSync": 1,
        "documentSymbolProvider": true,
        "completionProvider": { "triggerCharacters": ["."] },
    }))?;
    let mut server = Server::default();
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => connection.sender.send(server.answer(request).into())?,
            Message::Notification(notification) => match server.notice(notification) {
                Ok(Some(reply)) => connection.sender.send(reply.into())?,
                Ok(None) => {}
                Err(error) => eprintln!("a notification is malformed: {error}"),
            },
            Message::Response(_) => {}
        }
    }
    drop(connection);
    Ok(threads.join()?)
}

#[derive(Default)]
struct Server {
    files: HashMap<lsp::Uri, File>,
}

impl Server {
    /// Follows the editor's files. The reply has the errors of one that has changed.
    fn notice(&mut self, notification: Notification) -> serde_json::Result<Option<Notification>> {
        let Notification { method, params } = notification;
        let text = match method.as_str() {
            "textDocument/didOpen" => params["textDocument"]["text"].as_str(),
            "textDocument/didChange" => {
                let changes = params["contentChanges"].as_array();
                changes.and_then(|changes| changes.last()?["text"].as_str())
            }
            "textDocument/didClose" => None,
            _ => return Ok(None),
        };
        let uri: lsp::Uri = from_value(params["textDocument"]["uri"].clone())?;
        let mut diagnostics = Vec::new();
        match text {
            Some(text) => self.files.insert(uri.clone(), File::parse(text, &mut diagnostics)),
            None => self.files.remove(&uri),
        };
        let params = lsp::PublishDiagnosticsParams { uri, version: None, diagnostics };
        Ok(Some(Notification::new("textDocument/publishDiagnostics".into(), params)))
    }

    fn answer(&self, Request { id, method, params }: Request) -> Response {
        let result = match method.as_str() {
            "textDocument/documentSymbol" => self.file(&params).map(|file| json!(file.outline())),
            "textDocument/completion" => self.file(&params).and_then(|file| {
                Some(json!(file.complete(from_value(params["position"].clone()).ok()?)))
            }),
            _ => return Response::new_err(id, ErrorCode::MethodNotFound as i32, method),
        };
        match result {
            Some(result) => Response::new_ok(id, result),
            None => Response::new_err(id, ErrorCode::InvalidParams as i32, "no such place".into()),
        }
    }

    fn file(&self, params: &Value) -> Option<&File> {
        self.files.get(&from_value(params["textDocument"]["uri"].clone()).ok()?)
    }
}

struct File {
    tree: OwnedTree<Kind>,
    lines: LineIndex,
}

impl File {
    fn parse(text: &str, diagnostics: &mut Vec<lsp::Diagnostic>) -> Self {
        let (tree, errors) = ProgramParser::new().tree(text);
        let file = Self { tree: tree.into_owned(), lines: LineIndex::new(text) };
        diagnostics.extend(errors.iter().map(|error| lsp::Diagnostic {
            range: file.range(error.slip()),
            severity: Some(lsp::DiagnosticSeverity::Error),
            message: lsp::Message::String(error.message()),
            ..Default::default()
        }));
        file
    }

    fn range(&self, span: Span) -> lsp::Range {
        let [start, end] = [span.start, span.end].map(|offset| {
            let Position { line, column } = self.lines.position(offset, Encoding::Utf16);
            lsp::Position { line: line as u32, character: column as u32 }
        });
        lsp::Range { start, end }
    }

    fn outline(&self) -> Vec<lsp::DocumentSymbol> {
        let Some(program) = self.tree.root().children().find_map(Program::cast) else {
            return Vec::new();
        };
        let main =
            program.main().and_then(|it| self.symbol(it.node(), it.name(), SymbolKind::Class));
        let classes = program.classes().filter_map(|class| {
            let fields =
                class.fields().map(|it| self.symbol(it.node(), it.name(), SymbolKind::Field));
            let methods =
                class.methods().map(|it| self.symbol(it.node(), it.name(), SymbolKind::Method));
            let symbol = self.symbol(class.node(), class.name(), SymbolKind::Class)?;
            let children = Some(fields.chain(methods).flatten().collect());
            Some(lsp::DocumentSymbol { children, ..symbol })
        });
        main.into_iter().chain(classes).collect()
    }

    /// There is no symbol for a declaration whose name is missing.
    #[allow(deprecated, reason = "a struct literal must name the field `deprecated`")]
    fn symbol(
        &self,
        node: Node<'_>,
        name: Option<Name<'_, '_>>,
        kind: SymbolKind,
    ) -> Option<lsp::DocumentSymbol> {
        let name = name?.text()?;
        Some(lsp::DocumentSymbol {
            name: name.text().to_owned(),
            kind,
            range: self.range(node.span()),
            selection_range: self.range(name.span()),
            detail: None,
            tags: None,
            deprecated: None,
            children: None,
        })
    }

    /// The grammar tells which keywords can stand here, and whether a name can. The tree tells which.
    fn complete(&self, position: lsp::Position) -> Vec<lsp::CompletionItem> {
        let position =
            Position { line: position.line as usize, column: position.character as usize };
        let offset = self.lines.offset(position, Encoding::Utf16);
        let found = ProgramParser::new().complete(self.tree.text(), offset);
        let literals = found.tokens.iter().filter_map(|token| token.literal());
        let keywords = literals.filter(|text| text.starts_with(char::is_alphabetic));
        let mut groups = vec![(Icon::Keyword, keywords.collect::<BTreeSet<&str>>())];

        let before = self.tree.text()[..found.span.start].trim_end();
        let last = self.tree.token_at(before.len().saturating_sub(1)).unwrap_or(self.tree.root());
        let last = if last.is_trivia() { last.previous_token().unwrap_or(last) } else { last };
        let can_start = |rule| found.rules.contains(&rule);
        let classes = || self.tree.root().children().flat_map(|it| it.fields("classes"));
        if can_start(Kind::Expr) || can_start(Kind::Statement) {
            groups.push((
                Icon::Variable,
                names(last.ancestors().flat_map(variables).map(Variable::name)),
            ));
        }
        let wants_name = can_start(Kind::Name);
        if can_start(Kind::Type)
            || (wants_name && matches!(last.kind(), Kind::NEW_KW | Kind::EXTENDS_KW))
        {
            groups.push((Icon::Class, names(classes().filter_map(Class::cast).map(Class::name))));
        } else if wants_name && last.kind() == Kind::DOT {
            let methods = classes().filter_map(Class::cast).flat_map(Class::methods);
            groups.push((Icon::Method, names(methods.map(Method::name))));
        }

        let range = self.range(found.span);
        let item = |icon, label: &str| lsp::CompletionItem {
            label: label.to_owned(),
            kind: Some(icon),
            text_edit: Some(lsp::TextEdit { range, new_text: label.to_owned() }.into()),
            ..Default::default()
        };
        let items =
            groups.into_iter().flat_map(|(icon, all)| all.into_iter().map(move |it| (icon, it)));
        items.map(|(icon, label)| item(icon, label)).collect()
    }
}

/// The variables that `scope` declares, if it is a method or a class.
fn variables(scope: Node<'_>) -> Vec<Variable<'_, '_>> {
    match Method::cast(scope) {
        Some(method) => method.parameters().chain(method.locals()).collect(),
        None => Class::cast(scope).into_iter().flat_map(Class::fields).collect(),
    }
}

fn names<'a>(names: impl Iterator<Item = Option<Name<'a, 'a>>>) -> BTreeSet<&'a str> {
    names.filter_map(|name| Some(name?.text()?.text())).collect()
}
