//! Unfolds a DFA into trees of branches, with a loop for each cycle: one tree from the start, and
//! one from each state where paths meet.
//!
//! The trees need not be complete. Wherever they would grow large, or a token needs more than to be
//! returned, they give up, and the runtime reads that token again by the tables.

use super::edges::{self, Node, Target};
use super::plan::{Accept, Arm, Branch, Flow, Plan, Tail};
use crate::base::{Map, sort_by_key};
use crate::emit::input::Input;
use crate::lexer::{LexStateId, Mode};
use crate::lower::lexicon::Yield;

/// How many states one mode's code may have, and how deep they may nest. Rustc is slow on more.
const MOST_STATES: usize = 300;
const DEEPEST: usize = 24;

/// Each tail puts the code before it one block deeper. With this many, a further junction is
/// unfolded on each path to it.
const MOST_TAILS: usize = 32;

/// The deepest plan for `mode` that is small enough, if there is one.
pub fn plan(input: &Input<'_>, mode: &Mode) -> Option<Plan> {
    let nodes = &edges::nodes(input.lexer, mode.start);
    let attempt = |deepest, most_tails| {
        let (path, tails) = (Vec::new(), Vec::new());
        let unfolder =
            Unfolder { input, nodes, deepest, most_tails, states: 0, root: None, path, tails };
        unfolder.plan(mode)
    };
    // Copies of a junction are a little faster than jumps to it, so a small lexer has copies.
    attempt(DEEPEST, 0).or_else(|| (1..=DEEPEST).rev().find_map(|it| attempt(it, MOST_TAILS)))
}

struct Unfolder<'a> {
    input: &'a Input<'a>,
    nodes: &'a Map<LexStateId, Node>,
    deepest: usize,
    most_tails: usize,
    /// How many states have been unfolded. One state counts again on each path that reaches it.
    states: usize,
    /// The component of the tail that is being unfolded, if any is.
    root: Option<usize>,
    /// The branches around the one in hand, the outermost first.
    path: Vec<OpenBranch>,
    /// The states that some flow jumps to.
    tails: Vec<LexStateId>,
}

struct OpenBranch {
    state: LexStateId,
    is_loop: bool,
}

impl Unfolder<'_> {
    fn plan(mut self, mode: &Mode) -> Option<Plan> {
        let (mut single_bytes, mut first_bytes) = ([0; 256], Vec::new());
        for (target, bytes) in edges::edges(self.input.lexer, mode.start) {
            if let Some(kind) = target.and_then(|state| self.final_token(state)) {
                for (first, last) in bytes.ranges {
                    single_bytes[usize::from(first)..=usize::from(last)].fill(kind);
                }
            } else {
                first_bytes.push(Arm { bytes, then: self.flow(target) });
            }
        }
        let mut tails = Vec::new();
        while let Some(&state) = self.tails.get(tails.len()) {
            self.root = Some(self.nodes[&state].component);
            tails.push(Tail { state, then: self.unfold(state) });
        }
        sort_by_key(&mut tails, |tail| std::cmp::Reverse(self.nodes[&tail.state].component));
        let plan = Plan { skips_space: mode.skips_spaces, single_bytes, first_bytes, tails };
        (self.states <= MOST_STATES).then_some(plan)
    }

    fn target(&self, from: LexStateId, byte: u8) -> Target {
        edges::target(self.input.lexer, from, byte)
    }

    /// The kind of the token that ends in `state`, if nothing can follow and nothing is looked up.
    fn final_token(&self, state: LexStateId) -> Option<u16> {
        let (accept, node) = (self.accept(state)?, self.nodes.get(&state)?);
        let is_last = node.run.is_empty() && node.exits.is_empty();
        let is_final = is_last && !accept.is_trivia && accept.keywords.is_none();
        if is_final { u16::try_from(accept.kind).ok() } else { None }
    }

    /// What the lexer does once it has reached `target`.
    fn flow(&mut self, target: Target) -> Flow {
        let Some((state, node)) = target.and_then(|it| Some((it, self.nodes.get(&it)?))) else {
            return Flow::GiveUp;
        };
        if let Some(outer) = self.path.iter_mut().find(|outer| outer.state == state) {
            outer.is_loop = true;
            return Flow::Repeat(state);
        }
        if node.exits.iter().all(|exit| exit.0.is_none()) && self.accept(state).is_none() {
            return Flow::GiveUp;
        }
        if self.may_jump_to(state) {
            if self.tails.contains(&state) {
                return Flow::Tail(state);
            }
            if is_bare_run(node) || node.is_junction && self.tails.len() < self.most_tails {
                self.tails.push(state);
                return Flow::Tail(state);
            }
        }
        if self.path.len() == self.deepest || self.states > MOST_STATES {
            return Flow::GiveUp;
        }
        self.unfold(state)
    }

    /// Whether the tail of `state` would come after the code in hand. Rust has no jump backwards.
    fn may_jump_to(&self, state: LexStateId) -> bool {
        self.root.is_none_or(|root| self.nodes[&state].component < root)
    }

    /// The code of `state` itself.
    fn unfold(&mut self, state: LexStateId) -> Flow {
        let node = &self.nodes[&state];
        self.states += 1;
        self.path.push(OpenBranch { state, is_loop: false });
        let mut arms = Vec::new();
        for (target, bytes) in node.exits.iter().filter(|exit| exit.0.is_some()) {
            arms.push(Arm { bytes: bytes.clone(), then: self.flow(*target) });
        }
        let is_loop = self.path.pop().is_some_and(|branch| branch.is_loop);
        let end = self.accept(state).map_or(Flow::GiveUp, Flow::Accept);
        if node.run.is_empty() && node.exits.is_empty() {
            return end;
        }
        let otherwise = self.tail_that_ends_like(state).map_or(end, Flow::Tail);
        Flow::Branch(Box::new(Branch { state, is_loop, run: node.run.clone(), arms, otherwise }))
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
            is_bare_run(&self.nodes[&tail])
                && self.may_jump_to(tail)
                && states[tail].accepts == states[state].accepts
                && (0..=255).all(agrees_on)
        };
        self.tails.iter().copied().find(ends_alike)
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

/// Whether a state only repeats itself, as far as code can follow it.
fn is_bare_run(node: &Node) -> bool {
    !node.run.is_empty() && node.exits.iter().all(|exit| exit.0.is_none())
}
