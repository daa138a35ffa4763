//! The subset construction, over classes of characters.

use super::alphabet::{Alphabet, ClassId};
use super::model::{LexStateId, TooLarge};
use super::nfa::{Nfa, NfaState, NfaStateId};
use super::ranking::preference;
use crate::base::{Index, IndexVec, Interner, sort_by_key, sort_ids};
use crate::lower::lexicon::{Lexicon, ModeId, PatternId};

/// How many NFA states and edges may be visited for each DFA state that the limit allows.
const WORK_PER_STATE: usize = 600;

pub struct Dfa<'a> {
    pub alphabet: &'a Alphabet,
    pub next: IndexVec<LexStateId, IndexVec<ClassId, LexStateId>>,
    /// The patterns that match in each state, the preferred one first.
    pub accepts: IndexVec<LexStateId, Vec<PatternId>>,
    pub starts: IndexVec<ModeId, LexStateId>,
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    /// The NFA states that make up each DFA state. They are sorted, and none is a `Split`.
    states: Interner<LexStateId, Vec<NfaStateId>>,
    /// The number of the last closure that reached each NFA state. It saves clearing a set each time.
    visits: IndexVec<NfaStateId, usize>,
    closures: usize,
    work: usize,
}

impl Subsets<'_> {
    /// The DFA state for the closure of `seeds`, which is added if it is new.
    fn state(&mut self, seeds: &[NfaStateId]) -> LexStateId {
        self.closures += 1;
        let (mut unvisited, mut subset) = (seeds.to_vec(), Vec::new());
        while let Some(member) = unvisited.pop() {
            self.work += 1;
            if std::mem::replace(&mut self.visits[member], self.closures) != self.closures {
                match &self.nfa.states[member].0 {
                    NfaState::Split(targets) => unvisited.extend(targets),
                    _ => subset.push(member),
                }
            }
        }
        sort_ids(&mut subset);
        self.states.intern(subset.as_slice())
    }

    /// Blames the pattern that has the most NFA states in the newest DFA state.
    fn culprit(&self) -> TooLarge {
        let newest = self.states.values.last().map_or(&[][..], Vec::as_slice);
        let runs = newest.chunk_by(|a, b| self.nfa.states[*a].1 == self.nfa.states[*b].1);
        TooLarge(
            runs.max_by_key(|run| run.len()).map_or(PatternId(0), |run| self.nfa.states[run[0]].1),
        )
    }
}

impl<'a> Dfa<'a> {
    /// The DFA, of at most `most` states, for the patterns that `includes` chooses.
    pub fn new(
        nfa: &'a Nfa,
        lexicon: &Lexicon,
        most: usize,
        includes: &dyn Fn(PatternId) -> bool,
    ) -> Result<Self, TooLarge> {
        let visits = IndexVec::filled(0, nfa.states.len());
        let mut subsets =
            Subsets { nfa, states: Interner::default(), visits, closures: 0, work: 0 };
        // The empty set comes first, as `LexStateId::DEAD`.
        subsets.state(&[]);
        let mut seeds: IndexVec<ModeId, Vec<NfaStateId>> =
            IndexVec::filled(Vec::new(), lexicon.modes.len());
        for (id, pattern) in lexicon.patterns.entries().filter(|(id, _)| includes(*id)) {
            seeds[pattern.mode].push(nfa.starts[id]);
        }
        let starts = seeds.iter().map(|seeds| subsets.state(seeds)).collect();
        let mut dfa = Self {
            alphabet: &nfa.alphabet,
            next: IndexVec::default(),
            accepts: IndexVec::default(),
            starts,
        };

        let mut moves: IndexVec<ClassId, Vec<NfaStateId>> =
            IndexVec::filled(Vec::new(), nfa.alphabet.class_count);
        while dfa.next.len() < subsets.states.values.len() {
            let mut accepts = Vec::new();
            for &member in &subsets.states.values[LexStateId::new(dfa.next.len())] {
                match nfa.states[member] {
                    (NfaState::Read(set, next), _) => {
                        nfa.alphabet.members[set].iter().for_each(|&class| moves[class].push(next))
                    }
                    (_, pattern) => accepts.push(pattern),
                }
            }
            sort_by_key(&mut accepts, |&pattern| preference(&lexicon.patterns[pattern]));
            dfa.accepts.push(accepts);
            let mut row = IndexVec::filled(LexStateId::DEAD, moves.len());
            for class in 0..moves.len() {
                let (this, before) = (ClassId::new(class), ClassId::new(class.saturating_sub(1)));
                let seeds = &moves[this];
                row[this] = if seeds.is_empty() {
                    LexStateId::DEAD
                } else if class > 0 && moves[before] == *seeds {
                    // Neighbouring classes often move alike, which saves a closure.
                    row[before]
                } else {
                    subsets.state(seeds)
                };
                subsets.work += 1 + seeds.len();
            }
            moves.iter_mut().for_each(Vec::clear);
            dfa.next.push(row);
            if subsets.states.values.len() > most || subsets.work / WORK_PER_STATE > most.max(1000)
            {
                return Err(subsets.culprit());
            }
        }
        Ok(dfa)
    }

    pub fn step(&self, state: LexStateId, c: char) -> LexStateId {
        self.next[state][self.alphabet.class(c)]
    }

    /// The state that all of `text` leads to.
    pub fn walk(&self, state: LexStateId, text: &str) -> LexStateId {
        text.chars().fold(state, |state, c| self.step(state, c))
    }
}
