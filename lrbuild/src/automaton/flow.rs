//! How lookaheads pass through a core: from its kernel items to its other slots.
//!
//! This is DeRemer and Pennello's "reads", and the part of their "includes" that stays within one
//! state. It depends on the core alone, so all states of one core share it.

use super::budget::{Budget, TooLarge};
use super::cores::{Core, CoreId, Cores, Slot};
use super::pool::{Pool, SetId};
use crate::base::graph::Graph;
use crate::base::{BitMatrix, Index, IndexVec};
use crate::grammar::{Grammar, RuleId, Sets, Symbol, TokenId};

/// The lookahead of one slot: `always`, and the lookaheads of the kernel items `from`.
pub struct Flow<'a> {
    pub always: SetId,
    pub from: &'a [Slot],
}

/// The flow of every slot of every core, side by side in flat lists.
pub struct Flows {
    first_slot: IndexVec<CoreId, u32>,
    always: Vec<SetId>,
    /// Where each slot's part of `from` starts, and where the last ends.
    bounds: Vec<u32>,
    from: Vec<Slot>,
}

/// What can be read after entering a core, and which kernel items can end without reading.
struct Entry {
    reads: SetId,
    can_end: Vec<u32>,
}

impl Flows {
    pub fn new(
        grammar: &Grammar,
        sets: &Sets,
        cores: &Cores,
        pool: &mut Pool,
        budget: &mut Budget,
    ) -> Result<Self, TooLarge> {
        let rests = rests(grammar, sets, pool, budget)?;
        let mut entries: IndexVec<CoreId, Entry> = IndexVec::default();
        for core in cores.all.iter() {
            let mut can_end = Vec::new();
            for (at, item) in core.kernel.iter().enumerate() {
                let (first, is_nullable) = rests[item.index()];
                pool.add(first);
                if is_nullable {
                    can_end.push(at as u32);
                }
            }
            entries.push(Entry { reads: pool.union(), can_end });
            pool.pay(budget)?;
        }
        let mut flows = Self {
            first_slot: IndexVec::default(),
            always: Vec::new(),
            bounds: vec![0],
            from: Vec::new(),
        };
        cores.all.iter().try_for_each(|core| flows.add(core, &entries, pool, budget))?;
        Ok(flows)
    }

    #[inline(always)]
    pub fn of(&self, core: CoreId, slot: Slot) -> Flow<'_> {
        let at = (self.first_slot[core] + slot.0) as usize;
        let bounds = self.bounds.as_slice();
        let from = &self.from.as_slice()[bounds[at] as usize..bounds[at + 1] as usize];
        Flow { always: self.always.as_slice()[at], from }
    }

    /// The length of `Flow::from`, summed over the slots of a core.
    pub fn size(&self, id: CoreId, core: &Core) -> usize {
        let first = self.first_slot[id] as usize;
        (self.bounds[first + core.slot_count()] - self.bounds[first]) as usize
    }

    fn push(&mut self, always: SetId, from: impl IntoIterator<Item = Slot>) {
        self.always.push(always);
        for item in from {
            self.from.push(item);
        }
        self.bounds.push(self.from.len() as u32);
    }

    /// Adds the flows of a core's slots. A goto's lookahead is what its target can read, and the
    /// lookahead of each item here that can end right after the goto's rule.
    fn add(
        &mut self,
        core: &Core,
        entries: &IndexVec<CoreId, Entry>,
        pool: &mut Pool,
        budget: &mut Budget,
    ) -> Result<(), TooLarge> {
        let (kernel, gotos) = (core.kernel.len(), core.gotos().len());
        self.first_slot.push(self.always.len() as u32);
        (0..kernel).for_each(|item| self.push(SetId::EMPTY, [Slot::new(item)]));
        if gotos == 0 {
            return Ok(());
        }
        budget.spend(0, gotos * kernel / 8)?;
        let mut always = Vec::with_capacity(gotos);
        let mut from = BitMatrix::new(gotos, kernel);
        let mut includes = Vec::new();
        for (goto, edge) in core.gotos().iter().enumerate() {
            let entry = &entries[edge.target];
            always.push(entry.reads);
            for &item in &entry.can_end {
                let source = core.sources(edge)[item as usize];
                match source.index().checked_sub(kernel) {
                    Some(other) => includes.push((goto as u32, other as u32)),
                    None => from.insert(goto, source),
                }
            }
        }
        if !includes.is_empty() {
            let includes = Graph::new(gotos, &includes);
            pool.close(&includes, &mut always, budget)?;
            includes.close(&mut from);
        }
        let known = self.from.len();
        (0..gotos).for_each(|goto| self.push(always[goto], from.members(goto)));
        budget.spend(0, self.from.len() - known)
    }
}

/// For each item, FIRST of the symbols after its dot, and whether they can be empty.
fn rests(
    grammar: &Grammar,
    sets: &Sets,
    pool: &mut Pool,
    budget: &mut Budget,
) -> Result<Vec<(SetId, bool)>, TooLarge> {
    let of_rule: IndexVec<RuleId, SetId> = sets.first.iter().map(|set| pool.intern(set)).collect();
    let mut of_token: IndexVec<TokenId, SetId> =
        IndexVec::filled(SetId::EMPTY, grammar.tokens.len());
    let mut rests = Vec::new();
    for production in grammar.productions.iter() {
        let start = rests.len();
        let mut rest = (SetId::EMPTY, true);
        rests.push(rest);
        for &symbol in production.symbols.iter().rev() {
            rest = match symbol {
                Symbol::Token(token) => {
                    if of_token[token] == SetId::EMPTY {
                        let mut set = grammar.no_tokens();
                        set.insert(token);
                        of_token[token] = pool.intern(&set);
                    }
                    (of_token[token], false)
                }
                Symbol::Rule(rule) if sets.nullable[rule] => {
                    pool.add(of_rule[rule]);
                    pool.add(rest.0);
                    (pool.union(), rest.1)
                }
                Symbol::Rule(rule) => (of_rule[rule], false),
            };
            rests.push(rest);
            pool.pay(budget)?;
        }
        rests[start..].reverse();
    }
    Ok(rests)
}

impl Flow<'_> {
    /// The slot's lookahead, given those of the kernel.
    pub fn lookahead(&self, kernel: &[SetId], pool: &mut Pool) -> SetId {
        pool.add(self.always);
        for item in self.from {
            pool.add(kernel[item.index()]);
        }
        pool.union()
    }
}
