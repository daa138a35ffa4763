//! Follows the chains of unit productions in a table that does not bypass them.
//!
//! Bypassing needs a row for each context and each tier, which only a small table can afford. The
//! runtime's `Chains` stand beside the table instead, and contexts share them.
//!
//! A chain may stop short anywhere, as the engine then takes the remaining steps by itself. That is
//! what happens at each of the limits here.

use bumpalo::Bump as Arena;
use lrbuild_runtime::__private::{Cell, Chains};

use super::layout::{Packing, column, default_action};
use super::rows::{Row, RowId, Rows};
use crate::base::{Buffer, Collect, Index, Interner, Map, index_type};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol};

/// The most entries of each array, whose offsets have 16 bits.
const MOST_ENTRIES: usize = 1 << 16;

/// The most pairs of a chain and a token that are worked out.
const MOST_WORK: usize = 1 << 20;

/// How many unit productions are followed at once, which bounds the recursion.
const DEEPEST: usize = 64;

index_type!(ChainId);

/// The chain that leaves a rule as it is, for every token.
const STAYS: ChainId = ChainId(0);

/// What a state does with the rule that has entered it: for each token, the index in `rules` of
/// the rule that a unit production makes of it, or else an index past those.
struct Exits {
    rules: Vec<RuleId>,
    of_token: Vec<usize>,
}

struct Follower<'a> {
    grammar: &'a Grammar,
    rows: &'a Rows,
    is_unit: &'a [bool],
    /// The kinds that `#[classify]` may change after any reduction, so that they tell nothing.
    unsettled: &'a [u32],
    /// Each chain as its distance for every token, as in `Chains::ends`.
    chains: Interner<ChainId, Vec<u16>>,
    /// The chain of a goto, given its cell and the chains of the rules that it exits to.
    known: Map<(Cell, Vec<ChainId>), ChainId>,
    exits: Map<Cell, Exits>,
    /// The rules that some unit production takes.
    is_taken: Vec<bool>,
}

/// The chains of `rows`, if there are any. `is_unit` tells which productions may be passed over.
pub fn find<'a>(
    grammar: &Grammar,
    (rows, packing): (&Rows, Packing),
    is_unit: &[bool],
    unsettled: &[u32],
    arena: &'a Arena,
) -> Option<Chains<'a>> {
    let first_rule = column(grammar.tokens.len(), RuleId(0)).0 as usize;
    if !is_unit.contains(&true) || first_rule + grammar.rules.len() > MOST_ENTRIES {
        return None;
    }
    let mut follower = Follower::new(grammar, rows, is_unit, unsettled);
    let of_rows: Vec<Vec<Option<ChainId>>> =
        rows.all.iter().map(|row| follower.chains_of(row)).collect_vec();
    let chains = &follower.chains.values;
    if chains.len() == 1 {
        return None;
    }

    let (of_token, samples) = classes(chains.iter(), kinds(grammar));
    let fitting = chains.iter().take(MOST_ENTRIES / samples.len());
    let ends: Vec<u16> =
        fitting.flat_map(|chain| samples.iter().map(|&token| chain[token])).collect_vec();
    let offset = |chain: ChainId| {
        let offset = chain.index() * samples.len();
        if offset < ends.len() { offset as u16 } else { 0 }
    };

    let mut groups = Groups::new(grammar.rules.len(), first_rule);
    let mut of_state = Vec::with_capacity(rows.all.len());
    for (row, chains) in rows.all.iter().zip(&of_rows) {
        of_state.push(groups.join(row, chains));
    }
    let of_rule = groups.entries.iter().map(|chain| chain.map_or(0, offset));
    Some(Chains::new(
        packing.state(RowId(1)).0 as usize,
        arena.alloc_slice_copy(&of_state),
        arena.alloc_slice_fill_iter(of_rule),
        arena.alloc_slice_copy(&of_token),
        arena.alloc_slice_copy(&ends),
        arena.alloc_slice_copy(is_unit),
    ))
}

impl<'a> Follower<'a> {
    fn new(
        grammar: &'a Grammar,
        rows: &'a Rows,
        is_unit: &'a [bool],
        unsettled: &'a [u32],
    ) -> Self {
        let mut chains: Interner<ChainId, Vec<u16>> = Interner::default();
        chains.intern(vec![0; kinds(grammar)].as_slice());
        let mut is_taken = vec![false; grammar.rules.len()];
        for (id, production) in grammar.productions.entries() {
            if let (true, [Symbol::Rule(inner)]) = (is_unit[id.index()], &production.symbols[..]) {
                is_taken[inner.index()] = true;
            }
        }
        let (known, exits) = (Map::default(), Map::default());
        Self { grammar, rows, is_unit, unsettled, chains, known, exits, is_taken }
    }

    /// The chain of each goto of `row`. None of them is `None`.
    fn chains_of(&mut self, row: &Row) -> Vec<Option<ChainId>> {
        let mut found = vec![None; row.gotos.len()];
        for at in 0..row.gotos.len() {
            self.follow(row, at, &mut found, 0);
        }
        found
    }

