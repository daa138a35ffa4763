//! Operator-precedence parsing.
//!
//! The textbook's parser ignores which rule an operand is, and so accepts more than the language.
//! This one keeps, for each operand, the rules that it can be. At the end it chooses among those
//! from the root down, which restores the unit productions too.

use super::{Action, Failure, Move, Parse, Run};
use crate::base::Map;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::workbench::operators::{Relation, Relations};
use crate::workbench::{entry_rule, own_productions, rules_in};

/// A reduced handle.
struct Operand {
    /// For each rule that it can be, the production on top. The first is no unit production.
    readings: Vec<(RuleId, ProductionId)>,
    children: Vec<usize>,
    first_token: usize,
    /// How many tokens had been read when it was reduced.
    end: usize,
}

impl Operand {
    fn name<'g>(&self, grammar: &'g Grammar) -> &'g str {
        &grammar.rules[self.readings[0].0].name
    }
}

/// A token on the stack, and the operand below it.
struct Entry {
    operand: Option<usize>,
    relation: Relation,
    token: usize,
}

struct Parser<'r, 'a> {
    run: &'r mut Run<'a>,
    relations: &'r Relations,
    /// The productions by their tokens, with `None` for a rule.
    skeletons: Map<Vec<Option<TokenId>>, Vec<ProductionId>>,
    /// The unit productions by their right side.
    unit_productions: Map<RuleId, Vec<ProductionId>>,
    operands: Vec<Operand>,
    stack: Vec<Entry>,
    /// The operand above the topmost token.
    top: Option<usize>,
}

/// Parses by `relations`, in which no pair may have more than one relation.
pub fn parse(run: &mut Run<'_>, relations: &Relations, start: ProductionId) -> Parse {
    let entry = entry_rule(run.grammar, start);
    let mut parser = Parser::new(run, relations);
    let result = parser.read_all(entry);
    parser.record(if result.is_ok() { Action::Accept } else { Action::Error });
    result.map(|()| parser.moves(entry))
}

impl<'r, 'a> Parser<'r, 'a> {
    fn new(run: &'r mut Run<'a>, relations: &'r Relations) -> Self {
        let (mut skeletons, mut unit_productions) =
            (Map::<_, Vec<_>>::default(), Map::<_, Vec<_>>::default());
        for id in own_productions(run.grammar) {
            let token = |symbol: &Symbol| match *symbol {
                Symbol::Token(token) => Some(token),
                Symbol::Rule(_) => None,
            };
            match run.grammar.productions[id].symbols.as_slice() {
                [Symbol::Rule(rule)] => unit_productions.entry(*rule).or_default().push(id),
                symbols => {
                    skeletons.entry(symbols.iter().map(token).collect()).or_default().push(id)
                }
            }
        }
        Self {
            run,
            relations,
            skeletons,
            unit_productions,
            operands: Vec::new(),
            stack: Vec::new(),
            top: None,
        }
    }

    fn read_all(&mut self, entry: RuleId) -> Result<(), Failure> {
        let grammar = self.run.grammar;
        loop {
            let (left, right) = (self.topmost(), self.run.next());
            match (self.relation(), self.top) {
                (None, Some(top)) if left == TokenId::END && right == Some(TokenId::END) => {
                    if self.reading(top, entry).is_some() {
                        return Ok(());
                    }
                    let (found, wanted) =
                        (self.operands[top].name(grammar), &grammar.rules[entry].name);
                    let message = format!("no production makes `{wanted}` of `{found}`");
                    return Err(self.no_production(0, message));
                }
                (None, _) => {
                    let mut expected = grammar.no_tokens();
                    let is_related =
                        |&next: &TokenId| self.relations.between(left, next).next().is_some();
                    grammar.tokens.ids().filter(is_related).for_each(|t| _ = expected.insert(t));
                    let Some(right) = right else { return Err(self.run.unexpected(expected)) };
                    let (left, right) = (self.run.name(left), self.run.name(right));
                    let message = format!("no relation holds between {left} and {right}");
                    return Err(self.run.fail(message, expected));
                }
                (Some(Relation::Greater), _) => self.reduce()?,
                (Some(relation), _) => {
                    self.record(Action::Shift(None));
                    self.stack.push(Entry {
                        operand: self.top.take(),
                        relation,
                        token: self.run.at,
                    });
                    self.run.at += 1;
                }
            }
        }
    }

    fn topmost(&self) -> TokenId {
        self.stack.last().map_or(TokenId::END, |entry| self.run.tokens[entry.token])
    }

    fn relation(&self) -> Option<Relation> {
        self.relations.between(self.topmost(), self.run.next()?).next()
    }

