//! The LR(0) states, numbered in the order in which a textbook finds them.
//!
//! Within a core, a lookahead set belongs to a *slot*: one for each kernel item, then one for each
//! goto, which all closure items of that goto's rule share.

use super::budget::{Budget, TooLarge};
use super::items::{Item, ItemId, Items};
use crate::base::{BitSet, Buffer, Collect, Index, IndexVec, Map, index_type, sort_ids};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId, TokenSet};

index_type!(CoreId);
index_type!(Slot);
index_type!(
    /// A symbol as one number: the tokens come first, and then the rules.
    Column
);

#[derive(Clone, Copy)]
pub struct Edge {
    pub symbol: Symbol,
    pub target: CoreId,
    /// Where this edge's part of `Core::sources` starts and ends.
    pub sources: (u32, u32),
}

#[derive(Default)]
pub struct Core {
    pub kernel: Vec<ItemId>,
    /// The edges, sorted by symbol, so that the shifts come first.
    pub edges: Vec<Edge>,
    pub shift_count: usize,
    /// The results of `Core::sources` for all edges, side by side.
    pub sources: Vec<Slot>,
    /// The complete items, sorted, each with the slot that has its lookahead.
    pub reductions: Vec<(ProductionId, Slot)>,
    pub accepts: bool,
    /// The indices of the edges whose targets are no leaves.
    pub inner_edges: Vec<u32>,
}

impl Core {
    /// For each kernel item of the edge's target, the slot here that its lookahead comes from.
    #[inline(always)]
    pub fn sources(&self, edge: &Edge) -> &[Slot] {
        &self.sources[edge.sources.0 as usize..edge.sources.1 as usize]
    }

    pub fn gotos(&self) -> &[Edge] {
        &self.edges[self.shift_count..]
    }

    /// The tokens that can be shifted. Accepting counts as shifting `$`.
    pub fn shifted(&self, grammar: &Grammar) -> TokenSet {
        let mut tokens = grammar.no_tokens();
        let mut edges = self.edges.as_slice();
        while let [Edge { symbol: Symbol::Token(token), .. }, later @ ..] = edges {
            tokens.insert(*token);
            edges = later;
        }
        if self.accepts {
            tokens.insert(TokenId::END);
        }
        tokens
    }

    /// Whether no token can have two actions, whatever the lookaheads.
    pub fn is_free_of_contests(&self) -> bool {
        let can_shift = self.shift_count > 0 || self.accepts;
        self.reductions.len() + usize::from(can_shift) < 2
    }

    /// Whether this is a *leaf*: it has one item, which is complete. So its lookahead decides nothing,
    /// and flows nowhere. Where keywords can be names, most edges of the automaton lead to leaves.
    fn is_leaf(&self) -> bool {
        self.edges.is_empty() && self.kernel.len() == 1
    }

    /// The work that a state of this core takes.
    pub fn cost(&self) -> usize {
        3 * self.sources.len() + self.slot_count() + self.reductions.len()
    }

    pub fn slot_count(&self) -> usize {
        self.kernel.len() + self.gotos().len()
    }
}

pub struct Cores {
    pub all: IndexVec<CoreId, Core>,
    /// `Core::is_leaf` of each core, for the loops that run once for each edge.
    pub is_leaf: Box<[bool]>,
}

impl Cores {
    pub fn new(grammar: &Grammar, items: &Items, budget: &mut Budget) -> Result<Self, TooLarge> {
        let columns = grammar.tokens.len() + grammar.rules.len();
        let mut builder = Builder::new(grammar, items);
        for start in grammar.start_productions() {
            builder.intern(&[items.start(start)]);
        }
        let mut next = CoreId(0);
        while next.index() < builder.cores.len() {
            builder.expand(next);
            let cost = builder.cores[next].cost() + columns / 2048;
            budget.spend(builder.cores.len(), cost)?;
            next.0 += 1;
        }
        let mut all = builder.cores;
        let is_leaf: Box<[bool]> = all.iter().map(Core::is_leaf).collect_vec().into();
        for core in all.iter_mut() {
            let (edges, mut at) = (core.edges.as_slice(), 0);
            while at < edges.len() {
                if !is_leaf[edges[at].target.0 as usize] {
                    core.inner_edges.push(at as u32);
                }
                at += 1;
            }
        }
        Ok(Self { all, is_leaf })
    }
}

