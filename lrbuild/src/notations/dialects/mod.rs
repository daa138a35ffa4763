//! Names the grammar languages that lrbuild does not read.
//!
//! Many of them look enough like yacc or BNF to get a puzzling error, or to be read as something
//! that they are not. Each is known by its file extensions, or by a line that only it would have.

mod known;

use std::path::Path;

use super::grmtools::is_grmtools;
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::source::{FileId, Loc, Sources};
use crate::syntax::tree::Notation;
use known::{ABNF, DIALECTS, Dialect, File, has_abnf_code};

/// Says which dialect a file is in, if it seems to be in one. `diagnostics` are those of reading it
/// as `notation`, and their errors give way to one that names the dialect. The result says whether
/// they did.
pub fn name_dialect(
    path: &Path,
    notation: Notation,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> bool {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let Some(source) = sources.files.iter().next() else { return false };
    // The other readers are strict, so a file that passes one is in its notation.
    if extension == "lr" || !diagnostics.has_errors() && notation != Notation::Bnf {
        return false;
    }
    if notation == Notation::Yacc && is_grmtools(&source.text) {
        return false;
    }
    let lines = code_lines(&source.text);
    let any_line = |test: &dyn Fn(&str) -> bool| lines.iter().any(|(line, _)| test(line));
    let file = File {
        has_rule_keyword: any_line(&|line| line.trim() == "rule"),
        has_script_actions: any_line(&|line| line.contains("{ return ")),
        is_tree_sitter_json: source.text.starts_with('{')
            && source.text.contains(r#""type": "SYMBOL""#),
        notation,
        has_sections: any_line(&|line| line.starts_with("%%")),
        has_bars: any_line(&|line| line.contains('|') && !line.contains("||")),
        has_bnf_arrows: any_line(&|line| line.contains("::=")),
        has_terminators: any_line(&|line| {
            line.ends_with([';', '.']) && !line.starts_with(';') && !line.contains(" ; ")
        }),
    };
    let telltale =
        |dialect: &Dialect| lines.iter().find(|(line, _)| (dialect.is_telltale)(line, &file));
    let by_extension = DIALECTS.iter().find(|dialect| dialect.extensions.contains(&&*extension));
    let Some(dialect) = by_extension.or_else(|| DIALECTS.iter().find(|d| telltale(d).is_some()))
    else {
        return false;
    };
    let (loc, label) = match telltale(dialect) {
        Some((_, loc)) => (*loc, "this line is typical of it"),
        None => (Loc::new(FileId(0), 0, 0), "the file's extension says so"),
    };
    let message = format!("this looks like {}, which lrbuild does not read", dialect.name);
    // A file that reads as BNF is refused only on two grounds, or on one that leaves no doubt.
    let is_misread = match (by_extension, telltale(dialect)) {
        (Some(_), Some(_)) => true,
        (Some(_), None) => !diagnostics.list.is_empty(),
        (None, _) => !dialect.could_be_bnf || dialect.name == ABNF && any_line(&has_abnf_code),
    };
    if !diagnostics.has_errors() && !is_misread {
        let warning = Diagnostic::warning(message)
            .at(loc, label)
            .note("it is read as BNF, in which its signs may mean something else");
        diagnostics
            .push(warning.help(dialect.advice).help("`--notation bnf` confirms that it is BNF"));
        return false;
    }
    let said = std::mem::take(diagnostics).list;
    diagnostics.push(Diagnostic::error(message).at(loc, label).help(dialect.advice));
    // One line can mislead, so the reader's own first error stays.
    if by_extension.is_none()
        && let Some(error) = said.into_iter().find(|said| said.severity == Severity::Error)
    {
        diagnostics.push(error);
    }
    true
}

/// The lines that are not blank, each with its place. Comments are taken out, and so is the text
/// between quotes.
fn code_lines(text: &str) -> Vec<(String, Loc)> {
    let mut lines = Vec::new();
    let mut comment_closer: Option<&str> = None;
    let mut start = 0;
    for line in text.split('\n') {
        let (mut code, mut rest) = (String::new(), line);
        while let Some(c) = rest.chars().next() {
            if let Some(closer) = comment_closer {
                let Some((_, after)) = rest.split_once(closer) else { break };
                (rest, comment_closer) = (after, None);
            } else if rest.starts_with("//") || rest.starts_with("# ") {
                break;
            } else if let Some(after) = rest.strip_prefix("/*") {
                (rest, comment_closer) = (after, Some("*/"));
            } else if let Some(after) = rest.strip_prefix("(* ") {
                // The mark stays, since it tells OCaml from C.
                code.push_str("(* ");
                (rest, comment_closer) = (after, Some("*)"));
            } else {
                code.push(c);
                rest = &rest[c.len_utf8()..];
                if matches!(c, '"' | '\'')
                    && let Some((_, after)) = rest.split_once(c)
                {
                    code.push(c);
                    rest = after;
                }
            }
        }
        if !code.trim().is_empty() {
            lines
                .push((code.trim_end().to_owned(), Loc::new(FileId(0), start, start + line.len())));
        }
        start += line.len() + 1;
    }
    lines
}
