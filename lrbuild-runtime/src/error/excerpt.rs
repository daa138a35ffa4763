//! Shows an error under its source line, and its repair on that line.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Write;

use super::report::{Edit, Report};
use crate::line_ends::has_line_end;
use crate::sort::sort_by_key;
use crate::span::{Location, Span, mark_len};
use crate::unicode::{columns, is_letter};

/// How many characters of a long line are shown before the span, and from its start on.
const BEFORE: usize = 70;
const AFTER: usize = 70;

/// A repair is shown on its line if it has no more edits than this, and if they span no more bytes.
const MOST_EDITS: usize = 6;
const WIDEST_REPAIR: usize = 200;

/// A place to mark, and what to say of it.
#[derive(Clone, Copy)]
struct Label<'a> {
    line: usize,
    span: Span,
    /// The remark is empty for the slip itself.
    remark: &'a str,
}

/// `text` may not be the one that was parsed, and must still not cause a panic.
pub fn render(report: &Report, message: &str, text: &str, file: &str) -> String {
    let location = report.slip_location.unwrap_or_else(|| Location::of(text, report.slip.start));
    let known = floor_char_boundary(text, report.slip.start);
    let line_of = |span: Span, line: Option<usize>| {
        line.unwrap_or_else(|| line_from(text, known, location.line, span.start))
    };
    let mut labels = alloc::vec![Label { line: location.line, span: report.slip, remark: "" }];
    if let Some(related) = report.related.as_ref().filter(|it| it.span != report.slip) {
        let line = line_of(related.span, related.line);
        labels.push(Label { line, span: related.span, remark: &related.remark });
    }
    let is_elsewhere = report.span.start > report.slip.end && !report.span.is_empty();
    if is_elsewhere && labels.iter().all(|label| label.span != report.span) {
        let line = line_of(report.span, report.location.map(|location| location.line));
        labels.push(Label { line, span: report.span, remark: "noticed here" });
    }
    sort_by_key(&mut labels, |label| label.line as u64);

    let gutter = labels.last().map_or(0, |label| label.line).to_string().len();
    let margin = " ".repeat(gutter);
    let mut out = format!("error: {message}\n{margin}--> {file}:{location}\n{margin} |");
    let mut last: Option<(usize, String)> = None;
    for Label { line, span, remark } in labels {
        let (shown, indent, width) = visible_part(text, span);
        if last.as_ref().is_some_and(|(last, _)| last + 1 < line) {
            out.push_str("\n...");
        }
        if last.is_none_or(|last| last != (line, shown.clone())) {
            out.push_str(format!("\n{line:gutter$} | {shown}").trim_end());
        }
        let marks = if remark.is_empty() { "^" } else { "-" }.repeat(width.max(1));
        out.push_str(format!("\n{margin} | {}{marks} {remark}", " ".repeat(indent)).trim_end());
        last = Some((line, shown));
    }
    if let Some(note) = &report.note {
        let _ = write!(out, "\n{margin} = note: {note}");
    }
    if let Some(help) = &report.help {
        let _ = write!(out, "\n{margin} = help: {help}");
    }
    if let Some((repaired, changed, mark)) = repaired_line(text, &report.repair) {
        let line = line_of(report.repair[0].span, None);
        let (shown, indent, width) = visible_part(&repaired, changed);
        out.push_str(format!("\n{line:gutter$} | {shown}").trim_end());
        if width > 0 {
            let _ = write!(out, "\n{margin} | {}{}", " ".repeat(indent), mark.repeat(width));
        }
    }
    out
}

