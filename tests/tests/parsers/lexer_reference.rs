//! A slow lexer for random patterns, which asks the regex crate about every length of text.

use regex::Regex;

use crate::generator::Pattern;
use crate::generator::conditions::Condition;

/// What a compiled lexer gives: each lexeme with the name of its kind, and the value of `parse`.
pub type Lexed<'t> = (Vec<(String, &'t str)>, Option<Vec<(usize, &'t str)>>);

pub struct Reference<'a> {
    patterns: &'a [Pattern],
    /// The `#[after]` of each pattern. This is empty if none has one.
    conditions: &'a [Option<Condition>],
    regexes: Vec<Regex>,
}

impl<'a> Reference<'a> {
    pub fn new(patterns: &'a [Pattern], conditions: &'a [Option<Condition>]) -> Self {
        let whole = |it: &Pattern| Regex::new(&format!("^(?:{})$", it.regex)).unwrap();
        Self { patterns, conditions, regexes: patterns.iter().map(whole).collect() }
    }

    /// The pattern that wins at the start of `rest`, after the token `previous`, and its length.
    fn longest(&self, rest: &str, previous: Option<usize>) -> Option<(usize, usize)> {
        let condition = |index: usize| self.conditions.get(index)?.as_ref();
        let holds = |Condition { tokens, is_negated }: &Condition| {
            previous.is_some_and(|previous| tokens.contains(&previous)) != *is_negated
        };
        let mut tried: Vec<usize> = (0..self.patterns.len()).collect();
        tried.retain(|&index| condition(index).is_none_or(holds));
        tried.sort_by_key(|&index| condition(index).is_none());
        let mut ends = (1..=rest.len()).rev().filter(|&end| rest.is_char_boundary(end));
        ends.find_map(|end| {
            Some((*tried.iter().find(|&&it| self.regexes[it].is_match(&rest[..end]))?, end))
        })
    }

    /// Checks what the lexer of `grammar` has made of `input`. Returns whether that was all tokens.
    pub fn check(&self, grammar: &str, input: &str, (all, parsed): Lexed<'_>) -> bool {
        let (mut at, mut previous, mut tokens) = (0, None, Some(Vec::new()));
        for (kind, word) in all {
            let found = kind.strip_prefix('T').map(|index| (index.parse().unwrap(), word.len()));
            let expected = self.longest(&input[at..], previous);
            assert_eq!(found, expected, "at {at} of {input:?} with\n{grammar}");
            match found {
                Some((index, _)) if self.patterns[index].is_skip => {}
                Some((index, _)) => {
                    previous = Some(index);
                    if let Some(tokens) = &mut tokens {
                        tokens.push((index, word));
                    }
                }
                None => (previous, tokens) = (None, None),
            }
            at += word.len();
        }
        assert_eq!((at, &parsed), (input.len(), &tokens), "{input:?} with\n{grammar}");
        parsed.is_some()
    }
}
