//! The outline of a file, the search for symbols, and folding.

use std::ops::Range;
use std::sync::Arc;

use gen_lsp_types as lsp;

use crate::base::text::clipped;
use crate::lsp::client::Client;
use crate::lsp::index::{Item, Sort, Zone};
use crate::lsp::project::File;
use crate::syntax::rust::LexemeKind;

/// How many symbols a search gives. The client asks again as the query grows.
const MOST_FOUND: usize = 1000;

/// Only kinds that every client knows are used.
fn kind(item: &Item) -> lsp::SymbolKind {
    match item.sort {
        Sort::Rule => lsp::SymbolKind::Function,
        Sort::Token | Sort::Skip => lsp::SymbolKind::Constant,
        Sort::Fragment => lsp::SymbolKind::String,
        Sort::Mode | Sort::Extern | Sort::Precedence => lsp::SymbolKind::Namespace,
        Sort::Label => lsp::SymbolKind::Method,
    }
}

pub fn nested(file: &File, client: &Client) -> Vec<lsp::DocumentSymbol> {
    let (mut outline, mut parent_end) = (Vec::<lsp::DocumentSymbol>::new(), 0);
    for item in &file.index().items {
        let header = file.slice(&item.header).split_whitespace().collect::<Vec<_>>().join(" ");
        #[allow(deprecated, reason = "the field must be given, though it is left empty")]
        let symbol = lsp::DocumentSymbol {
            name: item.name.clone(),
            detail: (header != item.name).then(|| clipped(&header, 200).into_owned()),
            kind: kind(item),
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
        item.sort.space().is_some() && query.chars().all(|wanted| letters.any(|it| it == wanted))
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
    let (name, kind) = (item.name.clone(), kind(item));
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

/// Brackets, comments and runs of imports that take several lines. A closing bracket stays in view.
pub fn folds(file: &File) -> Vec<lsp::FoldingRange> {
    let (index, text) = (file.index(), &file.text);
    let lines = |bytes: &Range<usize>| text.line_of(bytes.start)..text.line_of(bytes.end);
    let starts_line = |offset| text.before(offset).trim_start().is_empty();
    let (mut brackets, mut comments) = (Vec::new(), Vec::new());
    for lexeme in &index.lexemes {
        match lexeme.kind {
            LexemeKind::Open(_, close) => {
                let close = index.lexemes[close].range.start;
                let lines = lines(&(lexeme.range.start..close));
                brackets.push(lines.start..lines.end.saturating_sub(starts_line(close).into()));
            }
            LexemeKind::Comment | LexemeKind::OuterDoc | LexemeKind::InnerDoc
                if starts_line(lexeme.range.start) =>
            {
                comments.push(lines(&lexeme.range));
            }
            _ => {}
        }
    }
    // A client folds one range for each first line, and the outermost is the one to keep.
    brackets.retain(|lines| !lines.is_empty());
    brackets.dedup_by_key(|lines| lines.start);
    let uses = index.zones.iter().filter(|(_, zone)| *zone == Zone::Use).map(|(range, _)| range);
    let mut imports: Vec<_> = uses.chain(index.imports.iter().map(|it| &it.1)).map(lines).collect();
    imports.sort_by_key(|lines| lines.start);

    let mut folds = Vec::new();
    for (ranges, kind) in [
        (joined(imports), Some(lsp::FoldingRangeKind::Imports)),
        (joined(comments), Some(lsp::FoldingRangeKind::Comment)),
        (brackets, None),
    ] {
        folds.extend(ranges.into_iter().filter(|lines| !lines.is_empty()).map(|lines| {
            lsp::FoldingRange {
                start_line: lines.start as u32,
                end_line: lines.end as u32,
                kind: kind.clone(),
                ..Default::default()
            }
        }));
    }
    folds.sort_by_key(|fold| fold.start_line);
    folds.dedup_by_key(|fold| fold.start_line);
    folds
}

/// Joins ranges of lines that follow each other. The end of each is its last line.
fn joined(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.dedup_by(|next, kept| {
        let is_next = next.start <= kept.end + 1;
        kept.end = if is_next { next.end } else { kept.end };
        is_next
    });
    ranges
}
