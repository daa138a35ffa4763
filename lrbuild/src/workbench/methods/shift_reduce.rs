//! Shift-reduce parsing: the runtime's engine, on tables that have no shortcut.

use lrbuild_runtime::__private as runtime;

use super::{Action, Move, Run};
use crate::automaton::{Automaton, StateId, endless};
use crate::grammar::{ProductionId, Symbol, TokenId};
use crate::lower::Lowered;
use crate::settings::Limits;
use crate::tables::{Arena, textbook};

pub struct ShiftReduce<'a> {
    automaton: &'a Automaton,
    table: runtime::ParseTable<'a>,
    forks: Option<runtime::Forks<'a>>,
    entry: usize,
}

impl<'a> ShiftReduce<'a> {
    /// It gives `None` if the way that conflicts are resolved would make the parser reduce for
    /// ever.
    pub fn new(
        lowered: &Lowered,
        automaton: &'a Automaton,
        entry: usize,
        limits: &Limits,
        arena: &'a Arena,
    ) -> Option<Self> {
        let ends = endless::find(&lowered.grammar, automaton).is_none();
        ends.then(|| {
            let (table, forks) = textbook(&lowered.grammar, automaton, limits.fork_steps, arena);
            Self { automaton, table, forks, entry }
        })
    }

    /// The moves as far as they went, and whether the input was accepted.
    pub fn parse(&self, run: &mut Run<'_>) -> (Vec<Move>, bool) {
        let grammar = run.grammar;
        let tokens: Vec<u32> = run.tokens.iter().chain([&TokenId::END]).map(|t| t.0).collect();
        // The engine's stack holds rows of its tables; this one has the automaton's numbers.
        let mut stack: Vec<(Option<Symbol>, StateId)> =
            vec![(None, self.automaton.starts[self.entry])];
        let (mut moves, mut is_accepted) = (Vec::new(), false);
        runtime::trace(&self.table, self.forks.as_ref(), self.entry, &tokens, |made| {
            let (kept, symbol) = match made {
                runtime::Move::Reduce(number) => {
                    let production = &grammar.productions[ProductionId(number)];
                    (stack.len() - production.symbols.len(), Symbol::Rule(production.rule))
                }
                _ => (stack.len(), Symbol::Token(TokenId(tokens[run.at]))),
            };
            let target = self.automaton.states[stack[kept - 1].1].target(symbol);
            let action = match made {
                runtime::Move::Shift => Action::Shift(target),
                runtime::Move::Reduce(number) => Action::Reduce(ProductionId(number)),
                runtime::Move::Accept => Action::Accept,
                runtime::Move::Reject => Action::Error,
            };
            let words = |&(symbol, state): &(Option<Symbol>, StateId)| {
                symbol.map(|s| grammar.name(s).to_owned()).into_iter().chain([state.0.to_string()])
            };
            let (state, token) = (stack[stack.len() - 1].1, TokenId(tokens[run.at]));
            if let Some(row) = run.record(stack.iter().rev().map(words), action) {
                row.is_fork = self.automaton.fork_at(state, token).is_some();
            }
            stack.truncate(kept);
            stack.extend(target.map(|target| (Some(symbol), target)));
            match action {
                Action::Reduce(production) => moves.push(Move::Reduce(production)),
                Action::Shift(_) => {
                    moves.push(Move::Shift);
                    run.at += 1;
                }
                _ => is_accepted = made == runtime::Move::Accept,
            }
        });
        (moves, is_accepted)
    }
}
