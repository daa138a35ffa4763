//! Looks for an input that a parser accepts before a fix, and refuses after it.
//!
//! Whether there is one cannot be decided, so two searches complement each other. `through` makes
//! sentences that take an action which the fix removes; it goes straight to the conflict, however
//! large the grammar. `by_length` compares the two parsers on all inputs, the shortest first; it
//! misses nothing short, but gets far only with few tokens.

use super::budget::{Budget, OutOfBudget};
use super::index::SearchIndex;
use super::parse::Parse;
use super::product_search::{self, Choice};
use super::recogniser::{Recogniser, Stacks};
use crate::base::{Collect, Set};
use crate::grammar::TokenId;

/// `by_length` compares no longer inputs than this.
const LONGEST_COMPARED: usize = 12;

/// An input for the entry point with the index `entry`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Input {
    pub entry: usize,
    pub tokens: Vec<TokenId>,
}

impl Input {
    pub fn of(parse: &Parse) -> Self {
        Self { entry: parse.entry(), tokens: parse.tokens() }
    }

    /// Whether somebody could type this, which rules out yacc's `error`, and `after` refuses it.
    pub fn is_lost(
        &self,
        index: &SearchIndex<'_>,
        after: &mut Recogniser<'_>,
        budget: &mut Budget,
    ) -> bool {
        let has_error = self.tokens.iter().any(|&token| Some(token) == index.grammar.error);
        !has_error && after.refuses(self.entry, &self.tokens, budget)
    }
}

/// A sentence that `after` refuses, and whose parse takes the action of one of `losers`.
pub fn through(
    index: &SearchIndex<'_>,
    losers: &[Choice],
    after: &mut Recogniser<'_>,
    budget: &mut Budget,
) -> Option<Input> {
    let mut tried = Set::default();
    let mut is_lost = |parse: &Parse, budget: &mut Budget| {
        let input = Input::of(parse);
        tried.insert(input.clone()) && input.is_lost(index, after, budget)
    };
    product_search::example_where(index, losers, &mut is_lost, budget).as_ref().map(Input::of)
}

/// A prefix of some inputs, and what both parsers have made of it.
struct Prefix {
    input: Input,
    before: Stacks,
    after: Stacks,
}

/// The shortest input that the automaton of `index` accepts and `after` refuses.
pub fn by_length(
    index: &SearchIndex<'_>,
    after: &mut Recogniser<'_>,
    budget: &mut Budget,
) -> Result<Option<Input>, OutOfBudget> {
    let mut before = Recogniser::new(index.grammar, index.automaton, None);
    let start = |entry| Prefix {
        input: Input { entry, tokens: Vec::new() },
        before: before.start(entry),
        after: after.start(entry),
    };
    let mut prefixes: Vec<Prefix> = (0..index.grammar.entries).map(start).collect_vec();
    // Prefixes that leave both parsers with the same stacks have the same future.
    let mut seen = Set::default();
    for _ in 0..=LONGEST_COMPARED {
        for prefix in std::mem::take(&mut prefixes) {
            for token in index.expected(&before.tops(&prefix.before)).iter() {
                let old = before.read(&prefix.before, token, budget)?;
                if old.is_empty() || Some(token) == index.grammar.error {
                    continue;
                }
                let new = after.read(&prefix.after, token, budget)?;
                if !new.is_complete {
                    continue;
                }
                if token == TokenId::END {
                    if new.is_empty() {
                        return Ok(Some(prefix.input));
                    }
                } else if seen.insert((old.clone(), new.clone())) {
                    let mut input = prefix.input.clone();
                    input.tokens.push(token);
                    prefixes.push(Prefix { input, before: old, after: new });
                }
            }
        }
    }
    Ok(None)
}
