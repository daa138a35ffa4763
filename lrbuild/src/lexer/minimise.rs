//! Merges states that no text tells apart.
//!
//! This is Moore's refinement, but each round looks only at the states with an edge into one that
//! has just changed its block, so a long chain of states does not make it quadratic.

use super::dfa::Dfa;
use super::model::LexStateId;
use crate::base::{Collect, Index, IndexVec, Interner, Map, index_type, sort_by_key, sort_ids};

index_type!(BlockId);

pub fn minimise<'a>(dfa: &Dfa<'a>) -> Dfa<'a> {
    let blocks = refine(dfa);
    // Numbering by first appearance keeps the dead state first.
    let mut ids: Interner<LexStateId, BlockId> = Interner::default();
    let renamed: IndexVec<LexStateId, LexStateId> =
        blocks.iter().map(|block| ids.intern(block)).collect();
    let starts = dfa.starts.iter().map(|&start| renamed[start]).collect();
    let mut minimal = Dfa {
        alphabet: dfa.alphabet,
        next: IndexVec::default(),
        accepts: IndexVec::default(),
        starts,
    };
    for (state, id) in renamed.entries() {
        if id.index() == minimal.next.len() {
            minimal.next.push(dfa.next[state].iter().map(|&target| renamed[target]).collect());
            minimal.accepts.push(dfa.accepts[state].clone());
        }
    }
    minimal
}

/// The block of each state, such that no text tells two states of one block apart.
fn refine(dfa: &Dfa<'_>) -> IndexVec<LexStateId, BlockId> {
    let mut sources: IndexVec<LexStateId, Vec<LexStateId>> =
        IndexVec::filled(Vec::new(), dfa.next.len());
    for (state, row) in dfa.next.entries() {
        for &target in row.iter() {
            if sources[target].last() != Some(&state) {
                sources[target].push(state);
            }
        }
    }
    let mut by_accepts: Interner<BlockId, Vec<_>> = Interner::default();
    let mut blocks: IndexVec<LexStateId, BlockId> =
        dfa.accepts.iter().map(|a| by_accepts.intern(a.as_slice())).collect();
    let mut sizes: IndexVec<BlockId, usize> = IndexVec::filled(0, by_accepts.values.len());
    blocks.iter().for_each(|&block| sizes[block] += 1);

    let mut unchecked: Vec<LexStateId> = dfa.next.ids().collect_vec();
    while !unchecked.is_empty() {
        // A state's signature is the blocks of its targets, and its own.
        let mut groups: Vec<Vec<LexStateId>> = Vec::new();
        let mut by_signature: Map<Vec<u32>, usize> = Map::default();
        for state in unchecked.drain(..) {
            let signature = dfa.next[state]
                .iter()
                .chain([&state])
                .map(|&target| blocks[target].0)
                .collect_vec();
            let group = *by_signature.entry(signature).or_insert(groups.len());
            groups.resize_with(groups.len().max(group + 1), Vec::new);
            groups[group].push(state);
        }
        // Each group leaves its block, unless it is all that is left there: so the largest stays.
        sort_by_key(&mut groups, Vec::len);
        for group in groups {
            let old = blocks[group[0]];
            if group.len() < sizes[old] {
                sizes[old] -= group.len();
                let new = sizes.push(group.len());
                for state in group {
                    blocks[state] = new;
                    unchecked.extend(&sources[state]);
                }
            }
        }
        sort_ids(&mut unchecked);
        unchecked.dedup();
    }
    blocks
}