/// The text around `edits` with those applied, the part of it that has changed, and the sign to mark
/// that with. `None` unless they lie close together on one line.
fn repaired_line(text: &str, edits: &[Edit]) -> Option<(String, Span, &'static str)> {
    let whole = Span::new(edits.first()?.span.start, edits.last()?.span.end);
    let old = text.get(whole.range())?;
    let has_line_end = |text: &str| has_line_end(text, 0, text.len());
    let is_small = edits.len() <= MOST_EDITS && old.len() <= WIDEST_REPAIR;
    if !is_small || has_line_end(old) || edits.iter().any(|edit| has_line_end(&edit.text)) {
        return None;
    }
    // No character takes more than four bytes, so this is more than is shown of a line.
    let from = floor_char_boundary(text, whole.start.saturating_sub(4 * (BEFORE + 1)));
    let until = floor_char_boundary(text, whole.end + 4 * (AFTER + 1));
    let (mut repaired, mut at) = (String::from(&text[from..whole.start]), whole.start);
    let is_in_word = |c: char| is_letter(c) || c.is_ascii_digit() || c == '_';
    let append = |repaired: &mut String, more: &str| {
        if repaired.ends_with(is_in_word) && more.starts_with(is_in_word) {
            repaired.push(' ');
        }
        repaired.push_str(more);
    };
    for edit in edits {
        append(&mut repaired, text.get(at..edit.span.start)?);
        // A word after a sign that stands between blanks, as in `a + * b`, keeps its distance too.
        let before_sign = repaired.trim_end_matches(|c: char| c.is_ascii_punctuation());
        let follows_sign = before_sign.len() < repaired.len() && before_sign.ends_with(' ');
        let precedes_blank = text.get(edit.span.end..)?.starts_with(' ');
        if follows_sign && precedes_blank && edit.text.starts_with(is_in_word) {
            repaired.push(' ');
        }
        append(&mut repaired, &edit.text);
        at = edit.span.end;
    }
    let new = &repaired[whole.start - from..];
    // Where the old text stays and only gains something, just that is marked.
    let kept = if new.starts_with(old) { old.len() } else { 0 };
    let added = new[kept..].trim_start_matches(' ');
    let changed = Span::new(repaired.len() - added.len(), repaired.len());
    let mark = if kept == old.len() { "+" } else { "~" };
    append(&mut repaired, &text[at..until]);
    Some((repaired, changed, mark))
}

/// The last place at or before `offset` that lies in `text` and inside no character.
pub fn floor_char_boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// The line of `offset`, given that `known` is on `line`.
fn line_from(text: &str, known: usize, line: usize, offset: usize) -> usize {
    let offset = floor_char_boundary(text, offset);
    let between = &text[known.min(offset)..known.max(offset)];
    let lines = Location::of(between, between.len()).line - 1;
    if offset < known { line.saturating_sub(lines) } else { line + lines }
}

/// The line around the start of `span`, and the columns before the span and in it.
fn visible_part(text: &str, span: Span) -> (String, usize, usize) {
    let start = floor_char_boundary(text, span.start).max(mark_len(text));
    let on_line = |c: &char| !matches!(c, '\n' | '\r');
    let mut before = text[mark_len(text)..start].chars().rev().take_while(on_line);
    let from = start - before.by_ref().take(BEFORE).map(char::len_utf8).sum::<usize>();
    let is_cut = from > mark_len(text) && text[..from].ends_with(|c| on_line(&c));
    let mut shown = String::from(if is_cut { "..." } else { "" });
    let (mut indent, mut width) = (shown.len(), 0);
    let mut after = 0;
    for (at, c) in text[from..].char_indices().take_while(|(_, c)| on_line(c)) {
        after += usize::from(from + at >= start);
        if after > AFTER {
            shown.push_str("...");
            break;
        }
        let columns = push_visible(&mut shown, c);
        if from + at < start {
            indent += columns;
        } else if from + at < span.end {
            width += columns;
        }
    }
    (shown, indent, width)
}

/// Adds `c` in a form that cannot steer a terminal, and returns the columns that it takes.
fn push_visible(shown: &mut String, c: char) -> usize {
    if c == '\t' {
        shown.push_str("    ");
        return 4;
    }
    if c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}') {
        shown.push('\u{FFFD}');
        return 1;
    }
    shown.push(c);
    columns(c)
}