    fn reduce(&mut self) -> Result<(), Failure> {
        let grammar = self.run.grammar;
        let start = self.stack.iter().rposition(|e| e.relation == Relation::Less).unwrap_or(0);
        let handle = &self.stack[start..];
        let first_token =
            handle[0].operand.map_or(handle[0].token, |o| self.operands[o].first_token);
        let children: Vec<usize> =
            handle.iter().filter_map(|e| e.operand).chain(self.top).collect();
        let mut skeleton = Vec::new();
        for entry in handle {
            skeleton.extend(entry.operand.map(|_| None));
            skeleton.push(Some(self.run.tokens[entry.token]));
        }
        skeleton.extend(self.top.map(|_| None));

        let fits = |&&id: &&ProductionId| {
            let mut pairs = rules_in(&grammar.productions[id].symbols).zip(&children);
            pairs.all(|(rule, &child)| self.reading(child, rule).is_some())
        };
        let fitting = self.skeletons.get(&skeleton).into_iter().flatten().filter(fits);
        let readings = self.with_unit_productions(grammar, fitting.copied());
        let Some(&(_, production)) = readings.first() else {
            let mut children = children.iter();
            let name = |token: &Option<TokenId>| match token {
                Some(token) => self.run.name(*token),
                None => children.next().map_or("", |&child| self.operands[child].name(grammar)),
            };
            let handle = skeleton.iter().map(name).collect::<Vec<_>>().join(" ");
            let message = format!("no production has the handle `{handle}`");
            return Err(self.no_production(first_token, message));
        };
        self.record(Action::Reduce(production));
        self.stack.truncate(start);
        self.top = Some(self.operands.len());
        self.operands.push(Operand { readings, children, first_token, end: self.run.at });
        Ok(())
    }

    fn with_unit_productions(
        &self,
        grammar: &Grammar,
        productions: impl Iterator<Item = ProductionId>,
    ) -> Vec<(RuleId, ProductionId)> {
        let mut readings: Vec<(RuleId, ProductionId)> = Vec::new();
        let mut unvisited: std::collections::VecDeque<_> = productions.collect();
        while let Some(id) = unvisited.pop_front() {
            let rule = grammar.productions[id].rule;
            if readings.iter().all(|reading| reading.0 != rule) {
                readings.push((rule, id));
                unvisited.extend(self.unit_productions.get(&rule).into_iter().flatten());
            }
        }
        readings
    }

    fn reading(&self, operand: usize, rule: RuleId) -> Option<ProductionId> {
        self.operands[operand].readings.iter().find(|reading| reading.0 == rule).map(|r| r.1)
    }

    fn no_production(&self, first_token: usize, message: String) -> Failure {
        let expected = self.run.grammar.no_tokens();
        Failure { tokens: first_token..=self.run.at - 1, message, expected }
    }

    /// A `<` on the stack marks where a handle starts.
    fn record(&mut self, action: Action) {
        let (grammar, tokens, relation) = (self.run.grammar, self.run.tokens, self.relation());
        let operand = |operand: Option<usize>| operand.map(|o| self.operands[o].name(grammar));
        let entries = self.stack.iter().rev().map(|entry| {
            let opens = (entry.relation == Relation::Less).then_some("<");
            [opens, operand(entry.operand), Some(&*grammar.tokens[tokens[entry.token]].name)]
        });
        let top = operand(self.top).map(|name| [Some(name), None, None]);
        let entries = top.into_iter().chain(entries).chain([[Some("$"), None, None]]);
        if let Some(row) = self.run.record(entries.map(|words| words.into_iter().flatten()), action)
        {
            row.relation = relation;
        }
    }

    fn moves(&self, entry: RuleId) -> Vec<Move> {
        let grammar = self.run.grammar;
        // The operands are visited backwards, so that each operand comes after the one that holds
        // it.
        let mut wanted = vec![entry; self.operands.len()];
        let mut moves = Vec::new();
        for (index, operand) in self.operands.iter().enumerate().rev() {
            let mut rule = Some(wanted[index]);
            while let Some(production) = rule.take().and_then(|rule| self.reading(index, rule)) {
                moves.push(Move::Reduce(production));
                match grammar.productions[production].symbols.as_slice() {
                    [Symbol::Rule(inner)] => rule = Some(*inner),
                    symbols => rules_in(symbols)
                        .zip(&operand.children)
                        .for_each(|(rule, &child)| wanted[child] = rule),
                }
            }
            let before = index.checked_sub(1).map_or(0, |before| self.operands[before].end);
            moves.extend((before..operand.end).map(|_| Move::Shift));
        }
        moves.reverse();
        moves
    }
}
