//! Leads from the module back to the grammar.
//!
//! Rust has no `#line`, but rustc's errors show whole lines. So each line that holds the user's
//! Rust ends with a comment such as `// src/calc.lr:12`.

use super::code::{Code, comment_text};
use crate::base::IndexVec;
use crate::source::{FileId, Loc, Sources};
use crate::syntax::rust::{self, LexemeKind};
use crate::syntax::tree::Text;

pub struct Origins<'a> {
    sources: &'a Sources,
    file_names: IndexVec<FileId, String>,
}

impl<'a> Origins<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        let file_names = sources.files.iter().map(|file| portable_name(&file.name)).collect();
        Self { sources, file_names }
    }

    pub fn file_name(&self, file: FileId) -> &str {
        &self.file_names[file]
    }

    /// The file and the line of `loc`, as in `src/calc.lr:12`.
    pub fn place(&self, loc: Loc) -> String {
        format!("{}:{}", self.file_name(loc.file), self.sources.line(loc))
    }

    /// Copies the user's `code` between `before` and `after`, with its place on every line.
    ///
    /// All actions, patterns and `use` items pass through here. The lines after the first keep the
    /// indentation that they have in the grammar, because they may lie inside a string.
    pub fn copy(&self, out: &mut Code, before: &str, code: &Text, after: &str) {
        let (file, first_line) = (self.file_name(code.loc.file), self.sources.line(code.loc));
        if !code.text.contains('\n') {
            return out.line(&format!("{before}{}{after} // {file}:{first_line}", code.text));
        }
        let lexemes = rust::scan(&code.text, true).unwrap_or_default();
        let mut ahead =
            lexemes.iter().filter(|lexeme| !matches!(lexeme.kind, LexemeKind::Open(..))).peekable();
        let (mut text, mut line_end) = (before.to_owned(), 0);
        for (number, line) in code.text.split('\n').enumerate() {
            text.push_str(line);
            line_end += line.len();
            if line_end == code.text.len() {
                text.push_str(after);
            }
            while ahead.next_if(|lexeme| lexeme.range.end <= line_end).is_some() {}
            // A string or a block comment may go on past the end of the line.
            let ends_inside = ahead.peek().is_some_and(|lexeme| lexeme.range.start <= line_end);
            if !ends_inside && !line.trim_ascii().is_empty() {
                text.push_str(&format!(" // {file}:{}", first_line + number));
            }
            text.push('\n');
            line_end += 1;
        }
        text.pop();
        out.line(&text);
    }
}

/// Cuts an absolute path down to the file's name, so that the module is the same on any machine.
fn portable_name(path: &str) -> String {
    let is_absolute = std::path::Path::new(path).has_root();
    comment_text(if is_absolute { path.rsplit('/').next().unwrap_or(path) } else { path })
}
