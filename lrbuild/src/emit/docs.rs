//! Doc comments: the generator's own sentences, and the user's from the grammar.

use std::cell::{Cell, RefCell};

use super::code::{Code, comment_text, string_literal};
use crate::base::text::clipped;
use crate::base::{Collect, Set};

/// How many characters of the grammar a doc comment quotes.
const LONGEST_QUOTE: usize = 1000;

/// The most bytes that one doc comment may take as string literals, which is how a copy of it may
/// have to be written.
pub const LONGEST_DOCS: usize = 8 << 20;

/// Copies the user's doc comments.
///
/// One comment may document several items: that of a rule is on its parser, its kind, its hook type
/// and its node. An example in it must still run once, so later copies are hidden from doc tests.
#[derive(Default)]
pub struct Docs {
    /// The comments with an example that have been written.
    tested: RefCell<Set<Vec<String>>>,
    /// Whether some comment was left out for being longer than `LONGEST_DOCS`.
    pub has_overflowed: Cell<bool>,
}

impl Docs {
    /// Writes the user's comment, and then the paragraph `ours`.
    pub fn write(&self, out: &mut Code, users: &[String], ours: &str) {
        self.paragraphs(out, users);
        doc(out, ours);
    }

    /// Writes the user's comment, if there is one, and ends its last paragraph.
    pub fn paragraphs(&self, out: &mut Code, users: &[String]) {
        if users.is_empty() {
            return;
        }
        if users.iter().map(|line| escaped_length(line)).sum::<usize>() > LONGEST_DOCS {
            return self.has_overflowed.set(true);
        }
        let is_repeat = may_have_example(users) && !self.tested.borrow_mut().insert(users.to_vec());
        for line in users {
            if is_repeat {
                let text = string_literal(&padded(line));
                out.line(&format!("#[cfg_attr(not(doctest), doc = {text})]"));
            } else {
                doc(out, line);
            }
        }
        doc(out, "");
    }
}

/// The length of `line` once its quotes and backslashes are escaped.
fn escaped_length(line: &str) -> usize {
    line.trim_ascii_end().len() + line.bytes().filter(|byte| matches!(byte, b'"' | b'\\')).count()
}

/// Whether some line may belong to a block of code in Markdown, fenced or indented.
fn may_have_example(lines: &[String]) -> bool {
    lines.iter().any(|line| ["```", "~~~", "    ", "\t"].iter().any(|mark| line.contains(mark)))
}

/// Writes one line of a doc comment.
pub fn doc(out: &mut Code, line: &str) {
    out.line(&format!("///{}", padded(line)));
}

fn padded(line: &str) -> String {
    format!(" {}", comment_text(line)).trim_ascii_end().to_owned()
}

/// `text` as inline code in Markdown, on one line.
pub fn code_span(text: &str) -> String {
    let text = clipped(text, LONGEST_QUOTE).split_ascii_whitespace().collect_vec().join(" ");
    if !text.contains('`') {
        return format!("`{text}`");
    }
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    format!("{fence} {text} {fence}")
}
