//! The ends of chains, against single steps through the rows.

use lrbuild_runtime::__private::{Cell, KindId};

use crate::Algorithm;
use crate::base::Index;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::tables::layout::{Packing, column};
use crate::tables::rows::{Row, RowId, Rows, Shortcuts};
use crate::tables::{Arena, chains};
use crate::testing::{Built, random_grammars};

struct Table<'a> {
    grammar: &'a Grammar,
    rows: Rows,
    /// Every production of one rule counts, as no value matters here.
    is_unit: Vec<bool>,
}

impl<'a> Table<'a> {
    fn new(built: &'a Built) -> Self {
        let (grammar, automaton) = (&built.analysis.lowered.grammar, &built.analysis.automaton);
        let is_unit =
            grammar.productions.iter().map(|it| matches!(it.symbols[..], [Symbol::Rule(_)]));
        let rows = Rows::new(grammar, automaton, Shortcuts::Fused);
        Self { grammar, rows, is_unit: is_unit.collect() }
    }

    /// The rules that `rule` becomes on `below`, itself first. `None` if `token` is refused on the way.
    fn steps(&self, below: &Row, rule: RuleId, token: Option<TokenId>) -> Option<Vec<RuleId>> {
        let mut rules = vec![rule];
        loop {
            let mut cell = below.gotos.iter().find(|it| Some(&it.0) == rules.last())?.1;
            if !cell.reduces() {
                let Some(token) = token else { return Some(rules) };
                let actions = &self.rows.all[RowId(cell.state().0)].actions;
                cell = actions.iter().find(|it| it.0 == token)?.1;
            }
            let production = ProductionId(cell.production().0);
            if !cell.reduces() || !self.is_unit[production.index()] {
                return Some(rules);
            }
            rules.push(self.grammar.productions[production].rule);
        }
    }

    /// Checks every goto with every token, and returns the length of each chain that is taken.
    fn check(&self, packing: Packing, unsettled: TokenId, is_whole: bool) -> Vec<usize> {
        let (arena, tokens, mut lengths) = (Arena::new(), self.grammar.tokens.len(), Vec::new());
        let table = (&self.rows, packing);
        let chains = chains::find(self.grammar, table, &self.is_unit, &[unsettled.0], &arena);
        for (id, row) in self.rows.all.entries() {
            for (rule, token) in row
                .gotos
                .iter()
                .flat_map(|goto| self.grammar.tokens.ids().map(move |token| (goto.0, token)))
            {
                let below = Cell::enter(packing.state(id));
                let (own, kind) = (column(tokens, rule), KindId(token.0));
                let end_before = |kind| chains.map_or(own, |it| it.end(below, own, kind));
                let end = end_before(kind);
                assert!(token != unsettled || end == end_before(KindId::UNSURE));
                let end = RuleId(end.0 - column(tokens, RuleId(0)).0);
                assert!(
                    row.gotos.iter().any(|goto| goto.0 == end),
                    "the state cannot take the end"
                );
                match self.steps(row, rule, (token != unsettled).then_some(token)) {
                    Some(rules) => {
                        let length = rules.iter().position(|&it| it == end).expect("a wrong end");
                        assert!(
                            length + 1 == rules.len() || !is_whole,
                            "{rules:?} ends at {end:?}"
                        );
                        lengths.push(length);
                    }
                    None => assert!(self.is_refused(row, end, token), "an error is passed over"),
                }
            }
        }
        lengths
    }

    /// Whether `token` fails to be shifted right after the chain of `rule`.
    fn is_refused(&self, below: &Row, rule: RuleId, token: TokenId) -> bool {
        let Some(rules) = self.steps(below, rule, Some(token)) else { return true };
        let cell = below.gotos.iter().find(|it| Some(&it.0) == rules.last()).unwrap().1;
        cell.reduces() || {
            let actions = &self.rows.all[RowId(cell.state().0)].actions;
            actions.iter().all(|action| action.0 != token || !action.1.pushes())
        }
    }
}

#[test]
fn a_chain_ends_where_single_steps_do() {
    let mut taken = 0;
    for (round, (text, _)) in random_grammars(11, 500).enumerate() {
        let Some(built) = Built::new(&text, Algorithm::ALL[round % 5]) else { continue };
        let table = Table::new(&built);
        let unsettled = TokenId::new(round % table.grammar.tokens.len());
        for packing in [Packing::best_for(table.grammar, &table.rows), Packing::Displaced] {
            taken += table.check(packing, unsettled, true).iter().filter(|&&it| it > 0).count();
        }
    }
    assert!(taken > 300, "{taken}");
}

/// A grammar with a rule for each of so many levels of operators.
fn tiers(count: usize) -> Built {
    let tier = |at| format!("T{at} {{ T{at} \"op{at}\" T{0}, T{0} }}\n", at + 1);
    let tiers: String = (0..count).map(tier).collect();
    let text = format!("pub {tiers} T{count} {{ \"x\", \"(\" T0 \")\" }}");
    Built::new(&text, Algorithm::Lalr).unwrap()
}

#[test]
fn tiers_take_one_step_and_very_many_take_a_few() {
    for (count, is_whole) in [(20, true), (70, false)] {
        let built = tiers(count);
        let lengths = Table::new(&built).check(Packing::Displaced, TokenId::END, is_whole);
        assert!(lengths.into_iter().max() >= Some(count.min(64)));
    }
}
