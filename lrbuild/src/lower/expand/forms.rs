//! Keeps what trees need to know of each alternative before it is written out.

use super::terms::{List, Member, Term, TermId, Terms, valued};
use crate::base::{Collect, Index, IndexVec};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::lower::model::forms::{Form, FormId, Forms, Pattern, PatternId};
use crate::lower::model::lowered::WrittenId;
use crate::lower::model::types::Type;
use crate::syntax::tree::{Alternative, Arrow, Document};

/// The most symbols in all alternatives with bindings, if a list counts wherever it stands.
const MOST_SYMBOLS: usize = 1 << 22;

/// Each term has the pattern with its own number.
fn pattern_of(term: TermId) -> PatternId {
    PatternId::new(term.index())
}

/// The form of `alternative`, which has the index `index` in the `instance` of `rule`.
pub fn form(
    (instance, rule): (TermId, WrittenId),
    (index, alternative): (usize, &Alternative),
    members: &[Member],
    terms: &Terms,
) -> Form {
    let pattern = |member: &Member| pattern_of(terms.without_span(member.term));
    let bindings = alternative.parts.iter().map(|part| part.binding.as_ref());
    // A position is no child of a node, so its binding names no field.
    let bindings =
        bindings.zip(members).map(|(binding, member)| match terms.all[member.term].term {
            Term::Position(_) => None,
            _ => binding.map(|binding| binding.name.text.clone()),
        });
    let mut form = Form {
        instance: pattern_of(instance),
        rule: rule.index(),
        alternative: index,
        label: None,
        members: bindings.zip(members.iter().map(pattern)).collect_vec(),
        passes: None,
    };
    match (&alternative.arrow, &valued(members)[..]) {
        (Arrow::Hook(label), _) => form.label = Some(label.text.clone()),
        (Arrow::None, &[only]) if !form.has_bindings() => {
            let held = terms.without_span(members[only].term);
            form.passes = matches!(terms.all[held].term, Term::Rule(..)).then(|| pattern_of(held));
        }
        _ => {}
    }
    form
}

/// Adds the patterns. An alternative that is past the limit loses its bindings, with a warning.
pub fn finish(
    mut all: IndexVec<FormId, Form>,
    terms: &Terms,
    document: &Document,
    diagnostics: &mut Diagnostics,
) -> Forms {
    let mut patterns: IndexVec<PatternId, Pattern> = IndexVec::default();
    let mut sizes: IndexVec<PatternId, usize> = IndexVec::default();
    let id = |term: TermId| pattern_of(terms.without_span(term));
    for info in terms.all.iter() {
        let pattern = match &info.term {
            Term::Token(token) | Term::Caught(token) => Pattern::Token(*token),
            Term::Position(_) => Pattern::Group(vec![Vec::new()]),
            Term::Rule(..) => match &info.ty {
                Type::Hook(name) => Pattern::Rule(Some(name.clone())),
                _ => Pattern::Rule(None),
            },
            Term::Group(choices) => {
                // A choice of only literals has no value to name, so its tokens are named.
                let choice = |members: &Vec<Member>| {
                    let is_all_named = members.iter().all(|member| member.is_literal);
                    members
                        .iter()
                        .map(|it| (id(it.term), is_all_named || !it.is_literal))
                        .collect_vec()
                };
                Pattern::Group(choices.iter().map(choice).collect_vec())
            }
            Term::Optional(inner) => Pattern::Optional(id(*inner)),
            // Nothing refers to these, which only keep the numbers in step.
            Term::Spanned(_) | Term::Word(_) => Pattern::Group(Vec::new()),
            &Term::List(List { item, separator, may_be_empty, may_trail }) => Pattern::List {
                item: id(item),
                separator: separator.map(id),
                may_be_empty,
                may_trail,
            },
        };
        let inner = match &pattern {
            Pattern::Token(_) | Pattern::Rule(_) => 0,
            Pattern::Group(choices) => choices.iter().flatten().map(|it| sizes[it.0]).sum(),
            Pattern::Optional(inner) => sizes[*inner],
            Pattern::List { item, separator, may_trail, .. } => {
                sizes[*item] + separator.map_or(0, |it| sizes[it] << usize::from(*may_trail))
            }
        };
        sizes.push(MOST_SYMBOLS.min(1 + inner));
        patterns.push(pattern);
    }
    let mut total: usize = 0;
    for form in all.iter_mut().filter(|form| form.has_bindings()) {
        let was_within = total < MOST_SYMBOLS;
        total = form.members.iter().fold(total, |sum, member| sum.saturating_add(sizes[member.1]));
        if total >= MOST_SYMBOLS {
            form.members.clear();
        }
        if total >= MOST_SYMBOLS && was_within {
            let loc = document.rules[form.rule].alternatives[form.alternative].loc;
            let message = format!("trees have fields for at most {MOST_SYMBOLS} symbols");
            let label = "this alternative and some others get none";
            diagnostics.push(Diagnostic::advisory(message).at(loc, label));
        }
    }
    Forms { all, patterns, are_viewed: document.options.nodes }
}
