//! Reads a whole file: its lexemes, its brackets, and then its items, section by section.

use std::ops::Range;

use super::items;
use super::state::{Parser, Trust};
use crate::base::PushAll;
use crate::diagnostic::Diagnostic;
use crate::source::FileId;
use crate::syntax::lr::cursor::Cursor;
use crate::syntax::lr::lossless::{LosslessTree, Node, NodeKind, ScannedFile};
use crate::syntax::lr::{lexical, recovery};
use crate::syntax::rust::{self, Fault, LexemeKind, LongStrings};

/// The tree of any text, and its errors of syntax.
pub fn parse(id: FileId, text: &str) -> (LosslessTree, Vec<Diagnostic>) {
    let (tree, faults) = parse_with(id, text, LongStrings::Trust);
    if faults.is_empty() || bytes_in_long_strings(&tree.file) == 0 {
        return (tree, faults);
    }
    // A string that lacks its closing quote turns all later ones inside out. Since a string may
    // also truly span lines, the reading that makes sense of more of the text wins.
    let (doubted, doubted_faults) = parse_with(id, text, LongStrings::Doubt);
    let unexplained = |tree: &LosslessTree| {
        bytes_unread(&tree.file, &tree.root) + bytes_in_long_strings(&tree.file)
    };
    if !doubted_faults.is_empty() && unexplained(&doubted) <= unexplained(&tree) {
        (doubted, doubted_faults)
    } else {
        (tree, faults)
    }
}

/// The size of the strings that go on over the end of a line.
fn bytes_in_long_strings(file: &ScannedFile) -> usize {
    let is_string =
        |kind| matches!(kind, LexemeKind::String | LexemeKind::RawString | LexemeKind::Literal);
    let strings = file.lexemes.iter().filter(|it| is_string(it.kind)).map(|it| file.spelling(it));
    strings.filter(|string| string.contains('\n')).map(str::len).sum()
}

/// The size of the text within `node` that could not be read.
fn bytes_unread(file: &ScannedFile, node: &Node) -> usize {
    match node.kind {
        NodeKind::Unreadable | NodeKind::BadAlternative => file.loc(node).range().len(),
        _ => node.children.iter().map(|child| bytes_unread(file, child)).sum(),
    }
}

fn parse_with(id: FileId, text: &str, strings: LongStrings) -> (LosslessTree, Vec<Diagnostic>) {
    let (mut lexemes, mut lexical) = rust::split(text, strings);
    let is_balanced = rust::pair(text, &mut lexemes).is_none();
    let file = ScannedFile { id, text: text.to_owned(), lexemes };
    let doubtful = if is_balanced && lexical.is_empty() {
        Vec::new()
    } else {
        recovery::doubtful_sections(&file, &lexical)
    };

    let mut parser = Parser::default();
    let mut children = Vec::new();
    let mut at = 0;
    for section in doubtful {
        items::all(&mut parser, Cursor::new(&file, at..section.start), &mut children);
        if parser.has_room()
            && !has_fault_within(&file, &section, &lexical)
            && let Some(fault) = recovery::bracket_fault(&file, &section)
        {
            parser.faults.push(lexical::describe(&file, &fault));
        }
        at = section.end;
        parser.trust = Trust::Doubtful;
        items::all(&mut parser, Cursor::new(&file, section), &mut children);
        parser.trust = Trust::Sound;
    }
    items::all(&mut parser, Cursor::new(&file, at..file.lexemes.len()), &mut children);

    // Several faults on one line are mostly one mistake, such as a pair of typographic quotes.
    lexical.dedup_by(|next, kept| !text[kept.range.start..next.range.start].contains('\n'));
    parser.faults.push_all(lexical.iter().map(|fault| lexical::describe(&file, fault)));
    let root = Node { kind: NodeKind::File, lexemes: 0..file.lexemes.len(), children };
    (LosslessTree { file, root }, parser.faults)
}

/// Whether a lexical fault lies in `section`. It may have swallowed a bracket, or let one out.
fn has_fault_within(file: &ScannedFile, section: &Range<usize>, lexical: &[Fault]) -> bool {
    let bytes = file.lexemes[section.start].range.start..file.lexemes[section.end - 1].range.end;
    lexical.iter().any(|fault| bytes.contains(&fault.range.start))
}
