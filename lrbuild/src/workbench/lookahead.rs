//! Finds the least k for which a grammar is LR(k).
//!
//! The canonical LR(k) automaton is far too large to build. So this asks of each LALR(1) conflict
//! whether two of its actions can have the same k tokens after them. It walks the LR(0) automaton
//! backwards with a pair of items, and collects what can follow each, in the manner of Hunt,
//! Szymanski and Ullman, "On the Complexity of LR(k) Testing".

use super::item_sets::transitions;
use crate::automaton::{Automaton, Conflict, ItemId, StateId};
use crate::base::{IndexVec, Map, Set};
use crate::grammar::{Grammar, RuleId, Symbol, TokenId};

/// The largest k that is tried.
pub const MOST_TOKENS: usize = 6;

/// The work for all k together. A unit is one string of tokens that is made.
const FUEL: usize = 500_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lookahead {
    /// The grammar is LR(k) for this k, and for no smaller one.
    Least(usize),
    /// The grammar is not LR(k) for this k, and no larger one was decided.
    Above(usize),
}

/// `lalr` is the automaton of a `grammar` with no precedence or marks, which is not LR(1).
pub fn least(grammar: &Grammar, lalr: &Automaton) -> Lookahead {
    let mut fuel = FUEL;
    for k in 2..=MOST_TOKENS {
        match is_lr(grammar, lalr, k, &mut fuel) {
            Ok(true) => return Lookahead::Least(k),
            Ok(false) => {}
            Err(OutOfFuel) => return Lookahead::Above(k - 1),
        }
    }
    Lookahead::Above(MOST_TOKENS)
}

struct OutOfFuel;

/// The start of what follows a conflict. It is *full* if it has k tokens or ends the input.
type Tokens = Vec<TokenId>;

/// One action of a conflict, as the tokens that are known to follow, and unless those are full, the
/// item whose end they reach to.
type Reading = (Tokens, Option<ItemId>);

struct LrTest<'a> {
    grammar: &'a Grammar,
    lalr: &'a Automaton,
    k: usize,
    /// FIRSTₖ of each rule.
    first: IndexVec<RuleId, Set<Tokens>>,
    fuel: &'a mut usize,
}

fn is_lr(
    grammar: &Grammar,
    lalr: &Automaton,
    k: usize,
    fuel: &mut usize,
) -> Result<bool, OutOfFuel> {
    let first = IndexVec::filled(Set::default(), grammar.rules.len());
    let mut test = LrTest { grammar, lalr, k, first, fuel };
    test.find_first_sets()?;
    test.decides_all_conflicts()
}

