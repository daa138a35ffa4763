//! What syntax errors call tokens and rules.

use super::ids::{KindId, State};

#[derive(Clone, Copy)]
pub struct Vocabulary<'a> {
    /// There is one for each token, in the order of the kinds.
    pub tokens: &'a [TokenInfo<'a>],
    /// The kind of yacc's `error`, if the grammar uses it.
    pub error: Option<u32>,
    /// The rules that have a `#[name]`. Those that can start with the most tokens come first.
    pub titles: &'a [NamedRule<'a>],
}

impl<'a> Vocabulary<'a> {
    /// `None` if `kind` is not a token.
    #[inline]
    pub(crate) fn token(&self, kind: KindId) -> Option<&'a TokenInfo<'a>> {
        self.tokens.get(kind.index())
    }

    #[inline]
    pub(crate) fn error_token(&self) -> Option<KindId> {
        self.error.map(KindId)
    }

    /// Whether `kind` is `$` or yacc's `error`, which only the parser itself may supply.
    #[inline]
    pub(crate) fn is_reserved(&self, kind: KindId) -> bool {
        kind == KindId::END || Some(kind) == self.error_token()
    }
}

#[derive(Clone, Copy)]
pub struct TokenInfo<'a> {
    /// The token as it is spelled in the grammar.
    pub name: &'a str,
    /// The text of its `#[name]`.
    pub title: Option<&'a str>,
    /// A text that is this token.
    pub sample: Option<&'a str>,
    /// Whether `sample` is its only text, letter case aside.
    pub is_literal: bool,
    /// Whether actions can run when recovery makes the token up: they get `sample`, or never read it.
    pub can_invent: bool,
}

impl<'a> TokenInfo<'a> {
    #[inline]
    pub(crate) fn literal(&self) -> Option<&'a str> {
        if self.is_literal { self.sample } else { None }
    }
}

/// A rule with a `#[name]`. A message uses the name in place of the tokens that start the rule.
#[derive(Clone, Copy)]
pub struct NamedRule<'a> {
    /// The name.
    pub text: &'a str,
    /// The kinds of the tokens that the rule can start with.
    pub first: &'a [u32],
    /// The states where it can start, sorted. An inline rule has no states of its own, and so `None`.
    pub states: Option<&'a [u32]>,
}

impl NamedRule<'_> {
    pub(crate) fn first_tokens(&self) -> impl Iterator<Item = KindId> {
        self.first.iter().map(|&kind| KindId(kind))
    }

    pub(crate) fn may_start_in(&self, state: State) -> bool {
        self.states.is_none_or(|states| states.binary_search(&state.0).is_ok())
    }
}
