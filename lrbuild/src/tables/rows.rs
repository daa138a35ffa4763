//! The rows of the parse tables: the automaton's states, less those that a shortcut makes needless.
//!
//! A state that can only reduce is *fused* into the shifts and gotos that enter it. Unit
//! productions are *bypassed* as in Pager, "Eliminating Unit Productions from LR Parsers": a goto
//! enters a row that does, for each token, what the state at the end of the chain would do.

use lrbuild_runtime::__private::{self as runtime, Cell};

use crate::automaton::{Action, Automaton, Conflict, State, StateId, endless};
use crate::base::{Buffer, Collect, Index, IndexVec, Map, Set, index_type, sort};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};

index_type!(RowId);

/// More rows than this are never dense, so bypassing need not go on.
const MOST_BYPASSING: usize = 1 << 13;

/// A longer chain of unit productions is not bypassed, which keeps this linear.
const LONGEST_CHAIN: usize = 64;

#[derive(Clone, Copy)]
pub enum Shortcuts<'a> {
    /// The textbook's table.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command shows it"))]
    None,
    Fused,
    /// States are fused, and the productions that are `true` here are bypassed. The automaton
    /// must have no fork.
    Bypassing(&'a [bool]),
}

#[derive(Default)]
pub struct Row {
    /// These are sorted. A state in a cell is a `RowId`, and an error is one that `nonassoc` insists on.
    pub actions: Vec<(TokenId, Cell)>,
    pub gotos: Vec<(RuleId, Cell)>,
    /// The states that it acts for.
    pub states: Vec<StateId>,
}

/// The first rows are the starts.
pub struct Rows {
    pub all: IndexVec<RowId, Row>,
    /// Whether a token that cannot come may set off reductions. Those could go on for ever in a
    /// grammar with hidden left recursion.
    pub may_reduce_early: bool,
    /// The actions of each fork cell, by its index. No two lists are equal.
    pub forks: Vec<Vec<Cell>>,
}

type Actions = Vec<(TokenId, Action)>;

struct Builder<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    is_unit: &'a [bool],
    /// The tokens that `#[classify]` may turn into each other.
    classes: &'a [TokenId],
    rows: Rows,
    /// The actions of the rows that are not yet written.
    unwritten: Vec<(RowId, Actions)>,
    by_state: IndexVec<StateId, Option<Cell>>,
    merged: Map<(Vec<StateId>, Actions), Cell>,
    fork_cells: Map<Vec<Cell>, Cell>,
    /// Room for the actions of the row that is being written.
    cells: Buffer<(TokenId, Cell)>,
}

impl Rows {
    #[cfg(any(test, feature = "cli"))]
    pub fn new(grammar: &Grammar, automaton: &Automaton, shortcuts: Shortcuts<'_>) -> Self {
        Self::with_classes(grammar, automaton, shortcuts, &[])
    }

    /// The rows of a grammar in which `#[classify]` may turn the tokens `classes` into each other.
    pub fn with_classes(
        grammar: &Grammar,
        automaton: &Automaton,
        shortcuts: Shortcuts<'_>,
        classes: &[TokenId],
    ) -> Self {
        let is_plain = matches!(shortcuts, Shortcuts::None);
        let may_reduce_early = !is_plain && endless::states_at_risk(grammar, automaton).is_empty();
        let mut builder = Builder {
            grammar,
            automaton,
            is_unit: if let Shortcuts::Bypassing(is_unit) = shortcuts { is_unit } else { &[] },
            rows: Self { all: IndexVec::default(), may_reduce_early, forks: Vec::new() },
            classes: if may_reduce_early { classes } else { &[] },
            unwritten: Vec::new(),
            by_state: IndexVec::filled(None, automaton.states.len()),
            merged: Map::default(),
            fork_cells: Map::default(),
            cells: Buffer::new((TokenId::END, Cell::ERROR), grammar.tokens.len()),
        };
        automaton.starts.iter().for_each(|&start| _ = builder.enter(start));
        while let Some((row, actions)) = builder.unwritten.pop() {
            builder.write(row, &actions);
        }
        builder.rows
    }
}

