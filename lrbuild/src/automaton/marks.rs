//! Decides which conflicts are forks: those that a production marked `#[fork]` has a stake in.
//!
//! A marked production has a stake in a conflict in three cases:
//!
//! 1. It takes part: it is reduced, or it shifts the token.
//! 2. One reading is on the way to it, and another is not. In `( a • )`, to reduce `a` to a
//!    parameter is on the way to a lambda, and to reduce it to an expression is not.
//! 3. A production that takes part is used only inside marked ones.
//!
//! A marked production that merely may hold the whole conflict has no stake. So the mark on a
//! lambda does not hide a dangling `else`, although the lambda's body may have one.
//!
//! The second case is found by walking the LR(0) automaton backwards from the conflict. The walk
//! carries, for each of two readings, the items that the reading would go on with. It ends where
//! those are the same for both.

use super::budget::{Budget, TooLarge};
use super::cores::{CoreId, Cores};
use super::items::{ItemId, Items};
use crate::base::{Collect, IndexVec, Map, Pair, PushAll, Set, sorted};
use crate::grammar::{Grammar, ProductionId, RuleId, Sets, Symbol, TokenId};

/// One action of a conflict: a reduction, or `None` for the shift.
pub type Side = Option<ProductionId>;

/// What the walk needs of the LR(0) automaton.
pub struct CoreGraph {
    kernels: IndexVec<CoreId, Vec<ItemId>>,
    predecessors: IndexVec<CoreId, Vec<CoreId>>,
}

impl CoreGraph {
    pub(super) fn new(cores: &Cores) -> Self {
        let mut predecessors = IndexVec::filled(Vec::new(), cores.all.len());
        for (id, core) in cores.all.entries() {
            core.edges.iter().for_each(|edge| predecessors[edge.target].push(id));
        }
        Self { kernels: cores.all.iter().map(|core| core.kernel.clone()).collect(), predecessors }
    }
}

/// An item that a reading goes on with, and whether the conflict's token must come after it.
type Lead = (ItemId, bool);

/// A point of the walk.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Point {
    core: CoreId,
    /// This is `None` once no lead waits for the token, so that the walks of all tokens meet.
    token: Option<TokenId>,
    /// The leads of each reading, sorted.
    leads: [Vec<Lead>; 2],
}

pub struct Marks<'a> {
    grammar: &'a Grammar,
    items: &'a Items,
    sets: &'a Sets,
    graph: &'a CoreGraph,
    /// The rules that an entry point reaches without passing a marked production.
    is_outside: IndexVec<RuleId, bool>,
    /// For each core that the walk has met, its items by the symbol after their dots.
    expecting: Map<CoreId, Map<Symbol, Vec<ItemId>>>,
    /// The points from which no walk needs to go on, as it would find nothing new.
    exhausted: Set<Point>,
    verdicts: Map<Point, bool>,
    /// The work that is not yet paid for.
    cost: usize,
}

impl<'a> Marks<'a> {
    pub fn new(
        grammar: &'a Grammar,
        items: &'a Items,
        sets: &'a Sets,
        graph: &'a CoreGraph,
    ) -> Self {
        let is_outside = grammar.reached(&|production| !production.is_fork);
        let (expecting, exhausted, verdicts) = Default::default();
        Self { grammar, items, sets, graph, is_outside, expecting, exhausted, verdicts, cost: 0 }
    }

