//! What syntax errors call tokens and rules.

use bumpalo::Bump as Arena;
use lrbuild_runtime::__private::{NamedRule, TokenInfo, Vocabulary};

use super::layout::Packing;
use super::rows::Rows;
use crate::base::{Collect, Index, IndexVec, sort_by_key};
use crate::grammar::{RuleId, Sets, Symbol, TokenId};
use crate::lexer::Lexer;
use crate::lower::lexicon::Yield;
use crate::lower::{Lowered, WrittenId};
use crate::syntax::tree::Document;

pub fn vocabulary<'a>(
    document: &Document,
    lowered: &Lowered,
    lexer: &Lexer,
    rows: &Rows,
    packing: Packing,
    arena: &'a Arena,
) -> Vocabulary<'a> {
    Vocabulary {
        tokens: arena.alloc_slice_copy(&tokens(lowered, lexer, arena)),
        error: lowered.grammar.error.map(|token| token.0),
        titles: arena.alloc_slice_copy(&named_rules(document, lowered, rows, packing, arena)),
    }
}

fn tokens<'a>(lowered: &Lowered, lexer: &Lexer, arena: &'a Arena) -> Vec<TokenInfo<'a>> {
    let (grammar, lexicon) = (&lowered.grammar, &lowered.lexicon);
    let mut samples: IndexVec<TokenId, _> =
        grammar.tokens.iter().map(|token| token.literal.clone()).collect();
    for (pattern, sample) in lexicon.patterns.iter().zip(lexer.samples.iter()) {
        if let Yield::Token(token) = pattern.yields {
            samples[token] = samples[token].take().or_else(|| sample.clone());
        }
    }
    if let Some(rule) = &lexicon.indentation {
        samples[rule.newline] = Some("\n".to_owned());
    }
    // The tokens whose texts some action or value takes.
    let mut is_read = grammar.no_tokens();
    for (production, recipe) in grammar.productions.iter().zip(lowered.semantics.recipes.iter()) {
        for value in recipe.calls.iter().flat_map(|step| &step.arguments).chain([&recipe.value]) {
            value.symbols(&mut |at| {
                if let Symbol::Token(token) = production.symbols[at] {
                    is_read.insert(token);
                }
            });
        }
    }
    // A scanner makes a literal longer, in a way that is not known.
    let scanned: Vec<Yield> =
        lexicon.patterns.iter().filter(|p| p.scan.is_some()).map(|p| p.yields).collect_vec();
    let keep = |text: &String| &*arena.alloc_str(text);
    let info = |(id, sample): (TokenId, Option<String>)| {
        let sample = if scanned.contains(&Yield::Token(id)) { None } else { sample };
        let is_empty = grammar.error == Some(id) || lexicon.is_layout(id);
        let has_stand_in = sample.is_some() || !is_read.contains(id) || is_empty;
        TokenInfo {
            name: keep(&grammar.tokens[id].name),
            title: lexicon.tokens[id].title.as_ref().map(keep),
            is_literal: grammar.tokens[id].literal.is_some() && sample.is_some(),
            can_invent: has_stand_in && lowered.semantics.payloads[id].is_none(),
            sample: sample.as_ref().map(keep),
        }
    };
    grammar.tokens.ids().zip(samples).map(info).collect_vec()
}

fn named_rules<'a>(
    document: &Document,
    lowered: &Lowered,
    rows: &Rows,
    packing: Packing,
    arena: &'a Arena,
) -> Vec<NamedRule<'a>> {
    let grammar = &lowered.grammar;
    let title_of = |rule: WrittenId| {
        document.rules[rule.index()].title.as_ref().map(|it| &*arena.alloc_str(it))
    };
    let titled = |rule: RuleId| Some((rule, title_of(lowered.rules[rule].written?)?));
    let rules: Vec<(RuleId, &str)> = grammar.rules.ids().filter_map(titled).collect_vec();
    if rules.is_empty() && lowered.titled_inlines.is_empty() {
        return Vec::new();
    }
    let sets = Sets::new(grammar);
    let first = |symbols: &[Symbol]| {
        let mut first = grammar.no_tokens();
        symbols.iter().for_each(|&symbol| _ = sets.add_first(&[symbol], &mut first));
        let typed = first.iter().filter(|&token| Some(token) != grammar.error);
        &*arena.alloc_slice_copy(&typed.map(|token| token.0).collect_vec())
    };
    let mut states: IndexVec<RuleId, Vec<u32>> = IndexVec::filled(Vec::new(), grammar.rules.len());
    for (id, row) in rows.all.entries() {
        row.gotos.iter().for_each(|goto| states[goto.0].push(packing.state(id).0));
    }
    let mut named = Vec::new();
    for (rule, text) in rules {
        named.push(NamedRule {
            text,
            first: first(&[Symbol::Rule(rule)]),
            states: Some(arena.alloc_slice_copy(&states[rule])),
        });
    }
    for (rule, symbols) in &lowered.titled_inlines {
        named.extend(title_of(*rule).map(|text| NamedRule {
            text,
            first: first(symbols),
            states: None,
        }));
    }
    // With no state to tell where an inline rule starts, one token alone is no sign of it.
    named.retain(|rule| rule.first.len() > usize::from(rule.states.is_none()));
    sort_by_key(&mut named, |rule| std::cmp::Reverse(rule.first.len()));
    named
}
