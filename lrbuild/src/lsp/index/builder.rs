//! The index while it grows, and the pieces that stand in every kind of item.

use std::ops::Range;

use super::model::{Index, Item, ItemKind, Mention, Namespace, Role, Zone};
use super::words::{Words, is_word};
use crate::syntax::rust::{self, Lexeme, LexemeKind};

/// The attributes whose arguments are Rust paths, and not symbols of the grammar.
const WITH_RUST: [&str; 4] = ["scan", "classify", "ast", "nodes"];

pub struct Builder<'a> {
    pub text: &'a str,
    pub lexemes: &'a [Lexeme],
    pub index: Index,
}

/// The text between the quotes of a string, with its escapes read.
pub fn string_value(spelling: &str) -> String {
    let unescaped = spelling.contains('\\').then(|| syn::parse_str::<syn::LitStr>(spelling).ok());
    match unescaped.flatten() {
        Some(literal) => literal.value(),
        None => spelling.get(1..spelling.len() - 1).unwrap_or_default().to_owned(),
    }
}

impl Builder<'_> {
    pub fn mention(&mut self, words: Words<'_>, at: usize, namespace: Namespace, role: Role) {
        let (range, name) = (words.range(at), words.name(at).to_owned());
        self.index.mentions.push(Mention { range, name, namespace, role });
    }

    /// Notes the word at `at` as a symbol, if it is a name or a literal.
    pub fn symbol(&mut self, words: Words<'_>, at: usize, role: Role) {
        match words.kind(at) {
            Some(LexemeKind::Name) => self.mention(words, at, Namespace::Symbol, role),
            Some(LexemeKind::String) => {
                let (range, name) = (words.range(at), string_value(words.get(at)));
                self.index.mentions.push(Mention {
                    range,
                    name,
                    namespace: Namespace::Literal,
                    role,
                });
            }
            _ => {}
        }
    }

    pub fn keyword(&mut self, words: Words<'_>, at: usize) {
        self.index.keywords.push(words.range(at));
    }

    pub fn zone(&mut self, words: Words<'_>, zone: Zone) {
        self.index.zones.extend(words.span().map(|span| (span, zone)));
    }

    /// `offset`, moved past the blanks that follow it on its line.
    pub fn past_blanks(&self, offset: usize) -> usize {
        self.text.len() - self.text[offset..].trim_start_matches([' ', '\t']).len()
    }

    /// Notes the inside of the block that opens at `open` as a zone, and gives its words.
    pub fn block<'w>(&mut self, words: Words<'w>, open: usize, zone: Zone) -> Words<'w> {
        // A bracket with no partner inside a block leaves the block's own without one too.
        let last = words.len()
            - usize::from(words.get(words.len() - 1) == "}" && !words.closes(words.len() - 1));
        let close = words.closer(open).min(last);
        let end = if close < words.len() {
            words.range(close).start
        } else {
            // A block that is not closed yet takes in all up to the next item.
            let rest = &self.text[words.range(close - 1).end..];
            let next = self.text.len() - rest.trim_start().len();
            if next == self.text.len() { next } else { next.saturating_sub(1) }
        };
        let start = words.range(open).end;
        self.index.zones.push((start..end.max(start), zone));
        words.slice(open + 1..close)
    }

    /// Reads the attributes at the start of `words`, and gives what follows them.
    pub fn attributes<'w>(&mut self, mut words: Words<'w>) -> Words<'w> {
        while words.get(0) == "#" {
            let open = if words.get(1) == "!" { 2 } else { 1 };
            if words.get(open) != "[" {
                return words.from(open);
            }
            let close = words.closer(open);
            self.zone(words.slice(0..close + 1), Zone::Attribute);
            self.attribute(words.slice(open + 1..close));
            words = words.from(close + 1);
        }
        words
    }

    /// Reads `name(…)`. In `name = …` the value is a plain string or number.
    fn attribute(&mut self, words: Words<'_>) {
        // The literals of a condition need not be tokens.
        if words.get(1) != "(" || words.get(0) == "if" {
            return;
        }
        let arguments = words.slice(2..words.closer(1));
        if WITH_RUST.contains(&words.get(0)) {
            return self.zone(arguments, Zone::Code);
        }
        for at in 0..arguments.len() {
            if words.get(0) == "push" && arguments.is_name(at) {
                self.mention(arguments, at, Namespace::Mode, Role::Refers);
            } else if !matches!(arguments.get(at + 1), "=" | "(") {
                self.symbol(arguments, at, Role::Refers);
            }
        }
    }

    /// Notes a raw string as a regex, with each `{FRAGMENT}` in it.
    pub fn regex(&mut self, range: Range<usize>) {
        let (regex, mut at, mut classes) = (&self.text[range.clone()], 0, 0usize);
        while let Some(&byte) = regex.as_bytes().get(at) {
            at += 1;
            match byte {
                // The braces of `\p{Greek}` and its kin belong to the escape.
                b'\\' => match regex.as_bytes()[at..] {
                    [b'p' | b'P' | b'x' | b'u' | b'U' | b'b', b'{', ..] => at += 2,
                    _ => at += 1,
                },
                b'[' => classes += 1,
                b']' => classes = classes.saturating_sub(1),
                b'{' if classes == 0 => {
                    let rest = &regex[at..];
                    let length = rest.find(|c| !unicode_ident::is_xid_continue(c)).unwrap_or(0);
                    if rest[length..].starts_with('}') && rust::is_identifier(&rest[..length]) {
                        self.index.mentions.push(Mention {
                            range: range.start + at..range.start + at + length,
                            name: rest[..length].to_owned(),
                            namespace: Namespace::Fragment,
                            role: Role::Refers,
                        });
                    }
                }
                _ => {}
            }
        }
        self.index.zones.push((range, Zone::Regex));
    }

    /// An item whose name is the word `at` of `header`. `whole` has its attributes and its body
    /// too.
    pub fn item(&self, kind: ItemKind, whole: Words<'_>, header: Words<'_>, at: usize) -> Item {
        let name_range = header.range(at);
        let mut range = whole.span().unwrap_or(name_range.clone());
        let count_before = |offset| self.lexemes.partition_point(|it| it.range.start < offset);
        let before = self.lexemes[..count_before(range.start)].iter().rev();
        let docs =
            before.take_while(|it| !is_word(it)).filter(|it| it.kind == LexemeKind::OuterDoc);
        range.start = docs.last().map_or(range.start, |first| first.range.start);

        let lead = &self.lexemes[count_before(range.start)..count_before(name_range.start)];
        let docs = lead.iter().filter(|it| it.kind == LexemeKind::OuterDoc);
        let lines: Vec<&str> =
            docs.flat_map(|it| doc_lines(&self.text[it.range.clone()])).collect();
        Item {
            kind,
            name: header.name(at).to_owned(),
            header: header.span().unwrap_or(name_range.clone()),
            name_range,
            range,
            docs: lines.join("\n").trim().to_owned(),
            parameters: Vec::new(),
            is_entry: false,
        }
    }
}

fn doc_lines(comment: &str) -> impl Iterator<Item = &str> {
    let is_block = comment.starts_with("/*");
    let inside = &comment[3..];
    let inside = if is_block { inside.strip_suffix("*/").unwrap_or(inside) } else { inside };
    inside.split('\n').map(move |line| {
        let line = if is_block { line.trim_start().trim_start_matches('*') } else { line };
        line.strip_prefix(' ').unwrap_or(line)
    })
}