    /// Whether the choice between any of these `pairs` of actions on `token` is a fork.
    pub(super) fn any_fork(
        &mut self,
        core: CoreId,
        token: TokenId,
        pairs: &[[Side; 2]],
        budget: &mut Budget,
    ) -> Result<bool, TooLarge> {
        let starts: Vec<Point> = pairs.iter().map(|&it| self.start(core, token, it)).collect_vec();
        budget.spend(0, 4 * pairs.len())?;
        let is_marked = |id: ProductionId| {
            let production = &self.grammar.productions[id];
            production.is_fork || !self.is_outside[production.rule]
        };
        if starts.iter().any(|start| self.parties(start).any(is_marked)) {
            return Ok(true);
        }
        for start in starts {
            let verdict = match self.verdicts.get(&start) {
                Some(&known) => known,
                // The first mark that the walk meets is enough.
                None => self.walk(start.clone(), budget, &mut |_| true)?,
            };
            self.verdicts.insert(start, verdict);
            if verdict {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds the marked productions that have a stake in the choice between `pair` to `found`.
    /// All calls must be given the same set, since none looks again where an earlier one has.
    pub(super) fn add_stakeholders(
        &mut self,
        core: CoreId,
        token: TokenId,
        pair: [Side; 2],
        found: &mut Stakeholders,
        budget: &mut Budget,
    ) -> Result<(), TooLarge> {
        let start = self.start(core, token, pair);
        let productions = &self.grammar.productions;
        let (marked, unmarked): (Vec<ProductionId>, Vec<ProductionId>) =
            self.parties(&start).partition(|&id| productions[id].is_fork);
        if marked.is_empty() {
            let rules = unmarked.into_iter().map(|id| productions[id].rule);
            found.enclosed.extend(rules.filter(|&rule| !self.is_outside[rule]));
        }
        found.marked.extend(marked);
        let mut note = |id| {
            found.marked.insert(id);
            false
        };
        self.walk(start, budget, &mut note).map(drop)
    }

    /// The productions that take part in the conflict at which a walk starts.
    fn parties(&self, start: &Point) -> impl Iterator<Item = ProductionId> {
        start.leads.iter().flatten().map(|&(item, _)| self.items[item].production)
    }

    fn start(&mut self, core: CoreId, token: TokenId, pair: [Side; 2]) -> Point {
        self.index_items(core);
        let leads = pair.map_both(|side| match side {
            Some(production) => {
                let length = self.grammar.productions[production].symbols.len() as u32;
                vec![(ItemId(self.items.start(production).0 + length), true)]
            }
            None => {
                let shifting = self.expecting[&core].get(&Symbol::Token(token));
                sorted(shifting.into_iter().flatten().map(|&item| (item, false)))
            }
        });
        Point { core, token: Some(token), leads }
    }

    fn index_items(&mut self, core: CoreId) {
        self.expecting.entry(core).or_insert_with(|| {
            let mut by_next: Map<Symbol, Vec<ItemId>> = Map::default();
            for item in self.items.closure(self.grammar, &self.graph.kernels[core]) {
                self.cost += 1;
                if let Some(next) = self.items[item].next {
                    by_next.entry(next).or_default().push(item);
                }
            }
            by_next
        });
    }

    /// Shows `stop` each marked production that only one reading is on the way to. Returns whether
    /// `stop` has ended the walk.
    fn walk(
        &mut self,
        start: Point,
        budget: &mut Budget,
        stop: &mut dyn FnMut(ProductionId) -> bool,
    ) -> Result<bool, TooLarge> {
        let (mut seen, mut unvisited) = (Set::default(), vec![start]);
        while let Some(point) = unvisited.pop() {
            budget.spend(0, 4 + std::mem::take(&mut self.cost))?;
            if self.exhausted.contains(&point) || !seen.insert(point.clone()) {
                continue;
            }
            self.index_items(point.core);
            let [(ours, our_marks), (theirs, their_marks)] =
                [0, 1].map_both(|it| self.rise(&point, it));
            // A reading with no kernel item is impossible on this stack.
            if ours.is_empty() || theirs.is_empty() {
                continue;
            }
            for (own, other) in [(&our_marks, &their_marks), (&their_marks, &our_marks)] {
                for &(item, is_needed) in own {
                    let is_shared = other.iter().any(|&(other, _)| other == item);
                    if is_needed && !is_shared && stop(self.items[item].production) {
                        return Ok(true);
                    }
                }
            }
            let items = |leads: &[Lead]| sorted(leads.iter().map(|&(item, _)| item));
            if items(&ours) != items(&theirs) {
                let is_waiting = ours.iter().chain(&theirs).any(|&(_, waits)| waits);
                let token = if is_waiting { point.token } else { None };
                let back = |(item, waits): Lead| (ItemId(item.0 - 1), waits);
                let leads =
                    [ours, theirs].map_both(|leads| leads.into_iter().map(back).collect_vec());
                let before = self.graph.predecessors[point.core].iter();
                unvisited.push_all(before.map(|&core| Point { core, token, leads: leads.clone() }));
            }
        }
        self.exhausted.extend(seen);
        Ok(false)
    }

    /// Follows the leads of one reading up to the kernel of the point's core. Returns the leads
    /// there, and the marked items on the way, each with whether the reading may need it.
    fn rise(&mut self, point: &Point, side: usize) -> (Vec<Lead>, Vec<(ItemId, bool)>) {
        let (grammar, items) = (self.grammar, self.items);
        let mut unvisited = point.leads[side].clone();
        let (mut kernel, mut marks, mut risen) = (Vec::new(), Vec::new(), Set::default());
        let is_marked = |item: ItemId| grammar.productions[items[item].production].is_fork;
        marks.push_all(unvisited.iter().filter(|it| is_marked(it.0)).map(|it| (it.0, true)));
        while let Some((item, waits)) = unvisited.pop() {
            let production = items[item].production;
            let rule = grammar.productions[production].rule;
            if items[item].dot > 0 {
                kernel.push((item, waits));
                continue;
            }
            if grammar.is_start(production) {
                // No core comes before a start, so the item is never moved back from here.
                kernel.push((item.advanced(), waits));
                continue;
            }
            if !risen.insert((rule, waits)) {
                continue;
            }
            let parents = self.expecting[&point.core].get(&Symbol::Rule(rule));
            for &parent in parents.into_iter().flatten() {
                self.cost += 1;
                let (takes_token, can_end) = match point.token {
                    Some(token) if waits => self.after(parent, token),
                    // The token is already placed, so nothing is asked of what follows.
                    _ => (true, false),
                };
                unvisited.extend(takes_token.then_some((parent, false)));
                unvisited.extend(can_end.then_some((parent, true)));
                if (takes_token || can_end) && is_marked(parent) {
                    // A left-recursive parent, such as `E → E "[" E "]"`, can take any `E`. That
                    // alone does not put the `E` on the way to the parent's mark.
                    let is_loop = items[parent].dot == 0
                        && grammar.productions[items[parent].production].rule == rule;
                    marks.push((parent, waits || !is_loop));
                }
            }
        }
        (sorted(kernel), marks)
    }

    /// Whether what follows the next symbol of `item` can start with `token`, and can be empty.
    fn after(&self, item: ItemId, token: TokenId) -> (bool, bool) {
        let mut takes_token = false;
        for &symbol in &self.items.rest(self.grammar, item)[1..] {
            match symbol {
                Symbol::Token(next) => return (takes_token || next == token, false),
                Symbol::Rule(rule) => {
                    takes_token |= self.sets.first[rule].contains(token);
                    if !self.sets.nullable[rule] {
                        return (takes_token, false);
                    }
                }
            }
        }
        (takes_token, true)
    }
}

/// What makes the forks of an automaton forks.
#[derive(Default)]
pub struct Stakeholders {
    pub marked: Set<ProductionId>,
    /// The rules that take part where no marked production does, and are used only inside those.
    pub enclosed: Set<RuleId>,
}

/// Each way to take two of the actions of a conflict.
pub fn pairs(shift: bool, reductions: &[ProductionId]) -> Vec<[Side; 2]> {
    let sides: Vec<Side> =
        reductions.iter().copied().map(Some).chain(shift.then_some(None)).collect_vec();
    let mut pairs = Vec::new();
    for (position, &first) in sides.iter().enumerate() {
        pairs.push_all(sides[position + 1..].iter().map(|&second| [first, second]));
    }
    pairs
}