    /// The chain of the goto `at` of `row`. It is noted in `found`, as are those that it leads to.
    fn follow(
        &mut self,
        row: &Row,
        at: usize,
        found: &mut [Option<ChainId>],
        depth: usize,
    ) -> ChainId {
        if let Some(chain) = found[at] {
            return chain;
        }
        // A cycle of unit productions ends where it comes back here.
        found[at] = Some(STAYS);
        let (rule, cell) = row.gotos[at];
        if !self.is_taken[rule.index()] || depth == DEEPEST {
            return STAYS;
        }
        if !self.exits.contains_key(&cell) {
            self.exits.insert(cell, self.exits_of(cell));
        }
        let mut onward = Vec::new();
        for outer in self.exits[&cell].rules.clone() {
            // The unit production starts in `row`, which therefore has a goto for its rule.
            let at = row.gotos.partition_point(|goto| goto.0 < outer);
            onward.push(self.follow(row, at, found, depth + 1));
        }
        let chain = if onward.is_empty() { STAYS } else { self.joined(rule, cell, onward) };
        found[at] = Some(chain);
        chain
    }

    /// The chain of `rule`, which enters `cell` and goes on from each exit with one of `onward`.
    fn joined(&mut self, rule: RuleId, cell: Cell, onward: Vec<ChainId>) -> ChainId {
        let key = (cell, onward);
        if let Some(&chain) = self.known.get(&key) {
            return chain;
        }
        let exits = &self.exits[&cell];
        if self.known.len() * exits.of_token.len() > MOST_WORK {
            return STAYS;
        }
        let mut distances: Box<[u16]> = vec![0; exits.of_token.len()].into();
        for (exit, (outer, &chain)) in exits.rules.iter().zip(&key.1).enumerate() {
            let step = outer.0.wrapping_sub(rule.0) as u16;
            let (rest, of_token) = (&self.chains.values[chain][..], &exits.of_token[..]);
            let mut token = 0;
            while token < of_token.len() {
                if of_token[token] == exit {
                    distances[token] = step.wrapping_add(rest[token]);
                }
                token += 1;
            }
        }
        let chain = self.chains.intern(&*distances);
        self.known.insert(key, chain);
        chain
    }

    fn exits_of(&self, entering: Cell) -> Exits {
        let mut rules = Vec::new();
        let mut exit = |action: Cell| {
            let production = ProductionId(action.production().0);
            if !action.reduces() || !self.is_unit[production.index()] {
                return usize::MAX;
            }
            let outer = self.grammar.productions[production].rule;
            rules.iter().position(|&rule| rule == outer).unwrap_or_else(|| {
                rules.push(outer);
                rules.len() - 1
            })
        };
        let kinds = kinds(self.grammar);
        if entering.reduces() {
            let of_token = [exit(entering)].repeat(kinds);
            return Exits { rules, of_token };
        }
        // A token that cannot come goes the commonest way, so that it needs no class of its own.
        let row = &self.rows.all[RowId(entering.state().0)];
        let default = default_action(self.rows, row);
        // Unoptimised, `repeat` is far quicker than `vec!`, which writes each entry by itself.
        let mut of_token = [exit(default)].repeat(kinds);
        for &(token, action) in &row.actions {
            if action.0 != default.0 {
                of_token[token.index()] = exit(action);
            }
        }
        self.unsettled.iter().for_each(|&kind| of_token[kind as usize] = usize::MAX);
        of_token[kinds - 1] = usize::MAX;
        Exits { rules, of_token }
    }
}

/// The length of `Chains::of_token`.
fn kinds(grammar: &Grammar) -> usize {
    grammar.tokens.len() + 2
}

/// The class of each of so many `tokens`, and one token of each class.
fn classes<'a>(
    chains: impl Iterator<Item = &'a Vec<u16>>,
    tokens: usize,
) -> (Vec<u16>, Vec<usize>) {
    let chains = chains.map(Vec::as_slice).collect_vec();
    let (chains, mut column) = (chains.as_slice(), Buffer::new(0, chains.len()));
    let (mut numbers, mut samples) = (Map::default(), Vec::new());
    let class = |token: usize| {
        while column.len() < chains.len() {
            column.push(chains[column.len()][token]);
        }
        *numbers.entry(column.take()).or_insert_with(|| {
            samples.push(token);
            samples.len() as u16 - 1
        })
    };
    ((0..tokens).map(class).collect_vec(), samples)
}

/// The runtime's `Chains::of_rule`, in which an entry is `None` while no state has asked for it.
struct Groups {
    /// The groups lie `rules` apart. No entry is needed for a token, so those of one group's tokens
    /// are those of the rules of the group before.
    entries: Vec<Option<ChainId>>,
    rules: usize,
    first_rule: usize,
}

impl Groups {
    /// Starts with the group in which every rule stays.
    fn new(rules: usize, first_rule: usize) -> Self {
        Self { entries: vec![Some(STAYS); first_rule + rules], rules, first_rule }
    }

    /// Puts `row`, whose gotos have these `chains`, in the first group that agrees with it.
    fn join(&mut self, row: &Row, chains: &[Option<ChainId>]) -> u16 {
        let gotos = row.gotos.as_slice();
        let mut start = 0;
        loop {
            let own = start + self.first_rule..start + self.first_rule + self.rules;
            if own.end > MOST_ENTRIES {
                return 0;
            }
            self.entries.resize(self.entries.len().max(own.end), None);
            let entries = &mut self.entries[own];
            let mut agreeing = 0;
            while agreeing < gotos.len() {
                match (entries[gotos[agreeing].0.index()], chains[agreeing]) {
                    (Some(known), Some(wanted)) if known.0 != wanted.0 => break,
                    _ => agreeing += 1,
                }
            }
            if agreeing == gotos.len() {
                for (goto, &chain) in gotos.iter().zip(chains) {
                    entries[goto.0.index()] = chain;
                }
                return start as u16;
            }
            start += self.rules;
        }
    }
}
