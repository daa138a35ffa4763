//! The outline of a file, and the search for symbols.

use std::ops::Range;
use std::sync::Arc;

use gen_lsp_types as lsp;

use crate::base::text::{clipped, on_one_line};
use crate::lsp::client::Client;
use crate::lsp::index::{Item, ItemKind};
use crate::lsp::project::File;

/// How many symbols a search gives. The client asks again as the query grows.
const MOST_FOUND: usize = 1000;

/// Only kinds that every client knows are used.
fn symbol_kind(item: &Item) -> lsp::SymbolKind {
    match item.kind {
        ItemKind::Rule => lsp::SymbolKind::Function,
        ItemKind::Token | ItemKind::Skip => lsp::SymbolKind::Constant,
        ItemKind::Fragment => lsp::SymbolKind::String,
        ItemKind::Mode | ItemKind::Extern | ItemKind::Precedence => lsp::SymbolKind::Namespace,
        ItemKind::Label => lsp::SymbolKind::Method,
    }
}

pub fn nested(file: &File, client: &Client) -> Vec<lsp::DocumentSymbol> {
    let (mut outline, mut parent_end) = (Vec::<lsp::DocumentSymbol>::new(), 0);
    for item in &file.index().items {
        let header = on_one_line(file.slice(&item.header));
        #[allow(deprecated, reason = "the field must be given, though it is left empty")]
        let symbol = lsp::DocumentSymbol {
            name: item.name.clone(),
            detail: (header != item.name).then(|| clipped(&header, 200).into_owned()),
            kind: symbol_kind(item),
            range: file.text.range(&item.range, client.encoding),
            selection_range: file.text.range(&item.name_range, client.encoding),
            tags: None,
            deprecated: None,
            children: None,
        };
        match outline.last_mut() {
            Some(parent) if item.range.end <= parent_end => {
                parent.children.get_or_insert_default().push(symbol)
            }
            _ => {
                parent_end = item.range.end;
                outline.push(symbol);
            }
        }
    }
    outline
}

pub fn flat(file: &File, client: &Client) -> Vec<lsp::SymbolInformation> {
    file.index().items.iter().map(|item| information(file, item, &item.range, client)).collect()
}

/// The declarations whose names hold the letters of `query` in order, in either case.
pub fn search(files: &[Arc<File>], query: &str, client: &Client) -> Vec<lsp::SymbolInformation> {
    let query = query.to_lowercase();
    let is_found = |item: &Item| {
        let mut letters = item.name.chars().flat_map(char::to_lowercase);
        item.kind.namespace().is_some()
            && query.chars().all(|wanted| letters.any(|it| it == wanted))
    };
    let all = files.iter().flat_map(|file| file.index().items.iter().map(move |item| (file, item)));
    let found = all.filter(|(_, item)| is_found(item)).take(MOST_FOUND);
    found.map(|(file, item)| information(file, item, &item.name_range, client)).collect()
}

fn information(
    file: &File,
    item: &Item,
    range: &Range<usize>,
    client: &Client,
) -> lsp::SymbolInformation {
    let (name, kind) = (item.name.clone(), symbol_kind(item));
    #[allow(deprecated, reason = "the field must be given, though it is left empty")]
    lsp::SymbolInformation {
        location: client.location(file, range),
        base_symbol_information: lsp::BaseSymbolInformation {
            name,
            kind,
            tags: None,
            container_name: None,
        },
        deprecated: None,
    }
}
