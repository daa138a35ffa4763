//! Random derivations of bounded length, and derivations that use a given production.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::graph::Graph;
use crate::base::{IndexVec, Random};
use crate::grammar::{Grammar, Production, ProductionId, RuleId, Symbol, TokenId};
use crate::workbench::mistakes::KnownMistakes;
use crate::workbench::rules_in;

/// No derivation takes more steps: nested empty rules can take exponentially many.
const MOST_STEPS: usize = 10_000_000;

/// Where a rule stands: a production, and the index of the symbol.
type Place = (ProductionId, usize);

pub struct Sentence {
    pub tokens: Vec<TokenId>,
    pub productions: Vec<ProductionId>,
}

pub struct Deriver<'a> {
    grammar: &'a Grammar,
    entry: RuleId,
    /// The length of each rule's shortest sentence, or `None` if all need a token that cannot be
    /// used.
    rule_lengths: IndexVec<RuleId, Option<usize>>,
    /// The same length for each production.
    lengths: IndexVec<ProductionId, Option<usize>>,
    /// Whether a rule has sentences of any length.
    can_grow: IndexVec<RuleId, bool>,
    /// The places where each rule is used, in rules that the entry point reaches.
    uses: IndexVec<RuleId, Vec<Place>>,
    /// For each rule that the entry point reaches, its place in a shortest sentence.
    nearest: IndexVec<RuleId, Option<Place>>,
}

/// A symbol that is yet to be derived.
struct Pending {
    symbol: Symbol,
    /// How many tokens it may have beyond the fewest.
    spare: usize,
    /// Whether it lies on the path to the wanted production.
    is_guided: bool,
}

impl<'a> Deriver<'a> {
    /// No derivation has one of the `mistakes`, or a token that is not usable.
    pub fn new(
        grammar: &'a Grammar,
        mistakes: &KnownMistakes,
        entry: RuleId,
        is_usable: impl Fn(TokenId) -> bool,
    ) -> Self {
        let rules = grammar.rules.len();
        let token_length = |token| is_usable(token).then_some(1);
        // The lengths of rules depend only on the list of productions, and not on their numbers.
        let valid = grammar.productions.entries().filter(|(id, _)| !mistakes.contains(*id));
        let productions = valid.map(|(_, production)| production.clone()).collect();
        let rule_lengths = Grammar { productions, ..grammar.clone() }.shortest(token_length);
        let add = |sum: usize, symbol: &Symbol| {
            let length = match *symbol {
                Symbol::Token(token) => token_length(token),
                Symbol::Rule(rule) => rule_lengths[rule],
            };
            Some(sum.saturating_add(length?))
        };
        let length = |(id, production): (ProductionId, &Production)| {
            if mistakes.contains(id) { None } else { production.symbols.iter().try_fold(0, add) }
        };
        let lengths = grammar.productions.entries().map(length).collect();
        let mut deriver = Self {
            grammar,
            entry,
            rule_lengths,
            lengths,
            can_grow: IndexVec::filled(false, rules),
            uses: IndexVec::filled(Vec::new(), rules),
            nearest: IndexVec::filled(None, rules),
        };
        deriver.find_places();
        deriver
    }

    /// Fills `nearest`, `uses` and `can_grow`, by Dijkstra's search from the entry point.
    fn find_places(&mut self) {
        let grammar = self.grammar;
        let mut edges = Vec::new();
        let mut is_reached = IndexVec::filled(false, grammar.rules.len());
        let mut queue = BinaryHeap::from([Reverse((0usize, self.entry, None))]);
        while let Some(Reverse((distance, rule, place))) = queue.pop() {
            if std::mem::replace(&mut is_reached[rule], true) {
                continue;
            }
            self.nearest[rule] = place;
            for &id in &grammar.rules[rule].productions {
                let Some(extra) = self.extra(id) else { continue };
                for (at, &symbol) in grammar.productions[id].symbols.iter().enumerate() {
                    if let Symbol::Rule(inner) = symbol {
                        edges.push((rule.0, inner.0));
                        self.uses[inner].push((id, at));
                        queue.push(Reverse((
                            distance.saturating_add(extra),
                            inner,
                            Some((id, at)),
                        )));
                    }
                }
            }
        }
        let graph = Graph::new(grammar.rules.len(), &edges);
        graph.components(|members| {
            let mut successors = members.iter().flat_map(|&member| graph.successors(member));
            let grows = members.len() > 1
                || successors.any(|&next| next == members[0] || self.can_grow[RuleId(next)]);
            members.iter().for_each(|&member| self.can_grow[RuleId(member)] = grows);
        });
    }

