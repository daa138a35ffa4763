//! Comments of another notation → doc comments.
//!
//! A doc comment is Markdown, and a comment in a yacc file is plain text. Left as it is, a line of
//! tildes would open a doc test, and `[POSIX]` would be a broken link.

use crate::syntax::tree::Docs;

/// The lines of `comments`, without their frames of stars and dashes.
pub fn to_docs(comments: &[&str]) -> Docs {
    let is_frame = |word: &str| word.len() > 1 && word.chars().all(|c| "*/#=-~".contains(c));
    let lines = comments.iter().flat_map(|comment| comment.lines()).map(|line| {
        let line = line.trim_matches(|c: char| c.is_whitespace() || "*/#".contains(c));
        let words = line.split(|c: char| c.is_whitespace() || c.is_control() || sets_direction(c));
        let words: Vec<&str> = words.filter(|word| !word.is_empty() && !is_frame(word)).collect();
        as_markdown(&words.join(" "))
    });
    let mut docs: Docs = lines.collect();
    docs.dedup_by(|a, b| a.is_empty() && b.is_empty());
    docs.pop_if(|last| last.is_empty());
    docs.into_iter().skip_while(String::is_empty).collect()
}

/// Rustc refuses these characters in a comment.
fn sets_direction(c: char) -> bool {
    matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The Markdown that shows the plain text `line`. A `` `word` `` stays code, and an address becomes
/// a link.
pub fn as_markdown(line: &str) -> String {
    let mut markdown = String::new();
    let mut at = 0;
    while let Some(c) = line[at..].chars().next() {
        let (before, rest) = line.split_at(at);
        if let Some(code) = code_span(rest) {
            markdown.push_str(code);
            at += code.len();
        } else if let Some(address) = address(rest) {
            markdown.extend(["<", address, ">"]);
            at += address.len();
        } else {
            if is_markup(before, c, &rest[c.len_utf8()..]) {
                markdown.push('\\');
            }
            markdown.push(c);
            at += c.len_utf8();
        }
    }
    markdown
}

/// The `` `code` `` that `rest` starts with. GNU's `` `word' `` is none.
fn code_span(rest: &str) -> Option<&str> {
    let (code, after) = rest.strip_prefix('`')?.split_once('`')?;
    let is_span = !code.is_empty() && !code.ends_with(' ') && !after.starts_with('`');
    is_span.then(|| &rest[..code.len() + 2])
}

/// The web address that `rest` starts with, without the punctuation after it.
fn address(rest: &str) -> Option<&str> {
    if !rest.starts_with("http://") && !rest.starts_with("https://") {
        return None;
    }
    Some(rest.split([' ', '<', '>', '"']).next()?.trim_end_matches(['.', ',', ';', ')', ']']))
}

/// Whether Markdown could give `c` a meaning, between the texts `before` and `after` on its line.
fn is_markup(before: &str, c: char, after: &str) -> bool {
    let is_within = |test: fn(char) -> bool| before.ends_with(test) && after.starts_with(test);
    match c {
        '\\' | '`' | '[' | ']' | '~' => true,
        '<' | '&' => after.starts_with(|next: char| next != ' ' && next != '=' && next != '&'),
        '*' => !is_within(|c| c == ' '),
        '_' => !is_within(char::is_alphanumeric),
        // These start a list, a quotation, a heading or a table.
        '-' | '+' | '>' | '=' | '#' | '|' => before.is_empty(),
        '.' | ')' => {
            let is_number =
                (1..10).contains(&before.len()) && before.bytes().all(|b| b.is_ascii_digit());
            is_number && (after.is_empty() || after.starts_with(' '))
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::to_docs;

    #[test]
    fn text_stays_text() {
        let cases = [
            ("Title\n~~~~~\nas in [POSIX]", &["Title", "", r"as in \[POSIX\]"][..]),
            ("```\n    code\n```", &[r"\`\`\`", "code", r"\`\`\`"]),
            ("~~~c", &[r"\~\~\~c"]),
            ("a <b> `c[0]` `d' and `e'", &[r"a \<b> `c[0]` \`d' and \`e'"]),
            ("- one\n2. two\n> three", &[r"\- one", r"2\. two", r"\> three"]),
            ("a*b * c_d _e", &[r"a\*b * c_d \_e"]),
            ("see https://example.org/a_b.", &["see <https://example.org/a_b>."]),
        ];
        for (comment, docs) in cases {
            assert_eq!(to_docs(&[comment]), docs);
        }
    }
}
