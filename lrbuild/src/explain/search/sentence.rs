//! Completes a partial parse to a whole sentence: leads up to it, writes its rules out as tokens,
//! and ends it.
//!
//! Taking the shortest sentence of each rule would not do, because precedence may have removed a
//! move that it needs. So this is an A* search over lists of *goals*, the things that the parser
//! has yet to do, and each step is checked against the automaton. The estimate is the length that
//! the goals have without precedence, so the search goes straight to the shortest sentence unless
//! something is in the way.

use super::budget::{Budget, OutOfBudget};
use super::index::{LONGEST_EXAMPLE, SearchIndex, top};
use super::parse::{Parse, ParseStep};
use super::queue::BucketQueue;
use crate::automaton::{ItemId, StateId};
use crate::base::{Collect, Map, Pair, PushAll, Set};
use crate::grammar::{ProductionId, RuleId, Symbol, TokenId, TokenSet};

/// Once a rule of the partial parse is written out, the search tries another sentence for it only
/// when what follows has grown by this many tokens. That keeps it from trying every combination.
const COMMITMENT: usize = 8;

/// A move of the two parsers of a product search.
#[derive(Clone, Copy)]
pub enum Move {
    /// Puts a state under both stacks.
    Below(StateId),
    /// Both parsers shift a token, or a whole rule.
    Shift(Symbol),
    /// The parser with this index, 0 or 1, reduces.
    Reduce(usize, ProductionId),
}

/// What two parsers did, from a state in which the next token was one of `lookahead`.
pub struct PartialParse {
    pub state: StateId,
    pub lookahead: TokenSet,
    pub moves: Vec<Move>,
}

/// The state of each parser.
type States = [StateId; 2];

#[derive(Clone, Copy)]
enum Goal {
    /// To read a symbol, starting in these states.
    Symbol(States, Symbol),
    /// To read the symbols of an item after its dot, and then to reduce.
    Rest(States, ItemId),
    /// To reduce, in each parser that has a state here.
    Reduce([Option<StateId>; 2], ProductionId),
    /// To pass the point of decision, where the next token must be that of the conflict.
    Point,
    /// To accept, with this state on top of so many states of `Completer::stack`.
    Finish(usize, StateId),
    Done,
}

/// A list of goals, which shares its tail with others.
#[derive(Clone, Copy)]
struct GoalList {
    goal: Goal,
    /// The index of the rest of the list. The list 0 holds only `Done`.
    next: usize,
    /// The estimate for the whole list.
    cost: usize,
}

struct Completer<'a> {
    index: &'a SearchIndex<'a>,
    lists: Vec<GoalList>,
    /// The stack at the end of the partial parse.
    stack: Vec<StateId>,
    /// The fewest tokens to acceptance, once a rule is reduced on top of a depth of `stack`.
    to_acceptance: Map<(usize, RuleId), usize>,
}

