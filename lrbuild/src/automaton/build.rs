//! Runs the steps that build an automaton.

use super::budget::{Budget, TooLarge};
use super::context::{Context, unsplit};
use super::cores::Cores;
use super::flow::Flows;
use super::items::Items;
use super::model::{Automaton, StateId};
use super::pool::Pool;
use super::{canonical, ielr, lalr, resolve};
use crate::base::IndexVec;
use crate::grammar::{Grammar, Sets};
use crate::settings::Algorithm;

impl Automaton {
    /// Every rule of `grammar` must be productive.
    pub fn build(
        grammar: &Grammar,
        algorithm: Algorithm,
        max_states: usize,
    ) -> Result<Self, TooLarge> {
        let mut budget = Budget::new(max_states);
        // FIRST and FOLLOW take a few sets for each rule, and a union for each symbol.
        let symbols: usize = grammar.productions.iter().map(|p| p.symbols.len()).sum();
        budget.spend(0, (3 * grammar.rules.len() + symbols / 4) * Budget::set_cost(grammar))?;
        let sets = Sets::new(grammar);
        let items = Items::new(grammar);
        let cores = Cores::new(grammar, &items, &mut budget)?;
        let mut pool = Pool::new(grammar);
        let flows = Flows::new(grammar, &sets, &cores, &mut pool, &mut budget)?;
        let context = &mut Context { grammar, cores: &cores, flows: &flows, pool, budget };
        let mut bare_states = unsplit(&cores);
        let mut lookaheads = match algorithm {
            Algorithm::Lr0 | Algorithm::Slr | Algorithm::Lr1 => IndexVec::default(),
            Algorithm::Lalr | Algorithm::Ielr => {
                lalr::lookaheads(context, &bare_states, |_, _| true)?
            }
        };
        if algorithm == Algorithm::Lr1 {
            (bare_states, lookaheads) = canonical::split(context, &items)?;
        } else if algorithm == Algorithm::Ielr
            && let Some(split) = ielr::split(context, &lookaheads)?
        {
            bare_states = split;
            lookaheads = lalr::lookaheads(context, &bare_states, |_, _| true)?;
        }
        let mut resolver = resolve::Resolver { context, sets: &sets, algorithm };
        let (states, conflicts) = resolver.resolve(&bare_states, &lookaheads)?;
        let starts = (0..grammar.entries as u32).map(StateId).collect();
        let lookahead_sets = context.pool.take_sets();
        Ok(Self { algorithm, items, states, starts, conflicts, lookahead_sets })
    }
}
