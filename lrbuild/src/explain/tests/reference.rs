//! Slow and obvious ways to count parses, which share nothing with the searches.

use std::collections::{BTreeSet, HashMap};

use crate::automaton::{Automaton, StateId};
use crate::grammar::{Grammar, Symbol, TokenId};
use crate::testing::reference::{Move, Row};

/// How many derivations `input` has from the best entry point, up to two. It knows no precedence.
pub fn derivations(grammar: &Grammar, input: &[TokenId]) -> usize {
    let mut counts: HashMap<(Symbol, usize, usize), usize> = HashMap::new();
    for (at, &token) in input.iter().enumerate() {
        counts.insert((Symbol::Token(token), at, at + 1), 1);
    }
    for length in 0..=input.len() {
        for start in 0..=input.len() - length {
            let mut is_settled = false;
            while !std::mem::replace(&mut is_settled, true) {
                for (id, rule) in grammar.rules.entries() {
                    let mut total = 0;
                    for &production in &rule.productions {
                        // The ways for the symbols so far to match each number of tokens.
                        let mut ways = vec![0; length + 1];
                        ways[0] = 1;
                        for &symbol in &grammar.productions[production].symbols {
                            let step = |from: usize, to: usize| match ways[from] {
                                0 => 0,
                                ways => {
                                    ways * counts
                                        .get(&(symbol, start + from, start + to))
                                        .unwrap_or(&0)
                                }
                            };
                            let sum =
                                |to| (0..=to).map(|from| step(from, to)).sum::<usize>().min(2);
                            ways = (0..=length).map(sum).collect();
                        }
                        total = (total + ways[length]).min(2);
                    }
                    let known = counts.insert((Symbol::Rule(id), start, start + length), total);
                    is_settled &= known.unwrap_or(0) == total;
                }
            }
        }
    }
    grammar.entry_rules().map(|rule| counts[&(Symbol::Rule(rule), 0, input.len())]).max().unwrap()
}

/// In how many ways, up to two, the automaton accepts `input` if it takes every side of each
/// conflict. It must not be able to reduce for ever.
pub fn parses(grammar: &Grammar, automaton: &Automaton, input: &[TokenId]) -> usize {
    let from = |&start: &StateId| {
        let (mut count, mut runs) = (0, vec![(vec![start], 0)]);
        while count < 2
            && let Some((stack, at)) = runs.pop()
        {
            let state = &automaton.states[*stack.last().unwrap()];
            let token = input.get(at).copied().unwrap_or(TokenId::END);
            if state.forbidden().any(|forbidden| forbidden == token) {
                continue;
            }
            count += usize::from(state.accepts && token == TokenId::END);
            for reduction in state.reductions.iter().filter(|r| r.lookahead.contains(token)) {
                let production = &grammar.productions[reduction.production];
                let below = &stack[..stack.len() - production.symbols.len()];
                let target =
                    automaton.states[*below.last().unwrap()].target(Symbol::Rule(production.rule));
                runs.push(([below, &[target.unwrap()]].concat(), at));
            }
            if let Some(target) = state.target(Symbol::Token(token)) {
                runs.push(([&stack[..], &[target]].concat(), at + 1));
            }
        }
        count
    };
    automaton.starts.iter().map(from).max().unwrap()
}

/// Whether the textbook's `table`, in which conflicts are settled by default, accepts `input`.
pub fn table_accepts(grammar: &Grammar, table: &[Row], input: &[TokenId]) -> bool {
    let (mut stack, mut at) = (vec![0], 0);
    loop {
        let token = input.get(at).copied().unwrap_or(TokenId::END);
        match table[*stack.last().unwrap()].moves.get(&token) {
            Some(&Move::Shift(target)) => {
                stack.push(target);
                at += 1;
            }
            Some(&Move::Reduce(production)) => {
                let production = &grammar.productions[production];
                stack.truncate(stack.len() - production.symbols.len());
                stack.push(table[*stack.last().unwrap()].gotos[&production.rule]);
            }
            Some(Move::Accept) => return true,
            Some(Move::Forbidden) | None => return false,
        }
    }
}

/// All that the first entry point derives in at most `longest` tokens. It knows no precedence.
pub fn sentences(grammar: &Grammar, longest: usize) -> Vec<Vec<TokenId>> {
    // For each rule, its sentences by their length.
    let mut known = vec![vec![BTreeSet::<Vec<TokenId>>::new(); longest + 1]; grammar.rules.len()];
    for length in 0..=longest {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for production in grammar.productions.iter().skip(grammar.entries) {
                let mut starts = vec![Vec::new()];
                for &symbol in &production.symbols {
                    let mut longer = Vec::new();
                    for start in &starts {
                        let room = length - start.len();
                        match symbol {
                            Symbol::Token(_) if room == 0 => {}
                            Symbol::Token(token) => longer.push([start, &[token][..]].concat()),
                            Symbol::Rule(rule) => {
                                let parts = known[rule.0 as usize][..=room].iter().flatten();
                                longer.extend(parts.map(|part| [&start[..], part].concat()));
                            }
                        }
                    }
                    starts = longer;
                }
                for sentence in starts.into_iter().filter(|sentence| sentence.len() == length) {
                    has_grown |= known[production.rule.0 as usize][length].insert(sentence);
                }
            }
        }
    }
    let entry = grammar.entry_rules().next().unwrap();
    known.swap_remove(entry.0 as usize).into_iter().flatten().collect()
}

/// All strings of at most `longest` tokens.
pub fn strings(grammar: &Grammar, longest: usize) -> BTreeSet<Vec<TokenId>> {
    let mut all = BTreeSet::from([Vec::new()]);
    for _ in 0..longest {
        for string in all.clone() {
            all.extend(grammar.tokens.ids().skip(1).map(|token| [&string[..], &[token]].concat()));
        }
    }
    all
}

pub fn tokens(grammar: &Grammar, sentence: &[String]) -> Vec<TokenId> {
    let find =
        |name: &String| grammar.tokens.ids().skip(1).find(|&t| grammar.tokens[t].name == *name);
    sentence.iter().map(|name| find(name).unwrap()).collect()
}
