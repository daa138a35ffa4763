//! The values of names, strings, numbers and doc comments.

use crate::base::Collect;
use crate::diagnostic::Diagnostic;
use crate::source::Loc;
use crate::syntax::lr::cursor::{Cursor, Result};
use crate::syntax::lr::hints;
use crate::syntax::lr::lossless::{Node, NodeKind, ScannedFile};
use crate::syntax::rust::LexemeKind;
use crate::syntax::tree::{Docs, Text};

/// The source of `node`, as it stands.
pub fn verbatim(file: &ScannedFile, node: &Node) -> Text {
    let loc = file.loc(node);
    Text { text: file.text[loc.range()].to_owned(), loc }
}

/// The source of `node`, with no comment or space but one between two words.
pub fn without_trivia(file: &ScannedFile, node: &Node) -> Text {
    let mut text = String::new();
    for lexeme in file.lexemes[node.lexemes.clone()].iter().filter(|it| !it.kind.is_trivia()) {
        if lexeme.kind == LexemeKind::Name && text.ends_with(unicode_ident::is_xid_continue) {
            text.push(' ');
        }
        text.push_str(file.spelling(lexeme));
    }
    Text { text, loc: file.loc(node) }
}

/// The name that `node` is, without `r#`.
pub fn name(file: &ScannedFile, node: &Node) -> Text {
    let loc = file.loc(node);
    let spelling = &file.text[loc.range()];
    Text { text: spelling.strip_prefix("r#").unwrap_or(spelling).to_owned(), loc }
}

/// The first name among the children of `node`.
pub fn name_in(file: &ScannedFile, node: &Node) -> Option<Text> {
    node.child(NodeKind::Name).map(|child| name(file, child))
}

/// The value of the plain string that `node` is.
pub fn string(file: &ScannedFile, node: &Node) -> Result<Text> {
    let loc = file.loc(node);
    let spelling = &file.text[loc.range()];
    if !spelling.contains('\\') {
        return Ok(Text { text: spelling[1..spelling.len() - 1].to_owned(), loc });
    }
    match syn::parse_str::<syn::LitStr>(spelling) {
        Ok(literal) => Ok(Text { text: literal.value(), loc }),
        Err(_) => Err(Diagnostic::error("this string has an escape that Rust does not know")
            .at(loc, "")
            .help("a plain string is literal text; a regex is a raw string, as in r\"\\d+\"")),
    }
}

/// The text of a token, which is a string that is not empty.
pub fn literal(file: &ScannedFile, node: &Node) -> Result<Text> {
    let literal = string(file, node)?;
    if literal.text.is_empty() {
        let error = Diagnostic::error("a token cannot match the empty text");
        return Err(error.at(literal.loc, "").help(hints::EMPTY_FORM));
    }
    Ok(literal)
}

/// The text between the quotes of a raw string, and the place of that text.
pub fn regex(file: &ScannedFile, node: &Node) -> Text {
    let whole = file.loc(node);
    // `r##"` is one byte longer than `"##`.
    let closer = file.text[whole.range()].find('"').unwrap_or(0) as u32;
    let loc = Loc { start: whole.start + closer + 1, end: whole.end - closer, ..whole };
    Text { text: file.text[loc.range()].to_owned(), loc }
}

pub fn number<T: std::str::FromStr>(cursor: &mut Cursor<'_>, what: &str) -> Result<T> {
    let sign = if cursor.eat("-") { "-" } else { "" };
    let digits = format!("{sign}{}", cursor.spelling().replace('_', ""));
    let number = digits.parse().map_err(|_| cursor.expected(what))?;
    cursor.bump();
    Ok(number)
}

/// The lines of the doc comments before an item or an alternative.
pub fn docs(file: &ScannedFile, node: &Node) -> Docs {
    let mut docs = Docs::new();
    for comment in node.children_of(NodeKind::Doc) {
        add_doc_comment(file, comment, &mut docs);
    }
    docs
}

pub fn add_doc_comment(file: &ScannedFile, comment: &Node, docs: &mut Docs) {
    let range = file.loc(comment).range();
    let spelling = &file.text[range.clone()];
    if spelling.starts_with("//") {
        docs.push(spelling[3..].strip_prefix(' ').unwrap_or(&spelling[3..]).to_owned());
        return;
    }
    let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t');
    let column = file.text[..range.start].bytes().rev().take_while(is_blank).count();
    docs.extend(block_lines(&spelling[3..spelling.len() - 2], column));
}

/// The lines of a block comment that is indented by `column`, without their common margin. Any
/// further indentation stays, since it matters to code and lists. A column of stars is margin too.
fn block_lines(inside: &str, column: usize) -> Vec<String> {
    let (first, rest) = inside.split_once('\n').unwrap_or((inside, ""));
    let mut rest: Vec<&str> = rest.lines().map(str::trim_end).collect_vec();
    let has_stars = rest.iter().all(|line| line.is_empty() || line.trim_start().starts_with('*'));
    if has_stars {
        for line in &mut rest {
            *line = line.trim_start().strip_prefix('*').unwrap_or_default();
        }
    }
    let indentation = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let mut margin =
        rest.iter().filter(|line| !line.is_empty()).map(indentation).min().unwrap_or(0);
    let first = first.trim();
    if !first.is_empty() {
        // The first line counts as indented by one space, as it does for rustdoc.
        margin = margin.min(if has_stars { 1 } else { column + 1 });
    }
    let rest = rest.iter().map(|line| line.get(margin..).unwrap_or_default());
    let lines = std::iter::once(first).chain(rest).skip_while(|line| line.is_empty());
    let mut lines: Vec<String> = lines.map(str::to_owned).collect_vec();
    while lines.pop_if(|line| line.is_empty()).is_some() {}
    lines
}
