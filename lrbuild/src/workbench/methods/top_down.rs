//! Predictive parsing with a stack of symbols, and recursive descent.

use super::{Action, Move, Parse, Run};
use crate::grammar::{ProductionId, RuleId, Sets, Symbol, TokenId};
use crate::workbench::ll1::Predictions;

/// This bound is needed since nested empty rules can make a tree exponentially larger than its
/// sentence.
const MOST_STEPS_PER_TOKEN: usize = 1 << 20;

/// The choices of a top-down parser. No rule may be left-recursive.
struct Chooser<'a> {
    predictions: &'a Predictions<'a>,
    /// The rules expanded since the last token: they turned out empty, but need not have been.
    passed: Vec<RuleId>,
}

impl Chooser<'_> {
    /// In a conflict the earlier production wins, but an empty one loses: `else` joins its `if`.
    fn choose(&mut self, run: &Run<'_>, rule: RuleId) -> Option<ProductionId> {
        self.passed.push(rule);
        let is_empty = |&id: &ProductionId| run.grammar.productions[id].symbols.is_empty();
        let choice = self.predictions.cell(rule, run.next()?).min_by_key(is_empty);
        if self.passed.len() > MOST_STEPS_PER_TOKEN { None } else { choice }
    }

    /// Steps over the next token, which has matched.
    fn advance(&mut self, run: &mut Run<'_>) -> Move {
        self.passed.clear();
        run.at += 1;
        Move::Shift
    }

    /// The error at the next token. `pending` is what the parser has yet to find, in order.
    fn fail(&self, run: &Run<'_>, pending: impl Iterator<Item = Symbol>) -> Parse {
        if self.passed.len() > MOST_STEPS_PER_TOKEN {
            let message = format!("the parser takes more than {MOST_STEPS_PER_TOKEN} steps here");
            return Err(run.fail(message, run.grammar.no_tokens()));
        }
        let sets = Sets::new(run.grammar);
        let mut expected = run.grammar.no_tokens();
        self.passed.iter().for_each(|&rule| _ = expected.union(&sets.first[rule]));
        sets.add_first(&pending.collect::<Vec<_>>(), &mut expected);
        Err(run.unexpected(expected))
    }
}

pub fn predict(run: &mut Run<'_>, predictions: &Predictions<'_>, start: ProductionId) -> Parse {
    let grammar = run.grammar;
    let mut chooser = Chooser { predictions, passed: Vec::new() };
    let mut stack: Vec<Symbol> = grammar.productions[start].symbols.iter().rev().copied().collect();
    // The productions under way, each with the height of the stack at which it is complete.
    let mut open: Vec<(ProductionId, usize)> = Vec::new();
    let mut moves = Vec::new();
    loop {
        while let Some((production, _)) = open.pop_if(|(_, height)| *height == stack.len()) {
            moves.push(Move::Reduce(production));
        }
        let record = |run: &mut Run<'_>, action| {
            run.record(stack.iter().rev().map(|&symbol| [grammar.name(symbol)]), action);
        };
        match stack[stack.len() - 1] {
            Symbol::Token(TokenId::END) if run.next() == Some(TokenId::END) => {
                record(run, Action::Accept);
                return Ok(moves);
            }
            Symbol::Token(token) if run.next() == Some(token) => {
                record(run, Action::Match);
                stack.pop();
                moves.push(chooser.advance(run));
                continue;
            }
            Symbol::Token(_) => {}
            Symbol::Rule(rule) => {
                if let Some(production) = chooser.choose(run, rule) {
                    record(run, Action::Expand(production));
                    stack.pop();
                    open.push((production, stack.len()));
                    stack.extend(grammar.productions[production].symbols.iter().rev());
                    continue;
                }
            }
        }
        record(run, Action::Error);
        return chooser.fail(run, stack.into_iter().rev());
    }
}

/// A procedure for each rule. Their frames are on the heap, so no input is too deep.
pub fn descend(run: &mut Run<'_>, predictions: &Predictions<'_>, start: ProductionId) -> Parse {
    let grammar = run.grammar;
    let mut chooser = Chooser { predictions, passed: Vec::new() };
    // The production that each call chose, and how much of it is done.
    let mut calls = vec![(start, 0)];
    let mut moves = Vec::new();
    loop {
        let depth = calls.len() - 1;
        let (production, done) = calls[depth];
        let Some(&symbol) = grammar.productions[production].symbols.get(done) else {
            calls.pop();
            moves.push(Move::Reduce(production));
            continue;
        };
        let record = |run: &mut Run<'_>, action| {
            let call = std::iter::once_with(|| match symbol {
                Symbol::Token(_) => [format!("expect({})", grammar.name(symbol))],
                Symbol::Rule(_) => [format!("{}()", grammar.name(symbol))],
            });
            if let Some(row) = run.record(call, action) {
                row.depth = Some(depth);
            }
        };
        match symbol {
            Symbol::Token(TokenId::END) if run.next() == Some(TokenId::END) => {
                record(run, Action::Accept);
                return Ok(moves);
            }
            Symbol::Token(token) if run.next() == Some(token) => {
                record(run, Action::Match);
                calls[depth].1 += 1;
                moves.push(chooser.advance(run));
                continue;
            }
            Symbol::Token(_) => {}
            Symbol::Rule(rule) => {
                if let Some(chosen) = chooser.choose(run, rule) {
                    record(run, Action::Expand(chosen));
                    calls[depth].1 += 1;
                    calls.push((chosen, 0));
                    continue;
                }
            }
        }
        record(run, Action::Error);
        let pending =
            calls.iter().rev().flat_map(|&(id, done)| &grammar.productions[id].symbols[done..]);
        return chooser.fail(run, pending.copied());
    }
}