    /// How much longer than its rule's shortest sentence the production's is.
    fn extra(&self, id: ProductionId) -> Option<usize> {
        Some(self.lengths[id]? - self.rule_lengths[self.grammar.productions[id].rule]?)
    }

    pub fn shortest(&self) -> Option<usize> {
        self.rule_lengths[self.entry]
    }

    /// Whether some sentence of the entry point uses the production.
    pub fn can_use(&self, id: ProductionId) -> bool {
        let rule = self.grammar.productions[id].rule;
        self.lengths[id].is_some() && (rule == self.entry || self.nearest[rule].is_some())
    }

    /// The path to `wanted`, from its end back to the entry point. Its first `detours` steps are
    /// random, and the rest the shortest.
    pub fn path_to(
        &self,
        wanted: ProductionId,
        mut detours: usize,
        random: &mut Random,
    ) -> Vec<Place> {
        let mut path = vec![(wanted, usize::MAX)];
        loop {
            let rule = self.grammar.productions[path[path.len() - 1].0].rule;
            let is_detour = detours > 0 && !self.uses[rule].is_empty();
            detours = detours.saturating_sub(1);
            match if is_detour { Some(*random.pick(&self.uses[rule])) } else { self.nearest[rule] }
            {
                Some(place) => path.push(place),
                None => return path,
            }
        }
    }

    /// A sentence whose derivation follows `path`, with at most `spare` tokens more than that
    /// needs.
    pub fn derive(
        &self,
        mut path: Vec<Place>,
        spare: usize,
        random: &mut Random,
    ) -> Result<Sentence, String> {
        let mut sentence = Sentence { tokens: Vec::new(), productions: Vec::new() };
        let mut pending =
            vec![Pending { symbol: Symbol::Rule(self.entry), spare, is_guided: true }];
        // What one symbol does not use, the next may.
        let mut unused = 0;
        for _ in 0..MOST_STEPS {
            let Some(next) = pending.pop() else { return Ok(sentence) };
            unused += next.spare;
            let rule = match next.symbol {
                Symbol::Rule(rule) => rule,
                Symbol::Token(token) => {
                    sentence.tokens.push(token);
                    continue;
                }
            };
            let on_path = if next.is_guided { path.pop() } else { None };
            let (id, guided) = match on_path {
                Some((id, at)) => (id, Some(at)),
                None => {
                    let id = self.choose(rule, unused, random);
                    unused -= self.extra(id).unwrap_or(0);
                    (id, None)
                }
            };
            sentence.productions.push(id);
            let symbols = &self.grammar.productions[id].symbols;
            let mut growing_left = self.growing(id).count();
            for (at, &symbol) in symbols.iter().enumerate().rev() {
                let mut spare = 0;
                if matches!(symbol, Symbol::Rule(rule) if self.can_grow[rule]) {
                    spare = if growing_left == 1 {
                        unused
                    } else {
                        random.below(2 * unused / growing_left + 1)
                    };
                    (unused, growing_left) = (unused - spare, growing_left - 1);
                }
                pending.push(Pending { symbol, spare, is_guided: guided == Some(at) });
            }
        }
        Err(format!("a derivation takes more than {MOST_STEPS} steps"))
    }

    fn growing(&self, id: ProductionId) -> impl Iterator<Item = RuleId> {
        rules_in(&self.grammar.productions[id].symbols).filter(|&rule| self.can_grow[rule])
    }

    /// The more there is to spare, the likelier a production that can use it. Otherwise most
    /// sentences would be tiny.
    fn choose(&self, rule: RuleId, spare: usize, random: &mut Random) -> ProductionId {
        let productions = &self.grammar.rules[rule].productions;
        let (mut chosen, mut total) = (productions[0], 0);
        for &id in productions.iter().filter(|&&id| self.extra(id).is_some_and(|e| e <= spare)) {
            let weight = if self.growing(id).next().is_some() { 1 + spare } else { 1 };
            total += weight;
            if random.below(total) < weight {
                chosen = id;
            }
        }
        chosen
    }
}
