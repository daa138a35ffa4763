//! What the lexer's checks ask of the parser: which tokens it takes where, and short sentences.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::automaton::{Action, Automaton, State, StateId};
use crate::base::{Collect, IndexVec, Set};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::lower::Lowered;
use crate::settings::{Algorithm, Limits};

/// The canonical LR(1) automaton is given up at this many states.
const MOST_CANONICAL_STATES: usize = 10_000;
/// How many states get a sentence, how many more sentences there are for those that take a rival
/// too, how many tokens each part of a sentence may have, and how many steps the parser may take on
/// one token or in the search for a sentence's end.
const MOST_PREFIXES: usize = 48;
const MOST_CONTINUATIONS: usize = 128;
const LONGEST_PART: usize = 64;
const MOST_STEPS: usize = 10_000;

/// The parser of a grammar. Its automata are built when they are first asked for.
pub struct Parser<'a> {
    pub lowered: &'a Lowered,
    algorithm: Algorithm,
    most_states: usize,
    own: OnceCell<Option<Automaton>>,
    canonical: OnceCell<Option<Automaton>>,
}

pub struct Sentence {
    /// The first state of the entry point.
    pub start: StateId,
    pub tokens: Vec<TokenId>,
    /// The index of the token that was asked for.
    pub at: usize,
}

impl<'a> Parser<'a> {
    pub fn new(lowered: &'a Lowered, algorithm: Algorithm, limits: &Limits) -> Self {
        let (own, canonical) = (OnceCell::new(), OnceCell::new());
        Self { lowered, algorithm, most_states: limits.states, own, canonical }
    }

    fn automaton(&self) -> Option<&Automaton> {
        let grammar = &self.lowered.grammar;
        let build = || {
            if grammar.productive().contains(&false) {
                return None;
            }
            Automaton::build(grammar, self.algorithm, self.most_states).ok()
        };
        self.own.get_or_init(build).as_ref()
    }

    /// Whether it is proved that after no input the parser can take both `tokens`.
    pub fn keeps_apart(&self, tokens: [TokenId; 2]) -> bool {
        let Some(own) = self.automaton() else { return false };
        if !has_state_for_both(own, tokens) {
            return true;
        }
        // A merged state may reduce on two tokens of which only one is ever shifted afterwards. The
        // canonical automaton tells that, provided that it takes just the same input.
        let is_equivalent = self.algorithm == Algorithm::Ielr
            || (own.conflicts.is_empty() && own.states.iter().all(|it| it.decisions.is_empty()));
        let build =
            || Automaton::build(&self.lowered.grammar, Algorithm::Lr1, MOST_CANONICAL_STATES).ok();
        is_equivalent
            && self.canonical.get_or_init(build).iter().any(|it| !has_state_for_both(it, tokens))
    }

    /// The stack after `token` is shifted, or the input is accepted at its end. It is `None` if the
    /// parser cannot take the token.
    pub fn take(&self, stack: &[StateId], token: TokenId) -> Option<Vec<StateId>> {
        let (automaton, grammar) = (self.automaton()?, &self.lowered.grammar);
        let mut stack = stack.to_vec();
        // The tables may be such that they reduce for ever.
        for _ in 0..MOST_STEPS {
            match automaton.states[*stack.last()?].action(token) {
                Action::Shift(target) => {
                    stack.push(target);
                    return Some(stack);
                }
                Action::Reduce(id) => {
                    if !automaton.try_reduce(grammar, &mut stack, id) {
                        return None;
                    }
                }
                Action::Accept => return Some(stack),
                Action::Error => return None,
            }
        }
        None
    }

    /// Short sentences with `token`, whose other tokens are all such that `has_text`. There is one
    /// for each state that takes the token, and there are several if the state takes `rival` too,
    /// since only what comes later may tell the two apart.
    pub fn sentences(
        &self,
        token: TokenId,
        rival: Option<TokenId>,
        has_text: impl Fn(TokenId) -> bool,
    ) -> Vec<Sentence> {
        let Some(automaton) = self.automaton() else { return Vec::new() };
        let search = Search::new(&self.lowered.grammar, automaton, &has_text);
        let (contested, others): (Vec<_>, Vec<_>) = (search.prefixes().into_iter())
            .filter(|prefix| takes(&automaton.states[prefix.state], token))
            .partition(|prefix| rival.is_some_and(|it| takes(&automaton.states[prefix.state], it)));
        let each = (MOST_CONTINUATIONS / contested.len().max(1)).max(1);
        let contested = contested.into_iter().map(|prefix| (prefix, each));
        let prefixes = contested.chain(others.into_iter().map(|prefix| (prefix, 1)));
        let mut sentences = Vec::new();
        for (Prefix { start, mut tokens, .. }, most) in prefixes.take(MOST_PREFIXES) {
            let at = tokens.len();
            tokens.push(token);
            let stack = tokens.iter().try_fold(vec![start], |stack, &it| self.take(&stack, it));
            let Some(stack) = stack else { continue };
            for (mut tokens, stack) in self.continuations(tokens, stack, most, &has_text) {
                if let Some(rest) = search.completion(&stack) {
                    tokens.extend(rest);
                    sentences.push(Sentence { start, tokens, at });
                }
            }
        }
        sentences
    }

