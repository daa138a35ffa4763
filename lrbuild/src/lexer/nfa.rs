//! Thompson's construction, with a set of characters on each edge.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::alphabet::{Alphabet, CharSet, CharSetId, ClassId};
use super::model::TooLarge;
use crate::base::{Collect, IndexVec, Interner, Set, index_type};
use crate::lower::lexicon::PatternId;

index_type!(NfaStateId);

/// How many NFA states are allowed for each state that the DFA may have. Keywords take many states
/// here, and none there.
const STATES_PER_DFA_STATE: usize = 20;

pub enum NfaState {
    /// Reads one character of the set, and goes on to that state.
    Read(CharSetId, NfaStateId),
    /// Goes on to each of these states without reading.
    Split(Vec<NfaStateId>),
    Accept,
}

pub struct Nfa {
    /// Each state comes with the pattern that it is part of.
    pub states: IndexVec<NfaStateId, (NfaState, PatternId)>,
    pub starts: IndexVec<PatternId, NfaStateId>,
    pub alphabet: Alphabet,
}

/// How many states the NFA may have, if the DFA may have `most_states`.
pub fn room(most_states: usize) -> usize {
    most_states.max(1000) * STATES_PER_DFA_STATE
}

/// About how much room `hir` takes before its repetitions are written out.
pub fn size(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => 1 + class.ranges().len() / 16,
        other => other.subs().iter().map(size).sum::<usize>().max(1),
    }
}

impl Nfa {
    pub fn new(hirs: &IndexVec<PatternId, Hir>, most_states: usize) -> Result<Self, TooLarge> {
        let mut builder = Builder {
            states: IndexVec::default(),
            sets: Interner::default(),
            pattern: PatternId(0),
            room: room(most_states),
        };
        let mut starts = IndexVec::default();
        for (id, hir) in hirs.entries() {
            builder.pattern = id;
            let accept = builder.add(NfaState::Accept)?;
            starts.push(builder.before(hir, accept)?);
        }
        // Making the alphabet takes up to a step for each range and each set of several characters.
        let ranges: usize = builder.sets.values.iter().map(Vec::len).sum();
        let wide = builder
            .sets
            .values
            .iter()
            .filter(|set| !matches!(set[..], [(first, last)] if first == last));
        if ranges.saturating_mul(wide.count()) / 1000 > most_states.max(1000) {
            return Err(TooLarge(builder.pattern));
        }
        Ok(Self { states: builder.states, starts, alphabet: Alphabet::new(&builder.sets.values) })
    }

    /// The classes of the characters that a match of `pattern` can begin with. Some may repeat.
    pub fn first_classes(&self, pattern: PatternId) -> Vec<ClassId> {
        let (mut classes, mut seen) = (Vec::new(), Set::default());
        let mut unvisited = vec![self.starts[pattern]];
        while let Some(state) = unvisited.pop() {
            match &self.states[state].0 {
                NfaState::Read(set, _) if seen.insert(state) => {
                    classes.extend(&self.alphabet.members[*set])
                }
                NfaState::Split(targets) if seen.insert(state) => unvisited.extend(targets),
                _ => {}
            }
        }
        classes
    }
}

struct Builder {
    states: IndexVec<NfaStateId, (NfaState, PatternId)>,
    sets: Interner<CharSetId, CharSet>,
    /// The pattern that is being built.
    pattern: PatternId,
    /// How many more states there may be.
    room: usize,
}

impl Builder {
    fn spend(&mut self, states: usize) -> Result<(), TooLarge> {
        self.room = self.room.checked_sub(states).ok_or(TooLarge(self.pattern))?;
        Ok(())
    }

    fn add(&mut self, state: NfaState) -> Result<NfaStateId, TooLarge> {
        self.spend(1)?;
        Ok(self.states.push((state, self.pattern)))
    }

    fn read(&mut self, set: &[(u32, u32)], next: NfaStateId) -> Result<NfaStateId, TooLarge> {
        self.spend(set.len() / 16)?;
        let set = self.sets.intern(set);
        self.add(NfaState::Read(set, next))
    }

    /// A state that matches `hir` and goes on to `next`. The regex parser bounds the recursion.
    fn before(&mut self, hir: &Hir, next: NfaStateId) -> Result<NfaStateId, TooLarge> {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => self.spend(1).map(|()| next),
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                text.chars()
                    .rev()
                    .try_fold(next, |next, c| self.read(&[(c as u32, c as u32)], next))
            }
            HirKind::Class(Class::Unicode(class)) => self.read(
                &class.iter().map(|range| (range.start() as u32, range.end() as u32)).collect_vec(),
                next,
            ),
            HirKind::Class(Class::Bytes(class)) => self.read(
                &class.iter().map(|range| (range.start().into(), range.end().into())).collect_vec(),
                next,
            ),
            HirKind::Capture(capture) => self.before(&capture.sub, next),
            HirKind::Concat(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.before(part, next))
            }
            HirKind::Alternation(choices) => {
                let starts =
                    choices.iter().map(|choice| self.before(choice, next)).try_collect_vec()?;
                self.add(NfaState::Split(starts))
            }
            HirKind::Repetition(repetition) => {
                let (mut start, mut required) = (next, repetition.min);
                if let Some(max) = repetition.max {
                    for _ in repetition.min..max {
                        let once = self.before(&repetition.sub, start)?;
                        start = self.add(NfaState::Split(vec![once, next]))?;
                    }
                } else {
                    // The loop's state is filled in once its body is there.
                    let again = self.add(NfaState::Accept)?;
                    let once = self.before(&repetition.sub, again)?;
                    self.states[again].0 = NfaState::Split(vec![once, next]);
                    (start, required) =
                        required.checked_sub(1).map_or((again, 0), |fewer| (once, fewer));
                }
                (0..required).try_fold(start, |next, _| self.before(&repetition.sub, next))
            }
        }
    }
}
