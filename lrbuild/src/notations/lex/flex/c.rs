//! Just enough of C to see what an action does: its words, and the macros and functions of its
//! file.

use crate::base::Map;
use crate::notations::characters::control_character;

/// The most words that an action may have once its macros are expanded, and how deep those may
/// nest.
const MOST_WORDS: usize = 10_000;
const DEEPEST: usize = 8;

/// A name, a number, a literal, a sign, a line end, or a whole line of the preprocessor.
pub type Word<'a> = &'a str;

/// Splits off the first word of `text`. Blanks and comments before it are dropped.
pub fn next_word<'a>(text: &mut &'a str) -> Option<Word<'a>> {
    loop {
        let bytes = text.as_bytes();
        let through = |end: &str| text[2..].find(end).map_or(text.len(), |at| at + 2 + end.len());
        let (length, is_word) = match bytes {
            [] => return None,
            [b' ' | b'\t', ..] => (1, false),
            [b'\\', b'\n', ..] => (2, false),
            [b'/', b'*', ..] => (through("*/"), false),
            [b'/', b'/', ..] => (text.find('\n').unwrap_or(text.len()), false),
            [b'#', ..] => (logical_line(text), true),
            [quote @ (b'"' | b'\''), ..] => (literal_length(bytes, *quote), true),
            _ => {
                let name = text.find(|c| !is_in_name(c)).unwrap_or(text.len());
                (name.max(text.chars().next()?.len_utf8()), true)
            }
        };
        let word;
        (word, *text) = text.split_at(length);
        if is_word {
            return Some(word);
        }
    }
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| is_in_name(c) && !c.is_ascii_digit())
}

/// The length of the first line, with the lines that a `\` joins to it.
fn logical_line(text: &str) -> usize {
    let mut ends = text.match_indices('\n').map(|(at, _)| at);
    ends.find(|&at| !text[..at].ends_with('\\')).unwrap_or(text.len())
}

/// A literal that is never closed ends with its line.
fn literal_length(bytes: &[u8], quote: u8) -> usize {
    let mut at = 1;
    while at < bytes.len() && bytes[at] != quote && bytes[at] != b'\n' {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    (at + usize::from(bytes.get(at) == Some(&quote))).min(bytes.len())
}

/// The value of a literal such as `'+'` or `'\n'`.
pub fn character(word: &str) -> Option<char> {
    let inside = word.strip_prefix('\'')?.strip_suffix('\'')?;
    let Some(escape) = inside.strip_prefix('\\') else { return inside.parse().ok() };
    let number = match escape.strip_prefix('x') {
        Some(digits) => u8::from_str_radix(digits, 16),
        None => u8::from_str_radix(escape, 8),
    };
    let letter = || escape.parse().ok().map(|c| control_character(c).unwrap_or(c));
    number.ok().map(char::from).or_else(letter)
}

/// The words of `text`, but for line ends and the preprocessor's lines.
fn words(mut text: &str) -> Vec<Word<'_>> {
    let all = std::iter::from_fn(|| next_word(&mut text));
    all.filter(|word| *word != "\n" && !word.starts_with('#')).collect()
}

/// The arguments in the brackets that start `words`, and the number of words up to their end.
pub fn arguments<'w, 'a>(words: &'w [Word<'a>]) -> Option<(Vec<&'w [Word<'a>]>, usize)> {
    if words.first() != Some(&"(") {
        return None;
    }
    let (mut all, mut start, mut depth) = (Vec::new(), 1, 0usize);
    for (at, word) in words.iter().enumerate().take(MOST_WORDS) {
        depth += usize::from(*word == "(");
        if depth == 1 && matches!(*word, "," | ")") {
            all.push(&words[start..at]);
            start = at + 1;
        }
        depth -= usize::from(*word == ")");
        if depth == 0 {
            return Some((all, at + 1));
        }
    }
    None
}

struct Macro<'a> {
    parameters: Option<Vec<Word<'a>>>,
    body: Vec<Word<'a>>,
}

/// What the code around the rules defines.
#[derive(Default)]
pub struct Program<'a> {
    macros: Map<&'a str, Macro<'a>>,
    /// The body of each function.
    pub functions: Map<&'a str, &'a str>,
}

impl<'a> Program<'a> {
    /// Notes the macros and the functions of `code`.
    pub fn add(&mut self, code: &'a str) {
        let mut rest = code;
        let (mut braces, mut parentheses) = (0usize, 0usize);
        let (mut last, mut function, mut start) = ("", "", 0);
        while let Some(word) = next_word(&mut rest) {
            let at = code.len() - rest.len();
            match word {
                "(" if braces + parentheses == 0 => (function, parentheses) = (last, 1),
                "(" => parentheses += 1,
                ")" => parentheses = parentheses.saturating_sub(1),
                "{" if braces == 0 => (start, braces) = (at, 1),
                "{" => braces += 1,
                "}" if braces == 1 => {
                    self.functions.insert(std::mem::take(&mut function), &code[start..at - 1]);
                    braces = 0;
                }
                "}" => braces = braces.saturating_sub(1),
                _ if word.starts_with('#') => self.define(&word[1..]),
                _ => {}
            }
            last = if word == "\n" { last } else { word };
        }
    }

    fn define(&mut self, mut line: &'a str) {
        let (Some("define"), Some(name)) = (next_word(&mut line), next_word(&mut line)) else {
            return;
        };
        let all = words(line);
        let parameter_list = if line.starts_with('(') { arguments(&all) } else { None };
        let defined = match parameter_list {
            Some((list, end)) => {
                let parameters = list.iter().filter_map(|words| words.first().copied()).collect();
                Macro { parameters: Some(parameters), body: all[end..].to_vec() }
            }
            None => Macro { parameters: None, body: all },
        };
        self.macros.insert(name, defined);
    }

    /// The words of `code` with its macros expanded, but for the names that `is_kept` takes.
    pub fn expanded(&self, code: &'a str, is_kept: &dyn Fn(&str) -> bool) -> Vec<Word<'a>> {
        let mut all = words(code);
        for _ in 0..DEEPEST {
            match self.expand_once(&all, is_kept) {
                Some(longer) if longer != all => all = longer,
                _ => break,
            }
        }
        all
    }

    /// It gives `None` if the result would be too long.
    fn expand_once(
        &self,
        mut rest: &[Word<'a>],
        is_kept: &dyn Fn(&str) -> bool,
    ) -> Option<Vec<Word<'a>>> {
        let mut expanded = Vec::new();
        while let [word, after @ ..] = rest {
            rest = after;
            let definition = if is_kept(word) { None } else { self.macros.get(word) };
            match definition {
                Some(Macro { parameters: None, body }) => expanded.extend(body),
                Some(Macro { parameters: Some(parameters), body })
                    if after.first() == Some(&"(") =>
                {
                    let (given, end) = arguments(after)?;
                    rest = &after[end..];
                    for word in body {
                        let argument = parameters
                            .iter()
                            .position(|it| it == word)
                            .and_then(|at| given.get(at));
                        expanded.extend(argument.copied().unwrap_or(std::slice::from_ref(word)));
                        if expanded.len() > MOST_WORDS {
                            return None;
                        }
                    }
                }
                _ => expanded.push(*word),
            }
            if expanded.len() > MOST_WORDS {
                return None;
            }
        }
        Some(expanded)
    }
}
