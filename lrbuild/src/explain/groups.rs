//! Sorts conflicts into groups, each of which gets one report.
//!
//! One mistake in a grammar shows as many conflicts, one for each state and token. Conflicts in
//! which the same alternatives compete are put together here, by union-find over a few keys.
//! `causes` parts a group again if the searches show that its conflicts have different causes.

use super::operator_rules;
use super::subject::Subject;
use crate::automaton::{Conflict, ItemId};
use crate::base::{Collect, Map, sort_by_key, sorted};
use crate::grammar::{ProductionId, RuleId, Symbol, TokenId};
use crate::lower::Lowered;
use crate::source::Loc;

/// A conflict, and the items that shift its token.
#[derive(Clone)]
pub struct Member<'a> {
    pub conflict: &'a Conflict,
    pub shifts: Vec<ItemId>,
}

pub struct Group<'a> {
    pub members: Vec<Member<'a>>,
    pub shape: Shape,
}

/// The kinds of conflict that have words and fixes of their own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// `E → … E` can end where `E → E …` goes on, also if the operator is a rule, as in `E Op E`.
    Operators(RuleId),
    /// `S → if … S` can end where `S → if … S else …` goes on. Or, left-factored, `Else → ε` can
    /// end where `Else → else S` starts.
    Dangling,
    /// Two productions of one rule have the same symbols.
    Twins,
    Other,
}

/// What identifies a conflict, also in the automaton of an edited grammar: its token, whether that
/// can be shifted, and where the productions that can be reduced are written.
pub type Signature = (TokenId, bool, Vec<Loc>);

pub fn signature(lowered: &Lowered, conflict: &Conflict) -> Signature {
    let locs = conflict.reductions.iter().map(|&production| lowered.productions[production].loc);
    (conflict.token, conflict.shift, sorted(locs))
}

/// Conflicts that share any of these are in one group.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Signature(Signature),
    /// All competing alternatives, whichever of them is the one that ends.
    Competitors(Vec<Loc>),
    /// What ends, and the rule that goes on instead, or `None` if something new starts.
    Reduced(Vec<Loc>, Option<RuleId>),
    Operators(RuleId),
}

/// The groups, in the order of the source.
pub fn group<'a>(subject: &Subject<'a>) -> Vec<Group<'a>> {
    let Subject { lowered, automaton, .. } = *subject;
    let (grammar, items) = (&lowered.grammar, &automaton.items);
    let mut members = Vec::new();
    for conflicts in automaton.conflicts.chunk_by(|a, b| a.state == b.state) {
        let mut shifts: Map<Option<Symbol>, Vec<ItemId>> = Map::default();
        for item in items.closure(grammar, &automaton.states[conflicts[0].state].kernel) {
            shifts.entry(items[item].next).or_default().push(item);
        }
        for conflict in conflicts {
            let shifts = shifts.remove(&Some(Symbol::Token(conflict.token)));
            let shifts = if conflict.shift { shifts.unwrap_or_default() } else { Vec::new() };
            members.push(Member { conflict, shifts });
        }
    }

    let mut leaders: Vec<usize> = (0..members.len()).collect_vec();
    let mut first_with: Map<Key, usize> = Map::default();
    for (index, member) in members.iter().enumerate() {
        let signature = signature(lowered, member.conflict);
        let going_on = member.shifts.iter().map(|&item| items[item].production);
        let competitors = going_on.map(|p| lowered.productions[p].loc).chain(signature.2.clone());
        let mut keys = vec![Key::Competitors(sorted(competitors))];
        if let Shape::Operators(rule) = member.shape(subject) {
            keys.push(Key::Operators(rule));
        } else if let Some(item) = member.shifts.first().map(|&item| items[item]) {
            let rule = (item.dot > 0).then_some(grammar.productions[item.production].rule);
            keys.push(Key::Reduced(signature.2.clone(), rule));
        }
        for key in keys.into_iter().chain([Key::Signature(signature)]) {
            let other = leader(&mut leaders, *first_with.entry(key).or_insert(index));
            let own = leader(&mut leaders, index);
            leaders[own.max(other)] = own.min(other);
        }
    }

    let mut groups: Vec<Vec<Member<'_>>> = members.iter().map(|_| Vec::new()).collect_vec();
    for (index, member) in members.into_iter().enumerate() {
        groups[leader(&mut leaders, index)].push(member);
    }
    groups.retain(|members| !members.is_empty());
    sort_by_key(&mut groups, |members| lowered.productions[members[0].conflict.reductions[0]].loc);
    groups.into_iter().map(|members| Group::new(subject, members)).collect_vec()
}

