//! The text of the translation while it is written, and where each part of it comes from.

use super::tree::Comments;
use crate::diagnostic::Diagnostic;
use crate::source::Loc;

/// The start of each comment that tells of something that could not be kept exactly.
pub const MARK: &str = "// IMPORT:";

/// The columns that a mark may fill, which leaves room for its indentation.
const MARK_WIDTH: usize = 96;

#[derive(Default)]
pub struct Output {
    pub text: String,
    pub origins: Origins,
    /// One warning for each mark.
    pub warnings: Vec<Diagnostic>,
}

/// Offsets in the translation, in order. The text from each on comes from its place in the
/// original.
#[derive(Default)]
pub struct Origins(Vec<(u32, Loc)>);

impl Origins {
    /// The place in the original that `loc`, a place in the translation, comes from.
    pub fn of(&self, loc: Loc) -> Option<Loc> {
        let at = |offset: u32| self.0[..self.0.partition_point(|it| it.0 <= offset)].last();
        let first = at(loc.start).or(self.0.first())?.1;
        let last = at(loc.end.saturating_sub(1).max(loc.start)).map_or(first, |it| it.1);
        Some(if last.end > first.end { first.to(last) } else { first })
    }
}

/// Something that is not kept exactly: a sentence for the output, and a warning for the user.
pub struct Caveat {
    pub mark: String,
    pub warning: Diagnostic,
}

impl Caveat {
    /// `what` is the warning's message, and `advice` says what to do about it.
    pub fn new(what: &str, loc: Loc, advice: &str) -> Self {
        let warning = Diagnostic::warning(what).at(loc, "").help(advice);
        Self { mark: format!("{what}; {advice}."), warning }
    }
}

impl Output {
    pub fn push(&mut self, text: &str, origin: Loc) {
        self.origins.0.push((self.text.len() as u32, origin));
        self.text += text;
    }

    pub fn insert(&mut self, at: usize, text: &str, origin: Loc) {
        let origins = &mut self.origins.0;
        let later = origins.partition_point(|it| (it.0 as usize) < at);
        origins[later..].iter_mut().for_each(|it| it.0 += text.len() as u32);
        origins.insert(later, (at as u32, origin));
        self.text.insert_str(at, text);
    }

    pub fn line(&mut self, text: &str, origin: Loc) {
        self.push(text, origin);
        self.text.push('\n');
    }

    /// Writes the comments above something. LALRPOP has no doc comments, so those become plain
    /// ones.
    pub fn above(&mut self, comments: &Comments) {
        comments.before.iter().for_each(|comment| self.comment(&plain(comment)));
    }

    /// As `above`, for a rule. Its last `///` lines stay its docs unless rustdoc would run them.
    pub fn above_rule(&mut self, comments: &Comments, caveats: Vec<Caveat>) {
        let is_doc = |line: &&String| line.starts_with("///") && !line.starts_with("////");
        let count = comments.before.iter().rev().take_while(is_doc).count();
        let (others, docs) = comments.before.split_at(comments.before.len() - count);
        let is_code =
            |line: &String| ["```", "~~~", "///     ", "///\t"].iter().any(|it| line.contains(it));
        others.iter().for_each(|comment| self.comment(&plain(comment)));
        self.mark(caveats);
        let has_code = docs.iter().any(is_code);
        for line in docs {
            self.comment(&if has_code { plain(line) } else { line.clone() });
        }
    }

    /// Ends the line, with the comments that stood at its end.
    pub fn end_line(&mut self, comments: &Comments) {
        for comment in &comments.after {
            self.text.extend([" ", &plain(comment)]);
        }
        self.text.push('\n');
    }

    pub fn comment(&mut self, comment: &str) {
        self.text.extend([comment, "\n"]);
    }

    pub fn mark(&mut self, caveats: Vec<Caveat>) {
        for Caveat { mark, warning } in caveats {
            let mut line = MARK.to_owned();
            for word in mark.split_whitespace() {
                if line.len() + 1 + word.len() > MARK_WIDTH {
                    self.comment(&std::mem::replace(&mut line, "//".to_owned()));
                }
                line.extend([" ", word]);
            }
            self.comment(&line);
            self.warnings.push(warning);
        }
    }
}

/// `comment` in a form that is no doc comment.
fn plain(comment: &str) -> String {
    match comment.as_bytes() {
        [b'/', b'/', b'/', b'/', ..] | [b'/', b'*', b'*', b'*' | b'/', ..] => comment.to_owned(),
        [b'/', b'/', b'/' | b'!', ..] => format!("//{}", spaced(&comment[3..])),
        [b'/', b'*', b'*' | b'!', ..] => format!("/*{}", spaced(&comment[3..])),
        _ => comment.to_owned(),
    }
}

fn spaced(rest: &str) -> String {
    if rest.is_empty() || rest.starts_with(char::is_whitespace) {
        rest.to_owned()
    } else {
        format!(" {rest}")
    }
}

/// The lines of `text` at `loc`, as comments.
pub fn commented_out(text: &str, loc: Loc) -> Vec<String> {
    let before = &text[..loc.start as usize];
    let margin = &before[before.trim_end_matches([' ', '\t']).len()..];
    let lines = text[loc.range()].lines().map(|line| line.strip_prefix(margin).unwrap_or(line));
    lines.map(|line| format!("// {line}").trim_end().to_owned()).collect()
}
