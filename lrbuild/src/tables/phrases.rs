//! For syntax errors: words for what starts in each state, made of the names of the rules.
//!
//! A state's kernel tells which rule is wanted next. In `"if" · Condition Block` that is "a
//! condition", however many tokens can start one.

use bumpalo::Bump as Arena;
use lrbuild_runtime::__private::{Phrases, in_words};

use super::layout::Packing;
use super::rows::Rows;
use crate::automaton::Automaton;
use crate::base::{Collect, Index, IndexVec, Interner, index_type};
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::lower::Lowered;
use crate::syntax::tree::Document;

/// With no more tokens than this, a message can always list them.
const FEW_TOKENS: usize = 6;
/// A state where more things than this can start gets no phrase.
const MOST_THINGS: usize = 3;
/// How many lists within lists are looked through for their item.
const DEEPEST_LIST: usize = 8;

index_type!(PhraseId);

pub fn find<'a>(
    document: &Document,
    lowered: &Lowered,
    automaton: &Automaton,
    (rows, packing): (&Rows, Packing),
    arena: &'a Arena,
) -> Option<Phrases<'a>> {
    let grammar = &lowered.grammar;
    if grammar.tokens.len() <= FEW_TOKENS {
        return None;
    }
    let words: IndexVec<RuleId, Option<String>> =
        grammar.rules.ids().map(|rule| rule_words(document, lowered, rule)).collect();
    let words = with_parts_of_entries(document, lowered, words);
    let mut texts: Interner<PhraseId, String> = Interner::default();
    let (mut states, mut choices) = (Vec::new(), Vec::new());
    for (id, row) in rows.all.entries().filter(|(_, row)| !row.gotos.is_empty()) {
        let mut things: Vec<Option<&str>> = Vec::new();
        for &item in row.states.iter().flat_map(|&state| &automaton.states[state].kernel) {
            if let Some(Symbol::Rule(rule)) = automaton.items[item].next
                && !things.contains(&words[rule].as_deref())
            {
                things.push(words[rule].as_deref());
            }
        }
        let things: Option<Vec<&str>> = things.into_iter().collect();
        if let Some(things) = things.filter(|things| (1..=MOST_THINGS).contains(&things.len())) {
            states.push(packing.state(id).0);
            choices.push(texts.intern(things.join(" or ").as_str()).0);
        }
    }
    let texts =
        arena.alloc_slice_fill_iter(texts.values.iter().map(|text| &*arena.alloc_str(text)));
    (!states.is_empty()).then(|| {
        Phrases::new(arena.alloc_slice_copy(&states), arena.alloc_slice_copy(&choices), texts)
    })
}

/// Nobody types "a file". So an entry point that has no `#[name]`, and that stands for the whole input
/// only, is called by the rules that it can start with, if it always starts with one.
fn with_parts_of_entries(
    document: &Document,
    lowered: &Lowered,
    mut words: IndexVec<RuleId, Option<String>>,
) -> IndexVec<RuleId, Option<String>> {
    let grammar = &lowered.grammar;
    for entry in grammar.entry_rules() {
        let is_named = lowered.rules[entry]
            .written
            .is_some_and(|it| document.rules[it.index()].title.is_some());
        let mut productions = grammar.productions.iter().skip(grammar.entries);
        if is_named || productions.any(|it| it.symbols.contains(&Symbol::Rule(entry))) {
            continue;
        }
        let mut things: Vec<Option<&str>> = Vec::new();
        for &id in &grammar.rules[entry].productions {
            let thing = match grammar.productions[id].symbols.first() {
                Some(Symbol::Rule(first)) => words[*first].as_deref(),
                Some(Symbol::Token(_)) => None,
                None => continue,
            };
            if !things.contains(&thing) {
                things.push(thing);
            }
        }
        if (2..=MOST_THINGS).contains(&things.len()) && !things.contains(&None) {
            words[entry] = Some(things.into_iter().flatten().collect_vec().join(" or "));
        }
    }
    words
}

/// What a message calls `rule`. A list is called by its item, since that is what has to be typed.
fn rule_words(document: &Document, lowered: &Lowered, mut rule: RuleId) -> Option<String> {
    for _ in 0..DEEPEST_LIST {
        let written = lowered.rules[rule].written.map(|id| &document.rules[id.index()]);
        if let Some(title) = written.and_then(|written| written.title.clone()) {
            return Some(title);
        }
        let is_container = written.is_none_or(|written| {
            let name = written.name.text.to_ascii_lowercase();
            written.is_entry && lowered.grammar.rules[rule].productions.len() <= 2
                || !written.parameters.is_empty()
                || ["s", "list", "seq", "sequence", "opt"].iter().any(|end| name.ends_with(end))
                || name.starts_with("opt")
        });
        match only_first_rule(&lowered.grammar, rule) {
            Some(item) if is_container => rule = item,
            _ => return in_words(&written?.name.text),
        }
    }
    None
}

/// The rule that every production of `rule` starts with, but for empty and left-recursive ones.
fn only_first_rule(grammar: &Grammar, rule: RuleId) -> Option<RuleId> {
    let productions = grammar.rules[rule].productions.iter().map(|&id| &grammar.productions[id]);
    let is_own = |symbol: &&Symbol| **symbol == Symbol::Rule(rule);
    let is_nullable = productions.clone().any(|production| production.symbols.is_empty());
    // After an empty start, the item is what follows the recursion.
    let skipped = |symbols: &[Symbol]| {
        usize::from(is_nullable && symbols.first().is_some_and(|it| is_own(&it)))
    };
    let firsts = productions.filter_map(|it| it.symbols.get(skipped(&it.symbols)));
    let mut firsts = firsts.filter(|first| !is_own(first));
    let first = firsts.next()?;
    match *first {
        Symbol::Rule(item) if firsts.all(|other| other == first) => Some(item),
        _ => None,
    }
}
