//! Which notation a file is in.

use std::path::Path;

use crate::syntax::tree::Notation;

/// The file's extension decides. Where that is not known, the text decides, by what only one
/// notation has.
pub fn guess(path: &Path, bytes: &[u8]) -> Notation {
    of_extension(path).unwrap_or_else(|| {
        lrbuild_runtime::decode(bytes).map_or(Notation::Lr, |decoded| sniff(&decoded.text))
    })
}

/// The notation that the extension of `path` stands for.
pub fn of_extension(path: &Path) -> Option<Notation> {
    let extension = path.extension()?.to_string_lossy().to_ascii_lowercase();
    match extension.as_str() {
        "lr" => Some(Notation::Lr),
        "y" | "yy" | "ypp" | "yxx" => Some(Notation::Yacc),
        "cup" => Some(Notation::Cup),
        "bnf" | "ebnf" => Some(Notation::Bnf),
        _ => None,
    }
}

fn sniff(text: &str) -> Notation {
    // Each notation may quote another in its opening comments.
    let mut rest = text.trim_start_matches('\u{FEFF}').trim_start();
    let comments = [("//", "\n"), ("/*", "*/")];
    while let Some((open, close)) = comments.iter().find(|(open, _)| rest.starts_with(open)) {
        let end = if *close == "\n" { rest.find(['\n', '\r']) } else { rest.find(close) };
        rest = end.map_or("", |end| rest[(end + close.len()).max(open.len())..].trim_start());
    }
    let lines = || rest.split(['\n', '\r']).map(str::trim);
    let declares = |line: &str| {
        let mut words = line.split([' ', '\t', ';']).filter(|word| !word.is_empty());
        matches!(words.next(), Some("terminal" | "nonterminal" | "non"))
            && words.next().is_some_and(|word| word.starts_with(char::is_alphabetic))
    };
    let separates =
        |line: &str| line.starts_with("%%") || line.starts_with('%') && line.contains(" %%");
    if lines().any(separates) {
        return Notation::Yacc;
    }
    if text.contains("::=") && lines().any(|line| line.split(';').any(declares)) {
        return Notation::Cup;
    }
    let after_name = rest.trim_start_matches(|c: char| c.is_alphanumeric() || "_'’′".contains(c));
    let is_bnf = match after_name.trim_start().strip_prefix(':') {
        // `Name: Type {` or `name: a b`
        Some(body) => body.starts_with([':', '=']) || !text.contains('{'),
        None if rest.starts_with(|c: char| c.is_ascii_digit()) => true,
        None if starts_with_spaced_name(rest) => true,
        None if after_name.len() < rest.len() => {
            after_name.trim_start().starts_with(['-', '–', '—', '=', '→', '⟶', '⇒'])
        }
        None => {
            rest.starts_with(['<', '⟨', '%', '(', '[', '#'])
                && !rest.starts_with("#[")
                && !rest.starts_with("#![")
        }
    };
    if is_bnf { Notation::Bnf } else { Notation::Lr }
}

/// Whether `text` starts as ISO's `minus sign = …` does, and not as `token NAME = …` does.
fn starts_with_spaced_name(text: &str) -> bool {
    let after = text
        .trim_start_matches(|c: char| c.is_alphanumeric() || c.is_whitespace() || "_-".contains(c));
    let words: Vec<&str> = text[..text.len() - after.len()].split_whitespace().collect();
    let starts_item = matches!(words[..], ["token" | "skip" | "type" | "fragment" | "pub", _]);
    words.len() > 1 && after.starts_with('=') && !starts_item
}
