//! The LR(0) states, numbered in the order in which a textbook finds them.
//!
//! Within a core, a lookahead set belongs to a *slot*: one for each kernel item, then one for each
//! goto, which all closure items of that goto's rule share.

use super::budget::{Budget, TooLarge};
use super::items::{ItemId, Items};
use crate::base::{BitSet, Collect, Index, IndexVec, Map, index_type, sort_ids};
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
    sources: (u32, u32),
}

#[derive(Default)]
pub struct Core {
    pub kernel: Vec<ItemId>,
    /// The edges, sorted by symbol, so that the shifts come first.
    pub edges: Vec<Edge>,
    pub shift_count: usize,
    /// The results of `Core::sources` for all edges, side by side.
    sources: Vec<Slot>,
    /// The complete items, sorted, each with the slot that has its lookahead.
    pub reductions: Vec<(ProductionId, Slot)>,
    pub accepts: bool,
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
        for edge in &self.edges {
            if let Symbol::Token(token) = edge.symbol {
                tokens.insert(token);
            }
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
}

impl Cores {
    pub fn new(grammar: &Grammar, items: &Items, budget: &mut Budget) -> Result<Self, TooLarge> {
        let columns = grammar.tokens.len() + grammar.rules.len();
        let mut builder = Builder {
            grammar,
            items,
            cores: IndexVec::default(),
            by_kernel: Map::default(),
            by_item: IndexVec::filled(None, items.count()),
            kernels: IndexVec::filled(Vec::new(), columns),
            targets: IndexVec::filled(CoreId(0), columns),
            used: BitSet::new(columns),
            item_slots: IndexVec::filled(Slot(0), items.count()),
            rule_slots: IndexVec::filled(Slot(0), grammar.rules.len()),
        };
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
        Ok(Self { all: builder.cores })
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    items: &'a Items,
    cores: IndexVec<CoreId, Core>,
    by_kernel: Map<Vec<ItemId>, CoreId>,
    /// Most kernels are one item, and need no hashing.
    by_item: IndexVec<ItemId, Option<CoreId>>,
    // The rest is scratch space for the core that is being expanded. For each symbol in `used`,
    // `kernels` has the items after it and `targets` their core.
    kernels: IndexVec<Column, Vec<ItemId>>,
    targets: IndexVec<Column, CoreId>,
    used: BitSet<Column>,
    item_slots: IndexVec<ItemId, Slot>,
    rule_slots: IndexVec<RuleId, Slot>,
}

impl Builder<'_> {
    fn intern(&mut self, kernel: &[ItemId]) -> CoreId {
        let known = match kernel {
            [item] => self.by_item[*item],
            _ => self.by_kernel.get(kernel).copied(),
        };
        if let Some(core) = known {
            return core;
        }
        let core = self.cores.push(Core { kernel: kernel.to_vec(), ..Core::default() });
        match kernel {
            [item] => self.by_item[*item] = Some(core),
            _ => drop(self.by_kernel.insert(kernel.to_vec(), core)),
        }
        core
    }

    /// The slot of `item` in the core that is being expanded.
    #[inline(always)]
    fn slot(&self, item: ItemId) -> Slot {
        let production = self.items[item].production;
        if self.items[item].dot > 0 || self.grammar.is_start(production) {
            self.item_slots[item]
        } else {
            self.rule_slots[self.grammar.productions[production].rule]
        }
    }

    /// Works out the edges and reductions of a core, and adds the cores that its edges lead to.
    fn expand(&mut self, id: CoreId) {
        let tokens = self.grammar.tokens.len() as u32;
        let mut core = std::mem::take(&mut self.cores[id]);
        let mut complete = Vec::new();
        // New cores are numbered in the order in which their symbols first appear in the closure.
        let mut order = Vec::new();
        for item in self.items.closure(self.grammar, &core.kernel) {
            let column = match self.items[item].next {
                None => {
                    complete.push(item);
                    continue;
                }
                Some(Symbol::Token(TokenId::END)) => {
                    core.accepts = true;
                    continue;
                }
                Some(Symbol::Token(token)) => Column(token.0),
                Some(Symbol::Rule(rule)) => Column(tokens + rule.0),
            };
            if self.used.insert(column) {
                order.push(column);
            }
            self.kernels[column].push(item.advanced());
        }
        let mut kernels = std::mem::take(&mut self.kernels);
        for &column in &order {
            if kernels[column].len() > 1 {
                sort_ids(&mut kernels[column]);
            }
            self.targets[column] = self.intern(&kernels[column]);
        }

        let columns: Vec<Column> = self.used.iter().collect_vec();
        core.shift_count = columns.partition_point(|column| column.0 < tokens);
        for (slot, &item) in core.kernel.iter().enumerate() {
            self.item_slots[item] = Slot::new(slot);
        }
        for (at, column) in columns[core.shift_count..].iter().enumerate() {
            self.rule_slots[RuleId(column.0 - tokens)] = Slot::new(core.kernel.len() + at);
        }
        core.edges.reserve_exact(columns.len());
        for &column in &columns {
            let start = core.sources.len() as u32;
            for item in &kernels[column] {
                core.sources.push(self.slot(ItemId(item.0 - 1)));
            }
            kernels[column].clear();
            let symbol = if column.0 < tokens {
                Symbol::Token(TokenId(column.0))
            } else {
                Symbol::Rule(RuleId(column.0 - tokens))
            };
            let sources = (start, core.sources.len() as u32);
            core.edges.push(Edge { symbol, target: self.targets[column], sources });
        }
        sort_ids(&mut complete);
        let reduction = |item: ItemId| (self.items[item].production, self.slot(item));
        core.reductions = complete.into_iter().map(reduction).collect_vec();
        self.used.clear();
        self.kernels = kernels;
        self.cores[id] = core;
    }
}
