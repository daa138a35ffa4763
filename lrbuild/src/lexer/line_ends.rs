//! Line ends as tokens: what `#![indentation]` asks of the other patterns, and how a skip is made
//! to leave line ends alone.

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::base::{IndexVec, Set};
use crate::diagnostic::{Diagnostic, Fix, TextEdit};
use crate::lower::lexicon::{Lexicon, ModeId, Pattern, PatternId};
use crate::syntax::tree;

type Hirs = IndexVec<PatternId, Hir>;

/// The errors of a mode `main` that hides line ends from `#![indentation]`, or cannot pass over
/// the blanks at the start of a line.
pub fn check(lexicon: &Lexicon, hirs: &Hirs) -> Vec<Diagnostic> {
    let Some(rule) = &lexicon.indentation else { return Vec::new() };
    let (mut errors, mut skips_blanks) = (Vec::new(), false);
    for (id, pattern) in lexicon.patterns.entries() {
        if pattern.mode != ModeId::MAIN || pattern.is_line_end {
            continue;
        }
        let is_skip = pattern.token().is_none();
        skips_blanks |= is_skip && [" ", "\t"].iter().any(|blank| matches(&hirs[id], blank));
        if pattern.can_refuse() || !["\n", "\r\n"].iter().any(|end| matches(&hirs[id], end)) {
            continue;
        }
        let what = if is_skip { "skip" } else { "token" };
        let error =
            Diagnostic::error(format!("this {what} hides line ends from `#![indentation]`"))
                .at(pattern.loc(), "it matches a line end by itself")
                .at(rule.loc, "with this, the lexer reads line ends itself");
        errors.push(match without_line_ends(pattern) {
            Some(rest) if is_skip && !rest.is_empty() => error.fix(rewriting(pattern, &rest)),
            _ if is_skip => {
                error.help(r#"skip no line end: `skip r"[ \t]+";` is all that it takes"#)
            }
            _ => error.help("write the token that `newline = …` names in its place"),
        });
    }
    if !skips_blanks {
        let item = r#"skip r"[ \t]+";"#;
        let edit = TextEdit::insert_after(rule.loc, format!("\n{item}"));
        let error = Diagnostic::error("no skip matches the blanks that indent a line")
            .at(rule.loc, "this measures them, but leaves them to the patterns");
        errors.push(error.fix(Fix::new(format!("declare `{item}`"), [edit])));
    }
    errors
}

/// Takes the line-end pattern from each mode that reads `\n` itself, as a comment's does. There it
/// would be the longer match on `\r\n`, and so a text would depend on how its lines end.
pub fn yield_to_modes(lexicon: &Lexicon, hirs: &mut Hirs) {
    if lexicon.indentation.is_none() {
        return;
    }
    let reads_line_ends = |(id, pattern): (PatternId, &Pattern)| {
        let is_own = !pattern.is_line_end && !pattern.soft && !pattern.is_conditional;
        (is_own && pattern.mode != ModeId::MAIN && matches(&hirs[id], "\n")).then_some(pattern.mode)
    };
    let modes: Set<ModeId> = lexicon.patterns.entries().filter_map(reads_line_ends).collect();
    for (id, pattern) in lexicon.patterns.entries() {
        if pattern.is_line_end && modes.contains(&pattern.mode) {
            hirs[id] = Hir::fail();
        }
    }
}

/// The fix that makes `skip` take each `\n` by itself, so that a token for it is as long a match.
pub fn one_line_end_at_a_time(skip: &Pattern) -> Option<Fix> {
    let rest = without_line_ends(skip)?;
    let new = match rest.as_str() {
        "" => r"[\r\n]".to_owned(),
        r"[^\S\r\n]+" => r"[^\S\n]+|\n".to_owned(),
        _ => format!(r"{rest}|[\r\n]"),
    };
    Some(rewriting(skip, &new))
}

fn rewriting(pattern: &Pattern, new: &str) -> Fix {
    Fix::new(format!("write `{new}`"), [TextEdit::replace(pattern.loc(), new)])
}

/// For a regex that is a class of white space, repeated or not: the same without `\r` and `\n`.
/// It is empty if nothing is left.
fn without_line_ends(pattern: &Pattern) -> Option<String> {
    let tree::Pattern::Regex(regex) = &pattern.source else { return None };
    let class = regex.text.strip_suffix('+').unwrap_or(&regex.text);
    if matches!(class, r"\s" | r"[\s]" | "[[:space:]]") {
        return Some(r"[^\S\r\n]+".to_owned());
    }
    let members =
        if class == r"\n" { class } else { class.strip_prefix('[')?.strip_suffix(']')? };
    let rest = members.replace(r"\r", "").replace(r"\n", "");
    let others = [r"\t", r"\f", r"\v", " "].iter().fold(rest.clone(), |it, x| it.replace(x, ""));
    others.is_empty().then(|| if rest.is_empty() { rest } else { format!("[{rest}]+") })
}

/// Whether `hir` matches all of `text`, which is one or two ASCII characters.
fn matches(hir: &Hir, text: &str) -> bool {
    spans(hir, text.as_bytes())[0] >> text.len() & 1 == 1
}

/// For each offset in a text of at most two bytes, the set of offsets where a match from it ends.
type Spans = [u8; 3];

const EMPTY_SPANS: Spans = [0b001, 0b010, 0b100];

fn by_offset(ends: &dyn Fn(usize) -> u8) -> Spans {
    [ends(0), ends(1), ends(2)]
}

/// The spans of the matches of `hir` in `text`. The reader of regexes bounds the recursion.
fn spans(hir: &Hir, text: &[u8]) -> Spans {
    let at_each = |length: usize, fits: &dyn Fn(&[u8]) -> bool| -> Spans {
        by_offset(&|at| match text.get(at..at + length) {
            Some(part) if fits(part) => 1 << (at + length),
            _ => 0,
        })
    };
    let or = |a: Spans, b: Spans| -> Spans { by_offset(&|at| a[at] | b[at]) };
    let then = |a: Spans, b: Spans| -> Spans {
        by_offset(&|at| (0..3).filter(|end| a[at] >> end & 1 == 1).fold(0, |all, end| all | b[end]))
    };
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => EMPTY_SPANS,
        HirKind::Literal(literal) => at_each(literal.0.len(), &|part| *part == *literal.0),
        HirKind::Class(Class::Unicode(class)) => at_each(1, &|part| {
            class.iter().any(|range| (range.start()..=range.end()).contains(&part[0].into()))
        }),
        HirKind::Class(Class::Bytes(class)) => at_each(1, &|part| {
            class.iter().any(|range| (range.start()..=range.end()).contains(&part[0]))
        }),
        HirKind::Capture(capture) => spans(&capture.sub, text),
        HirKind::Concat(parts) => parts.iter().map(|it| spans(it, text)).fold(EMPTY_SPANS, then),
        HirKind::Alternation(choices) => choices.iter().map(|it| spans(it, text)).fold([0; 3], or),
        HirKind::Repetition(repetition) => {
            // On two bytes, more than three rounds match nothing that three do not.
            let (once, least) = (spans(&repetition.sub, text), repetition.min.min(3));
            let rounds = 0..repetition.max.map_or(3, |most| most.min(3));
            let round = |index| if index < least { once } else { or(once, EMPTY_SPANS) };
            rounds.map(round).fold(EMPTY_SPANS, then)
        }
    }
}
