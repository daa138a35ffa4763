//! Writes a change as edits to the text of `.lr` files, in the layout of the lines around them.
//!
//! The other notations get no edits: lrbuild only reads them, and their fixes are made by hand.

use super::change::Change;
use super::spelling;
use crate::diagnostic::TextEdit;
use crate::explain::subject::Subject;
use crate::source::{FileId, Loc, Sources};
use crate::syntax::tree::{Level, Notation};

pub fn of_change(subject: &Subject<'_>, change: &Change) -> Vec<TextEdit> {
    let Subject { document, sources, .. } = subject;
    let mut edits = Vec::new();
    if document.notation != Notation::Lr {
        return edits;
    }
    // Without the attribute, a flag or the package's settings chose the algorithm.
    if let (Some(algorithm), Some((_, loc))) = (change.algorithm, document.options.algorithm) {
        edits.push(TextEdit::replace(loc, spelling::algorithm(Notation::Lr, algorithm)));
    }
    for &rule in &change.inline {
        edits.push(item_before(sources, subject.written_rule(rule).name.loc, "#[inline]"));
    }
    for (alternative, name) in &change.precs {
        let loc = subject.alternative(*alternative).loc;
        edits.push(item_before(sources, loc, &format!("#[prec({name})]")));
    }
    if change.forks_everywhere {
        edits.push(TextEdit::replace(Loc::new(FileId::ROOT, 0, 0), "#![fork]\n"));
    }
    for alternative in &change.forks {
        edits.push(item_before(sources, subject.alternative(*alternative).loc, "#[fork]"));
    }
    for (alternative, priority) in &change.priorities {
        let (alternative, new) =
            (subject.alternative(*alternative), format!("#[priority = {priority}]"));
        edits.push(match alternative.marks.priority {
            Some((_, old)) => TextEdit::replace(old, new),
            None => item_before(sources, alternative.loc, &new),
        });
    }
    let levels = &document.precedence;
    let (Some(first), Some(last)) = (levels.first(), levels.last()) else {
        let new = [&change.loosest[..], &change.tightest].concat();
        if !new.is_empty() {
            let block = spelling::precedence(Notation::Lr, &new).join("\n");
            edits.push(at_end_of_file(sources, &block));
        }
        return edits;
    };
    let line = |level: &Level| spelling::level(Notation::Lr, level);
    for (level, member) in &change.joins {
        edits.push(TextEdit::insert_after(levels[*level].loc, format!(" {member}")));
    }
    for level in &change.loosest {
        edits.push(item_before(sources, first.loc, &line(level)));
    }
    for (next, level) in &change.inserts {
        edits.push(item_before(sources, levels[*next].loc, &line(level)));
    }
    if !change.tightest.is_empty() {
        edits.push(levels_after(sources, last.loc, change.tightest.iter().map(line)));
    }
    edits
}

/// Writes the true counts into the grammar's `expect`, or adds one.
pub fn expect(subject: &Subject<'_>) -> Option<TextEdit> {
    if subject.document.notation != Notation::Lr {
        return None;
    }
    let line = spelling::expect(subject).concat();
    Some(match subject.document.options.expect {
        Some(expect) => TextEdit::replace(expect.loc, line),
        None => TextEdit::replace(Loc::new(FileId::ROOT, 0, 0), line + "\n"),
    })
}

/// What parts the item at `loc` from a new one beside it: a line break with the same indentation
/// if the item starts its line, and otherwise a space.
fn separator(sources: &Sources, loc: Loc) -> String {
    let before = sources.text(Loc { end: loc.start, ..sources.whole_lines(loc) });
    if before.trim().is_empty() { format!("\n{before}") } else { " ".into() }
}

fn item_before(sources: &Sources, loc: Loc, text: &str) -> TextEdit {
    TextEdit::insert_before(loc, format!("{text}{}", separator(sources, loc)))
}

/// Puts `lines` after the level at `loc`, which does not include its `;` and may have none.
fn levels_after(sources: &Sources, loc: Loc, lines: impl Iterator<Item = String>) -> TextEdit {
    let separator = separator(sources, loc);
    let text: String = lines.map(|line| format!("{separator}{line}")).collect();
    let rest_of_line = Loc { start: loc.end, ..sources.whole_lines(loc) };
    match sources.text(rest_of_line).strip_prefix(';') {
        // A comment stays on the line of its level.
        Some(rest) if separator != " " && rest.trim_start().starts_with("//") => {
            TextEdit::insert_after(rest_of_line, text)
        }
        Some(_) => TextEdit::insert_after(Loc { end: loc.end + 1, ..loc }, text),
        None => TextEdit::insert_after(loc, format!(";{}", text.trim_end_matches(';'))),
    }
}

/// A new item goes last, where it cannot part another from its docs or attributes.
fn at_end_of_file(sources: &Sources, item: &str) -> TextEdit {
    let text = &sources.files[FileId::ROOT].text;
    let gap = if text.ends_with('\n') { "\n" } else { "\n\n" };
    TextEdit::replace(Loc::new(FileId::ROOT, text.len(), text.len()), format!("{gap}{item}\n"))
}
