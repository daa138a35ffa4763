//! A slow parser for any grammar without a cycle. It has nothing in common with LR tables.

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};

/// A production, a dot and an origin.
type Item = (ProductionId, usize, usize);

/// Earley's recogniser, for the first entry point.
#[derive(Clone)]
pub struct Chart<'a> {
    grammar: &'a Grammar,
    sets: Vec<BTreeSet<Item>>,
}

impl<'a> Chart<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut chart = Self { grammar, sets: Vec::new() };
        chart.close([(ProductionId(0), 0, 0)].into());
        chart
    }

    fn next(&self, (production, dot, _): Item) -> Option<Symbol> {
        self.grammar.productions[production].symbols.get(dot).copied()
    }

    fn advanced(&self, set: &BTreeSet<Item>, over: Symbol) -> Vec<Item> {
        let waiting = set.iter().filter(|&&item| self.next(item) == Some(over));
        waiting.map(|&(production, dot, origin)| (production, dot + 1, origin)).collect()
    }

    fn close(&mut self, mut set: BTreeSet<Item>) {
        loop {
            let before = set.clone();
            for &item @ (production, _, origin) in &before {
                match self.next(item) {
                    Some(Symbol::Rule(rule)) => {
                        let predicted = self.grammar.rules[rule].productions.iter();
                        set.extend(predicted.map(|&id| (id, 0, self.sets.len())));
                    }
                    Some(Symbol::Token(_)) => {}
                    None => {
                        let rule = Symbol::Rule(self.grammar.productions[production].rule);
                        set.extend(self.advanced(self.sets.get(origin).unwrap_or(&before), rule));
                    }
                }
            }
            if set.len() == before.len() {
                return self.sets.push(set);
            }
        }
    }

    /// Returns whether `token` could come. If not, nothing changes.
    pub fn feed(&mut self, token: TokenId) -> bool {
        let set = self.advanced(&self.sets[self.sets.len() - 1], Symbol::Token(token));
        let is_possible = !set.is_empty();
        if is_possible {
            self.close(set.into_iter().collect());
        }
        is_possible
    }

    pub fn expected(&self) -> Vec<TokenId> {
        let last = &self.sets[self.sets.len() - 1];
        let can_come = |&token: &TokenId| !self.advanced(last, Symbol::Token(token)).is_empty();
        self.grammar.tokens.ids().filter(can_come).collect()
    }
}

/// The best derivation of a part of the input.
#[derive(Clone, Default)]
pub struct Reading {
    /// As in `S(A(a)b)`.
    pub tree: String,
    /// Whether it, or some part of it, has a rival that is just as good.
    pub is_tied: bool,
    sum: i64,
}

/// Tries every way to derive `input`, and chooses by priority as the manual says.
pub fn best_reading(grammar: &Grammar, input: &[TokenId]) -> Option<Reading> {
    let nullable = grammar.nullable().into_iter().collect();
    let mut search = Search { grammar, input, nullable, known: BTreeMap::new() };
    search.rule(grammar.entry_rules().next()?, 0, input.len())
}

struct Search<'a> {
    grammar: &'a Grammar,
    input: &'a [TokenId],
    nullable: Vec<bool>,
    known: BTreeMap<(RuleId, usize, usize), Option<Reading>>,
}

impl Search<'_> {
    fn rule(&mut self, rule: RuleId, start: usize, end: usize) -> Option<Reading> {
        if let Some(known) = self.known.get(&(rule, start, end)) {
            return known.clone();
        }
        let grammar = self.grammar;
        let mut all = Vec::new();
        for production in grammar.rules[rule].productions.iter().map(|&id| &grammar.productions[id])
        {
            for inner in self.sequences(&production.symbols, start, end) {
                let tree = format!("{}({})", grammar.rules[rule].name, inner.tree);
                let sum = inner.sum + i64::from(production.priority);
                all.push(((production.priority, sum), Reading { tree, sum, ..inner }));
            }
        }
        let highest = all.iter().map(|(rank, _)| *rank).max();
        all.retain(|(rank, _)| Some(*rank) == highest);
        let is_tied = all.len() > 1;
        let best = all.pop().map(|(_, best)| Reading { is_tied: is_tied || best.is_tied, ..best });
        self.known.insert((rule, start, end), best.clone());
        best
    }

    fn can_be_empty(&self, symbol: &Symbol) -> bool {
        matches!(symbol, Symbol::Rule(rule) if self.nullable[rule.0 as usize])
    }

    /// A reading for each way to share the input out among `symbols`.
    fn sequences(&mut self, symbols: &[Symbol], start: usize, end: usize) -> Vec<Reading> {
        let [first, rest @ ..] = symbols else {
            return Vec::from_iter((start == end).then(Reading::default));
        };
        // With these bounds, a rule asks for its own part of the input only in a cycle.
        let least = usize::from(!self.can_be_empty(first));
        let reserved = rest.iter().filter(|symbol| !self.can_be_empty(symbol)).count();
        let mut all = Vec::new();
        for middle in start + least..(end + 1).saturating_sub(reserved) {
            let head = match *first {
                Symbol::Rule(rule) => self.rule(rule, start, middle),
                Symbol::Token(token) => (self.input[start..middle] == [token]).then(|| {
                    let tree = self.grammar.tokens[token].literal.clone().unwrap_or_default();
                    Reading { tree, ..Reading::default() }
                }),
            };
            let Some(head) = head else { continue };
            all.extend(self.sequences(rest, middle, end).into_iter().map(|tail| Reading {
                tree: head.tree.clone() + &tail.tree,
                is_tied: head.is_tied || tail.is_tied,
                sum: head.sum + tail.sum,
            }));
        }
        all
    }
}
