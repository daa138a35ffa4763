//! Chomsky and Greibach normal forms, both with polynomial growth.

use std::collections::BTreeMap;

use super::rewriter::{Bodies, Body, Rewriter, RewrittenRule, WORK_PER_PRODUCTION, WithinLimit};
use crate::base::Map;
use crate::emit::kinds::name_of_literal;
use crate::grammar::{RuleId, Symbol, Token, TokenId};

/// For a rule `A`: the rules that can stand first in it, and for each such `X` the new rule for
/// what is left of an `A` after an `X`.
type Remainders = BTreeMap<RuleId, RuleId>;

impl Rewriter<'_> {
    /// Bodies are halved before ε goes, which keeps that step linear (Lange and Leiß, "To CNF or
    /// not to CNF?").
    pub(super) fn chomsky(&mut self) -> WithinLimit {
        self.remove_unreachable();
        self.split_long_bodies()?;
        self.make_proper()?;
        self.wrap_tokens(|body| if body.len() == 1 { 1 } else { 0 })
    }

    /// This uses the left-corner transform of Rosenkrantz and Lewis, "Deterministic Left Corner
    /// Parsing". The substitutions of Greibach's own proof grow exponentially.
    pub(super) fn greibach(&mut self) -> WithinLimit {
        self.remove_unreachable();
        self.make_proper()?;
        let old: Map<RuleId, Vec<Body>> =
            self.rules.ids().map(|rule| (rule, self.take_bodies(rule))).collect();
        let mut remainders = Vec::new();
        for rule in self.rules.ids() {
            remainders.push((rule, self.remainders(rule, &old)?));
        }
        for (rule, after) in &remainders {
            let mut bodies = Bodies::default();
            for (body, end) in corner_bodies(*rule, after, &old) {
                if !matches!(body.first(), Some(Symbol::Rule(_))) {
                    self.add(&mut bodies, &[body, end.as_slice()])?;
                }
            }
            self.set_bodies(*rule, bodies.list)?;
        }
        for (rule, after) in &remainders {
            let mut bodies: BTreeMap<RuleId, Bodies> = BTreeMap::new();
            for (body, end) in corner_bodies(*rule, after, &old) {
                // There is no unit production, so something follows the corner.
                let [Symbol::Rule(corner), next, rest @ ..] = body else { continue };
                let starts = match *next {
                    Symbol::Rule(next) => self.rules[next].bodies.clone(),
                    token => vec![vec![token]],
                };
                let bodies = bodies.entry(after[corner]).or_default();
                starts
                    .iter()
                    .try_for_each(|start| self.add(bodies, &[start, rest, end.as_slice()]))?;
            }
            bodies.into_iter().try_for_each(|(rule, bodies)| self.set_bodies(rule, bodies.list))?;
        }
        self.remove_unreachable();
        self.wrap_tokens(|_| 1)
    }

    fn make_proper(&mut self) -> WithinLimit {
        self.remove_empty()?;
        self.remove_chains()?;
        self.remove_unreachable();
        Ok(())
    }

    fn remainders(
        &mut self,
        rule: RuleId,
        old: &Map<RuleId, Vec<Body>>,
    ) -> WithinLimit<Remainders> {
        let mut remainders = Remainders::new();
        let mut unvisited = vec![rule];
        while let Some(outer) = unvisited.pop() {
            self.spend(old[&outer].len())?;
            for body in &old[&outer] {
                if let Some(&Symbol::Rule(corner)) = body.first()
                    && !remainders.contains_key(&corner)
                {
                    // Each gets a production, so this is the limit's share.
                    self.spend(WORK_PER_PRODUCTION / 2)?;
                    let suffix = format!("after_{}", self.rules[corner].name);
                    remainders.insert(corner, self.derive_rule(rule, &suffix));
                    unvisited.push(corner);
                }
            }
        }
        Ok(remainders)
    }

    /// `A → X Y Z` becomes `A → X A_part` and `A_part → Y Z`. Equal ends share their rules.
    fn split_long_bodies(&mut self) -> WithinLimit {
        let mut pairs: Map<Body, RuleId> = Map::default();
        for rule in self.rules.ids() {
            let mut bodies = self.take_bodies(rule);
            for body in &mut bodies {
                while body.len() > 2 {
                    let pair = body.split_off(body.len() - 2);
                    let part = *pairs
                        .entry(pair.clone())
                        .or_insert_with(|| self.derive_rule(rule, "part"));
                    self.set_bodies(part, vec![pair])?;
                    body.push(Symbol::Rule(part));
                }
            }
            self.set_bodies(rule, bodies)?;
        }
        Ok(())
    }

    /// Gives a rule of its own to each token that stands past the first `spared` symbols of a body.
    fn wrap_tokens(&mut self, spared: fn(&Body) -> usize) -> WithinLimit {
        let mut wrappers: Map<TokenId, RuleId> = Map::default();
        let last = self.rules.iter().map(|rule| rule.parent).max().unwrap_or(RuleId(0));
        for rule in self.rules.ids() {
            let mut bodies = self.take_bodies(rule);
            for body in &mut bodies {
                for at in spared(body)..body.len() {
                    let Symbol::Token(token) = body[at] else { continue };
                    let wrapper = *wrappers.entry(token).or_insert_with(|| {
                        let name = wrapper_name(&self.lowered.grammar.tokens[token]);
                        self.rules.push(RewrittenRule { name, parent: last, bodies: Vec::new() })
                    });
                    self.set_bodies(wrapper, vec![vec![body[at]]])?;
                    body[at] = Symbol::Rule(wrapper);
                }
            }
            self.set_bodies(rule, bodies)?;
        }
        Ok(())
    }
}

/// `T_id` for `"id"`, and `T_PLUS` for `"+"`.
fn wrapper_name(token: &Token) -> String {
    match &token.literal {
        Some(word) if word.chars().all(|c| c != '_' && unicode_ident::is_xid_continue(c)) => {
            format!("T_{word}")
        }
        Some(text) => format!("T_{}", name_of_literal(text)),
        None => format!("T_{}", token.name),
    }
}

/// The bodies of `rule` and of its left corners, each with what must follow to complete `rule`.
fn corner_bodies<'a>(
    rule: RuleId,
    remainders: &'a Remainders,
    old: &'a Map<RuleId, Vec<Body>>,
) -> impl Iterator<Item = (&'a [Symbol], Option<Symbol>)> {
    let corners = remainders.iter().map(|(&corner, &rest)| (corner, Some(Symbol::Rule(rest))));
    std::iter::once((rule, None))
        .chain(corners)
        .flat_map(|(owner, end)| old[&owner].iter().map(move |body| (body.as_slice(), end)))
}
