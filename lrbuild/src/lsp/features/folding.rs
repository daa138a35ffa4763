//! The ranges of lines that an editor can fold.

use std::ops::Range;

use gen_lsp_types as lsp;

use crate::lsp::index::Zone;
use crate::lsp::project::File;
use crate::syntax::rust::LexemeKind;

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
