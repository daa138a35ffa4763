//! Shows an error under its source line.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Write;

use super::report::{Related, Report};
use crate::span::{Location, Span, mark_len};
use crate::unicode::columns;

/// How many characters of a long line are shown before the span, and from its start on.
const BEFORE: usize = 70;
const AFTER: usize = 70;

pub fn render(report: &Report, message: &str, text: &str, file: &str) -> String {
    let location = report.location.unwrap_or_else(|| Location::of(text, report.span.start));
    let start = floor(text, report.span.start);
    let last_word = text[..start].trim_end();
    // The end of a file is often on a blank line, which tells nothing.
    let is_on_blank_line = start == text.len()
        && text[last_word.len()..].contains(['\n', '\r'])
        && !last_word.is_empty();
    let last_place = Span::new(last_word.len(), last_word.len());
    let end = is_on_blank_line.then(|| Related::new(last_place, "the input ends after this"));
    let related = report.related.as_ref().or(end.as_ref()).map(|related| {
        let search = || line_from(text, start, location.line, related.span.start);
        (related.line.unwrap_or_else(search), related.span, related.remark.as_str())
    });

    let gutter = related.map_or(0, |r| r.0).max(location.line).to_string().len();
    let mut out =
        format!("error: {message}\n{:gutter$}--> {file}:{location}\n{:gutter$} |", "", "");
    let mut last: Option<(usize, String)> = None;
    let main = Some((location.line, report.span, ""));
    let is_earlier = related.is_some_and(|label| label.0 < location.line);
    let labels = if is_earlier { [related, main] } else { [main, related] };
    for (line, span, label) in labels.into_iter().flatten() {
        let (shown, indent, width) = window(text, span);
        if last.as_ref().is_some_and(|(last, _)| last + 1 < line) {
            out.push_str("\n...");
        }
        if last.is_none_or(|last| last != (line, shown.clone())) {
            out.push_str(format!("\n{line:gutter$} | {shown}").trim_end());
        }
        let marks = if label.is_empty() { "^" } else { "-" }.repeat(width.max(1));
        out.push_str(
            format!("\n{:gutter$} | {}{marks} {label}", "", " ".repeat(indent)).trim_end(),
        );
        last = Some((line, shown));
    }
    if let Some(help) = &report.help {
        let _ = write!(out, "\n{:gutter$} = help: {help}", "");
    }
    out
}

/// The text may not be the one that was parsed, and must still not cause a panic.
fn floor(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// The line of `offset`, given that `known` is on `line`.
fn line_from(text: &str, known: usize, line: usize, offset: usize) -> usize {
    let offset = floor(text, offset);
    let between = &text[known.min(offset)..known.max(offset)];
    let lines = Location::of(between, between.len()).line - 1;
    if offset < known { line.saturating_sub(lines) } else { line + lines }
}

/// The line around the start of `span`, and the columns before the span and in it.
fn window(text: &str, span: Span) -> (String, usize, usize) {
    let start = floor(text, span.start).max(mark_len(text));
    let on_line = |c: &char| !matches!(c, '\n' | '\r');
    let mut before = text[mark_len(text)..start].chars().rev().take_while(on_line);
    let from = start - before.by_ref().take(BEFORE).map(char::len_utf8).sum::<usize>();
    let mut shown = String::from(
        if text[..from].len() > mark_len(text) && text[..from].ends_with(|c| on_line(&c)) {
            "..."
        } else {
            ""
        },
    );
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
