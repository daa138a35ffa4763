//! Runs the steps that build an automaton.

use super::budget::{Budget, TooLarge};
use super::context::{BareStates, Context, Lookaheads, unsplit};
use super::cores::Cores;
use super::flow::Flows;
use super::items::Items;
use super::lalr::SlotSets;
use super::marks::{self, CoreGraph, Marks, Stakeholders};
use super::model::{Automaton, StateId};
use super::pool::Pool;
use super::{canonical, ielr, lalr, resolve};
use crate::base::{Collect, IndexVec};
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
        let has_marks = grammar.productions.iter().any(|production| production.is_fork);
        let core_graph = has_marks.then(|| CoreGraph::new(&cores));
        let marks = core_graph.as_ref().map(|graph| Marks::new(grammar, &items, &sets, graph));
        let context = &mut Context { grammar, cores: &cores, flows: &flows, marks, pool, budget };
        let unsplit = unsplit(&cores);
        let (bare_states, lookaheads) = match algorithm {
            Algorithm::Lr0 | Algorithm::Slr => (unsplit, IndexVec::default()),
            Algorithm::Lalr => with_lookaheads(context, unsplit)?,
            Algorithm::Ielr => {
                let lalr = SlotSets::without_leaves(context, &unsplit, None)?;
                match ielr::split(context, &unsplit, &lalr.kernels(&cores))? {
                    Some(split) => with_lookaheads(context, split)?,
                    None => {
                        let lookaheads = lalr.finish(context)?;
                        (unsplit, lookaheads)
                    }
                }
            }
            Algorithm::Lr1 => canonical::split(context, &items)?,
        };
        let mut resolver = resolve::Resolver { context, sets: &sets, algorithm };
        let (states, left) = resolver.resolve(&bare_states, &lookaheads)?;
        let (forks, conflicts) = left.into_iter().partition(|conflict| conflict.is_fork);
        let starts = (0..grammar.entries as u32).map(StateId).collect_vec();

        #[cfg(feature = "cli")]
        let lookahead_sets = context.pool.take_sets();
        Ok(Self {
            algorithm,
            items,
            states,
            starts,
            conflicts,
            forks,
            core_graph,
            #[cfg(feature = "cli")]
            lookahead_sets,
        })
    }

    /// Which marks make the forks. `None` if there is too much to search.
    pub fn stakeholders(&self, grammar: &Grammar) -> Option<Stakeholders> {
        let mut found = Stakeholders::default();
        let Some(graph) = &self.core_graph else { return Some(found) };
        let (sets, budget) = (Sets::new(grammar), &mut Budget::new(0));
        let mut marks = Marks::new(grammar, &self.items, &sets, graph);
        for fork in &self.forks {
            let core = self.states[fork.state].core;
            for pair in marks::pairs(fork.shift, &fork.reductions) {
                budget.spend(0, 4).ok()?;
                marks.add_stakeholders(core, fork.token, pair, &mut found, budget).ok()?;
            }
        }
        Some(found)
    }
}

fn with_lookaheads(
    context: &mut Context<'_>,
    bare_states: BareStates,
) -> Result<(BareStates, Lookaheads), TooLarge> {
    let lookaheads = lalr::lookaheads(context, &bare_states, None)?;
    Ok((bare_states, lookaheads))
}
