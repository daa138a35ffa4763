//! The JSON that several commands print: diagnostics, and lists that are written piece by piece.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::diagnostic::{
    Cause, Colour, Diagnostic, Diagnostics, Fix, Loss, Severity, TextEdit, render,
};
use crate::source::{Loc, Sources};

pub fn diagnostics(diagnostics: &Diagnostics, sources: &Sources) -> Value {
    diagnostics.list.iter().map(|it| diagnostic(it, sources)).collect()
}

fn diagnostic(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let loc = diagnostic.labels.first().map(|label| label.loc);
    let location = loc.map(|loc| sources.location(loc));
    let fixes: Value = diagnostic.fixes.iter().map(|it| fix(it, sources)).collect();
    let mut value = json!({
        "severity": if diagnostic.severity == Severity::Error { "error" } else { "warning" },
        "message": diagnostic.message,
        "file": loc.map(|loc| &sources.files[loc.file].name),
        "line": location.map(|location| location.line),
        "column": location.map(|location| location.column),
        "rendered": render(diagnostic, sources, Colour::Plain),
        "advisory": diagnostic.is_advisory,
        "fixes": fixes,
    });
    if let Some(conflict) = &diagnostic.conflict {
        let cause = match conflict.cause {
            Cause::Ambiguous => "ambiguous",
            Cause::Lookahead => "lookahead",
            Cause::Merge => "merge",
            Cause::Unknown => "unknown",
        };
        value["conflict"] = json!({ "cause": cause, "sentences": conflict.sentences });
    }
    value
}

fn fix(fix: &Fix, sources: &Sources) -> Value {
    let (keeps_language, lost_input) = match &fix.loss {
        Loss::Unknown => (None, None),
        Loss::Nothing => (Some(true), None),
        Loss::Input(tokens) => (Some(false), Some(tokens)),
    };
    let edits: Value = fix.edits.iter().map(|it| edit(it, sources)).collect();
    json!({
        "message": fix.message,
        "edits": edits,
        "keeps_language": keeps_language,
        "lost_input": lost_input,
        "reorders_actions": fix.reorders_actions,
    })
}

/// Places are lines and columns, as those mean the same with any encoding and line ends.
fn edit(edit: &TextEdit, sources: &Sources) -> Value {
    let start = sources.location(edit.loc);
    let end = sources.location(Loc { start: edit.loc.end, ..edit.loc });
    json!({
        "file": sources.files[edit.loc.file].name,
        "line": start.line,
        "column": start.column,
        "end_line": end.line,
        "end_column": end.column,
        "replacement": edit.replacement,
    })
}

/// Writes the object `head` with one more key, whose list may be too large to hold: an entry a
/// line.
pub fn write_list(
    out: &mut dyn Write,
    head: &Value,
    key: &str,
    list: impl Iterator<Item = Value>,
) -> io::Result<()> {
    writeln!(out, "{{")?;
    for (key, value) in head.as_object().into_iter().flatten() {
        writeln!(out, "  \"{key}\": {value},")?;
    }
    write!(out, "  \"{key}\": [")?;
    for (at, entry) in list.enumerate() {
        write!(out, "{}\n    ", if at == 0 { "" } else { "," })?;
        out.write_all(&serde_json::to_vec(&entry)?)?;
    }
    writeln!(out, "\n  ]\n}}")
}
