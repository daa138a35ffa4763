//! Moves rust-analyzer's answers from a shadow into the grammar.

use gen_lsp_types as lsp;
use serde_json::{Value, from_value, json};

use super::shadow::Shadow;
use crate::lsp::client::Client;
use crate::lsp::project::uri;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Completion,
    Hover,
    Definition,
}

impl Question {
    pub fn method(self) -> &'static str {
        match self {
            Self::Completion => "textDocument/completion",
            Self::Hover => "textDocument/hover",
            Self::Definition => "textDocument/definition",
        }
    }

    /// The answer for the client, or `None` if there is nothing in it.
    pub fn translate(self, answer: Value, shadow: &Shadow, client: &Client) -> Option<Value> {
        let moved = |range: lsp::Range| {
            let (file, bytes) = shadow.origin(&shadow.text.offsets(range, client.encoding))?;
            Some(client.location(file, &bytes))
        };
        let in_grammar =
            |range| moved(range).filter(|it| it.uri == shadow.grammar.uri).map(|it| it.range);
        match self {
            Self::Hover => {
                let hover: lsp::Hover = from_value(answer).ok()?;
                Some(json!(lsp::Hover { range: hover.range.and_then(in_grammar), ..hover }))
            }
            Self::Definition => {
                let locations = from_value::<Vec<lsp::Location>>(answer).ok()?.into_iter();
                let is_host =
                    |location: &lsp::Location| uri::key(&location.uri) == shadow.host.path;
                let found: Vec<_> = locations
                    .filter_map(|it| if is_host(&it) { moved(it.range) } else { Some(it) })
                    .collect();
                (!found.is_empty()).then(|| json!(found))
            }
            Self::Completion => {
                let mut list: lsp::CompletionList = from_value(answer).ok()?;
                list.items.retain_mut(|item| {
                    // These would refer to the shadow, or to a server that the client does not
                    // have.
                    (item.command, item.data) = (None, None);
                    let Some(lsp::CompletionItemTextEdit::TextEdit(edit)) = &mut item.text_edit
                    else {
                        return false;
                    };
                    let mut edits = std::iter::once(edit)
                        .chain(item.additional_text_edits.iter_mut().flatten());
                    !item.label.starts_with("__")
                        && edits.all(|edit| {
                            in_grammar(edit.range).map(|range| edit.range = range).is_some()
                        })
                });
                (!list.items.is_empty()).then(|| json!(list))
            }
        }
    }
}
