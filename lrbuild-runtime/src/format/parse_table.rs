//! The parse table: what the parser does in each state, for each token and each rule.

use super::ids::{Column, KindId, Kinds, ProductionId, State};

/// An action or a goto: a number above two flags.
///
/// ```text
///  31 ………………… 2     1        0
/// │    number    │ pushes │ reduces │
///   a state          1        0       shift the token, or go to the state after a rule
///   a production     0        1       reduce
///   a production     1        1       fused: push the symbol, and reduce at once
///   0                0        0       error
///   1                0        0       accept
///   2 + an index     0        0       fork: any of several actions, see `Forks`
/// ```
///
/// A fused cell stands for a state that could only reduce, and so needs no row. The stack holds
/// the cell that pushed each symbol, and a fused one stays there until the next token has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell(pub u32);

impl Cell {
    const REDUCES: u32 = 1;
    const PUSHES: u32 = 2;

    pub const ERROR: Self = Self(0);
    pub const ACCEPT: Self = Self(1 << 2);

    #[inline(always)]
    pub const fn enter(state: State) -> Self {
        Self(state.0 << 2 | Self::PUSHES)
    }

    #[inline(always)]
    pub const fn reduce(production: ProductionId) -> Self {
        Self(production.0 << 2 | Self::REDUCES)
    }

    #[inline(always)]
    pub const fn fused(production: ProductionId) -> Self {
        Self(production.0 << 2 | Self::PUSHES | Self::REDUCES)
    }

    pub const fn fork(index: usize) -> Self {
        Self((index as u32 + 2) << 2)
    }

    #[inline(always)]
    pub const fn is_fork(self) -> bool {
        !self.pushes() && !self.reduces() && self.0 > Self::ACCEPT.0
    }

    /// The index of a cell that is a fork.
    #[inline(always)]
    pub const fn fork_index(self) -> usize {
        (self.0 >> 2) as usize - 2
    }

    #[inline(always)]
    pub const fn pushes(self) -> bool {
        self.0 & Self::PUSHES != 0
    }

    #[inline(always)]
    pub const fn reduces(self) -> bool {
        self.0 & Self::REDUCES != 0
    }

    /// The state of a cell that pushes and does not reduce.
    #[inline(always)]
    pub const fn state(self) -> State {
        State(self.0 >> 2)
    }

    /// The production of a cell that reduces.
    #[inline(always)]
    pub const fn production(self) -> ProductionId {
        ProductionId(self.0 >> 2)
    }
}

/// What the engine needs to know to reduce a production.
#[derive(Clone, Copy)]
pub struct Production {
    pub rule: Column,
    /// The number of its symbols.
    pub len: u32,
    /// How many levels of hooks it puts around its symbols, as [`Nesting`](super::Nesting) reads it.
    pub hooks: u32,
}

impl Production {
    pub const fn new([rule, len, hooks]: [u32; 3]) -> Self {
        Self { rule: Column(rule), len, hooks }
    }

    /// The inverse of `new`.
    pub const fn numbers(&self) -> [u32; 3] {
        [self.rule.0, self.len, self.hooks]
    }
}

/// Where a state's cells lie in a packed table.
#[derive(Clone, Copy)]
pub struct Row {
    /// The offset of its cells for tokens.
    pub actions: u32,
    /// The offset of its cells for rules.
    pub gotos: u32,
    /// The action on any token that has no cell.
    pub default: Cell,
}

impl Row {
    pub const fn new([actions, gotos, default]: [u32; 3]) -> Self {
        Self { actions, gotos, default: Cell(default) }
    }

    /// The inverse of `new`.
    pub const fn numbers(&self) -> [u32; 3] {
        [self.actions, self.gotos, self.default.0]
    }
}

/// How the rows lie in [`ParseTable::cells`].
#[derive(Clone, Copy)]
pub enum Layout<'a> {
    /// Each row has a cell for every column, and the rows follow each other.
    Dense,
    /// Row displacement, after Tarjan and Yao, "Storing a Sparse Table". The rows are slid over
    /// each other so that the cells of one fall into the gaps of the others:
    ///
    /// ```text
    /// row A, at offset 0     a  ·  b  ·
    /// row B, at offset 1        c  ·  d  e
    /// cells                  a  c  b  d  e
    /// columns                0  0  2  2  3
    /// ```
    ///
    /// No two different rows start at one offset, so a cell that has the wanted column is the
    /// row's own. Column 1 of row A finds `c`, whose column is 0, and so takes A's default.
    Packed {
        rows: &'a [Row],
        /// The column of each cell.
        columns: &'a [u32],
        /// For each rule, the goto of the states that have no cell for it.
        gotos: &'a [u32],
    },
}

/// The actions and gotos of an LR automaton.
#[derive(Clone, Copy)]
pub struct ParseTable<'a> {
    /// Each is a [`Cell`].
    pub cells: &'a [u32],
    pub layout: Layout<'a>,
    pub productions: &'a [Production],
    /// The first [`State`] of each entry point.
    pub starts: &'a [u32],
    /// As [`Kinds::invalid`].
    pub invalid: u32,
}

impl ParseTable<'_> {
    #[inline(always)]
    pub fn kinds(&self) -> Kinds {
        Kinds { invalid: KindId(self.invalid) }
    }

    /// The action on `token` in the state that `top` entered.
    #[inline(always)]
    pub(crate) fn action(&self, top: Cell, token: KindId) -> Cell {
        debug_assert!(top.pushes() && !top.reduces() && !self.kinds().is_trivia(token));
        let state = top.state().0 as usize;
        match self.layout {
            Layout::Dense => Cell(self.cells[state + token.index()]),
            Layout::Packed { rows, columns, .. } => {
                let row = &rows[state];
                self.packed(columns, row.actions, token.0).unwrap_or(row.default)
            }
        }
    }

    /// The cell that pushes `rule` onto the state that `top` entered.
    #[inline(always)]
    pub(crate) fn goto(&self, top: Cell, rule: Column) -> Cell {
        debug_assert!(top.pushes() && !top.reduces() && rule.0 > self.invalid);
        let state = top.state().0 as usize;
        match self.layout {
            Layout::Dense => Cell(self.cells[state + rule.0 as usize]),
            Layout::Packed { rows, columns, gotos } => {
                let own = self.packed(columns, rows[state].gotos, rule.0);
                own.unwrap_or_else(|| Cell(gotos[(rule.0 - self.invalid - 1) as usize]))
            }
        }
    }

    #[inline(always)]
    fn packed(&self, columns: &[u32], row: u32, column: u32) -> Option<Cell> {
        let at = row as usize + column as usize;
        if columns.get(at) == Some(&column) { Some(Cell(self.cells[at])) } else { None }
    }

    #[inline(always)]
    pub fn production(&self, id: ProductionId) -> Production {
        self.productions[id.0 as usize]
    }

    /// The cell at the bottom of the stack, for the entry point with this index.
    #[inline]
    pub(crate) fn start(&self, entry: usize) -> Cell {
        Cell::enter(State(self.starts[entry]))
    }
}