/// The actions of `state`, sorted. Of its errors, only those that `nonassoc` insists on are listed.
fn actions(grammar: &Grammar, state: &State) -> Actions {
    let mut forbidden = grammar.no_tokens();
    state.forbidden().for_each(|token| _ = forbidden.insert(token));
    // The tokens that have an action other than a shift.
    let mut others = forbidden.clone();
    state.reductions.iter().for_each(|reduction| _ = others.union(&reduction.lookahead));
    if state.accepts {
        others.insert(TokenId::END);
    }
    let mut actions = Vec::with_capacity(state.shifts.len() + others.len());
    let (mut shifts, reductions) = (state.shifts.as_slice(), state.reductions.as_slice());
    for token in others.iter() {
        while let [(shifted, target), later @ ..] = shifts
            && shifted.0 < token.0
        {
            actions.push((*shifted, Action::Shift(*target)));
            shifts = later;
        }
        // In a conflict the shift wins, and then the earlier production.
        if matches!(shifts, [(shifted, _), ..] if shifted.0 == token.0) {
            continue;
        }
        let action = if state.accepts && token.0 == TokenId::END.0 {
            Action::Accept
        } else if forbidden.contains(token) {
            Action::Error
        } else {
            let mut first = 0;
            while !reductions[first].lookahead.contains(token) {
                first += 1;
            }
            Action::Reduce(reductions[first].production)
        };
        actions.push((token, action));
    }
    while let [(shifted, target), later @ ..] = shifts {
        actions.push((*shifted, Action::Shift(*target)));
        shifts = later;
    }
    actions
}