/// Whether `token` is spelled like an `else`.
pub fn is_else(subject: &Subject<'_>, token: TokenId) -> bool {
    let name = subject.token_name(token).to_lowercase();
    ["else", "elsif", "elif"].iter().any(|word| name.contains(word))
}

/// The first member of the set that `member` is in.
fn leader(leaders: &mut [usize], mut member: usize) -> usize {
    while leaders[member] != member {
        leaders[member] = leaders[leaders[member]];
        member = leaders[member];
    }
    member
}

impl Member<'_> {
    fn shape(&self, subject: &Subject<'_>) -> Shape {
        let (productions, items) = (&subject.lowered.grammar.productions, &subject.automaton.items);
        let ending = &productions[self.conflict.reductions[0]];
        let itself = Symbol::Rule(ending.rule);
        let shifts =
            || self.shifts.iter().map(|&id| (&productions[items[id].production], items[id].dot));
        let is_twin = |&other: &ProductionId| {
            productions[other].rule == ending.rule && productions[other].symbols == ending.symbols
        };
        match (&self.conflict.reductions[1..], &ending.symbols[..]) {
            ([], [_, .., last])
                if *last == itself && self.shifts_operator(subject, ending.rule) =>
            {
                Shape::Operators(ending.rule)
            }
            ([], [])
                if is_else(subject, self.conflict.token)
                    && shifts().all(|(p, dot)| p.rule == ending.rule && dot == 0) =>
            {
                Shape::Dangling
            }
            ([], [.., Symbol::Rule(_)]) if is_else(subject, self.conflict.token) => Shape::Dangling,
            ([], [Symbol::Token(_), .., Symbol::Rule(last)])
                if subject.lowered.rules[*last].written.is_some()
                    && shifts().all(|(p, dot)| {
                        p.symbols[..dot as usize] == ending.symbols
                            && p.symbols.len() > dot as usize + 1
                    }) =>
            {
                Shape::Dangling
            }
            (others @ [_, ..], _) if others.iter().all(is_twin) => Shape::Twins,
            _ => Shape::Other,
        }
    }

    /// Whether the token can only be shifted as the operator in some `rule → rule …`.
    fn shifts_operator(&self, subject: &Subject<'_>, rule: RuleId) -> bool {
        let Subject { lowered, automaton, .. } = subject;
        let production = |id: ItemId| &lowered.grammar.productions[automaton.items[id].production];
        let follows_operand = |id: ItemId| {
            let is_own = production(id).rule == rule;
            is_own
                && automaton.items[id].dot == 1
                && production(id).symbols[0] == Symbol::Rule(rule)
        };
        let expects_rule =
            |&&id: &&ItemId| matches!(automaton.items[id].next, Some(Symbol::Rule(_)));
        let kernel = &automaton.states[self.conflict.state].kernel;
        let starts_operator_rule = |id: ItemId| {
            automaton.items[id].dot == 0
                && kernel.iter().filter(expects_rule).all(|&id| follows_operand(id))
                && operator_rules::is_operator(lowered, production(id).rule, rule)
        };
        self.shifts.iter().all(|&id| follows_operand(id) || starts_operator_rule(id))
    }

    /// Whether one production competes with itself, as in `E + E • + E`.
    pub fn is_reflexive(&self, subject: &Subject<'_>) -> bool {
        let items = &subject.automaton.items;
        self.shifts.iter().any(|&item| self.conflict.reductions.contains(&items[item].production))
    }
}

impl<'a> Group<'a> {
    pub fn new(subject: &Subject<'_>, members: Vec<Member<'a>>) -> Self {
        let shape = members[0].shape(subject);
        let is_uniform = members[1..].iter().all(|member| member.shape(subject) == shape);
        Self { members, shape: if is_uniform { shape } else { Shape::Other } }
    }

    pub fn tokens(&self) -> Vec<TokenId> {
        sorted(self.members.iter().map(|member| member.conflict.token))
    }

    pub fn reductions(&self) -> Vec<ProductionId> {
        sorted(self.members.iter().flat_map(|member| member.conflict.reductions.iter().copied()))
    }

    pub fn shifts(&self) -> Vec<ItemId> {
        sorted(self.members.iter().flat_map(|member| member.shifts.iter().copied()))
    }
}