impl LrTest<'_> {
    fn spend(&mut self, steps: usize) -> Result<(), OutOfFuel> {
        *self.fuel = self.fuel.checked_sub(steps).ok_or(OutOfFuel)?;
        Ok(())
    }

    fn is_full(&self, tokens: &[TokenId]) -> bool {
        tokens.len() == self.k || tokens.last() == Some(&TokenId::END)
    }

    fn find_first_sets(&mut self) -> Result<(), OutOfFuel> {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            // Rules mostly use later ones, so this order needs the fewest rounds.
            for production in self.grammar.productions.iter().rev() {
                for tokens in self.extended(&[], &production.symbols)? {
                    has_grown |= self.first[production.rule].insert(tokens);
                }
            }
        }
        Ok(())
    }

    /// `start` followed by each text of `symbols`, cut off after k tokens.
    fn extended(
        &mut self,
        start: &[TokenId],
        symbols: &[Symbol],
    ) -> Result<Set<Tokens>, OutOfFuel> {
        let mut all = Set::from_iter([start.to_vec()]);
        for &symbol in symbols {
            let mut longer = Set::default();
            for tokens in all {
                match symbol {
                    _ if self.is_full(&tokens) => _ = longer.insert(tokens),
                    Symbol::Token(token) => _ = longer.insert([&tokens[..], &[token]].concat()),
                    Symbol::Rule(rule) => {
                        self.spend(self.first[rule].len())?;
                        let join = |more: &Tokens| {
                            tokens.iter().chain(more).take(self.k).copied().collect()
                        };
                        longer.extend(self.first[rule].iter().map(join));
                    }
                }
                self.spend(1)?;
            }
            all = longer;
        }
        Ok(all)
    }

    /// The readings that come of reading the symbols of `item` after `start`, less `skipped` of
    /// them.
    fn readings(
        &mut self,
        start: &[TokenId],
        item: ItemId,
        skipped: usize,
    ) -> Result<Vec<Reading>, OutOfFuel> {
        let all = self.extended(start, &self.lalr.items.rest(self.grammar, item)[skipped..])?;
        let reading = |tokens: Tokens| {
            let item = (!self.is_full(&tokens)).then_some(item);
            (tokens, item)
        };
        Ok(all.into_iter().map(reading).collect())
    }

    /// The pairs of readings that `conflict` starts with. `closure` has the items of its state.
    fn pairs(
        &mut self,
        conflict: &Conflict,
        closure: &[ItemId],
    ) -> Result<Vec<[Reading; 2]>, OutOfFuel> {
        let items = &self.lalr.items;
        let is_reduced = |&&item: &&ItemId| {
            items[item].next.is_none() && conflict.reductions.contains(&items[item].production)
        };
        let mut readings: Vec<Reading> =
            closure.iter().filter(is_reduced).map(|&item| (Tokens::new(), Some(item))).collect();
        let reductions = readings.len();
        for &item in closure {
            if items[item].next == Some(Symbol::Token(conflict.token)) {
                readings.extend(self.readings(&[], item, 0)?);
            }
        }
        self.spend(reductions * readings.len())?;
        let mut pairs = Vec::new();
        for (position, first) in readings[..reductions].iter().enumerate() {
            pairs.extend(
                readings[position + 1..].iter().map(|second| [first.clone(), second.clone()]),
            );
        }
        Ok(pairs)
    }

    /// Whether the readings of every conflict differ within k tokens, on every stack.
    fn decides_all_conflicts(&mut self) -> Result<bool, OutOfFuel> {
        let (grammar, lalr, items) = (self.grammar, self.lalr, &self.lalr.items);
        let mut predecessors = IndexVec::filled(Vec::new(), lalr.states.len());
        for (id, state) in lalr.states.entries() {
            transitions(state).for_each(|(_, target)| predecessors[target].push(id));
        }
        let mut closures: Map<StateId, Vec<ItemId>> = Map::default();
        let closure_of = |state: &StateId| items.closure(grammar, &lalr.states[*state].kernel);
        let mut seen = Set::default();
        for conflict in &lalr.conflicts {
            let pairs = self
                .pairs(conflict, closures.entry(conflict.state).or_insert_with_key(closure_of))?;
            let mut unvisited: Vec<_> =
                pairs.into_iter().map(|pair| (conflict.state, pair)).collect();
            while let Some((state, pair)) = unvisited.pop() {
                self.spend(1)?;
                let agree = pair[0].0.iter().zip(&pair[1].0).all(|(ours, theirs)| ours == theirs);
                if !agree || !seen.insert((state, pair.clone())) {
                    continue;
                }
                if pair.iter().all(|(_, item)| item.is_none()) {
                    return Ok(false);
                }
                let at_start = |reading: usize| {
                    Some((reading, pair[reading].1.filter(|&it| items[it].dot == 0)?))
                };
                let Some((reading, item)) = at_start(0).or(at_start(1)) else {
                    let back = pair.map(|(tokens, item)| (tokens, item.map(|it| ItemId(it.0 - 1))));
                    unvisited.extend(predecessors[state].iter().map(|&it| (it, back.clone())));
                    continue;
                };
                let rule = Symbol::Rule(grammar.productions[items[item].production].rule);
                let closure = closures.entry(state).or_insert_with_key(closure_of);
                self.spend(closure.len() / 16)?;
                for &parent in closure.iter().filter(|&&it| items[it].next == Some(rule)) {
                    for risen in self.readings(&pair[reading].0, parent, 1)? {
                        unvisited.push((state, [risen, pair[1 - reading].clone()]));
                    }
                }
            }
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::settings::Algorithm;
    use crate::testing::{random_grammars, textbook, try_lower};

    fn automaton(grammar: &Grammar, algorithm: Algorithm) -> Automaton {
        Automaton::build(grammar, algorithm, 10_000).unwrap()
    }

    fn least_of(rules: &str) -> Lookahead {
        let grammar = try_lower(&textbook(rules)).unwrap().grammar;
        least(&grammar, &automaton(&grammar, Algorithm::Lalr))
    }

    #[test]
    fn for_one_token_it_agrees_with_the_canonical_automaton() {
        let mut verdicts = [0, 0];
        for (text, lowered) in random_grammars(7, 1500) {
            let (grammar, lalr) = (&lowered.grammar, automaton(&lowered.grammar, Algorithm::Lalr));
            if !text.contains("precedence") {
                let expected = automaton(grammar, Algorithm::Lr1).conflicts.is_empty();
                assert_eq!(is_lr(grammar, &lalr, 1, &mut { FUEL }).ok(), Some(expected), "{text}");
                verdicts[usize::from(expected)] += 1;
            }
        }
        assert!(verdicts[0] > 100 && verdicts[1] > 100, "{verdicts:?}");
    }

    #[test]
    fn the_least_k_is_found() {
        for k in 2..=MOST_TOKENS + 1 {
            let gap = "a ".repeat(k - 1);
            let found = least_of(&format!("S → A {gap}x | B {gap}y; A → c; B → c"));
            let expected =
                if k > MOST_TOKENS { Lookahead::Above(MOST_TOKENS) } else { Lookahead::Least(k) };
            assert_eq!(found, expected);
        }
        assert_eq!(least_of("S → R | S R; R → n : L; L → ε | L n"), Lookahead::Least(2));
        // Only what comes before the conflict tells which two tokens mean which reading.
        let rules = "S → p A a x | p B a y | q A a y | q B a x; A → c; B → c";
        assert_eq!(least_of(rules), Lookahead::Least(2));
        assert_eq!(least_of("S → a A c; A → b A b | b"), Lookahead::Above(MOST_TOKENS));
    }
}
