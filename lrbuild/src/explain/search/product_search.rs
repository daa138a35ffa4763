//! Runs two parsers side by side from a conflict, each with one of its actions, on the same input.
//! If their stacks ever become equal, that input is ambiguous. If they cannot, none is.
//!
//! This is the product parser of Isradisaikul and Myers, "Finding Counterexamples from Parsing
//! Conflicts". As there, the input grows outward from the conflict: to the right by a symbol that
//! both shift, to the left when a reduction needs more stack. Unlike theirs, the stacks hold states
//! and not items. So no production is guessed before it is reduced, and precedence is obeyed.

use std::rc::Rc;

use super::budget::{Budget, OutOfBudget};
use super::index::{SearchIndex, top};
use super::parse::Parse;
use super::queue::BucketQueue;
use super::sentence::{self, Move, PartialParse};
use crate::automaton::{Action, StateId};
use crate::base::{Collect, Pair, Set};
use crate::grammar::{ProductionId, Symbol, TokenId, TokenSet};

/// The cost of a token of input. Lesser costs break ties.
const TOKEN_COST: usize = 4;
/// The cost of entering a rule that both parsers could take whole.
const DETOUR_COST: usize = 4 * TOKEN_COST;
/// Empty rules can pile up without end, so after this many a pair waits for its turn again.
const MOST_EMPTY_REDUCTIONS: usize = 4;
/// The steps that a partial parse may take to become a sentence.
const COMPLETION_STEPS: usize = 20_000;

/// Two actions of one state. With the same action twice, there is only one parser.
#[derive(Clone, Copy)]
pub struct Choice {
    pub state: StateId,
    /// The next token, or `None` if it may be any.
    pub token: Option<TokenId>,
    pub actions: [Action; 2],
}

impl Choice {
    /// The choice of one parser that takes `action`.
    pub fn single(state: StateId, token: Option<TokenId>, action: Action) -> Self {
        Self { state, token, actions: [action; 2] }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// One sentence with two parses.
    Ambiguity,
    /// Two sentences that agree up to the lookahead.
    Examples,
}

pub enum Outcome {
    /// There is a parse for each action of this choice.
    Found(Choice, [Parse; 2]),
    /// It is proved that no input will do.
    Impossible,
    Undecided,
}

/// What a parser is going to do next. A reduction waits here until the stack is deep enough, and a
/// shift until the other parser is ready to shift too.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Intent {
    Undecided,
    Reduce(ProductionId),
    Shift,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct ParserPair {
    /// Both stacks have the same state at the bottom; what lies below that is still open.
    stacks: [Vec<StateId>; 2],
    intents: [Intent; 2],
    /// What the next token can be, given the reductions since the last.
    allowed: TokenSet,
    /// Whether the token of the conflict has been read.
    has_shifted: bool,
}

struct SearchNode {
    pair: Rc<ParserPair>,
    parent: Option<usize>,
    /// The index of the choice that the way to this node began with.
    choice: usize,
    /// The moves since the parent.
    moves: Vec<Move>,
    /// The cost of the symbols on the way here, and of the shortest way to the bottom of the
    /// stacks.
    cost: usize,
}

/// Tells whether an example is wanted, at the cost of the search's budget.
pub type Filter<'a> = dyn FnMut(&Parse, &mut Budget) -> bool + 'a;

struct ProductSearch<'a> {
    index: &'a SearchIndex<'a>,
    choices: &'a [Choice],
    aim: Aim,
    /// If this refuses an example, the search goes on to the longer ones that continue it.
    filter: Option<&'a mut Filter<'a>>,
    budget: &'a mut Budget,
    nodes: Vec<SearchNode>,
    seen: Set<Rc<ParserPair>>,
    /// A node to visit, or a move to make from it at some cost.
    queue: BucketQueue<(usize, Option<(Move, usize)>)>,
}

/// Searches from all `choices` at once, and returns the cheapest result.
pub fn run(index: &SearchIndex<'_>, choices: &[Choice], aim: Aim, budget: &mut Budget) -> Outcome {
    let (nodes, seen, queue) = Default::default();
    let mut search =
        ProductSearch { index, choices, aim, filter: None, budget, nodes, seen, queue };
    search.run().unwrap_or(Outcome::Undecided)
}

/// A short sentence whose parse takes the action of `choice`, which is `Choice::single`.
pub fn example(index: &SearchIndex<'_>, choice: Choice, budget: &mut Budget) -> Option<Parse> {
    example_where(index, &[choice], &mut |_, _| true, budget)
}

/// As `example`, but for the first sentence that passes `filter`, from any of `choices`.
pub fn example_where<'a>(
    index: &'a SearchIndex<'a>,
    choices: &'a [Choice],
    filter: &'a mut Filter<'a>,
    budget: &'a mut Budget,
) -> Option<Parse> {
    let (nodes, seen, queue) = Default::default();
    let (aim, filter) = (Aim::Examples, Some(filter));
    match (ProductSearch { index, choices, aim, filter, budget, nodes, seen, queue }).run() {
        Ok(Outcome::Found(_, [parse, _])) => Some(parse),
        _ => None,
    }
}

