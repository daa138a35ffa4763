//! A slow parser for any grammar, by Earley's method. It has nothing in common with LR tables.

use std::collections::BTreeMap;

use crate::generator::{Grammar, Symbol};

#[derive(Clone, Debug)]
pub enum Tree {
    /// A token, and its index in the input.
    Token(char, usize),
    /// A rule, the index of the token that it starts at or would, and its children.
    Node(usize, usize, Vec<Tree>),
}

/// A rule, an alternative, a dot and an origin, with the trees before the dot.
type Items = BTreeMap<(usize, usize, usize, usize), Vec<Tree>>;

pub struct Chart<'g> {
    grammar: &'g Grammar,
    sets: Vec<Items>,
}

impl<'g> Chart<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut chart = Self { grammar, sets: Vec::new() };
        chart.close(
            (0..grammar.rules[0].len())
                .map(|alternative| ((0, alternative, 0, 0), Vec::new()))
                .collect(),
        );
        chart
    }

    fn next(&self, (rule, alternative, dot, _): (usize, usize, usize, usize)) -> Option<Symbol> {
        self.grammar.rules[rule][alternative].get(dot).copied()
    }

    fn advanced(&self, set: &Items, over: Symbol, tree: &Tree) -> Items {
        let waiting = set.iter().filter(|(item, _)| self.next(**item) == Some(over));
        waiting
            .map(|(&(r, a, dot, origin), trees)| {
                ((r, a, dot + 1, origin), [&trees[..], std::slice::from_ref(tree)].concat())
            })
            .collect()
    }

    fn close(&mut self, mut set: Items) {
        let here = self.sets.len();
        loop {
            let before = set.clone();
            for (&item @ (rule, _, _, origin), trees) in &before {
                match self.next(item) {
                    Some(Symbol::Rule(next)) => set.extend(
                        (0..self.grammar.rules[next].len())
                            .map(|a| ((next, a, 0, here), Vec::new())),
                    ),
                    Some(Symbol::Token(_)) => {}
                    None => set.extend(self.advanced(
                        self.sets.get(origin).unwrap_or(&before),
                        Symbol::Rule(rule),
                        &Tree::Node(rule, origin, trees.clone()),
                    )),
                }
            }
            if set.len() == before.len() {
                return self.sets.push(set);
            }
        }
    }

    /// Returns whether `token` could come.
    pub fn feed(&mut self, token: char) -> bool {
        let at = self.sets.len() - 1;
        let set = self.advanced(&self.sets[at], Symbol::Token(token), &Tree::Token(token, at));
        !set.is_empty() && {
            self.close(set);
            true
        }
    }

    pub fn expected(&self) -> Vec<char> {
        let can_come = |&token: &char| {
            self.sets[self.sets.len() - 1]
                .keys()
                .any(|&item| self.next(item) == Some(Symbol::Token(token)))
        };
        ('a'..='g').filter(can_come).collect()
    }

    /// Whether the tokens that were fed have more than one tree.
    pub fn is_ambiguous(&self) -> bool {
        let end = self.sets.len() - 1;
        self.count(0, 0, end) > 1
    }

    /// In how many ways `rule` derives the tokens from `start` to `end`. It stops counting at 2.
    fn count(&self, rule: usize, start: usize, end: usize) -> usize {
        let alternatives = self.grammar.rules[rule].iter().enumerate();
        alternatives
            .map(|(index, it)| self.count_item((rule, index, it.len(), start), end))
            .sum::<usize>()
            .min(2)
    }

    /// The same for the symbols before the dot of `item`.
    fn count_item(&self, item: (usize, usize, usize, usize), end: usize) -> usize {
        let (rule, alternative, dot, start) = item;
        if !self.sets[end].contains_key(&item) {
            return 0;
        }
        let Some(last) = dot.checked_sub(1) else { return 1 };
        let before = (rule, alternative, last, start);
        let Symbol::Rule(inner) = self.grammar.rules[rule][alternative][last] else {
            return self.count_item(before, end - 1);
        };
        let is_complete = |middle: usize| {
            self.sets[end].keys().any(|&it| (it.0, it.3, self.next(it)) == (inner, middle, None))
        };
        let middles =
            (start..=end).filter(|&it| self.sets[it].contains_key(&before) && is_complete(it));
        let mut ways = 0;
        for middle in middles {
            ways += self.count_item(before, middle) * self.count(inner, middle, end);
            if ways > 1 {
                return 2;
            }
        }
        ways
    }

    /// The rules that can start here, whether with a token or with nothing.
    pub fn predicted(&self) -> Vec<usize> {
        let items = self.sets[self.sets.len() - 1].keys();
        let mut rules: Vec<usize> = items.filter(|item| item.2 == 0).map(|item| item.0).collect();
        rules.dedup();
        rules
    }

    pub fn tree(&self) -> Option<Tree> {
        let mut items = self.sets[self.sets.len() - 1].iter();
        items
            .find(|(item, _)| (item.0, item.3, self.next(**item)) == (0, 0, None))
            .map(|(_, trees)| Tree::Node(0, 0, trees.clone()))
    }
}
