//! Reads, changes and spells regexes, as the `Hir` of `regex-syntax`.

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};

use super::model::Pattern;
use crate::diagnostic::Diagnostic;
use crate::notations::characters::class_of;
use crate::notations::scanner::Result;
use crate::source::Loc;

/// The most bytes in a pattern, with its definitions written out.
pub const LONGEST: usize = 1 << 16;

/// The most parts of a pattern that matches the empty text, since to take that out squares them.
const LARGEST_NULLABLE: usize = 200;

pub fn too_long(loc: Loc) -> Diagnostic {
    Diagnostic::error(format!("this pattern is longer than {LONGEST} bytes")).at(loc, "")
}

pub fn parse(parser: &regex_syntax::ParserBuilder, regex: &str, loc: Loc) -> Result<Hir> {
    if regex.len() > LONGEST {
        return Err(too_long(loc));
    }
    parser.build().parse(regex).map_err(|error| {
        let why = match error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            other => other.to_string(),
        };
        Diagnostic::error(format!("invalid pattern: {why}")).at(loc, "")
    })
}

/// `pattern` without the blanks at its end. A blank that has a `\` before it belongs to the
/// pattern.
pub fn trim_end(pattern: &str) -> &str {
    let trimmed = pattern.trim_end_matches([' ', '\t']);
    let backslashes = trimmed.len() - trimmed.trim_end_matches('\\').len();
    &pattern[..(trimmed.len() + backslashes % 2).min(pattern.len())]
}

/// Whether `hir` matches any text at all, or with `is_empty` whether it matches the empty text.
fn can_match(hir: &Hir, is_empty: bool) -> bool {
    match hir.kind() {
        HirKind::Literal(_) => !is_empty,
        HirKind::Class(class) => !is_empty && !class.is_empty(),
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(choices) => choices.iter().any(|choice| can_match(choice, is_empty)),
        other => other.subs().iter().all(|part| can_match(part, is_empty)),
    }
}

fn is_nullable(hir: &Hir) -> bool {
    can_match(hir, true)
}

/// The choice of those of `choices` that match some text.
pub fn any_of(mut choices: Vec<Hir>) -> Hir {
    choices.retain(|choice| can_match(choice, false));
    Hir::alternation(choices)
}

/// `pattern` without the empty text, which lex never takes for a match. It is `None` if no text is
/// left.
pub fn without_empty_text(mut pattern: Pattern, loc: Loc) -> Result<Option<Pattern>> {
    fn size(hir: &Hir) -> usize {
        1 + hir.kind().subs().iter().map(size).sum::<usize>()
    }
    if is_nullable(&pattern.hir) {
        if size(&pattern.hir) > LARGEST_NULLABLE {
            let error = Diagnostic::error("this pattern matches the empty text").at(loc, "");
            return Err(error.help("make one of its parts needed, as `+` does for `*`"));
        }
        let is_star =
            matches!(pattern.hir.kind(), HirKind::Repetition(it) if !is_nullable(&it.sub));
        let hir = non_empty(&pattern.hir);
        pattern = match pattern.regex.strip_suffix('*') {
            Some(item) if is_star => Pattern { regex: format!("{item}+"), hir, ..pattern },
            _ => Pattern::new(spell(&hir), hir),
        };
    }
    Ok(can_match(&pattern.hir, false).then_some(pattern))
}

fn non_empty(hir: &Hir) -> Hir {
    if !is_nullable(hir) {
        return hir.clone();
    }
    match hir.kind() {
        HirKind::Capture(group) => non_empty(&group.sub),
        HirKind::Alternation(choices) => any_of(choices.iter().map(non_empty).collect()),
        HirKind::Repetition(repetition) => {
            Hir::repetition(Repetition { min: 1, ..repetition.with(non_empty(&repetition.sub)) })
        }
        // Each part is nullable, so any of them can be the first that is not empty.
        HirKind::Concat(parts) => {
            let from =
                |at: usize| Hir::concat([&[non_empty(&parts[at])], &parts[at + 1..]].concat());
            any_of((0..parts.len()).map(from).collect())
        }
        _ => Hir::fail(),
    }
}