/// Two parses of one sentence, which make the moves of the parsers `sides`. Those must end with
/// equal stacks, as they do if both are the same parser. `None` if no sentence was found.
pub fn complete(
    index: &SearchIndex<'_>,
    partial: &PartialParse,
    sides: [usize; 2],
    budget: &mut Budget,
) -> Option<[Parse; 2]> {
    let below = |step: &Move| if let Move::Below(state) = step { Some(*state) } else { None };
    let mut stack = vec![partial.state];
    stack.push_all(partial.moves.iter().filter_map(below));
    while let Some(nearest_predecessor) = index.states[top(&stack)].nearest_predecessor {
        stack.push(nearest_predecessor);
    }
    stack.reverse();
    budget.spend(stack.len()).ok()?;
    let mut goals: Vec<Goal> = stack
        .windows(2)
        .map(|edge| Goal::Symbol([edge[0]; 2], index.accessing_symbol(edge[1])))
        .collect_vec();
    goals.push(Goal::Point);
    let mut stacks = [stack.clone(), stack.clone()];
    for &step in &partial.moves {
        let states = [top(&stacks[0]), top(&stacks[1])];
        match step {
            Move::Below(_) => {}
            Move::Shift(symbol) => {
                goals.push(Goal::Symbol(states, symbol));
                if !stacks.iter_mut().all(|stack| index.try_shift(stack, symbol)) {
                    return None;
                }
            }
            Move::Reduce(side, production) => {
                let states = [0, 1].map_both(|at| (sides[at] == side).then_some(states[at]));
                goals.push(Goal::Reduce(states, production));
                for at in 0..2 {
                    if sides[at] == side && !index.try_reduce(&mut stacks[at], production) {
                        return None;
                    }
                }
            }
        }
    }
    let [last, _] = stacks;
    goals.push(Goal::Finish(last.len() - 1, top(&last)));
    let lists = vec![GoalList { goal: Goal::Done, next: 0, cost: 0 }];
    let mut completer = Completer { index, lists, stack: last, to_acceptance: Map::default() };
    completer.measure_ways_to_acceptance(budget).ok()?;
    let mut list = 0;
    for &goal in goals.iter().rev() {
        list = completer.cons(goal, list);
        if let Goal::Symbol(_, Symbol::Rule(_)) = goal {
            completer.lists[list].cost += COMMITMENT;
        }
    }
    let mut parses = [(); 2].map_both(|()| Parse { stack: stack.clone(), ..Parse::default() });
    for goal in completer.search(list, &partial.lookahead, budget)? {
        for (side, parse) in parses.iter_mut().enumerate() {
            match goal {
                Goal::Symbol(_, Symbol::Token(token)) => parse.steps.push(ParseStep::Shift(token)),
                Goal::Reduce(states, production) if states[side].is_some() => {
                    parse.steps.push(ParseStep::Reduce(production));
                }
                Goal::Point => parse.point = parse.steps.len(),
                _ => {}
            }
        }
    }
    Some(parses)
}

