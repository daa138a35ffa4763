//! The three parsing tables, in one shape.

use super::ll1::Predictions;
use super::operators::Relations;
use super::sheet::Sheet;
use super::{in_order, own_rules};
use crate::automaton::{Automaton, State, StateId};
use crate::base::{Index, Set};
use crate::grammar::{Grammar, Symbol, TokenId};
use crate::lower::Lowered;

/// The entries of a row's filled cells. More than one in a cell is a conflict.
pub type Row = Vec<(Symbol, Vec<String>)>;

pub struct Table<'a> {
    grammar: &'a Grammar,
    /// The title of the first column, which says what the rows stand for.
    corner: &'static str,
    pub labels: Vec<String>,
    pub columns: Vec<Symbol>,
    pub row: Box<dyn Fn(usize) -> Row + 'a>,
}

fn token_columns(lowered: &Lowered) -> Vec<Symbol> {
    in_order(&lowered.used_tokens).map(Symbol::Token).collect()
}

impl<'a> Table<'a> {
    /// ACTION and GOTO of `states`.
    pub fn lr(lowered: &'a Lowered, automaton: &'a Automaton, states: Vec<StateId>) -> Self {
        let grammar = &lowered.grammar;
        let mut columns = token_columns(lowered);
        columns.extend(own_rules(grammar).map(Symbol::Rule));
        let labels = states.iter().map(|state| state.0.to_string()).collect();
        let row = move |row: usize| {
            let state = &automaton.states[states[row]];
            let action = |token| (Symbol::Token(token), actions(state, token));
            let mut cells: Row = in_order(&lowered.used_tokens).map(action).collect();
            cells.retain(|(_, entries)| !entries.is_empty());
            let gotos = state.gotos.iter();
            cells.extend(gotos.map(|&(rule, to)| (Symbol::Rule(rule), vec![to.0.to_string()])));
            cells
        };
        Self { grammar, corner: "state", labels, columns, row: Box::new(row) }
    }

    pub fn ll1(lowered: &'a Lowered, predictions: &'a Predictions<'a>) -> Self {
        let grammar = &lowered.grammar;
        let rules: Vec<_> = own_rules(grammar).collect();
        let labels = rules.iter().map(|&rule| grammar.rules[rule].name.clone()).collect();
        Self::by_token(lowered, "rule", labels, move |row, token| {
            predictions.cell(rules[row], token).map(|p| grammar.show(p, None)).collect()
        })
    }

    pub fn precedence(lowered: &'a Lowered, relations: &'a Relations) -> Self {
        let tokens: Vec<_> = in_order(&lowered.used_tokens).collect();
        let labels = tokens.iter().map(|&t| lowered.grammar.tokens[t].name.clone()).collect();
        Self::by_token(lowered, "stack", labels, move |row, token| {
            relations.between(tokens[row], token).map(|r| r.sign().to_owned()).collect()
        })
    }

    fn by_token(
        lowered: &'a Lowered,
        corner: &'static str,
        labels: Vec<String>,
        cell: impl Fn(usize, TokenId) -> Vec<String> + 'a,
    ) -> Self {
        let row = move |row| {
            let cells = in_order(&lowered.used_tokens).map(|t| (Symbol::Token(t), cell(row, t)));
            cells.filter(|(_, entries)| !entries.is_empty()).collect()
        };
        let columns = token_columns(lowered);
        Self { grammar: &lowered.grammar, corner, labels, columns, row: Box::new(row) }
    }

    /// Drops the columns with no entry.
    pub fn compact(&mut self) {
        let rows = (0..self.labels.len()).flat_map(&self.row);
        let filled: Set<Symbol> = rows.map(|(symbol, _)| symbol).collect();
        self.columns.retain(|symbol| filled.contains(symbol));
    }

    /// A conflict is shown in brackets: `[s4 / r2]`.
    pub fn sheet(&self) -> Sheet<'_> {
        let mut head = vec![self.corner.to_owned()];
        let mut places = vec![0; self.grammar.tokens.len()];
        let mut rule_places = vec![0; self.grammar.rules.len()];
        for &symbol in &self.columns {
            match symbol {
                Symbol::Token(token) => places[token.index()] = head.len(),
                Symbol::Rule(rule) => rule_places[rule.index()] = head.len(),
            }
            head.push(self.grammar.name(symbol).to_owned());
        }
        let first_rule = self.columns.iter().position(super::is_rule);
        let parts = std::iter::once(1).chain(first_rule.map(|at| at + 1)).collect();
        let row = move |row: usize| {
            let mut cells = vec![String::new(); self.columns.len() + 1];
            cells[0].clone_from(&self.labels[row]);
            for (symbol, mut entries) in (self.row)(row) {
                let place = match symbol {
                    Symbol::Token(token) => places[token.index()],
                    Symbol::Rule(rule) => rule_places[rule.index()],
                };
                cells[place] = match entries.len() {
                    1 => entries.remove(0),
                    _ => format!("[{}]", entries.join(" / ")),
                };
            }
            cells
        };
        Sheet { head, parts, height: self.labels.len(), row: Box::new(row) }
    }
}

/// All that precedence leaves of a state's actions on `token`. The parser takes the first.
pub fn actions(state: &State, token: TokenId) -> Vec<String> {
    let mut actions = Vec::new();
    if let Some(target) = state.target(Symbol::Token(token)) {
        actions.push(format!("s{}", target.0));
    } else if state.accepts && token == TokenId::END {
        actions.push("acc".to_owned());
    } else if state.forbidden().any(|forbidden| forbidden == token) {
        return actions;
    }
    let reductions = state.reductions.iter().filter(|r| r.lookahead.contains(token));
    actions.extend(reductions.map(|reduction| format!("r{}", reduction.production.0)));
    actions
}