/// The characters that `hir` matches, if each of its matches is one character.
pub fn single_characters(hir: &Hir) -> Option<ClassUnicode> {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.clone()),
        HirKind::Literal(bytes) => {
            Some(class_of(std::str::from_utf8(&bytes.0).ok()?.parse().ok()?))
        }
        HirKind::Capture(group) => single_characters(&group.sub),
        HirKind::Alternation(choices) => {
            choices.iter().try_fold(ClassUnicode::empty(), |mut all, it| {
                all.union(&single_characters(it)?);
                Some(all)
            })
        }
        _ => None,
    }
}

/// `character` outside a class.
pub fn spell_character(character: char) -> String {
    escaped(character, r"\.+*?()|[]{}^$")
}

/// A range within a class. It never has a form that the lexer would warn of as a likely slip.
pub fn spell_range(first: char, last: char) -> String {
    let spell = |character| escaped(character, r"\[]^-&~{");
    match (first, last) {
        (':', ':') => r"\:".to_owned(),
        _ if first == last => spell(first),
        ('A', 'z') => r"A-Z\[-z".to_owned(),
        ('+', _) => format!(r"\+-{}", spell(last)),
        _ => format!("{}-{}", spell(first), spell(last)),
    }
}

fn escaped(character: char, signs: &str) -> String {
    match character {
        '\n' => r"\n".to_owned(),
        '\r' => r"\r".to_owned(),
        '\t' => r"\t".to_owned(),
        _ if signs.contains(character) => format!("\\{character}"),
        ' '..='~' => character.to_string(),
        '\0'..='\u{FF}' => format!(r"\x{:02X}", u32::from(character)),
        _ => format!(r"\u{{{:X}}}", u32::from(character)),
    }
}

/// A regex for `hir`, which has no assertion and no lazy repetition.
pub fn spell(hir: &Hir) -> String {
    let grouped = |hir: &Hir, is_needed: bool| {
        if is_needed { format!("({})", spell(hir)) } else { spell(hir) }
    };
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => "()".to_owned(),
        HirKind::Literal(bytes) => {
            String::from_utf8_lossy(&bytes.0).chars().map(spell_character).collect()
        }
        HirKind::Class(Class::Unicode(class)) => spell_class(class),
        // `regex-syntax` makes this kind of class for what matches nothing.
        HirKind::Class(Class::Bytes(class)) => {
            spell_class(&class.to_unicode_class().unwrap_or_else(ClassUnicode::empty))
        }
        HirKind::Capture(group) => grouped(&group.sub, true),
        HirKind::Concat(parts) => parts
            .iter()
            .map(|it| grouped(it, matches!(it.kind(), HirKind::Alternation(_))))
            .collect(),
        HirKind::Alternation(choices) => choices.iter().map(spell).collect::<Vec<_>>().join("|"),
        HirKind::Repetition(Repetition { min, max, sub, .. }) => {
            let is_atom = match sub.kind() {
                HirKind::Literal(_) => single_characters(sub).is_some(),
                kind => matches!(kind, HirKind::Class(_) | HirKind::Capture(_)),
            };
            let sign = match (min, max) {
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (0, Some(1)) => "?".to_owned(),
                (_, None) => format!("{{{min},}}"),
                (_, Some(max)) if min == max => format!("{{{min}}}"),
                (_, Some(max)) => format!("{{{min},{max}}}"),
            };
            grouped(sub, !is_atom) + &sign
        }
    }
}

fn spell_class(class: &ClassUnicode) -> String {
    let is_same = |regex: &&str| {
        regex_syntax::parse(regex).is_ok_and(|hir| single_characters(&hir).as_ref() == Some(class))
    };
    if let Some(name) = [".", "(?s:.)", r"\s", r"\S", r"\d", r"\w"].into_iter().find(is_same) {
        return name.to_owned();
    }
    let mut shown = class.clone();
    let is_negated = class.ranges().last().is_none_or(|range| range.end() == char::MAX);
    if is_negated {
        shown.negate();
    }
    let ranges: String =
        shown.iter().map(|range| spell_range(range.start(), range.end())).collect();
    format!("[{}{ranges}]", if is_negated { "^" } else { "" })
}