impl Completer<'_> {
    /// Fills in `to_acceptance` from the bottom of the stack up. Rules on one depth can end in each
    /// other, so each depth is repeated until nothing changes.
    fn measure_ways_to_acceptance(&mut self, budget: &mut Budget) -> Result<(), OutOfBudget> {
        for depth in 0..self.stack.len() {
            let gotos = &self.index.automaton.states[self.stack[depth]].gotos;
            let mut is_settled = false;
            while !is_settled {
                is_settled = true;
                budget.spend(gotos.len() / 4)?;
                for &(rule, target) in gotos {
                    let cost = self.tokens_to_accept(depth + 1, target);
                    let known =
                        self.to_acceptance.entry((depth, rule)).or_insert(LONGEST_EXAMPLE + 1);
                    is_settled &= cost >= *known;
                    *known = cost.min(*known);
                }
            }
        }
        Ok(())
    }

    /// The fewest tokens to acceptance, with `state` on top of `depth` states.
    fn tokens_to_accept(&self, depth: usize, state: StateId) -> usize {
        let SearchIndex { grammar, automaton, .. } = self.index;
        let through = |&id: &ItemId| {
            let item = automaton.items[id];
            let key = (depth - item.dot as usize, grammar.productions[item.production].rule);
            let after = if grammar.is_start(item.production) {
                &0
            } else {
                self.to_acceptance.get(&key)?
            };
            Some(self.index.total_length(automaton.items.rest(grammar, id)) + after)
        };
        automaton.states[state]
            .kernel
            .iter()
            .filter_map(through)
            .min()
            .unwrap_or(LONGEST_EXAMPLE + 1)
    }

    /// Makes the list of `goal` and then `next`, and returns its index.
    fn cons(&mut self, goal: Goal, next: usize) -> usize {
        let SearchIndex { grammar, automaton, .. } = self.index;
        let cost = match goal {
            Goal::Symbol(_, symbol) => self.index.length(symbol),
            Goal::Rest(_, item) => self.index.total_length(automaton.items.rest(grammar, item)),
            Goal::Finish(depth, state) => self.tokens_to_accept(depth, state),
            _ => 0,
        };
        self.lists.push(GoalList { goal, next, cost: cost + self.lists[next].cost });
        self.lists.len() - 1
    }

    /// Finds a way to meet all goals of `list`, and returns the goals met on it, in order.
    fn search(
        &mut self,
        list: usize,
        lookahead: &TokenSet,
        budget: &mut Budget,
    ) -> Option<Vec<Goal>> {
        let index = self.index;
        // Each goal that was met, with the index of the one before it.
        let mut met: Vec<(Goal, Option<usize>)> = Vec::new();
        let mut seen = Set::default();
        let mut queue = BucketQueue::default();
        // An entry holds the goals that are left, the tokens that can come next, the length so
        // far, and the last goal met.
        queue.push(0, (list, index.all_tokens.clone(), 0, None));
        while let Some((_, (list, mut allowed, mut length, last))) = queue.pop() {
            budget.spend(1).ok()?;
            let GoalList { goal, next, .. } = self.lists[list];
            if length > LONGEST_EXAMPLE || !seen.insert((list, allowed.clone())) {
                continue;
            }
            let mut successors = vec![next];
            match goal {
                Goal::Done if allowed.contains(TokenId::END) => {
                    let way = std::iter::successors(last, |&at: &usize| met[at].1);
                    let mut goals: Vec<Goal> = way.map(|at| met[at].0).collect_vec();
                    goals.reverse();
                    return Some(goals);
                }
                Goal::Symbol(_, symbol @ Symbol::Token(token)) if allowed.contains(token) => {
                    allowed = index.all_tokens.clone();
                    length += index.length(symbol);
                }
                Goal::Symbol(states, Symbol::Rule(rule))
                    if index.sets.nullable[rule] || index.sets.first[rule].meets(&allowed) =>
                {
                    let starts = index.grammar.rules[rule].productions.iter().rev();
                    let starts = starts.map(|&production| index.automaton.items.start(production));
                    successors =
                        starts.map(|item| self.cons(Goal::Rest(states, item), next)).collect_vec();
                }
                Goal::Done | Goal::Symbol(..) => continue,
                Goal::Rest(states, item) => {
                    successors = Vec::from_iter(self.rest(states, item, next))
                }
                Goal::Reduce(states, production) => {
                    let narrow = |allowed, &state| index.reducible(state, production, &allowed);
                    let Some(fewer) = states.iter().flatten().try_fold(allowed, narrow) else {
                        continue;
                    };
                    allowed = fewer;
                }
                Goal::Point => allowed.intersect(lookahead),
                Goal::Finish(depth, state) => {
                    let kernel = index.automaton.states[state].kernel.iter().rev();
                    successors =
                        kernel.filter_map(|&item| self.finish(depth, state, item)).collect_vec();
                }
            }
            budget.spend(successors.len() / 8).ok()?;
            met.push((goal, last));
            for list in successors {
                let entry = (list, allowed.clone(), length, Some(met.len() - 1));
                queue.push(length + self.lists[list].cost, entry);
            }
        }
        None
    }

    /// The goals that finish `item` and then `next`, unless precedence has removed a shift.
    fn rest(&mut self, mut states: States, item: ItemId, next: usize) -> Option<usize> {
        let SearchIndex { grammar, automaton, .. } = self.index;
        let production = automaton.items[item].production;
        let mut goals = Vec::new();
        for &symbol in automaton.items.rest(grammar, item) {
            if symbol != Symbol::Token(TokenId::END) {
                goals.push(Goal::Symbol(states, symbol));
                let [left, right] = states.map_both(|state| automaton.states[state].target(symbol));
                states = [left?, right?];
            }
        }
        if !grammar.is_start(production) {
            goals.push(Goal::Reduce(states.map_both(Some), production));
        }
        Some(goals.into_iter().rev().fold(next, |next, goal| self.cons(goal, next)))
    }

    /// The goals that finish the kernel item `id` of `state`, and then accept.
    fn finish(&mut self, depth: usize, state: StateId, id: ItemId) -> Option<usize> {
        let SearchIndex { grammar, automaton, .. } = self.index;
        let item = automaton.items[id];
        let mut next = 0;
        if !grammar.is_start(item.production) {
            let below = depth - item.dot as usize;
            let rule = Symbol::Rule(grammar.productions[item.production].rule);
            let target = automaton.states[self.stack[below]].target(rule)?;
            next = self.cons(Goal::Finish(below + 1, target), 0);
        }
        Some(self.cons(Goal::Rest([state; 2], id), next))
    }
}
