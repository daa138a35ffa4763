//! Lays rows out in memory: dense while that is small, and else by row displacement.

use bumpalo::Bump as Arena;
use lrbuild_runtime::__private::{Cell, Column, Forks, Layout, ParseTable, Production, Row, State};

use super::rows::{self, RowId, Rows};

use crate::base::{Buffer, Collect, Index, Interner, Map, index_type, sort_by_key};
use crate::grammar::{Grammar, RuleId};

/// The most cells of a dense table. More would cost rustc's time and the cache.
const DENSE_CELLS: usize = 1 << 17;

/// A dense table with more rows and more cells than these misses the nearest cache so often that a
/// displaced one is faster. Only bypassing makes up for that. Width alone does no harm, since most
/// columns of a wide table are rarely read.
const CACHED_ROWS: usize = 1 << 8;
const CACHED_CELLS: usize = 1 << 16;

/// How far back from the end a place for a row is sought, which keeps packing linear.
const WINDOW: usize = 1 << 14;

/// The column of `rule` in a grammar of so many tokens. One column lies between, for invalid text.
pub fn column(tokens: usize, rule: RuleId) -> Column {
    Column(tokens as u32 + 1 + rule.0)
}

/// Which of the runtime's layouts a table gets.
#[derive(Clone, Copy)]
pub enum Packing {
    /// With the number of columns.
    Dense(usize),
    Displaced,
}

impl Packing {
    pub fn best_for(grammar: &Grammar, rows: &Rows) -> Self {
        let width = grammar.tokens.len() + 1 + grammar.rules.len();
        if rows.all.len() * width <= DENSE_CELLS { Self::Dense(width) } else { Self::Displaced }
    }

    /// As `best_for`, for rows that bypass nothing.
    pub fn best_for_plain(grammar: &Grammar, rows: &Rows) -> Self {
        let count = rows.all.len();
        match Self::best_for(grammar, rows) {
            Self::Dense(width) if count > CACHED_ROWS && count * width > CACHED_CELLS => {
                Self::Displaced
            }
            packing => packing,
        }
    }

    pub fn is_dense(self) -> bool {
        matches!(self, Self::Dense(_))
    }

    /// What the runtime calls this row.
    pub fn state(self, row: RowId) -> State {
        match self {
            Self::Dense(width) => State(row.0 * width as u32),
            Self::Displaced => State(row.0),
        }
    }

    /// A cell of `Rows`, whose states are `RowId`s, as the runtime has it.
    pub fn cell(self, cell: Cell) -> Cell {
        let is_state = cell.pushes() && !cell.reduces();
        if is_state { Cell::enter(self.state(RowId(cell.state().0))) } else { cell }
    }

    pub fn lay_out<'a>(
        self,
        grammar: &Grammar,
        rows: &Rows,
        productions: &'a [Production],
        arena: &'a Arena,
    ) -> ParseTable<'a> {
        let (cells, layout) = match self {
            Self::Dense(width) => (self.dense(grammar, rows, width, arena), Layout::Dense),
            Self::Displaced => displaced(grammar, rows, arena),
        };
        let starts =
            arena.alloc_slice_fill_with(grammar.entries, |it| self.state(RowId::new(it)).0);
        ParseTable { cells, layout, productions, starts, invalid: grammar.tokens.len() as u32 }
    }

    /// What the fork cells of `rows` stand for. With none, the parser links no code for forks.
    pub fn forks<'a>(
        self,
        grammar: &Grammar,
        rows: &Rows,
        max_steps: usize,
        arena: &'a Arena,
    ) -> Option<Forks<'a>> {
        if rows.forks.is_empty() {
            return None;
        }
        let actions = rows.forks.iter().map(|cells| {
            &*arena.alloc_slice_fill_iter(cells.iter().map(|&cell| self.cell(cell).0))
        });
        let priorities = grammar.productions.iter().map(|production| production.priority);
        let names = grammar.rules.iter().map(|rule| &*arena.alloc_str(&rule.name));
        Some(Forks::new(
            arena.alloc_slice_fill_iter(actions),
            arena.alloc_slice_fill_iter(priorities),
            arena.alloc_slice_fill_iter(names),
            // The module must compile for a target whose `usize` has 32 bits.
            max_steps.min(u32::MAX as usize),
        ))
    }

    fn dense<'a>(
        self,
        grammar: &Grammar,
        rows: &Rows,
        width: usize,
        arena: &'a Arena,
    ) -> &'a [u32] {
        let mut cells = vec![Cell::ERROR.0; rows.all.len() * width];
        for (row, cells) in rows.all.iter().zip(cells.chunks_mut(width)) {
            for &(token, cell) in &row.actions {
                cells[token.index()] = self.cell(cell).0;
            }
            for &(rule, cell) in &row.gotos {
                cells[column(grammar.tokens.len(), rule).0 as usize] = self.cell(cell).0;
            }
        }
        arena.alloc_slice_copy(&cells)
    }
}

/// A table with no shortcut, on which the engine makes just the textbook's moves.
#[cfg(feature = "cli")]
pub fn textbook<'a>(
    grammar: &Grammar,
    automaton: &crate::automaton::Automaton,
    max_fork_steps: usize,
    arena: &'a Arena,
) -> (ParseTable<'a>, Option<Forks<'a>>) {
    let productions = arena.alloc_slice_fill_iter(grammar.productions.iter().map(|production| {
        let rule = column(grammar.tokens.len(), production.rule);
        Production { rule, len: production.symbols.len() as u32, hooks: 0 }
    }));
    let rows = Rows::new(grammar, automaton, rows::Shortcuts::None);
    let packing = Packing::best_for(grammar, &rows);
    (
        packing.lay_out(grammar, &rows, productions, arena),
        packing.forks(grammar, &rows, max_fork_steps, arena),
    )
}

