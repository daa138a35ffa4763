//! A grammar while it is being rewritten, and the limits on its growth.

use crate::base::{IndexVec, Set};
use crate::grammar::{Grammar, Production, Rule, RuleId, Symbol};
use crate::lower::Lowered;
use crate::workbench::mistakes::KnownMistakes;
use crate::workbench::{own_rules, rules_in};

/// The right side of a production.
pub type Body = Vec<Symbol>;

/// The grammar has outgrown the limit.
pub struct TooLarge;

pub type WithinLimit<T = ()> = Result<T, TooLarge>;

/// How much one step may write, in symbols, for each production that the limit allows.
pub const WORK_PER_PRODUCTION: usize = 50;

/// A grammar that is being rewritten. Rules keep their numbers; one with no body is gone.
pub struct Rewriter<'a> {
    pub(super) lowered: &'a Lowered,
    pub(super) rules: IndexVec<RuleId, RewrittenRule>,
    pub(super) entries: Vec<RuleId>,
    pub(super) keeps_unused_tokens: bool,
    most_productions: usize,
    /// How many bodies all rules have together.
    productions: usize,
    /// How many symbols the current transformation has written.
    pub(super) work: usize,
}

pub struct RewrittenRule {
    /// The name may not be distinct yet, nor an identifier.
    pub(super) name: String,
    /// The rule of the source that it is printed with.
    pub(super) parent: RuleId,
    pub(super) bodies: Vec<Body>,
}

/// Bodies in the order of their arrival, without repeats.
#[derive(Default)]
pub struct Bodies {
    pub(super) list: Vec<Body>,
    seen: Set<Body>,
}

impl<'a> Rewriter<'a> {
    pub(super) fn new(
        lowered: &'a Lowered,
        mistakes: &KnownMistakes,
        most_productions: usize,
    ) -> Self {
        let grammar = &lowered.grammar;
        let empty = |(parent, rule): (RuleId, &Rule)| RewrittenRule {
            name: rule.name.clone(),
            parent,
            bodies: Vec::new(),
        };
        let mut rules: IndexVec<RuleId, RewrittenRule> =
            grammar.rules.entries().map(empty).collect();
        for rule in own_rules(grammar) {
            let valid = grammar.rules[rule].productions.iter().filter(|&&p| !mistakes.contains(p));
            let bodies = valid.map(|&p| &grammar.productions[p].symbols);
            let mut seen = Set::default();
            rules[rule].bodies = bodies.filter(|&body| seen.insert(body)).cloned().collect();
        }
        Self {
            lowered,
            productions: rules.iter().map(|rule| rule.bodies.len()).sum(),
            rules,
            entries: grammar.entry_rules().collect(),
            keeps_unused_tokens: true,
            most_productions,
            work: 0,
        }
    }

    /// The rules and productions alone, for the generator's analyses.
    pub(super) fn grammar(&self) -> Grammar {
        let mut productions = IndexVec::default();
        let rule = |(rule, rewritten): (RuleId, &RewrittenRule)| {
            let add = |body: &Body| {
                productions.push(Production {
                    looks_ahead: false,
                    rule,
                    symbols: body.clone(),
                    precedence: None,
                    is_fork: false,
                    priority: 0,
                })
            };
            Rule { name: String::new(), productions: rewritten.bodies.iter().map(add).collect() }
        };
        let rules = self.rules.entries().map(rule).collect();
        Grammar { tokens: IndexVec::default(), rules, productions, entries: 0, error: None }
    }

    /// A new rule, named after the rule of the source that `from` goes back to.
    pub(super) fn derive_rule(&mut self, from: RuleId, suffix: &str) -> RuleId {
        let parent = self.rules[from].parent;
        let name = format!("{}_{suffix}", self.rules[parent].name);
        self.rules.push(RewrittenRule { name, parent, bodies: Vec::new() })
    }

    pub(super) fn spend(&mut self, work: usize) -> WithinLimit {
        self.work += work + 1;
        if self.work / WORK_PER_PRODUCTION > self.most_productions { Err(TooLarge) } else { Ok(()) }
    }

    /// Adds the body that is `parts` end to end.
    pub(super) fn add(&mut self, bodies: &mut Bodies, parts: &[&[Symbol]]) -> WithinLimit {
        let body = parts.concat();
        self.spend(body.len())?;
        if bodies.seen.insert(body.clone()) {
            bodies.list.push(body);
        }
        if bodies.list.len() > self.most_productions { Err(TooLarge) } else { Ok(()) }
    }

    pub(super) fn take_bodies(&mut self, rule: RuleId) -> Vec<Body> {
        self.productions -= self.rules[rule].bodies.len();
        std::mem::take(&mut self.rules[rule].bodies)
    }

    pub(super) fn set_bodies(&mut self, rule: RuleId, bodies: Vec<Body>) -> WithinLimit {
        self.productions = self.productions + bodies.len() - self.rules[rule].bodies.len();
        self.rules[rule].bodies = bodies;
        if self.productions > self.most_productions { Err(TooLarge) } else { Ok(()) }
    }

    pub(super) fn retain(&mut self, stays: impl Fn(RuleId, &Body) -> bool) {
        for rule in self.rules.ids() {
            self.rules[rule].bodies.retain(|body| stays(rule, body));
        }
        self.productions = self.rules.iter().map(|rule| rule.bodies.len()).sum();
    }

    pub(super) fn bodies(&self) -> impl Iterator<Item = &Body> {
        self.rules.iter().flat_map(|rule| &rule.bodies)
    }

    pub(super) fn used_rules(&self) -> Set<RuleId> {
        self.bodies().flat_map(|body| rules_in(body)).collect()
    }
}
