//! The lexer's DFA as the runtime reads it.

use std::collections::VecDeque;

use bumpalo::Bump as Arena;
use lrbuild_runtime::__private::{
    Keyword, Keywords, KindId, LexerState, LexerTable, Pattern, Scanner,
};
use lrbuild_runtime::Scan;

use super::keywords;
use super::kinds::Kinds;
use crate::base::graph::Graph;
use crate::base::{Collect, IndexVec, Map, PushAll, Set};
use crate::lexer::{LexStateId, Lexer};
use crate::lower::lexicon::{Lexicon, PatternId};

pub fn table<'a>(
    lexicon: &Lexicon,
    lexer: &Lexer,
    kinds: &Kinds,
    arena: &'a Arena,
) -> LexerTable<'a> {
    let (classes, firsts) = byte_classes(lexer);
    let rows = lexer.states.iter().map(|state| &state.next);
    let next: Vec<u16> =
        rows.flat_map(|next| firsts.iter().map(|&byte| next[byte].0 as u16)).collect_vec();
    let (mut states, mut accepted) = (Vec::new(), Vec::new());
    let mut places: Map<&[PatternId], u32> = Map::default();
    for (state, goal) in lexer.states.iter().zip(goals(lexer, &firsts)) {
        let start = *places.entry(&state.accepts).or_insert_with(|| {
            accepted.push_all(state.accepts.iter().map(|pattern| pattern.0));
            (accepted.len() - state.accepts.len()) as u32
        });
        let goal = goal.map_or(lexicon.patterns.len() as u32, |goal| goal.0);
        states.push(LexerState { accepts: (start, start + state.accepts.len() as u32), goal });
    }
    let (patterns, keywords) = patterns(lexicon, lexer, kinds, arena);
    // These stand for the grammar's `#[scan]` functions, which only a generated module can call.
    let scanned = patterns.iter().filter(|pattern| pattern.scanner.is_some()).count();
    let keep_match: Scanner = |_, matched| Scan::Length(matched);
    LexerTable {
        classes: arena.alloc(classes),
        class_count: firsts.len(),
        next: arena.alloc_slice_copy(&next),
        states: arena.alloc_slice_copy(&states),
        starts: arena.alloc_slice_fill_iter(lexer.modes.iter().map(|mode| mode.start.0 as u16)),
        accepted: arena.alloc_slice_copy(&accepted),
        patterns: arena.alloc_slice_copy(&patterns),
        keywords: arena.alloc_slice_copy(&keywords),
        scanners: arena.alloc_slice_fill_copy(scanned, keep_match),
        has_soft: lexicon.patterns.iter().any(|pattern| pattern.soft),
        backs_up_far: backs_up_far(lexicon, lexer, &firsts),
    }
}

/// The patterns, and the tables of keywords that they point to. Scanners are numbered in the order
/// of their patterns.
fn patterns<'a>(
    lexicon: &Lexicon,
    lexer: &Lexer,
    kinds: &Kinds,
    arena: &'a Arena,
) -> (Vec<Pattern>, Vec<Keywords<'a>>) {
    let mut hosted: IndexVec<PatternId, Vec<Keyword<'a>>> =
        IndexVec::filled(Vec::new(), lexicon.patterns.len());
    for (id, pattern) in lexicon.patterns.entries() {
        if let (Some(host), Some(text)) = (lexer.hosts[id], pattern.literal()) {
            let kind = if pattern.is_plain() { kinds.of(pattern.yields) } else { KindId::UNSURE.0 };
            hosted[host].push(Keyword::new(arena.alloc_str(text), pattern.ignore_case, id.0, kind));
        }
    }
    let (mut patterns, mut tables, mut scanners) = (Vec::new(), Vec::new(), 0);
    for (pattern, hosted) in lexicon.patterns.iter().zip(hosted) {
        patterns.push(Pattern {
            kind: KindId(kinds.of(pattern.yields)),
            is_literal: pattern.literal().is_some(),
            soft: pattern.soft,
            pop: pattern.pop,
            push: pattern.push.map(|mode| mode.0),
            keywords: (!hosted.is_empty()).then_some(tables.len() as u32),
            scanner: pattern.scan.is_some().then_some(scanners),
        });
        tables.extend((!hosted.is_empty()).then(|| keywords::table(hosted, arena)));
        scanners += u32::from(pattern.scan.is_some());
    }
    (patterns, tables)
}

/// The class of each byte, and the first byte of each class.
fn byte_classes(lexer: &Lexer) -> ([u8; 256], Vec<usize>) {
    let mut firsts: Vec<usize> = Vec::new();
    let classes = std::array::from_fn(|byte| {
        let is_alike = |&other: &usize| {
            lexer.states.iter().all(|state| state.next[byte].0 == state.next[other].0)
        };
        firsts.iter().position(is_alike).unwrap_or_else(|| {
            firsts.push(byte);
            firsts.len() - 1
        }) as u8
    });
    (classes, firsts)
}

/// Whether a loop can follow a match with no sure match in it. Without a match before it, the text
/// that a loop reads becomes one error, and is not read again.
fn backs_up_far(lexicon: &Lexicon, lexer: &Lexer, bytes: &[usize]) -> bool {
    // A match that `#[after]` refuses is given up for another of its length, or else it may be long.
    let may_give_up_much = |&id: &PatternId| {
        lexicon.patterns[id].is_conditional && lexer.hirs[id].properties().maximum_len().is_none()
    };
    let is_unsure = |accepts: &[PatternId]| {
        accepts.iter().all(|&id| lexicon.patterns[id].can_refuse())
            && accepts.iter().any(may_give_up_much)
    };
    let can_refuse = lexicon.patterns.iter().any(|pattern| pattern.soft || pattern.scan.is_some())
        || lexer.states.iter().any(|state| is_unsure(&state.accepts));
    let mut unvisited: Vec<LexStateId> =
        lexer.states.ids().filter(|&id| !lexer.states[id].accepts.is_empty()).collect_vec();
    let (mut seen, mut edges) = (Set::default(), Vec::new());
    while let Some(id) = unvisited.pop() {
        for target in bytes.iter().map(|&byte| lexer.states[id].next[byte]) {
            if target != LexStateId::DEAD && lexer.states[target].accepts.is_empty() {
                edges.push((id.0, target.0));
                unvisited.extend(seen.insert(target).then_some(target));
            }
        }
    }
    can_refuse || !Graph::new(lexer.states.len(), &edges).cycles().is_empty()
}

/// For each state, the pattern that the fewest further bytes would match.
fn goals(lexer: &Lexer, bytes: &[usize]) -> IndexVec<LexStateId, Option<PatternId>> {
    let mut sources: IndexVec<LexStateId, Vec<LexStateId>> =
        IndexVec::filled(Vec::new(), lexer.states.len());
    for (id, state) in lexer.states.entries() {
        for target in
            bytes.iter().map(|&byte| state.next[byte]).filter(|&target| target != LexStateId::DEAD)
        {
            sources[target].push(id);
        }
    }
    let mut goals: IndexVec<LexStateId, _> =
        lexer.states.iter().map(|state| state.accepts.first().copied()).collect();
    let mut queue: VecDeque<LexStateId> =
        goals.ids().filter(|&state| goals[state].is_some()).collect();
    while let Some(state) = queue.pop_front() {
        for &source in &sources[state] {
            if goals[source].is_none() {
                goals[source] = goals[state];
                queue.push_back(source);
            }
        }
    }
    goals
}
