//! Patterns such as `/\*.*\*/`, which run on to the last closing delimiter, and so swallow all that
//! stands between two comments or two strings.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::base::IndexVec;
use crate::base::text::quoted;
use crate::diagnostic::{Diagnostic, Fix, TextEdit};
use crate::lexer::regex::delimited;
use crate::lower::lexicon::{Lexicon, PatternId};
use crate::syntax::tree::{self, Text};

/// A suggested regex lists at most this many characters that the middle must not hold.
const MOST_EXCLUDED: usize = 4;

/// A regex that ends with a literal, a repetition that has no limit, and another literal.
struct Enclosure<'a> {
    opener: &'a str,
    repeated: &'a Hir,
    closer: &'a str,
    /// Whether these three are the whole pattern.
    is_whole: bool,
}

pub fn overrun_closers(lexicon: &Lexicon, hirs: &IndexVec<PatternId, Hir>) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (id, pattern) in lexicon.patterns.entries() {
        if let tree::Pattern::Regex(regex) = &pattern.source
            && pattern.scan.is_none()
            && let Some(enclosure) = find(&hirs[id], true)
        {
            warnings.push(enclosure.warning(regex));
        }
    }
    warnings
}

/// Finds an enclosure that overruns, among the ways in which a match of `hir` can end. The reader
/// of regexes bounds the recursion.
fn find(hir: &Hir, is_whole: bool) -> Option<Enclosure<'_>> {
    match hir.kind() {
        HirKind::Capture(group) => find(&group.sub, is_whole),
        HirKind::Concat(parts) => {
            if let [before @ .., opener, middle, closer] = parts.as_slice()
                && let (Some(opener), Some(closer)) = (text_of(opener), text_of(closer))
                && let HirKind::Repetition(repetition) = ungrouped(middle)
                && repetition.max.is_none()
            {
                let (repeated, is_whole) = (&repetition.sub, is_whole && before.is_empty());
                let enclosure = Enclosure { opener, repeated, closer, is_whole };
                return enclosure.overruns().then_some(enclosure);
            }
            find(parts.last()?, false)
        }
        other => other.subs().iter().find_map(|part| find(part, false)),
    }
}

impl Enclosure<'_> {
    /// The text of two enclosures, with a name between them.
    fn example(&self) -> String {
        let Self { opener, closer, .. } = self;
        format!("{opener}a{closer} x {opener}b{closer}")
    }

    /// Whether all of the example is one match.
    fn overruns(&self) -> bool {
        let mut needed = class_of(&self.example());
        needed.difference(&characters(self.repeated).0);
        needed.ranges().is_empty()
    }

    fn warning(&self, regex: &Text) -> Diagnostic {
        let closer = quoted(self.closer);
        let warning = Diagnostic::advisory(format!("this pattern runs on past the first {closer}"))
            .at(regex.loc, format!("the longest match wins, and so ends at the last {closer}"))
            .note(format!("all of {} is one match", quoted(&self.example())));
        let Some(new) = self.mended() else {
            return warning.help(format!(
                "keep {closer} out of the repetition, or read the inside in a mode that {closer} pops"
            ));
        };
        // The raw string around the regex may lack the `#`s that new quotes would need.
        let fits = !new.contains("\"#") && (regex.text.contains('"') || !new.contains('"'));
        let edit = (self.is_whole && fits).then(|| TextEdit::replace(regex.loc, &new));
        let part = if self.is_whole { "" } else { " for that part" };
        warning.fix(Fix::new(format!("to end at the first, write `{new}`{part}"), edit))
    }

    /// The regex that repeats the same characters, and ends at the first closer.
    fn mended(&self) -> Option<String> {
        let (mut left_out, is_exact) = characters(self.repeated);
        left_out.negate();
        let mut excluded = String::new();
        for range in left_out.iter() {
            if range.len() + excluded.len() > MOST_EXCLUDED {
                return None;
            }
            excluded.extend(range.start()..=range.end());
        }
        if is_exact { delimited(self.opener, self.closer, &excluded) } else { None }
    }
}

fn ungrouped(mut hir: &Hir) -> &HirKind {
    while let HirKind::Capture(group) = hir.kind() {
        hir = &group.sub;
    }
    hir.kind()
}

fn text_of(hir: &Hir) -> Option<&str> {
    let HirKind::Literal(literal) = ungrouped(hir) else { return None };
    str::from_utf8(&literal.0).ok()
}

fn class_of(text: &str) -> ClassUnicode {
    let mut class = ClassUnicode::empty();
    for c in text.chars() {
        class.push(ClassUnicodeRange::new(c, c));
    }
    class
}

/// Characters that `hir` matches one at a time, and whether it matches nothing else.
fn characters(hir: &Hir) -> (ClassUnicode, bool) {
    match (ungrouped(hir), text_of(hir)) {
        (_, Some(text)) if text.chars().count() == 1 => (class_of(text), true),
        (HirKind::Class(Class::Unicode(class)), _) => (class.clone(), true),
        (HirKind::Alternation(choices), _) => {
            let (mut all, mut is_exact) = (ClassUnicode::empty(), true);
            for choice in choices {
                let (own, is_own_exact) = characters(choice);
                all.union(&own);
                is_exact &= is_own_exact;
            }
            (all, is_exact)
        }
        _ => (ClassUnicode::empty(), false),
    }
}
