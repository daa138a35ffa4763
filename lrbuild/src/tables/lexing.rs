//! The tables of `#[after]`, `#![indentation]` and `#[classify]`.

use bumpalo::Bump as Arena;
use lrbuild_runtime::__private::{After, Classes, Conditions, Indentation, KindId};

use super::kinds::Kinds;
use crate::base::{Collect, Index, IndexVec, Map, Set};
use crate::grammar::TokenId;
use crate::lexer::{LexStateId, Lexer};
use crate::lower::Lowered;
use crate::lower::lexicon::{ConditionId, Lexicon, Pattern};

pub fn conditions<'a>(
    lexicon: &Lexicon,
    lexer: &Lexer,
    kinds: &Kinds,
    arena: &'a Arena,
) -> Option<Conditions<'a>> {
    if lexicon.conditions.is_empty() {
        return None;
    }
    let otherwise = trivia_when_refused(lexicon, lexer, kinds);
    let mut all = Vec::new();
    let mut known: Map<(ConditionId, Option<u32>), u16> = Map::default();
    let index_of = |token: TokenId| {
        let Some(id) = lexicon.tokens[token].after else { return u16::MAX };
        let otherwise = otherwise.get(&token).copied().flatten();
        *known.entry((id, otherwise)).or_insert_with(|| {
            // The invalid kind comes last, so that `not(…)` also holds after text that is no token.
            let previous = (0..=lexicon.tokens.len()).map(TokenId::new);
            let allowed: Vec<bool> =
                previous.map(|it| lexicon.conditions[id].allows(it)).collect_vec();
            all.push(After::new(arena.alloc_slice_copy(&allowed), otherwise));
            (all.len() - 1) as u16
        })
    };
    let of_token: Vec<u16> = lexicon.tokens.ids().map(index_of).collect_vec();
    Some(Conditions::new(arena.alloc_slice_copy(&of_token), arena.alloc_slice_copy(&all)))
}

/// For each token with `#[after]`, the runtime's `After::otherwise`.
fn trivia_when_refused(
    lexicon: &Lexicon,
    lexer: &Lexer,
    kinds: &Kinds,
) -> Map<TokenId, Option<u32>> {
    let mut all: Map<TokenId, Option<u32>> = Map::default();
    // The lexer as code gives only the first pattern of a state.
    for state in lexer.states.iter() {
        let mut patterns = state.accepts.iter().map(|&id| &lexicon.patterns[id]);
        let Some(token) = patterns.next().filter(|it| it.is_conditional).and_then(Pattern::token)
        else {
            continue;
        };
        let skip = patterns.next().filter(|next| next.token().is_none() && next.is_plain());
        let here = skip.map(|skip| kinds.of(skip.yields));
        let known = all.entry(token).or_insert(here);
        *known = known.zip(here).map(|(a, b)| if a == b { a } else { KindId::UNSURE.0 });
    }
    all
}

pub fn indentation<'a>(
    lexicon: &Lexicon,
    lexer: &Lexer,
    arena: &'a Arena,
) -> Option<Indentation<'a>> {
    let rule = lexicon.indentation.as_ref()?;
    let mut brackets: IndexVec<TokenId, i8> = IndexVec::filled(0, lexicon.tokens.len());
    for &[opener, closer] in &rule.brackets {
        (brackets[opener], brackets[closer]) = (1, -1);
    }
    let leads_to_trivia = states_before_trivia(lexicon, lexer);
    let starts_trivia = (0..256).map(|byte| {
        lexer.modes.iter().any(|it| leads_to_trivia.contains(&lexer.states[it.start].next[byte]))
    });
    Some(Indentation::new(
        [rule.newline.0, rule.indent.0, rule.dedent.0],
        arena.alloc_slice_copy(&brackets),
        arena.alloc_slice_fill_iter(starts_trivia),
        lexer.modes.iter().all(|mode| mode.skips_spaces),
    ))
}

/// The states in which a skip matches, and those that lead to one.
fn states_before_trivia(lexicon: &Lexicon, lexer: &Lexer) -> Set<LexStateId> {
    let mut sources: IndexVec<LexStateId, Vec<LexStateId>> =
        IndexVec::filled(Vec::new(), lexer.states.len());
    let mut unvisited = Vec::new();
    for (id, state) in lexer.states.entries() {
        state.next.chunk_by(|a, b| a == b).for_each(|run| sources[run[0]].push(id));
        if state.accepts.iter().any(|&pattern| lexicon.patterns[pattern].token().is_none()) {
            unvisited.push(id);
        }
    }
    let mut found = Set::default();
    while let Some(state) = unvisited.pop() {
        if found.insert(state) {
            unvisited.extend(&sources[state]);
        }
    }
    found
}

pub fn classes<'a>(lowered: &Lowered, arena: &'a Arena) -> Option<Classes<'a>> {
    let members: Vec<u32> = class_members(lowered).iter().map(|token| token.0).collect_vec();
    let mut asked = members.clone();
    asked.retain(|&token| lowered.lexicon.tokens[TokenId(token)].classify.is_some());
    (!asked.is_empty())
        .then(|| Classes::new(arena.alloc_slice_copy(&asked), arena.alloc_slice_copy(&members)))
}

/// The tokens that have `#[classify]`, and those with no pattern, which they usually become.
pub fn class_members(Lowered { lexicon, grammar, .. }: &Lowered) -> Vec<TokenId> {
    if !lexicon.has_classes() {
        return Vec::new();
    }
    let lexed: Set<TokenId> = lexicon.patterns.iter().filter_map(Pattern::token).collect();
    let is_member = |&token: &TokenId| {
        let is_special =
            token == TokenId::END || Some(token) == grammar.error || lexicon.is_layout(token);
        lexicon.tokens[token].classify.is_some() || !(is_special || lexed.contains(&token))
    };
    lexicon.tokens.ids().filter(is_member).collect_vec()
}
