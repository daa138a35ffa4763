//! What the lines of a text tell of a place in it.

/// No line is read further back than this, so that a text of one long line stays linear.
const LONGEST_LINE: usize = 1000;

#[inline]
pub fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whether a line ends in `text[from..to]`.
pub fn has_line_end(text: &str, from: usize, to: usize) -> bool {
    text.as_bytes().get(from..to).is_some_and(|between| between.iter().copied().any(is_line_end))
}

/// Where the line starts that holds `at`. `None` if that is far back.
pub fn line_start(text: &str, at: usize) -> Option<usize> {
    let from = at.saturating_sub(LONGEST_LINE);
    match text.as_bytes().get(from..at)?.iter().copied().rposition(is_line_end) {
        Some(end) => Some(from + end + 1),
        None => (from == 0).then(|| crate::span::mark_len(text).min(at)),
    }
}

/// Where the line ends that holds `at`, or a place on it if that is far ahead.
pub fn line_end(text: &str, at: usize) -> usize {
    let rest = &text.as_bytes()[at..text.len().min(at + LONGEST_LINE)];
    at + rest.iter().copied().position(is_line_end).unwrap_or(rest.len())
}

/// The spaces and tabs that `text[at..]` starts with.
pub fn blanks(text: &str, at: usize) -> &str {
    let rest = &text[at..];
    &rest[..rest.len() - rest.trim_start_matches([' ', '\t']).len()]
}

/// If a line starts in `text[from..to]`, the columns of the last such line's indentation.
#[inline]
pub fn new_indent(text: &str, from: usize, to: usize) -> Option<u32> {
    let between = text.as_bytes().get(from..to)?;
    let line = &between[between.iter().copied().rposition(is_line_end)? + 1..];
    let blanks = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
    Some(blanks.fold(0u32, |at, &byte| if byte == b'\t' { at | 7 } else { at }.saturating_add(1)))
}
