//! W3C's character classes, and how to tell `[xX]`, which is one, from the option `[sign]`.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::heads::Heads;
use super::lexeme::{closed_on_line, is_in_word};
use super::quotes::{self, Backslash};

/// What the inside of a pair of square brackets looks like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Looks {
    /// It has a range, a `^` or a `#x20`, which an option never has.
    SurelyClass,
    /// It would make an odd option: `[xX]`, `[+-]`, `[01]`, `[abc]+`.
    LikelyClass,
    /// It is one word with no rule, or a run of signs: `[abc]`, `[;]`.
    Either,
    /// It names a rule, quotes a terminal, or has spaces.
    Optional,
}

/// The inside of the `[…]` that `rest` starts with, if that closes on its line.
pub fn inside(rest: &str) -> Option<&str> {
    let rest = rest.strip_prefix('[')?;
    closed_on_line(rest, ']')
}

/// Whether this is the inside of a constraint such as `[ WFC: Unique Att Spec ]`.
pub fn is_constraint(inside: &str) -> bool {
    let Some((label, _)) = inside.trim_start().split_once(':') else { return false };
    ["wfc", "vc", "nsc"].iter().any(|known| label.eq_ignore_ascii_case(known))
}

/// `after` is the text that follows the closing bracket.
pub fn looks(inside: &str, after: &str, heads: &Heads) -> Looks {
    // A class has little use for a second `[`, let alone a third.
    if inside.matches('[').nth(1).is_some() {
        return Looks::Optional;
    }
    let (bare, open_quote) = without_quoted(inside);
    let is_padded = inside.starts_with(' ') && inside.ends_with(' ');
    let has_blank = inside.contains(char::is_whitespace);
    if inside.starts_with('^') && !has_blank {
        return Looks::SurelyClass;
    }
    // In `["]"]` and `[ "[" x "]" ]`, this bracket is quoted and closes nothing.
    let may_close_later = |quote| after.starts_with([quote, ']']) || is_padded;
    if inside.trim().is_empty() || open_quote.is_some_and(may_close_later) {
        return Looks::Optional;
    }
    let mut words = bare.split(|c| !is_in_word(c) && c != '-');
    let names_rule = words.any(|word| heads.contains(word));
    let has_code = bare.match_indices('#').any(|(at, _)| coded(&bare[at..]).is_some());
    let nests = bare.contains('[') && !bare.contains("\\[");
    if inside.starts_with('^') && !names_rule
        || has_code && !is_padded && !(has_blank && (names_rule || bare != inside))
        || has_range(&bare, heads) && !(nests || has_blank && (names_rule || bare != inside))
        || bare.contains('\\') && !is_padded && !nests && bare.len() > 1
    {
        return Looks::SurelyClass;
    }
    if open_quote.is_some() && !has_blank && !names_rule && !nests {
        return Looks::LikelyClass;
    }
    let is_angled = bare.contains('<') && bare.contains(is_in_word);
    if names_rule || has_blank || nests || is_angled || bare != inside {
        return Looks::Optional;
    }
    let is_case_pair = |pair: &[u8]| matches!(pair, [a, b] if a != b && a.eq_ignore_ascii_case(b));
    let is_likely = inside.as_bytes().chunks(2).all(is_case_pair)
        || matches!(inside, "+-" | "-+")
        || inside.len() > 1 && inside.bytes().all(|byte| byte.is_ascii_digit())
        || after.starts_with(['+', '*', '?']);
    if is_likely { Looks::LikelyClass } else { Looks::Either }
}

/// `text` with a space for each quoted terminal, and the first quote that nothing closes.
fn without_quoted(text: &str) -> (String, Option<char>) {
    let (mut bare, mut open_quote, mut rest) = (String::new(), None, text);
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        if !matches!(c, '"' | '\'' | '`') {
            bare.push(c);
        } else if let Some(end) = closing_quote(rest, c) {
            rest = &rest[end + 1..];
            bare.push(' ');
        } else {
            open_quote.get_or_insert(c);
            bare.push(c);
        }
    }
    (bare, open_quote)
}