/// What the inner loops need to know of an item.
#[derive(Clone, Copy)]
struct Place {
    next: Option<Symbol>,
    /// The `Column` of `next`.
    column: usize,
    /// The index in `Builder::slots` of the item's slot. Closure items share that of their rule.
    slot: usize,
}

/// The items of a closure that have one symbol after the dot.
#[derive(Clone, Copy)]
struct Group {
    /// The item that was found last, which starts a chain through `Builder::earlier`.
    last: ItemId,
    len: usize,
    /// Where `Builder::sorted` has them with the dot moved on, if there are several.
    start: usize,
    target: CoreId,
}

/// The loops here run for each item of each closure, so they use plain slices and buffers.
struct Builder<'a> {
    grammar: &'a Grammar,
    items: &'a Items,
    places: Box<[Place]>,
    cores: IndexVec<CoreId, Core>,
    by_kernel: Map<Vec<ItemId>, CoreId>,
    /// Most kernels are one item, and need no hashing.
    by_item: Box<[Option<CoreId>]>,
    // The rest is scratch space for the core that is being expanded.
    closure: Buffer<ItemId>,
    /// The columns whose groups are not empty, as a set and in the order of their first appearance.
    used: BitSet<Column>,
    order: Buffer<usize>,
    groups: Box<[Group]>,
    /// For each item, the one before it in its group.
    earlier: Box<[ItemId]>,
    sorted: Box<[ItemId]>,
    /// A slot for each item, and then one for each rule.
    slots: Box<[Slot]>,
    edges: Buffer<Edge>,
    sources: Buffer<Slot>,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar, items: &'a Items) -> Self {
        let (tokens, count) = (grammar.tokens.len(), items.count());
        let columns = tokens + grammar.rules.len();
        let place = |at: usize| {
            let Item { production, dot, next } = items[ItemId::new(at)];
            let column = match next {
                Some(Symbol::Token(token)) => token.index(),
                Some(Symbol::Rule(rule)) => tokens + rule.index(),
                None => 0,
            };
            let is_kernel = dot > 0 || grammar.is_start(production);
            let slot =
                if is_kernel { at } else { count + grammar.productions[production].rule.index() };
            Place { next, column, slot }
        };
        let group = Group { last: ItemId(0), len: 0, start: 0, target: CoreId(0) };
        let edge = Edge { symbol: Symbol::Token(TokenId::END), target: CoreId(0), sources: (0, 0) };
        Self {
            grammar,
            items,
            places: (0..count).map(place).collect_vec().into(),
            cores: IndexVec::default(),
            by_kernel: Map::default(),
            by_item: vec![None; count].into(),
            closure: Buffer::new(ItemId(0), count),
            used: BitSet::new(columns),
            order: Buffer::new(0, columns),
            groups: vec![group; columns].into(),
            earlier: vec![ItemId(0); count].into(),
            sorted: vec![ItemId(0); count].into(),
            slots: vec![Slot(0); count + grammar.rules.len()].into(),
            edges: Buffer::new(edge, columns),
            sources: Buffer::new(Slot(0), count),
        }
    }

    fn intern(&mut self, kernel: &[ItemId]) -> CoreId {
        let known = match kernel {
            [item] => self.by_item[item.index()],
            _ => self.by_kernel.get(kernel).copied(),
        };
        if let Some(core) = known {
            return core;
        }
        let core = self.cores.push(Core { kernel: kernel.to_vec(), ..Core::default() });
        match kernel {
            [item] => self.by_item[item.index()] = Some(core),
            _ => drop(self.by_kernel.insert(kernel.to_vec(), core)),
        }
        core
    }

    /// The slot of the item with this number, in the core that is being expanded.
    #[inline(always)]
    fn slot(&self, item: u32) -> Slot {
        self.slots[self.places[item as usize].slot]
    }

    /// Works out the edges and reductions of a core, and adds the cores that its edges lead to.
    fn expand(&mut self, id: CoreId) {
        let mut core = std::mem::take(&mut self.cores[id]);
        let mut complete = self.group_closure(&mut core);
        self.find_targets();
        self.add_edges(&mut core);
        sort_ids(&mut complete);
        core.reductions.reserve_exact(complete.len());
        for item in complete {
            core.reductions.push((self.items[item].production, self.slot(item.0)));
        }
        self.cores[id] = core;
    }

    /// Puts the items of the core's closure into their groups, and returns the complete ones. It
    /// meets them in the order of `Items::closure`.
    fn group_closure(&mut self, core: &mut Core) -> Vec<ItemId> {
        let mut complete = Vec::new();
        self.closure.truncate(0);
        for (slot, &item) in core.kernel.iter().enumerate() {
            self.slots[item.index()] = Slot::new(slot);
            self.closure.push(item);
        }
        let mut at = 0;
        while at < self.closure.len() {
            let item = self.closure.at(at);
            let Place { next, column, .. } = self.places[item.index()];
            let group = &mut self.groups[column];
            match next {
                None => complete.push(item),
                Some(Symbol::Token(TokenId::END)) => core.accepts = true,
                Some(_) if group.len > 0 => {
                    self.earlier[item.index()] = group.last;
                    (group.last, group.len) = (item, group.len + 1);
                }
                Some(symbol) => {
                    (group.last, group.len) = (item, 1);
                    self.used.insert(Column::new(column));
                    self.order.push(column);
                    match symbol {
                        Symbol::Token(_) => core.shift_count += 1,
                        Symbol::Rule(rule) => self.add_to_closure(rule),
                    }
                }
            }
            at += 1;
        }
        complete
    }

    fn add_to_closure(&mut self, rule: RuleId) {
        let mut productions = self.grammar.rules[rule].productions.as_slice();
        while let [production, later @ ..] = productions {
            self.closure.push(self.items.start(*production));
            productions = later;
        }
    }

    /// Gives each group its target. New cores are numbered in the order in which their symbols
    /// first appear in the closure.
    fn find_targets(&mut self) {
        let mut sorted = std::mem::take(&mut self.sorted);
        let (mut at, mut start) = (0, 0);
        while at < self.order.len() {
            let column = self.order.at(at);
            let Group { last: mut item, len, .. } = self.groups[column];
            self.groups[column].target = if len == 1 {
                self.intern(&[item.advanced()])
            } else {
                let (kernel, mut left) = (&mut sorted[start..start + len], len);
                while left > 0 {
                    left -= 1;
                    kernel[left] = item.advanced();
                    item = self.earlier[item.index()];
                }
                sort_ids(kernel);
                self.groups[column].start = start;
                start += len;
                self.intern(kernel)
            };
            at += 1;
        }
        self.order.truncate(0);
        self.sorted = sorted;
    }

    /// Turns the groups into edges, and empties them.
    fn add_edges(&mut self, core: &mut Core) {
        let (tokens, items) = (self.grammar.tokens.len(), self.places.len());
        for (goto, column) in self.used.iter_from(Column::new(tokens)).enumerate() {
            self.slots[items + column.index() - tokens] = Slot::new(core.kernel.len() + goto);
        }
        for Column(column) in self.used.iter() {
            let Group { last, len, start, target } = self.groups[column as usize];
            self.groups[column as usize].len = 0;
            let first_source = self.sources.len() as u32;
            if len == 1 {
                self.sources.push(self.slot(last.0));
            } else {
                for at in start..start + len {
                    self.sources.push(self.slot(self.sorted[at].0 - 1));
                }
            }
            let symbol = if (column as usize) < tokens {
                Symbol::Token(TokenId(column))
            } else {
                Symbol::Rule(RuleId(column - tokens as u32))
            };
            let sources = (first_source, self.sources.len() as u32);
            self.edges.push(Edge { symbol, target, sources });
        }
        self.used.clear();
        (core.edges, core.sources) = (self.edges.take(), self.sources.take());
    }
}
