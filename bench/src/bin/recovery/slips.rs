//! The slips that people make, made at random in real files.

use std::ops::Range;

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Missing(&'static str),
    ExtraBrace,
    MissingQuote,
    Misspelt,
    HalfLine,
}

impl Kind {
    pub const ALL: [Self; 10] = [
        Self::Missing(";"),
        Self::Missing(","),
        Self::Missing("("),
        Self::Missing(")"),
        Self::Missing("{"),
        Self::Missing("}"),
        Self::ExtraBrace,
        Self::MissingQuote,
        Self::Misspelt,
        Self::HalfLine,
    ];

    pub fn name(self) -> String {
        match self {
            Self::Missing(token) => format!("missing `{token}`"),
            Self::ExtraBrace => "extra `}`".into(),
            Self::MissingQuote => "missing quote".into(),
            Self::Misspelt => "misspelt keyword".into(),
            Self::HalfLine => "half a line".into(),
        }
    }
}

/// A token of a valid file.
pub struct Token {
    pub range: Range<usize>,
    pub is_keyword: bool,
}

/// A file with one slip in it.
pub struct Slip {
    pub kind: Kind,
    pub text: String,
    /// The line of the slip, from 1.
    pub line: usize,
}

/// Makes a slip of this `kind` in `text`. `None` if the text has no place for one.
pub fn make(kind: Kind, text: &str, tokens: &[Token], random: &mut Rng) -> Option<Slip> {
    let word = |index: usize| &text[tokens[index].range.clone()];
    let gap = |index: usize| {
        &text[tokens[index].range.end
            ..tokens.get(index + 1).map_or(text.len(), |next| next.range.start)]
    };
    let ends_line = |index: usize| gap(index).contains('\n');
    let fits = |&index: &usize| match kind {
        Kind::Missing(token) => word(index) == token,
        Kind::ExtraBrace => ends_line(index),
        Kind::MissingQuote => {
            let is_quoted = word(index).len() > 2 && word(index).ends_with(['"', '\'']);
            is_quoted && !word(index).contains('\n') && !word(index).ends_with("\"\"\"")
        }
        Kind::Misspelt => tokens[index].is_keyword && word(index).len() > 2,
        Kind::HalfLine => !ends_line(index) && index + 1 < tokens.len(),
    };
    let index = random.choice((0..tokens.len()).filter(fits).collect::<Vec<_>>())?;
    let Range { start, end } = tokens[index].range;
    let (range, new) = match kind {
        Kind::Missing(_) => (start..end, " ".to_owned()),
        // It stands on a line of its own, as deep as the line before.
        Kind::ExtraBrace => {
            let line = &text[text[..start].rfind('\n').map_or(0, |at| at + 1)..];
            let indent = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
            let at = end + gap(index).find('\n')?;
            let text = format!("{}\n{indent}}}{}", &text[..at], &text[at..]);
            return Some(Slip { kind, line: line_of(&text, at + 1), text });
        }
        Kind::MissingQuote => (end - 1..end, String::new()),
        Kind::Misspelt => {
            let (mut letters, at) = (word(index).as_bytes().to_vec(), random.usize(1..end - start));
            if random.bool() {
                letters.swap(at - 1, at)
            } else {
                _ = letters.remove(at)
            }
            (start..end, String::from_utf8(letters).ok()?)
        }
        Kind::HalfLine => {
            let last = (index..tokens.len()).find(|&it| ends_line(it) || it + 1 == tokens.len())?;
            (end..tokens[last].range.end, String::new())
        }
    };
    let text = format!("{}{new}{}", &text[..range.start], &text[range.end..]);
    Some(Slip { kind, line: line_of(&text, range.start), text })
}

fn line_of(text: &str, at: usize) -> usize {
    1 + text[..at].matches('\n').count()
}

#[test]
fn each_kind_of_slip_is_made_where_it_is_said_to_be() {
    let text = "while {\n  \"ab\" ;\n}";
    let tokens = [0..5, 6..7, 10..14, 15..16, 17..18]
        .map(|range| Token { is_keyword: range.start == 0, range });
    let slip =
        |kind| make(kind, text, &tokens, &mut Rng::with_seed(1)).map(|it| (it.line, it.text));
    assert_eq!(slip(Kind::Missing(";")), Some((2, "while {\n  \"ab\"  \n}".into())));
    assert_eq!(slip(Kind::MissingQuote), Some((2, "while {\n  \"ab ;\n}".into())));
    assert_eq!(slip(Kind::Missing(",")), None);
    assert!(
        slip(Kind::Misspelt).is_some_and(|(line, text)| line == 1 && !text.starts_with("while"))
    );
    let (line, text) = slip(Kind::ExtraBrace).unwrap();
    assert_eq!(
        (text.matches('}').count(), text.lines().nth(line - 1).map(str::trim)),
        (2, Some("}"))
    );
    assert!(
        ["while\n  \"ab\" ;\n}", "while {\n  \"ab\"\n}"]
            .contains(&&*slip(Kind::HalfLine).unwrap().1)
    );
}
