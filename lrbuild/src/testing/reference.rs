//! LR construction straight from the textbook: sets of items with one lookahead each, and LALR by
//! merging canonical states. It shares nothing with the real one but the grammar.

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::{Associativity, Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::settings::Algorithm;

type Items = BTreeSet<(ProductionId, usize, TokenId)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift(usize),
    Reduce(ProductionId),
    Accept,
    /// By `nonassoc`.
    Forbidden,
}

#[derive(Default)]
pub struct Row {
    pub moves: BTreeMap<TokenId, Move>,
    pub gotos: BTreeMap<RuleId, usize>,
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

/// `None` stands for the empty string.
fn first(
    firsts: &BTreeMap<RuleId, BTreeSet<Option<TokenId>>>,
    symbols: &[Symbol],
) -> BTreeSet<Option<TokenId>> {
    let mut set = match symbols.first() {
        None => return [None].into(),
        Some(Symbol::Token(token)) => return [Some(*token)].into(),
        Some(Symbol::Rule(rule)) => firsts.get(rule).cloned().unwrap_or_default(),
    };
    if set.remove(&None) {
        set.extend(first(firsts, &symbols[1..]));
    }
    set
}

fn canonical(grammar: &Grammar) -> Vec<(Items, BTreeMap<Symbol, usize>)> {
    let mut firsts: BTreeMap<RuleId, BTreeSet<Option<TokenId>>> = BTreeMap::new();
    loop {
        let before = firsts.clone();
        for production in grammar.productions.iter() {
            firsts.entry(production.rule).or_default().extend(first(&before, &production.symbols));
        }
        if firsts == before {
            break;
        }
    }
    let close = |mut items: Items| {
        let mut unvisited = Vec::from_iter(items.clone());
        while let Some((production, dot, lookahead)) = unvisited.pop() {
            if let [Symbol::Rule(rule), rest @ ..] = &grammar.productions[production].symbols[dot..]
            {
                for token in first(&firsts, rest) {
                    let new = grammar.rules[*rule]
                        .productions
                        .iter()
                        .map(|&p| (p, 0, token.unwrap_or(lookahead)));
                    unvisited.extend(new.filter(|item| items.insert(*item)));
                }
            }
        }
        items
    };
    let mut states = vec![(close([(ProductionId(0), 0, TokenId::END)].into()), BTreeMap::new())];
    let mut at = 0;
    while at < states.len() {
        let mut kernels: BTreeMap<Symbol, Items> = BTreeMap::new();
        for &(production, dot, lookahead) in &states[at].0 {
            if let Some(&symbol) = grammar.productions[production].symbols.get(dot) {
                kernels.entry(symbol).or_default().insert((production, dot + 1, lookahead));
            }
        }
        kernels.remove(&Symbol::Token(TokenId::END));
        for (symbol, kernel) in kernels {
            let items = close(kernel);
            let target = states.iter().position(|state| state.0 == items).unwrap_or(states.len());
            if target == states.len() {
                states.push((items, BTreeMap::new()));
            }
            states[at].1.insert(symbol, target);
        }
        at += 1;
    }
    states
}

/// Row 0 is the start. Unreachable rows are still there. `ielr` gives the canonical table.
pub fn table(grammar: &Grammar, algorithm: Algorithm) -> Vec<Row> {
    let mut states = canonical(grammar);
    // FOLLOW of a rule is all that its items ever have as lookahead.
    let follow: BTreeSet<(RuleId, TokenId)> = states
        .iter()
        .flat_map(|s| &s.0)
        .map(|item| (grammar.productions[item.0].rule, item.2))
        .collect();
    if !matches!(algorithm, Algorithm::Lr1 | Algorithm::Ielr) {
        let cores: Vec<BTreeSet<_>> =
            states.iter().map(|s| s.0.iter().map(|i| (i.0, i.1)).collect()).collect();
        let merged = |state: usize| cores.iter().position(|core| *core == cores[state]).unwrap();
        for at in 0..states.len() {
            let items = states[at].0.clone();
            states[merged(at)].0.extend(items);
            states[at].1.values_mut().for_each(|target| *target = merged(*target));
        }
    }
    let row = |(items, edges): &(Items, BTreeMap<Symbol, usize>)| {
        let mut row = Row::default();
        for (symbol, &target) in edges {
            match *symbol {
                Symbol::Token(token) => _ = row.moves.insert(token, Move::Shift(target)),
                Symbol::Rule(rule) => _ = row.gotos.insert(rule, target),
            }
        }
        if items.iter().any(|item| (item.0, item.1) == (ProductionId(0), 1)) {
            row.moves.insert(TokenId::END, Move::Accept);
        }
        for token in grammar.tokens.ids() {
            let reduces = |&&(production, dot, lookahead): &&(ProductionId, usize, TokenId)| {
                let production = &grammar.productions[production];
                dot == production.symbols.len()
                    && match algorithm {
                        Algorithm::Lr0 => true,
                        Algorithm::Slr => follow.contains(&(production.rule, token)),
                        _ => lookahead == token,
                    }
            };
            decide(
                grammar,
                &mut row,
                token,
                items.iter().filter(reduces).map(|item| item.0).collect(),
            );
        }
        row
    };
    states.iter().map(row).collect()
}

fn decide(grammar: &Grammar, row: &mut Row, token: TokenId, reductions: BTreeSet<ProductionId>) {
    let mut shift = row.moves.remove(&token);
    let mut forbidden = None;
    let mut left = Vec::new();
    for production in reductions {
        let both = grammar.tokens[token].precedence.zip(grammar.productions[production].precedence);
        let both = if shift.is_some() { both } else { None };
        match both.map(|(t, p)| (i64::from(t.level) - i64::from(p.level), t.associativity)) {
            Some((1.., _) | (0, Associativity::Right)) => {}
            Some((0, Associativity::Nonassoc)) => {
                (shift, forbidden) = (None, Some(Move::Forbidden))
            }
            Some((..0, _) | (0, Associativity::Left)) => {
                shift = None;
                left.push(production);
            }
            None | Some((0, Associativity::Level)) => left.push(production),
        }
    }
    row.shift_reduce += usize::from(shift.is_some() && !left.is_empty());
    row.reduce_reduce += left.len().saturating_sub(1);
    row.moves.extend(
        forbidden.or(shift).or(left.first().copied().map(Move::Reduce)).map(|m| (token, m)),
    );
}

pub fn reachable(table: &[Row]) -> BTreeSet<usize> {
    let mut seen = BTreeSet::from([0]);
    let mut unvisited = vec![0];
    while let Some(at) = unvisited.pop() {
        let shifts = table[at]
            .moves
            .values()
            .filter_map(|m| if let Move::Shift(to) = m { Some(to) } else { None });
        unvisited.extend(shifts.chain(table[at].gotos.values()).filter(|&&to| seen.insert(to)));
    }
    seen
}
