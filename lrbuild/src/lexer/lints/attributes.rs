//! `#[priority]`, `#[soft]` and `#[ignore_case]` where the lexer is the same without them.

use regex_syntax::hir::Hir;

use crate::base::{Collect, IndexVec, Set};
use crate::diagnostic::Diagnostic;
use crate::lexer::dfa::Dfa;
use crate::lexer::model::LexStateId;
use crate::lexer::ranking::Patterns;
use crate::lexer::regex::{self, Reader};
use crate::lower::lexicon::{Lexicon, Pattern, PatternId};
use crate::lower::needless_attribute;

type Hosts = IndexVec<PatternId, Option<PatternId>>;

pub fn needless_attributes(
    lexicon: &Lexicon,
    dfa: &Dfa<'_>,
    hosts: &Hosts,
    hirs: &IndexVec<PatternId, Hir>,
    reader: &Reader<'_>,
) -> Vec<Diagnostic> {
    let patterns = &lexicon.patterns;
    let (ranked, replaceable) = (ranked(patterns, dfa, hosts), replaceable(patterns, dfa, hosts));
    let why_needless = |id: PatternId, attribute: &str| {
        let pattern = &patterns[id];
        match attribute {
            "priority" if pattern.priority != 0 && !ranked.contains(&id) => Some(
                "it decides no match: the longer text always wins, and then a literal beats a regex",
            ),
            "soft" if !replaceable.contains(&id) => {
                Some("no other pattern matches this text or a start of it")
            }
            "ignore_case" if !depends_on_case(pattern, &hirs[id], reader) => {
                Some("the pattern matches the same texts without it")
            }
            _ => None,
        }
    };
    // The tokens of one item share its attributes, and one that needs an attribute is enough.
    let ids: Vec<PatternId> = patterns.ids().collect_vec();
    let mut warnings = Vec::new();
    for item in ids.chunk_by(|&a, &b| patterns[a].attributes == patterns[b].attributes) {
        for attribute in patterns[item[0]].attributes.iter().filter(|it| !it.loc.is_imported()) {
            let reasons = item.iter().map(|&id| why_needless(id, &attribute.text));
            if let Some(reasons) = reasons.collect::<Option<Vec<_>>>() {
                warnings.push(needless_attribute(attribute, reasons[0]));
            }
        }
    }
    warnings
}

/// The patterns whose priority has a part in deciding some match.
fn ranked(patterns: &Patterns, dfa: &Dfa<'_>, hosts: &Hosts) -> Set<PatternId> {
    let mut ranked = Set::default();
    if patterns.iter().all(|pattern| pattern.priority == 0) {
        return ranked;
    }
    let agrees_with_default = |ours: &Pattern, theirs: &Pattern| {
        let (winner, loser) = if ours.priority > 0 { (ours, theirs) } else { (theirs, ours) };
        theirs.priority == 0 && winner.literal().is_some() && loser.literal().is_none()
    };
    let keywords = hosts.entries().filter_map(|(id, host)| Some(vec![id, (*host)?]));
    let keywords: Vec<Vec<PatternId>> = keywords.collect_vec();
    for accepts in dfa.accepts.iter().chain(&keywords) {
        for &id in accepts.iter().filter(|&&id| patterns[id].priority != 0) {
            let mut others = accepts.iter().filter(|&&other| other != id);
            if others.any(|&other| !agrees_with_default(&patterns[id], &patterns[other])) {
                ranked.insert(id);
            }
        }
    }
    ranked
}

/// The patterns that match on the way to a state, or in it.
#[derive(Clone, Copy, PartialEq)]
enum Matched {
    Nothing,
    Only(PatternId),
    Several,
}

impl Matched {
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, any) | (any, Self::Nothing) => any,
            _ if self == other => self,
            _ => Self::Several,
        }
    }
}

/// The patterns for which, if they refuse some text, another pattern has a match to offer.
fn replaceable(patterns: &Patterns, dfa: &Dfa<'_>, hosts: &Hosts) -> Set<PatternId> {
    if !patterns.iter().any(|pattern| pattern.soft) {
        return Set::default();
    }
    let own = |accepts: &Vec<PatternId>| {
        accepts.iter().fold(Matched::Nothing, |all, &id| all.and(Matched::Only(id)))
    };
    let mut matched: IndexVec<LexStateId, Matched> = dfa.accepts.iter().map(own).collect();
    // A state changes at most twice, so this is linear in the size of the DFA.
    let mut changed: Vec<LexStateId> = dfa.accepts.ids().collect_vec();
    while let Some(state) = changed.pop() {
        for &next in dfa.next[state].iter() {
            let both = matched[next].and(matched[state]);
            if both != matched[next] {
                matched[next] = both;
                changed.push(next);
            }
        }
    }
    let contested = dfa.accepts.entries().filter(|(state, _)| matched[*state] == Matched::Several);
    let keywords = hosts.ids().filter(|&id| hosts[id].is_some());
    contested.flat_map(|(_, accepts)| accepts).copied().chain(keywords).collect()
}

/// Whether `pattern`, which ignores case and reads as `hir`, would match less if it did not.
fn depends_on_case(pattern: &Pattern, hir: &Hir, reader: &Reader<'_>) -> bool {
    match pattern.literal() {
        Some(text) => text.chars().any(regex::has_other_case),
        None => reader.read_with_exact_case(pattern).as_ref() != Some(hir),
    }
}