    /// At most `most` inputs that begin with `tokens`, which lead to `stack`, each with its own
    /// stack. They are found breadth first, and no two end in the same state.
    fn continuations(
        &self,
        tokens: Vec<TokenId>,
        stack: Vec<StateId>,
        most: usize,
        has_text: &dyn Fn(TokenId) -> bool,
    ) -> Vec<(Vec<TokenId>, Vec<StateId>)> {
        let (mut found, mut seen, mut done) = (vec![(tokens, stack)], Set::default(), 0);
        while done < found.len() {
            for next in self.lowered.grammar.tokens.ids().filter(|&next| has_text(next)) {
                if found.len() == most {
                    return found;
                }
                if let Some(stack) = self.take(&found[done].1, next)
                    && seen.insert(stack.last().copied())
                {
                    found.push(([&found[done].0[..], &[next]].concat(), stack));
                }
            }
            done += 1;
        }
        found
    }
}

fn takes(state: &State, token: TokenId) -> bool {
    state.action(token) != Action::Error
}

/// Whether some state in which the parser asks for a token has an action on both `tokens`. It asks
/// at the start and after each shift.
fn has_state_for_both(automaton: &Automaton, tokens: [TokenId; 2]) -> bool {
    let mut asks = IndexVec::filled(false, automaton.states.len());
    let shifted = automaton.states.iter().flat_map(|state| &state.shifts).map(|shift| shift.1);
    shifted.chain(automaton.starts.iter().copied()).for_each(|state| asks[state] = true);
    automaton
        .states
        .entries()
        .any(|(id, state)| asks[id] && tokens.iter().all(|&it| takes(state, it)))
}

/// Tokens that lead from the state `start` to `state`.
struct Prefix {
    start: StateId,
    tokens: Vec<TokenId>,
    state: StateId,
}

struct Search<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    has_text: &'a dyn Fn(TokenId) -> bool,
    /// The production that gives each rule its shortest sentence, and that sentence's length.
    shortest: IndexVec<RuleId, Option<(ProductionId, usize)>>,
}

impl<'a> Search<'a> {
    fn new(
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        has_text: &'a dyn Fn(TokenId) -> bool,
    ) -> Self {
        let mut shortest = IndexVec::filled(None, grammar.rules.len());
        for (id, length) in grammar.shortest_productions(&|token| has_text(token).then_some(1)) {
            shortest[grammar.productions[id].rule] = Some((id, length));
        }
        Self { grammar, automaton, has_text, shortest }
    }

    /// `tokens`, followed by the shortest sentence of `symbols`, unless that is too long.
    fn extended(&self, tokens: &[TokenId], symbols: &[Symbol]) -> Option<Vec<TokenId>> {
        let mut tokens = tokens.to_vec();
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect_vec();
        for _ in 0..MOST_STEPS {
            match pending.pop() {
                None => return Some(tokens),
                Some(Symbol::Token(TokenId::END)) => {}
                Some(Symbol::Token(token)) => {
                    if tokens.len() == LONGEST_PART || !(self.has_text)(token) {
                        return None;
                    }
                    tokens.push(token);
                }
                Some(Symbol::Rule(rule)) => match self.shortest[rule]? {
                    (_, 0) => {}
                    (id, _) => pending.extend(self.grammar.productions[id].symbols.iter().rev()),
                },
            }
        }
        None
    }

    /// A prefix for each state that has a short one, in breadth-first order.
    fn prefixes(&self) -> Vec<Prefix> {
        let starts = self.automaton.starts.iter().copied();
        let mut seen: Set<StateId> = starts.clone().collect();
        let mut queue: VecDeque<Prefix> = starts
            .map(|start| Prefix { start, tokens: Vec::new(), state: start })
            .collect_vec()
            .into();
        let mut prefixes = Vec::new();
        while let Some(prefix) = queue.pop_front() {
            let from = &self.automaton.states[prefix.state];
            let shifts = from.shifts.iter().map(|&(token, to)| (Symbol::Token(token), to));
            let gotos = from.gotos.iter().map(|&(rule, to)| (Symbol::Rule(rule), to));
            for (symbol, state) in shifts.chain(gotos) {
                if !seen.contains(&state)
                    && let Some(tokens) = self.extended(&prefix.tokens, &[symbol])
                {
                    seen.insert(state);
                    queue.push_back(Prefix { start: prefix.start, tokens, state });
                }
            }
            prefixes.push(prefix);
        }
        prefixes
    }

    /// The fewest tokens that make a sentence of what is on `stack`.
    ///
    /// This is Dijkstra's search. A node is the bottom `height` states of the stack with one more
    /// on top, and an edge finishes one kernel item of the top state and reduces it.
    fn completion(&self, stack: &[StateId]) -> Option<Vec<TokenId>> {
        let Automaton { states, items, .. } = self.automaton;
        let mut heap =
            BinaryHeap::from([Reverse((0, stack.len() - 1, *stack.last()?, Vec::new()))]);
        let mut seen = Set::default();
        for _ in 0..MOST_STEPS {
            let Reverse((_, height, top, tokens)) = heap.pop()?;
            if states[top].accepts {
                return Some(tokens);
            }
            if !seen.insert((height, top)) {
                continue;
            }
            for &item in &states[top].kernel {
                let rule = self.grammar.productions[items[item].production].rule;
                if let Some(longer) = self.extended(&tokens, items.rest(self.grammar, item))
                    && let Some(below) = height.checked_sub(items[item].dot as usize)
                    && let Some(next) = states[*stack.get(below)?].target(Symbol::Rule(rule))
                {
                    heap.push(Reverse((longer.len(), below + 1, next, longer)));
                }
            }
        }
        None
    }
}
