//! The part of a mode's DFA that code can follow, and the states in it where paths meet.

use super::bytes::ByteSet;
use crate::base::graph::Graph;
use crate::base::{Map, Set};
use crate::lexer::{LexStateId, Lexer};

/// Where a byte leads. `None` means that only the tables can tell.
pub type Target = Option<LexStateId>;

/// Only so many states are looked at, the nearest to the start first. Code never reaches more.
const MOST_STATES: usize = 1024;

/// What code needs to know of one state.
pub struct Node {
    /// The bytes that lead from the state to itself.
    pub run: ByteSet,
    /// Each other target but for the dead state, with the bytes that lead to it.
    pub exits: Vec<(Target, ByteSet)>,
    /// The number of its strongly connected component. No exit leads to a higher one.
    pub component: usize,
    /// Whether several states lead to it, and it has enough to do to be worth a jump. Of the states
    /// of a cycle, such as those in a string, only one that has a run counts.
    pub is_junction: bool,
}

pub fn target(lexer: &Lexer, from: LexStateId, byte: u8) -> Target {
    let states = &lexer.states;
    if byte.is_ascii() {
        return Some(states[from].next[usize::from(byte)]);
    }
    // The input is UTF-8, so a loop over all such bytes also takes the rest of a character.
    states[from].beyond_ascii.filter(|&target| states[target].beyond_ascii == Some(target))
}

/// Each target that `state` has but for the dead state, with the bytes that lead to it.
pub fn edges(lexer: &Lexer, state: LexStateId) -> Vec<(Target, ByteSet)> {
    let targets: [Target; 256] = std::array::from_fn(|byte| target(lexer, state, byte as u8));
    let mut seen: Set<Target> = Set::default();
    seen.insert(Some(LexStateId::DEAD));
    let distinct = targets.iter().filter(|&&target| seen.insert(target));
    distinct
        .map(|&target| (target, ByteSet::new(|byte| targets[usize::from(byte)] == target)))
        .collect()
}

/// The states that can be reached from `start`.
pub fn nodes(lexer: &Lexer, start: LexStateId) -> Map<LexStateId, Node> {
    let (mut states, mut nodes, mut arrows) = (vec![start], Vec::new(), Vec::new());
    let (mut numbers, mut entries) = (Map::default(), vec![0]);
    numbers.insert(start, 0);
    while let Some(&state) = states.get(nodes.len()) {
        let mut exits = edges(lexer, state);
        let own = exits.iter().position(|exit| exit.0 == Some(state));
        let run = own.map_or(ByteSet { ranges: Vec::new() }, |at| exits.remove(at).1);
        for target in exits.iter().filter_map(|exit| exit.0) {
            if !numbers.contains_key(&target) && states.len() < MOST_STATES {
                numbers.insert(target, states.len());
                states.push(target);
                entries.push(0);
            }
            if let Some(&number) = numbers.get(&target) {
                arrows.push((nodes.len() as u32, number as u32));
                entries[number] += 1;
            }
        }
        nodes.push(Node { run, exits, component: 0, is_junction: false });
    }
    let mut count = 0;
    Graph::new(nodes.len(), &arrows).components(|members| {
        for &member in members {
            let node = &mut nodes[member as usize];
            let has_choice = members.len() == 1 && node.exits.iter().any(|exit| exit.0.is_some());
            node.is_junction = entries[member as usize] > 1 && (has_choice || !node.run.is_empty());
            node.component = count;
        }
        count += 1;
    });
    states.into_iter().zip(nodes).collect()
}