impl ProductSearch<'_> {
    fn run(&mut self) -> Result<Outcome, OutOfBudget> {
        for (position, choice) in self.choices.iter().enumerate().rev() {
            let pair = ParserPair {
                stacks: [vec![choice.state], vec![choice.state]],
                intents: choice.actions.map_both(|action| match action {
                    Action::Reduce(production) => Intent::Reduce(production),
                    _ => Intent::Shift,
                }),
                allowed: self.lookahead(choice),
                has_shifted: false,
            };
            let cost = TOKEN_COST * self.index.states[choice.state].distance;
            self.reduce_and_queue(SearchNode {
                pair: pair.into(),
                parent: None,
                choice: position,
                moves: vec![],
                cost,
            })?;
        }
        let mut verdict = Outcome::Impossible;
        while let Some((priority, (id, step))) = self.queue.pop() {
            let SearchNode { pair, choice, cost, .. } = &self.nodes[id];
            let (mut pair, choice, cost) = (pair.clone(), *choice, *cost);
            if let Some((step, extra)) = step {
                self.apply(Rc::make_mut(&mut pair), step);
                let cost = cost + extra;
                self.reduce_and_queue(SearchNode {
                    pair,
                    parent: Some(id),
                    choice,
                    moves: vec![step],
                    cost,
                })?;
            } else if pair.intents.contains(&Intent::Undecided) {
                self.reduce_and_queue(SearchNode {
                    pair,
                    parent: Some(id),
                    choice,
                    moves: vec![],
                    cost: cost + 1,
                })?;
            } else if self.has_arrived(&pair) {
                verdict = Outcome::Undecided;
                let Some(parses) = self.complete(id) else {
                    // Precedence can bar the shortest way here and leave another open.
                    self.offer_predecessors(id, priority)?;
                    continue;
                };
                if self.filter.as_mut().is_none_or(|filter| filter(&parses[0], self.budget)) {
                    return Ok(Outcome::Found(self.choices[choice], parses));
                }
                self.offer_shifts(id, priority)?;
            } else if pair.intents == [Intent::Shift; 2] {
                self.offer_shifts(id, priority)?;
            } else {
                self.offer_predecessors(id, priority)?;
            }
        }
        Ok(verdict)
    }

    fn lookahead(&self, choice: &Choice) -> TokenSet {
        choice
            .token
            .map_or_else(|| self.index.all_tokens.clone(), |token| self.index.token_set(token))
    }

    /// Whether `pair` is what the search looks for.
    fn has_arrived(&self, pair: &ParserPair) -> bool {
        match self.aim {
            Aim::Ambiguity => {
                pair.intents[0] == pair.intents[1] && pair.stacks[0] == pair.stacks[1]
            }
            Aim::Examples => pair.intents == [Intent::Shift; 2],
        }
    }

    fn apply(&self, pair: &mut ParserPair, step: Move) {
        for stack in &mut pair.stacks {
            match step {
                Move::Below(state) => stack.insert(0, state),
                Move::Shift(symbol) => _ = self.index.try_shift(stack, symbol),
                Move::Reduce(..) => {}
            }
        }
        if let Move::Shift(_) = step {
            pair.intents = [Intent::Undecided; 2];
            pair.allowed = self.index.all_tokens.clone();
            pair.has_shifted = true;
        }
    }

    /// Reduces in every way that needs no more input on either side, and queues the results.
    fn reduce_and_queue(&mut self, node: SearchNode) -> Result<(), OutOfBudget> {
        let SearchNode { pair, parent, choice, moves, cost } = node;
        let index = self.index;
        let mut pending = vec![(Rc::unwrap_or_clone(pair), moves, 0)];
        while let Some((mut pair, mut moves, mut empties)) = pending.pop() {
            self.budget
                .spend(1 + (pair.stacks[0].len() + pair.stacks[1].len() + moves.len()) / 32)?;
            for side in [0, 1] {
                if let Intent::Reduce(production) = pair.intents[side]
                    && index.try_reduce(&mut pair.stacks[side], production)
                {
                    pair.intents[side] = Intent::Undecided;
                    moves.push(Move::Reduce(side, production));
                    empties +=
                        usize::from(index.grammar.productions[production].symbols.is_empty());
                }
            }
            let side = match pair.intents {
                [Intent::Undecided, _] if empties < MOST_EMPTY_REDUCTIONS => 0,
                [_, Intent::Undecided] if empties < MOST_EMPTY_REDUCTIONS => 1,
                _ => {
                    self.add(SearchNode { pair: pair.into(), parent, choice, moves, cost });
                    continue;
                }
            };
            let state = top(&pair.stacks[side]);
            for reduction in &index.automaton.states[state].reductions {
                if let Some(allowed) = index.reducible(state, reduction.production, &pair.allowed) {
                    let mut next = ParserPair { stacks: pair.stacks.clone(), allowed, ..pair };
                    next.intents[side] = Intent::Reduce(reduction.production);
                    pending.push((next, moves.clone(), empties));
                }
            }
            if pair.allowed.meets(&index.states[state].shifted) {
                pair.allowed.intersect(&index.states[state].shifted);
                pair.intents[side] = Intent::Shift;
                pending.push((pair, moves, empties));
            }
        }
        Ok(())
    }

    /// Queues a node unless its pair is known. Its priority adds an estimate of what is still to
    /// pay before the stacks can be equal.
    fn add(&mut self, node: SearchNode) {
        if self.seen.insert(node.pair.clone()) {
            let [left, right] = &node.pair.stacks;
            let tokens_to_finish = |stack| self.index.states[top(stack)].tokens_to_finish;
            let ahead = TOKEN_COST * tokens_to_finish(left).max(tokens_to_finish(right))
                + left.len()
                + right.len();
            let ahead = if left == right { 0 } else { ahead };
            self.queue.push(node.cost + ahead, (self.nodes.len(), None));
            self.nodes.push(node);
        }
    }

    /// Queues each way to grow the input to the left, by one more state under both stacks.
    fn offer_predecessors(&mut self, id: usize, priority: usize) -> Result<(), OutOfBudget> {
        let bottom = self.nodes[id].pair.stacks[0][0];
        let facts = &self.index.states[bottom];
        for &predecessor in facts.predecessors.iter().rev() {
            let way = self.index.states[predecessor].distance
                + self.index.length(self.index.accessing_symbol(bottom));
            let extra = TOKEN_COST * (way - facts.distance);
            self.queue.push(priority + extra, (id, Some((Move::Below(predecessor), extra))));
        }
        self.budget.spend(1 + facts.predecessors.len() / 8)
    }

    /// Queues each way to grow the input to the right, by a symbol that both parsers shift.
    fn offer_shifts(&mut self, id: usize, priority: usize) -> Result<(), OutOfBudget> {
        let (index, pair) = (self.index, self.nodes[id].pair.clone());
        let states = &index.automaton.states;
        let (left, right) = (&states[top(&pair.stacks[0])], &states[top(&pair.stacks[1])]);
        let mut offer = |symbol, target: StateId| {
            let Some(other) = right.target(symbol) else { return };
            let mut extra = TOKEN_COST * index.length(symbol).max(1);
            let facts = &index.states[target];
            if pair.has_shifted && facts.is_opening && states[target].core == states[other].core {
                // With no conflict ahead both would build the same rule, which is offered too.
                if target == other && !facts.leads_to_conflict {
                    return;
                }
                extra += DETOUR_COST;
            }
            self.queue
                .push(priority + extra - TOKEN_COST, (id, Some((Move::Shift(symbol), extra))));
        };
        let mut steps = 0;
        for token in pair.allowed.iter() {
            steps += 1;
            if let Some(target) = left.target(Symbol::Token(token)) {
                offer(Symbol::Token(token), target);
            }
        }
        // The token of the conflict is read as itself, and not as the start of a rule.
        let gotos = if pair.has_shifted { &left.gotos[..] } else { &[] };
        for &(rule, target) in gotos {
            steps += 1;
            if index.sets.first[rule].meets(&pair.allowed) {
                offer(Symbol::Rule(rule), target);
            }
        }
        self.budget.spend(1 + steps / 4)
    }

    /// Makes whole sentences of the way to a node.
    fn complete(&mut self, id: usize) -> Option<[Parse; 2]> {
        let (index, choice) = (self.index, &self.choices[self.nodes[id].choice]);
        let way = std::iter::successors(Some(id), |&id| self.nodes[id].parent);
        let mut moves: Vec<Move> =
            way.flat_map(|id| self.nodes[id].moves.iter().rev().copied()).collect_vec();
        moves.reverse();
        if self.aim == Aim::Examples
            && !self.nodes[id].pair.has_shifted
            && let Some(token) = choice.token
            && token != TokenId::END
        {
            moves.push(Move::Shift(Symbol::Token(token)));
        }
        let partial =
            PartialParse { state: choice.state, lookahead: self.lookahead(choice), moves };
        let mut complete = |sides| {
            self.budget
                .lend(COMPLETION_STEPS, |budget| sentence::complete(index, &partial, sides, budget))
        };
        if self.aim == Aim::Ambiguity {
            complete([0, 1])
        } else if choice.actions[0] == choice.actions[1] {
            complete([0, 0])
        } else {
            let ([first, _], [second, _]) = (complete([0, 0])?, complete([1, 1])?);
            Some([first, second])
        }
    }
}
