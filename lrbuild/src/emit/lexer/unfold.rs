//! Unfolds a DFA into a tree of branches, with a loop for each cycle.
//!
//! The tree need not be complete. Wherever it would grow large, or a token needs more than to be
//! returned, it gives up, and the runtime reads that token again by the tables.

use super::bytes::ByteSet;
use super::plan::{Accept, Arm, Branch, Flow, Plan, Tail};
use crate::base::Set;
use crate::emit::input::Input;
use crate::lexer::{LexStateId, Mode};
use crate::lower::lexicon::Yield;

/// How many states one mode's code may have, and how deep they may nest. Rustc is slow on more.
const MOST_STATES: usize = 300;
const DEEPEST: usize = 24;

/// Where a byte leads. `None` means that only the tables can tell.
type Target = Option<LexStateId>;

/// The deepest plan for `mode` that is small enough, if there is one.
pub fn plan(input: &Input<'_>, mode: &Mode) -> Option<Plan> {
    (1..=DEEPEST).rev().find_map(|deepest| {
        Unfolder { input, deepest, states: 0, path: Vec::new(), tails: Vec::new() }.plan(mode)
    })
}

struct Unfolder<'a> {
    input: &'a Input<'a>,
    deepest: usize,
    /// How many states have been unfolded. One state counts again on each path that reaches it.
    states: usize,
    /// The branches around the one in hand, the outermost first.
    path: Vec<OpenBranch>,
    tails: Vec<Tail>,
}

struct OpenBranch {
    state: LexStateId,
    is_loop: bool,
}

impl Unfolder<'_> {
    fn plan(mut self, mode: &Mode) -> Option<Plan> {
        let (mut single_bytes, mut first_bytes) = ([0; 256], Vec::new());
        for (target, bytes) in self.edges(mode.start) {
            if let Some(kind) = target.and_then(|state| self.final_token(state)) {
                for (first, last) in bytes.ranges {
                    single_bytes[usize::from(first)..=usize::from(last)].fill(kind);
                }
            } else {
                first_bytes.push(Arm { bytes, then: self.flow(target) });
            }
        }
        let plan =
            Plan { skips_space: mode.skips_spaces, single_bytes, first_bytes, tails: self.tails };
        (self.states <= MOST_STATES).then_some(plan)
    }

    fn target(&self, from: LexStateId, byte: u8) -> Target {
        let states = &self.input.lexer.states;
        if byte.is_ascii() {
            return Some(states[from].next[usize::from(byte)]);
        }
        // The input is UTF-8, so a loop over all such bytes also takes the rest of a character.
        states[from].beyond_ascii.filter(|&target| states[target].beyond_ascii == Some(target))
    }

    /// Each target that `state` has but for the dead state, with the bytes that lead to it.
    fn edges(&self, state: LexStateId) -> Vec<(Target, ByteSet)> {
        let targets: [Target; 256] = std::array::from_fn(|byte| self.target(state, byte as u8));
        let mut seen: Set<Target> = Set::default();
        seen.insert(Some(LexStateId::DEAD));
        let distinct = targets.iter().filter(|&&target| seen.insert(target));
        distinct
            .map(|&target| (target, ByteSet::new(|byte| targets[usize::from(byte)] == target)))
            .collect()
    }

    /// The kind of the token that ends in `state`, if nothing can follow and nothing is looked up.
    fn final_token(&self, state: LexStateId) -> Option<u16> {
        let accept = self.accept(state)?;
        let is_final =
            !accept.is_trivia && accept.keywords.is_none() && self.edges(state).is_empty();
        if is_final { u16::try_from(accept.kind).ok() } else { None }
    }

    /// What the lexer does once it has reached `target`.
    fn flow(&mut self, target: Target) -> Flow {
        let Some(state) = target else { return Flow::GiveUp };
        if let Some(outer) = self.path.iter_mut().find(|outer| outer.state == state) {
            outer.is_loop = true;
            return Flow::Repeat(state);
        }
        if self.path.len() == self.deepest || self.states > MOST_STATES {
            return Flow::GiveUp;
        }
        let run = ByteSet::new(|byte| self.target(state, byte) == Some(state));
        let mut exits = self.edges(state);
        exits.retain(|&(target, _)| target != Some(state));
        if !run.is_empty() && exits.iter().all(|(target, _)| target.is_none()) {
            return self.tail(state, run);
        }
        self.states += 1;
        let end = self.accept(state).map_or(Flow::GiveUp, Flow::Accept);
        if exits.is_empty() {
            return end;
        }
        self.path.push(OpenBranch { state, is_loop: false });
        let mut arms = Vec::new();
        for (target, bytes) in exits.into_iter().filter(|(target, _)| target.is_some()) {
            arms.push(Arm { bytes, then: self.flow(target) });
        }
        let is_loop = self.path.pop().is_some_and(|branch| branch.is_loop);
        let otherwise = self.tail_that_ends_like(state).map_or(end, Flow::Tail);
        if arms.is_empty() {
            return otherwise;
        }
        Flow::Branch(Box::new(Branch { state, is_loop, run, arms, otherwise }))
    }

    fn tail(&mut self, state: LexStateId, run: ByteSet) -> Flow {
        let Some(accept) = self.accept(state) else { return Flow::GiveUp };
        if self.tails.iter().all(|tail| tail.state != state) {
            self.tails.push(Tail { state, run, accept });
            self.states += 1;
        }
        Flow::Tail(state)
    }

    /// A tail that would end the token just as `state` does, so that both share one lookup.
    fn tail_that_ends_like(&self, state: LexStateId) -> Option<LexStateId> {
        let states = &self.input.lexer.states;
        let ends_alike = |&tail: &LexStateId| {
            let agrees_on = |byte| {
                let target = self.target(state, byte);
                let ends_here = matches!(target, Some(LexStateId::DEAD) | None);
                !ends_here || self.target(tail, byte) == target
            };
            states[tail].accepts == states[state].accepts && (0..=255).all(agrees_on)
        };
        self.tails.iter().map(|tail| tail.state).find(ends_alike)
    }

    /// How a token ends in `state`. It is `None` if none does, or if the runtime has work to do.
    fn accept(&self, state: LexStateId) -> Option<Accept> {
        let &id = self.input.lexer.states[state].accepts.first()?;
        let pattern = &self.input.lowered.lexicon.patterns[id];
        let encoded = &self.input.tables.lexer.patterns[id.0 as usize];
        pattern.is_plain().then(|| Accept {
            kind: encoded.kind.0,
            is_trivia: matches!(pattern.yields, Yield::Trivia(_)),
            keywords: encoded.keywords,
            may_go_on: self.target(state, 0x80).is_none(),
        })
    }
}
