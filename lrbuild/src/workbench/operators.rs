//! Operator-precedence relations, after Floyd, "Syntactic Analysis and Operator Precedence".
//!
//! Beyond Floyd, precedence declarations choose between the relations of a pair, as they choose
//! between shifting and reducing. A pair has no context, so the choice stands only if the LR
//! parser makes it in every state.

use super::{in_order, is_rule, own_productions};
use crate::automaton::{Automaton, StateId, contested, settle};
use crate::base::graph::Graph;
use crate::base::{BitMatrix, Index, IndexVec, Map};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, Sets, Symbol, TokenId, TokenSet};
use crate::lower::Lowered;
use crate::pipeline;
use crate::settings::{Algorithm, Limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    Equal,
    Greater,
}

impl Relation {
    const ALL: [Self; 3] = [Self::Less, Self::Equal, Self::Greater];

    pub fn sign(self) -> &'static str {
        ["<", "=", ">"][self as usize]
    }
}

/// For the token on the stack and each relation, the next tokens.
#[derive(Clone)]
pub struct Relations(IndexVec<TokenId, [TokenSet; 3]>);

impl Relations {
    /// Fails unless this is an operator grammar. A pair may still have several relations.
    pub fn new(lowered: &Lowered, limits: &Limits) -> Result<Self, Diagnostic> {
        let grammar = &lowered.grammar;
        check_form(lowered)?;
        let follow = Sets::new(grammar).follow(grammar);
        let leading = leading(grammar);
        let nothing = std::array::from_fn(|_| grammar.no_tokens());
        let mut floyd = Self(IndexVec::filled(nothing, grammar.tokens.len()));
        // The productions whose last token is each token.
        let mut ending: IndexVec<TokenId, Vec<ProductionId>> =
            IndexVec::filled(Vec::new(), grammar.tokens.len());
        for rule in grammar.entry_rules() {
            floyd.set(TokenId::END, Relation::Less).union(&leading.row(rule.index()));
        }
        for id in own_productions(grammar) {
            let production = &grammar.productions[id];
            let mut last = None;
            for &symbol in &production.symbols {
                match (last, symbol) {
                    (Some(last), Symbol::Rule(rule)) => {
                        floyd.set(last, Relation::Less).union(&leading.row(rule.index()));
                    }
                    (None, Symbol::Rule(_)) => {}
                    (_, Symbol::Token(token)) => {
                        if let Some(last) = last.replace(token) {
                            floyd.set(last, Relation::Equal).insert(token);
                        }
                    }
                }
            }
            if let Some(last) = last {
                floyd.set(last, Relation::Greater).union(&follow[production.rule]);
                ending[last].push(id);
            }
        }

        // Declarations settle a pair if they decide alike for every production that it may end.
        let mut relations = floyd.clone();
        let mut is_declared = false;
        for (left, right) in floyd.conflicts() {
            let applies = |&&p: &&ProductionId| follow[grammar.productions[p].rule].contains(right);
            let mut decisions = ending[left].iter().filter(applies).map(|&production| {
                let settled = settle(grammar, right, true, std::iter::once(production), |_| {});
                (settled.shift, !settled.reductions.is_empty())
            });
            let Some(decision @ (shifts, reduces)) = decisions.next() else { continue };
            if !(shifts && reduces) && decisions.all(|other| other == decision) {
                is_declared = true;
                for (relation, stays) in Relation::ALL.into_iter().zip([shifts, shifts, reduces]) {
                    if !stays {
                        relations.set(left, relation).remove(right);
                    }
                }
            }
        }
        if is_declared {
            let automaton = pipeline::automaton(lowered, Algorithm::Ielr, limits)?;
            relations.restore_needed(&floyd, grammar, &automaton);
        }
        Ok(relations)
    }

    fn set(&mut self, left: TokenId, relation: Relation) -> &mut TokenSet {
        &mut self.0[left][relation as usize]
    }

    /// The next tokens for `<`, `=` and `>`.
    pub fn row(&self, left: TokenId) -> &[TokenSet; 3] {
        &self.0[left]
    }

    pub fn between(&self, left: TokenId, right: TokenId) -> impl Iterator<Item = Relation> {
        Relation::ALL.into_iter().filter(move |&r| self.0[left][r as usize].contains(right))
    }

    /// The pairs with more than one relation.
    pub fn conflicts(&self) -> Vec<(TokenId, TokenId)> {
        let mut conflicts = Vec::new();
        for (left, [less, others @ ..]) in self.0.entries() {
            let shared = contested(less, others.iter());
            conflicts.extend(in_order(&shared).map(|right| (left, right)));
        }
        conflicts
    }