index_type!(
    /// A distinct list of cells, each as its column and its contents.
    ListId
);

/// The commonest cell in `entries`, of those for which `counts` holds.
fn commonest<K>(entries: &[(K, Cell)], counts: fn(Cell) -> bool) -> Cell {
    let mut totals: Map<Cell, usize> = Map::default();
    let (mut best, mut at) = ((0, Cell::ERROR), 0);
    while at < entries.len() {
        let (cell, start) = (entries[at].1, at);
        while at < entries.len() && entries[at].1.0 == cell.0 {
            at += 1;
        }
        if counts(cell) {
            let total = totals.entry(cell).or_default();
            *total += at - start;
            best = best.max((*total, cell));
        }
    }
    best.1
}

/// What `row` may do on the tokens that it has no action for: its commonest reduction, if any.
pub fn default_action(rows: &Rows, row: &rows::Row) -> Cell {
    let is_reduction = |cell: Cell| cell.reduces() && !cell.pushes();
    if rows.may_reduce_early { commonest(&row.actions, is_reduction) } else { Cell::ERROR }
}

/// Leaves out each row's commonest reduction and each rule's commonest goto, and slides what is left
/// together, the longest list first.
fn displaced<'a>(grammar: &Grammar, rows: &Rows, arena: &'a Arena) -> (&'a [u32], Layout<'a>) {
    let mut by_rule = vec![Vec::new(); grammar.rules.len()];
    for row in rows.all.iter() {
        for &(rule, cell) in &row.gotos {
            by_rule[rule.index()].push((rule, cell));
        }
    }
    let gotos = by_rule.iter().map(|gotos| commonest(gotos, |_| true)).collect_vec();

    let mut lists: Interner<ListId, Vec<u32>> = Interner::default();
    let mut list = Buffer::new(0, 2 * grammar.tokens.len().max(grammar.rules.len()));
    let mut chosen = Vec::new();
    for row in rows.all.iter() {
        let default = default_action(rows, row);
        list.truncate(0);
        let mut cells = row.actions.as_slice();
        while let [(token, cell), later @ ..] = cells {
            if cell.0 != default.0 {
                list.push(token.0);
                list.push(cell.0);
            }
            cells = later;
        }
        let actions = lists.intern(list.as_slice());
        list.truncate(0);
        for &(rule, cell) in row.gotos.iter().filter(|(rule, cell)| *cell != gotos[rule.index()]) {
            list.push(column(grammar.tokens.len(), rule).0);
            list.push(cell.0);
        }
        chosen.push((actions, lists.intern(list.as_slice()), default));
    }

    let mut order: Vec<ListId> =
        lists.values.ids().filter(|&id| !lists.values[id].is_empty()).collect_vec();
    sort_by_key(&mut order, |&id| std::cmp::Reverse(lists.values[id].len()));
    let mut occupancy = Occupancy::default();
    let mut offsets = vec![None; lists.values.len()];
    let (mut cells, mut columns) = (Vec::new(), Vec::new());
    for id in order {
        let (pairs, _) = lists.values[id].as_chunks();
        let offset = occupancy.place(pairs);
        offsets[id.index()] = Some(offset as u32);
        let end = columns.len().max(offset + pairs[pairs.len() - 1][0] as usize + 1);
        // A gap is the cell of text that is no token, which is an error in every state.
        columns.resize(end, grammar.tokens.len() as u32);
        cells.resize(end, Cell::ERROR.0);
        let (columns, cells) = (&mut columns[offset..], &mut cells[offset..]);
        for &[column, cell] in pairs {
            (columns[column as usize], cells[column as usize]) = (column, cell);
        }
    }
    let offset = |id: ListId| offsets[id.index()].unwrap_or(cells.len() as u32);
    let row =
        |(actions, gotos, default)| Row { actions: offset(actions), gotos: offset(gotos), default };
    let layout = Layout::Packed {
        rows: arena.alloc_slice_fill_iter(chosen.into_iter().map(row)),
        columns: arena.alloc_slice_copy(&columns),
        gotos: arena.alloc_slice_fill_iter(gotos.iter().map(|cell| cell.0)),
    };
    (arena.alloc_slice_copy(&cells), layout)
}

/// Which cells and which offsets are taken, a bit for each.
#[derive(Default)]
struct Occupancy {
    cells: Vec<u64>,
    offsets: Vec<u64>,
    end: usize,
}

impl Occupancy {
    /// Takes the first offset where all of `pairs` fit. It tries 64 offsets at a time.
    fn place(&mut self, pairs: &[[u32; 2]]) -> usize {
        let (first, last) = (pairs[0][0] as usize, pairs[pairs.len() - 1][0] as usize);
        let words = self.cells.len().max((self.end + last) / 64 + 4);
        self.cells.resize(words, 0);
        self.offsets.resize(words, 0);
        let cells = self.cells.as_mut_slice();
        let mut word = self.end.saturating_sub(WINDOW + first) / 64;
        let offset = loop {
            let (mut free, mut at) = (!self.offsets[word], 0);
            while free != 0 && at < pairs.len() {
                let column = pairs[at][0] as usize;
                let both = (cells[word + column / 64 + 1] as u128) << 64
                    | cells[word + column / 64] as u128;
                free &= !(both >> (column % 64)) as u64;
                at += 1;
            }
            if free != 0 {
                break word * 64 + free.trailing_zeros() as usize;
            }
            word += 1;
        };
        self.offsets[offset / 64] |= 1 << (offset % 64);
        for pair in pairs {
            let cell = offset + pair[0] as usize;
            cells[cell / 64] |= 1 << (cell % 64);
        }
        self.end = self.end.max(offset + last + 1);
        offset
    }
}
