//! Rewrites the usual lazy repetitions, such as `/\*.*?\*/`, for a lexer that takes the longest
//! match.

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Look, Repetition};

use super::regexes::{any_of, single_characters};
use crate::notations::characters::{class_of, contains};

/// A regex with no lazy repetition whose longest match is what `hir` matches, if one is known.
///
/// The repetition must be of single characters or of escapes, and only a fixed text or `$` may
/// follow it. Then it means "up to the first such end".
pub fn made_greedy(hir: &Hir) -> Option<Hir> {
    if !has_lazy(hir) {
        return Some(hir.clone());
    }
    match hir.kind() {
        HirKind::Capture(group) => made_greedy(&group.sub),
        HirKind::Alternation(choices) => {
            choices.iter().map(made_greedy).collect::<Option<_>>().map(Hir::alternation)
        }
        HirKind::Concat(parts) => {
            let [before @ .., lazy, end] = parts.as_slice() else { return None };
            let HirKind::Repetition(Repetition { min: min @ (0 | 1), max: None, sub, .. }) =
                bare(lazy).kind()
            else {
                return None;
            };
            if before.iter().any(has_lazy) || has_lazy(sub) {
                return None;
            }
            let first = if *min == 1 { (**sub).clone() } else { Hir::empty() };
            Some(Hir::concat([before, &[first, up_to(bare(sub), bare(end))?]].concat()))
        }
        _ => None,
    }
}

fn has_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(it) if !it.greedy && Some(it.min) != it.max)
        || hir.kind().subs().iter().any(has_lazy)
}

fn bare(hir: &Hir) -> &Hir {
    match hir.kind() {
        HirKind::Capture(group) => bare(&group.sub),
        _ => hir,
    }
}

fn repeated(hir: Hir, min: usize, max: Option<usize>) -> Hir {
    let (min, max) = (min as u32, max.map(|max| max as u32));
    Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(hir) })
}

fn except(class: &ClassUnicode, characters: &[char]) -> Hir {
    let mut class = class.clone();
    characters.iter().for_each(|&character| class.difference(&class_of(character)));
    Hir::class(Class::Unicode(class))
}

/// Any number of `item`, and then the first `end`.
fn up_to(item: &Hir, end: &Hir) -> Option<Hir> {
    let text: Vec<char> = match end.kind() {
        HirKind::Look(Look::EndLF) => {
            return Some(repeated(except(&single_characters(item)?, &['\n']), 0, None));
        }
        HirKind::Literal(bytes) => std::str::from_utf8(&bytes.0).ok()?.chars().collect(),
        _ => return None,
    };
    let (&a, &b) = (text.first()?, text.last()?);
    let Some(class) = single_characters(item) else {
        return if text.len() == 1 { up_to_quote(item, a) } else { None };
    };
    let one = |character: char| Hir::literal(character.to_string().into_bytes());
    let run = text.iter().take_while(|&&character| character == a).count();
    if !contains(&class, a) {
        return Some(Hir::concat(vec![repeated(item.clone(), 0, None), end.clone()]));
    }
    // The end is a run of `a`, perhaps with one `b` after it. A shorter run ends nothing.
    let mut items =
        vec![Hir::concat(vec![repeated(one(a), 0, Some(run - 1)), except(&class, &[a])])];
    let mut last = end.clone();
    if run < text.len() {
        if run + 1 < text.len() {
            return None;
        }
        items.push(Hir::concat(vec![repeated(one(a), run, None), except(&class, &[a, b])]));
        last = Hir::concat(vec![repeated(one(a), run, None), one(b)]);
    }
    Some(Hir::concat(vec![repeated(any_of(items), 0, None), last]))
}

/// As `up_to`, where `item` is a choice of escapes and then of single characters, as `\\.|.` is.
fn up_to_quote(item: &Hir, quote: char) -> Option<Hir> {
    let HirKind::Alternation(choices) = item.kind() else { return None };
    let [escape, other] = choices.as_slice() else { return None };
    let (mark, escaped) = match bare(escape).kind() {
        HirKind::Concat(parts) if parts.len() == 2 => {
            (parts[0].clone(), single_characters(&parts[1])?)
        }
        HirKind::Literal(bytes) if bytes.0.len() == 2 && bytes.0.is_ascii() => {
            (Hir::literal([bytes.0[0]]), class_of(char::from(bytes.0[1])))
        }
        _ => return None,
    };
    let is_backslash = single_characters(&mark)? == class_of('\\');
    let plain = except(&single_characters(other)?, &[quote, '\\']);
    let end = Hir::literal(quote.to_string().into_bytes());
    // A backslash that escapes only the quote can be doubled, so a run of them counts as one.
    let escape = if escaped == class_of(quote) {
        Hir::concat(vec![repeated(mark, 1, None), except(&single_characters(other)?, &['\\'])])
    } else if contains(&escaped, quote) && contains(&escaped, '\\') {
        escape.clone()
    } else {
        return None;
    };
    let is_any =
        contains(&single_characters(other)?, quote) && contains(&single_characters(other)?, '\\');
    let items = repeated(Hir::alternation(vec![escape, plain]), 0, None);
    (is_backslash && is_any).then(|| Hir::concat(vec![items, end]))
}