    /// Where some state of the LR parser acts on a relation that a pair has lost, the pair gets
    /// back all that it has in `floyd`.
    fn restore_needed(&mut self, floyd: &Self, grammar: &Grammar, automaton: &Automaton) {
        // The tokens that can be topmost in a state. No rule follows a rule, so one step back
        // tells.
        let mut tops: IndexVec<StateId, TokenSet> =
            IndexVec::filled(grammar.no_tokens(), automaton.states.len());
        automaton.starts.iter().for_each(|&start| _ = tops[start].insert(TokenId::END));
        for &(token, target) in automaton.states.iter().flat_map(|state| &state.shifts) {
            tops[target].insert(token);
        }
        for (id, state) in automaton.states.entries() {
            let below = tops[id].clone();
            state.gotos.iter().for_each(|&(_, target)| _ = tops[target].union(&below));
        }
        for (id, state) in automaton.states.entries() {
            let (mut shifted, mut reduced) = (grammar.no_tokens(), grammar.no_tokens());
            state.shifts.iter().for_each(|&(token, _)| _ = shifted.insert(token));
            for reduction in &state.reductions {
                if !grammar.productions[reduction.production].symbols.iter().all(is_rule) {
                    reduced.union(&reduction.lookahead);
                }
            }
            for top in tops[id].iter() {
                for (relation, used) in [&shifted, &shifted, &reduced].into_iter().enumerate() {
                    let mut needed = floyd.0[top][relation].clone();
                    needed.intersect(used);
                    for next in needed.iter() {
                        if !self.0[top][relation].contains(next) {
                            floyd
                                .between(top, next)
                                .for_each(|r| _ = self.set(top, r).insert(next));
                        }
                    }
                }
            }
        }
    }

    /// Why the relations cannot drive a parser, if they cannot.
    pub fn obstacle(&self, lowered: &Lowered) -> Option<Diagnostic> {
        let grammar = &lowered.grammar;
        let conflicts = self.conflicts();
        let uses = unlike_uses(grammar);
        let with_two_uses = conflicts.iter().find_map(|&(left, right)| {
            let token = [right, left].into_iter().find(|token| uses.contains_key(token))?;
            Some(((left, right), token))
        });
        let (left, right) = with_two_uses.map(|(pair, _)| pair).or(conflicts.first().copied())?;
        let name = |token: TokenId| &grammar.tokens[token].name;
        let claim =
            |relation: Relation| format!("`{} {} {}`", name(left), relation.sign(), name(right));
        let claims = self.between(left, right).map(claim).collect::<Vec<_>>().join(" and ");
        let Some((_, token)) = with_two_uses else {
            let mentions = |&production: &ProductionId| {
                grammar.productions[production].symbols.contains(&Symbol::Token(left))
            };
            let mut error = Diagnostic::error(format!("{claims} hold at once"))
                .help("precedence declarations can choose between them");
            for production in own_productions(grammar).filter(mentions).take(2) {
                error = error.at(lowered.productions[production].loc, "");
            }
            return Some(error);
        };
        let [first, second] = uses[&token];
        let error = Diagnostic::error(format!(
            "{claims} hold at once: {} has two uses, in `{}` and in `{}`",
            name(token),
            grammar.show(first, None),
            grammar.show(second, None),
        ));
        Some(
            error
                .at(lowered.productions[second].loc, "one use")
                .at(lowered.productions[first].loc, "the other")
                .help("the method sees only pairs of tokens, so give each use a token of its own"),
        )
    }
}

fn check_form(lowered: &Lowered) -> Result<(), Diagnostic> {
    let grammar = &lowered.grammar;
    for id in own_productions(grammar) {
        let symbols = &grammar.productions[id].symbols;
        let why = if symbols.is_empty() {
            "is empty"
        } else if symbols.windows(2).any(|pair| pair.iter().all(is_rule)) {
            "has adjacent rules"
        } else {
            continue;
        };
        let message = format!("this is no operator grammar: `{}` {why}", grammar.show(id, None));
        return Err(Diagnostic::error(message).at(lowered.productions[id].loc, ""));
    }
    Ok(())
}

/// For each rule, the tokens that can be the first token of a string derived from it.
fn leading(grammar: &Grammar) -> BitMatrix<TokenId> {
    let mut leading = BitMatrix::new(grammar.rules.len(), grammar.tokens.len());
    let mut starts_with = Vec::new();
    for production in grammar.productions.iter() {
        for &symbol in &production.symbols {
            match symbol {
                Symbol::Rule(rule) => starts_with.push((production.rule.0, rule.0)),
                Symbol::Token(token) => {
                    leading.insert(production.rule.index(), token);
                    break;
                }
            }
        }
    }
    Graph::new(grammar.rules.len(), &starts_with).close(&mut leading);
    leading
}

/// The tokens that have an operand on one side in one production, and none there in another.
fn unlike_uses(grammar: &Grammar) -> Map<TokenId, [ProductionId; 2]> {
    let (mut first_uses, mut unlike) = (Map::default(), Map::default());
    for id in own_productions(grammar) {
        let symbols = &grammar.productions[id].symbols;
        for (at, &symbol) in symbols.iter().enumerate() {
            let Symbol::Token(token) = symbol else { continue };
            let operands =
                [symbols[..at].last(), symbols.get(at + 1)].map(|s| s.is_some_and(is_rule));
            let (first, first_operands) = *first_uses.entry(token).or_insert((id, operands));
            if first != id && first_operands != operands {
                unlike.entry(token).or_insert([first, id]);
            }
        }
    }
    unlike
}