fn closing_quote(rest: &str, quote: char) -> Option<usize> {
    let end = rest.find(quote)?;
    let is_escaped = rest[..end].ends_with('\\') && rest[end + 1..].starts_with(quote);
    Some(end + usize::from(is_escaped))
}

/// Whether `text` has a range such as `a-z` or `!-~`. The dash in `else-part` makes none.
fn has_range(text: &str, heads: &Heads) -> bool {
    let ascends = |part: &str, is_wanted: fn(char, char) -> bool| {
        let characters: Vec<char> = part.chars().collect();
        characters.windows(3).any(|w| w[1] == '-' && w[0] < w[2] && is_wanted(w[0], w[2]))
    };
    let is_name = |word: &str| {
        let is_spelled = |part: &str| {
            part.chars().count() > 2
                && (part.chars().skip(1).all(char::is_lowercase)
                    || part.chars().all(char::is_uppercase))
        };
        heads.contains(word)
            || word.split('-').all(|part| heads.contains(part))
            || word.split('-').any(is_spelled)
    };
    let mut words = text.split(|c| !is_in_word(c) && c != '-');
    words.any(|word| !is_name(word) && ascends(word, are_alike))
        || text == " -~"
        || ascends(text, |first, last| first.is_ascii_punctuation() && last.is_ascii_punctuation())
}

/// Whether two characters are both digits, or both letters of one case.
pub fn are_alike(first: char, last: char) -> bool {
    let sort = |c: char| (c.is_numeric(), c.is_lowercase(), c.is_uppercase());
    first.is_alphanumeric() && last.is_alphanumeric() && sort(first) == sort(last)
}

/// The number in the `#x20` that `text` starts with, and the length of all that.
pub fn coded(text: &str) -> Option<(u32, usize)> {
    let digits = text.strip_prefix("#x")?;
    let length = digits.bytes().take_while(u8::is_ascii_hexdigit).count();
    (length > 0)
        .then(|| (u32::from_str_radix(&digits[..length], 16).unwrap_or(u32::MAX), length + 2))
}

/// The characters that a class matches, or why it is faulty.
pub fn parse(inside: &str, backslash: Backslash) -> Result<ClassUnicode, String> {
    let negated = inside.strip_prefix('^').filter(|members| !members.is_empty());
    let mut rest = negated.unwrap_or(inside);
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        let first = member(&mut rest, backslash)?;
        let mut last = first;
        if rest.len() > 1 && rest.starts_with('-') {
            rest = &rest[1..];
            last = member(&mut rest, backslash)?;
        }
        if first > last {
            return Err(format!("the range from #x{first:X} to #x{last:X} runs backwards"));
        }
        ranges.extend(characters_between(first, last));
    }
    let mut class = ClassUnicode::new(ranges);
    if negated.is_some() {
        class.negate();
    }
    Ok(class)
}

/// Takes one character off `rest`, which is not empty, and gives its number.
fn member(rest: &mut &str, backslash: Backslash) -> Result<u32, String> {
    let mut characters = rest.chars();
    let first = characters.next().unwrap_or_default();
    let (code, length) = match (coded(rest), first, characters.next()) {
        (Some(coded), ..) => coded,
        (None, '\\', Some(next)) if backslash == Backslash::Escapes => {
            match quotes::escape(&rest[1..]) {
                Some((character, length)) => (character.into(), 1 + length),
                None if next.is_ascii_punctuation() => (next.into(), 2),
                None => return Err(format!("`\\{next}` is no character; list the characters")),
            }
        }
        _ => (first.into(), first.len_utf8()),
    };
    if code > char::MAX.into() {
        return Err(format!("`{}` is beyond Unicode", &rest[..length]));
    }
    *rest = &rest[length..];
    Ok(code)
}

/// The characters with these numbers. Surrogates are no characters, and are left out.
pub fn characters_between(first: u32, last: u32) -> Option<ClassUnicodeRange> {
    let first = char::from_u32(first).unwrap_or('\u{E000}');
    let last = char::from_u32(last).unwrap_or('\u{D7FF}');
    (first <= last).then(|| ClassUnicodeRange::new(first, last))
}