impl Builder<'_> {
    fn can_fuse(&self, production: ProductionId) -> bool {
        let production = &self.grammar.productions[production];
        self.rows.may_reduce_early && !production.symbols.is_empty() && !production.looks_ahead
    }

    /// The reduction that `state` makes on a member of the classes that it has no action for.
    ///
    /// That reduction may end a scope, and so change the member into one that can come. There is
    /// one only if all the members with an action agree on it.
    fn shared_reduction(&self, state: &State) -> Option<Action> {
        let actions = self.classes.iter().map(|&member| state.action(member));
        let mut actions = actions.filter(|&action| action != Action::Error);
        let first = actions.next().filter(|action| matches!(action, Action::Reduce(_)))?;
        actions.all(|action| action == first).then_some(first)
    }

    /// As the function `actions`, with the `shared_reduction`.
    fn actions(&self, state: &State) -> Actions {
        let mut actions = actions(self.grammar, state);
        if let Some(reduction) = self.shared_reduction(state) {
            for &member in self.classes {
                if let Err(at) = actions.binary_search_by_key(&member, |action| action.0) {
                    actions.insert(at, (member, reduction));
                }
            }
        }
        actions
    }

    /// The entry of `self.actions(state)` for `token`.
    fn action(&self, state: &State, token: TokenId) -> Action {
        match state.action(token) {
            Action::Error
                if self.classes.contains(&token) && state.forbidden().all(|it| it != token) =>
            {
                self.shared_reduction(state).unwrap_or(Action::Error)
            }
            action => action,
        }
    }

    fn add(&mut self, states: Vec<StateId>, actions: Actions) -> Cell {
        if let Some(&(_, Action::Reduce(only))) = actions.first()
            && self.can_fuse(only)
            && states.iter().all(|&state| self.automaton.forks_in(state).is_empty())
            && actions.iter().all(|action| action.1 == Action::Reduce(only))
        {
            return Cell::fused(runtime::ProductionId(only.0));
        }
        let row = self.rows.all.push(Row { states, ..Row::default() });
        self.unwritten.push((row, actions));
        Cell::enter(runtime::State(row.0))
    }

    fn enter(&mut self, id: StateId) -> Cell {
        if let Some(cell) = self.by_state[id] {
            return cell;
        }
        let state = &self.automaton.states[id];
        let is_bare = state.shifts.is_empty() && state.decisions.is_empty() && !state.accepts;
        let cell = match state.reductions.as_slice() {
            // The common case, without listing what may be hundreds of tokens.
            [only] if is_bare && self.can_fuse(only.production) => {
                Cell::fused(runtime::ProductionId(only.production.0))
            }
            _ => self.add(vec![id], self.actions(state)),
        };
        self.by_state[id] = Some(cell);
        cell
    }

    fn cell(&mut self, action: Action) -> Cell {
        match action {
            Action::Shift(target) => self.enter(target),
            Action::Reduce(production) => Cell::reduce(runtime::ProductionId(production.0)),
            Action::Accept => Cell::ACCEPT,
            Action::Error => Cell::ERROR,
        }
    }

    fn fork_cell(&mut self, fork: &Conflict) -> Cell {
        let actions = fork.actions(self.automaton).into_iter();
        let cells: Vec<Cell> = actions.map(|action| self.cell(action)).collect_vec();
        *self.fork_cells.entry(cells).or_insert_with_key(|cells| {
            self.rows.forks.push(cells.clone());
            Cell::fork(self.rows.forks.len() - 1)
        })
    }

    fn write(&mut self, row: RowId, actions: &Actions) {
        let mut forks = match self.rows.all[row].states[..] {
            [state] => self.automaton.forks_in(state),
            _ => &[],
        };
        // This runs for each cell of the table, so it uses a plain slice and a buffer.
        let mut actions = actions.as_slice();
        while let &[(token, action), ref rest @ ..] = actions {
            let cell = match forks {
                [fork, later @ ..] if fork.token == token => {
                    forks = later;
                    self.fork_cell(fork)
                }

                _ => self.cell(action),
            };
            self.cells.push((token, cell));
            actions = rest;
        }
        let mut gotos = Vec::new();
        for from in self.rows.all[row].states.clone() {
            for &(rule, target) in &self.automaton.states[from].gotos {
                gotos.push((rule, self.bypass(from, target).unwrap_or_else(|| self.enter(target))));
            }
        }
        // The gotos of one state are sorted already.
        if self.rows.all[row].states.len() > 1 {
            sort(&mut gotos);
        }
        let row = &mut self.rows.all[row];
        (row.actions, row.gotos) = (self.cells.take(), gotos);
    }

    /// What stands for `target` on top of `below`, if unit productions can be bypassed there.
    fn bypass(&mut self, below: StateId, target: StateId) -> Option<Cell> {
        let states = &self.automaton.states;
        let is_unit =
            |production: ProductionId| self.is_unit.get(production.index()) == Some(&true);
        if !states[target].reductions.iter().any(|r| is_unit(r.production))
            || self.rows.all.len() > MOST_BYPASSING
        {
            return None;
        }
        let (mut members, mut merged) = (Vec::new(), Actions::new());
        for (token, mut action) in self.actions(&states[target]) {
            let (mut state, mut room) = (target, LONGEST_CHAIN);
            while let Action::Reduce(production) = action
                && is_unit(production)
            {
                room = room.checked_sub(1)?;
                state = states[below]
                    .target(Symbol::Rule(self.grammar.productions[production].rule))?;
                action = self.action(&states[state], token);
            }
            if action != Action::Error
                || states[state].forbidden().any(|forbidden| forbidden == token)
            {
                members.push(state);
                merged.push((token, action));
            }
        }
        sort(&mut members);
        members.dedup();
        // With one member, its own row will do: what more it has is on tokens that cannot come.
        if let [only] = members[..]
            && self.rows.may_reduce_early
            && states[only].reductions.iter().all(|reduction| !is_unit(reduction.production))
        {
            return Some(self.enter(only));
        }
        let mut rules = Set::default();
        if !members
            .iter()
            .flat_map(|&member| &states[member].gotos)
            .all(|goto| rules.insert(goto.0))
        {
            return None;
        }
        let key = (members, merged);
        if let Some(&cell) = self.merged.get(&key) {
            return Some(cell);
        }
        let cell = self.add(key.0.clone(), key.1.clone());
        self.merged.insert(key, cell);
        Some(cell)
    }
}
