//! New precedence that might settle a group of shift/reduce conflicts.
//!
//! Precedence settles a conflict once both the token and the production have some. So the changes
//! here give precedence to those parties that lack it, and never to one that has it. A production
//! whose operator has declared precedence gets that, and no new level of its own.

use super::change::{Change, implied_levels};
use super::{customary, inlining};
use crate::base::{Collect, PushAll, sort_by_key, sorted};
use crate::explain::groups::{Group, Shape};
use crate::explain::operator_rules::{self, HiddenOperators};
use crate::explain::subject::{AlternativeId, Subject};
use crate::grammar::{Associativity, Precedence, Production, ProductionId, Symbol, TokenId};
use crate::lower::WrittenId;
use crate::source::Loc;
use crate::syntax::tree::{Expr, ExprKind, Level, Notation};

/// One change for each way to decide, the more usual first. None of them inlines.
pub fn changes(subject: &Subject<'_>, group: &Group<'_>) -> Vec<Change> {
    Needs::of(subject, group, false).map_or_else(Vec::new, |needs| needs.changes())
}

/// The change that inlines the rules which hide operators, and ranks what then lacks precedence.
pub fn with_operators_inlined(subject: &Subject<'_>, group: &Group<'_>) -> Option<Change> {
    let needs = Needs::of(subject, group, true).filter(|needs| !needs.inline.is_empty())?;
    needs.changes().into_iter().next()
}

/// What the parties to the conflicts need in order to have precedence.
struct Needs<'a> {
    subject: &'a Subject<'a>,
    group: &'a Group<'a>,
    /// The tokens that could be shifted, and have no precedence.
    shifted: Vec<TokenId>,
    /// The tokens that would give precedence to a production that could be reduced, and have none.
    reduced: Vec<TokenId>,
    /// The alternatives that need a `#[prec]` with a new name, as they have no token to go by.
    unmarked: Vec<AlternativeId>,
    /// The alternatives that need a `#[prec]` with their operator, as that is not their last token.
    borrowing: Vec<(AlternativeId, TokenId)>,
    inline: Vec<WrittenId>,
}

impl<'a> Needs<'a> {
    /// `None` if precedence cannot settle the group without overriding what is declared.
    fn of(subject: &'a Subject<'a>, group: &'a Group<'a>, may_inline: bool) -> Option<Self> {
        let shifted = group.tokens();
        if shifted.contains(&TokenId::END) || group.members.iter().any(|m| !m.conflict.shift) {
            return None;
        }
        let (reduced, unmarked, borrowing, inline) = Default::default();
        let mut needs = Self { subject, group, shifted, reduced, unmarked, borrowing, inline };
        if !group.reductions().into_iter().all(|id| needs.try_to_rank(id, may_inline)) {
            return None;
        }
        let lacks = |token: &TokenId| needs.token_precedence(*token).is_none();
        let shifted = sorted(needs.shifted.iter().copied().filter(lacks));
        needs.reduced = sorted(needs.reduced.iter().copied().filter(lacks));
        needs.shifted = shifted;
        needs.unmarked = sorted(needs.unmarked);
        needs.borrowing = sorted(needs.borrowing);
        needs.inline = sorted(needs.inline);
        // The productions of one alternative may ask for different things, and it has one
        // `#[prec]`.
        let marked = needs.borrowing.iter().map(|&(alternative, _)| alternative);
        let marked: Vec<AlternativeId> = marked.chain(needs.unmarked.iter().copied()).collect_vec();
        let is_consistent = sorted(&marked).len() == marked.len();
        let count = needs.shifted.len() + needs.reduced.len() + needs.inline.len() + marked.len();
        (is_consistent && count > 0).then_some(needs)
    }

    /// Notes what the production `id` needs. Returns false if it cannot be given precedence.
    fn try_to_rank(&mut self, id: ProductionId, may_inline: bool) -> bool {
        let lowered = self.subject.lowered;
        let production = &lowered.grammar.productions[id];
        if self.declared(production.precedence).is_some() {
            return true;
        }
        let last = production.last_token();
        let hidden = operator_rules::hidden_in(lowered, production);
        let hides_precedence = self.hidden_precedences(&hidden).any(|found| found.is_some());
        // The `-` of `-x` must not bind as that of `x - y` does, unless the user says so.
        let is_prefix =
            matches!(production.symbols[..], [_, Symbol::Rule(r)] if r == production.rule);
        let hides_infix = last.is_none() && !is_prefix && !hidden.rules.is_empty();
        let wrappers = operator_rules::operand_wrappers(lowered, production);
        let is_ranked = |&token: &TokenId| self.token_precedence(token).is_some();
        if !wrappers.is_empty() && self.shifted.iter().any(is_ranked) {
            let wrappers = HiddenOperators { rules: wrappers, productions: Vec::new() };
            may_inline && self.try_to_inline(&wrappers)
        } else if may_inline && (hides_precedence || hides_infix) {
            self.try_to_inline(&hidden)
        } else if hides_precedence {
            self.common_operator(&hidden).is_some_and(|token| self.try_to_mark(id, Some(token)))
        } else if let Some(operator) = self.mixfix_operator(production) {
            self.reduced.push(operator);
            self.try_to_mark(id, Some(operator))
        } else if let Some(token) = last
            && self.token_precedence(token).is_none()
            && !(is_prefix && self.shifted.contains(&token))
        {
            self.reduced.push(token);
            true
        } else {
            self.try_to_mark(id, None)
        }
    }

    fn try_to_inline(&mut self, hidden: &HiddenOperators) -> bool {
        let lowered = self.subject.lowered;
        self.inline.push_all(hidden.rules.iter().filter_map(|&rule| lowered.rules[rule].written));
        for production in hidden.productions.iter().map(|&id| &lowered.grammar.productions[id]) {
            if self.declared(production.precedence).is_none() {
                self.reduced.extend(production.last_token());
            }
        }
        hidden.rules.iter().all(|&rule| inlining::can_inline(self.subject, rule))
    }

    /// Plans a `#[prec]` with `operator`, or with a new name, on the alternative of `id`. That
    /// holds for all productions of the alternative, so none of them may have another precedence.
    fn try_to_mark(&mut self, id: ProductionId, operator: Option<TokenId>) -> bool {
        let lowered = self.subject.lowered;
        let Some(alternative) = lowered.productions[id].alternative else { return false };
        match operator {
            Some(token) => self.borrowing.push((alternative, token)),
            None => self.unmarked.push(alternative),
        }
        let planned = operator.and_then(|token| self.token_precedence(token));
        let has_other_precedence = |(other, production): (ProductionId, &Production)| {
            lowered.productions[other].alternative == Some(alternative)
                && self.declared(production.precedence).is_some_and(|own| Some(own) != planned)
        };
        self.subject.alternative(alternative).prec.is_none()
            && !lowered.grammar.productions.entries().any(has_other_precedence)
    }

    /// The token that a production must bind as, if that is not its last: the `"?"` of
    /// `E "?" E ":" E`, or the `"not"` of `"not" NEWLINE E` if it has precedence.
    fn mixfix_operator(&self, production: &Production) -> Option<TokenId> {
        let is_token = |symbol: &Symbol| matches!(symbol, Symbol::Token(_));
        let operator = match production.symbols[..] {
            [Symbol::Rule(left), Symbol::Token(infix), .., Symbol::Rule(right)]
                if left == right =>
            {
                infix
            }
            [Symbol::Token(prefix), ref between @ .., Symbol::Rule(_)]
                if self.token_precedence(prefix).is_some() && between.iter().all(is_token) =>
            {
                prefix
            }
            _ => return None,
        };
        (production.last_token() != Some(operator)).then_some(operator)
    }

    fn hidden_precedences(
        &self,
        hidden: &HiddenOperators,
    ) -> impl Iterator<Item = Option<Precedence>> {
        let productions = &self.subject.lowered.grammar.productions;
        hidden.productions.iter().map(|&id| self.declared(productions[id].precedence))
    }

    /// A token that can stand for all the hidden operators, as they are on one level.
    fn common_operator(&self, hidden: &HiddenOperators) -> Option<TokenId> {
        let first = &self.subject.lowered.grammar.productions[*hidden.productions.first()?];
        let token = first.last_token()?;
        let level = self.token_precedence(token);
        self.hidden_precedences(hidden).all(|other| other == level).then_some(token)
    }

    /// `precedence`, unless it is only implied.
    fn declared(&self, precedence: Option<Precedence>) -> Option<Precedence> {
        precedence.filter(|it| it.level as usize >= implied_levels(self.subject.document))
    }

    fn token_precedence(&self, token: TokenId) -> Option<Precedence> {
        self.declared(self.subject.lowered.grammar.tokens[token].precedence)
    }

    fn changes(&self) -> Vec<Change> {
        let marker = (!self.unmarked.is_empty()).then(|| self.new_marker());
        let mut base = Change { inline: self.inline.clone(), ..Change::default() };
        for &(alternative, token) in &self.borrowing {
            base.precs.push((alternative, self.spell(token)));
        }
        if let Some(marker) = &marker {
            base.precs.push_all(self.unmarked.iter().map(|&place| (place, marker.clone())));
        }
        base.marker = marker.clone();

        // A token that competes with itself needs an associativity, and either may be meant.
        let needs_associativity = self.reduced.iter().any(|token| self.shifted.contains(token));
        if needs_associativity || matches!(self.group.shape, Shape::Operators(_)) {
            let mut changes = vec![self.rank_operators(base.clone(), true)];
            if needs_associativity {
                changes.push(self.rank_operators(base, false));
            }
            for change in &mut changes {
                change.tightest.extend(self.level(self.bare(), Vec::from_iter(marker.clone())));
            }
            return changes;
        }

        // Otherwise one side gets a level above the other.
        let spell = |&token: &TokenId| self.spell(token);
        let reducing =
            self.level(self.bare(), self.reduced.iter().map(spell).chain(marker).collect_vec());
        let shifting = self.level(self.bare(), self.shifted.iter().map(spell).collect_vec());
        let order = |loose: &Option<Level>, tight: &Option<Level>| {
            let (mut loosest, mut tightest) =
                (loose.as_slice().to_vec(), tight.as_slice().to_vec());
            if self.subject.document.precedence.is_empty() {
                loosest.append(&mut tightest);
            }
            Change { loosest, tightest, ..base.clone() }
        };
        let mut changes = vec![order(&reducing, &shifting)];
        if self.group.shape != Shape::Dangling && (reducing.is_some() || shifting.is_some()) {
            changes.push(order(&shifting, &reducing));
        }
        changes
    }

    /// Adds levels for the tokens to `change`, in the customary order and among the levels that
    /// there are. Unless `is_usual`, each has the opposite of its customary associativity.
    fn rank_operators(&self, mut change: Change, is_usual: bool) -> Change {
        let grammar = &self.subject.lowered.grammar;
        let rows = customary::rows(grammar);
        // The customary row and the declared level of each token that has both.
        let anchor = |token| Some((rows[token]?, self.token_precedence(token)?.level as usize));
        let anchors: Vec<(usize, usize)> = grammar.tokens.ids().filter_map(anchor).collect_vec();
        let rank = |token: &TokenId| match rows[*token] {
            Some(row) => 1 + row,
            // An unknown operator gets a level of its own, above the known ones.
            None if self.shifted.contains(token) => 1 + customary::ROWS + token.0 as usize,
            // What only ends a production, such as `else`, reaches as far to the right as it can.
            None => 0,
        };
        let mut tokens = sorted(self.shifted.iter().chain(&self.reduced).copied());
        sort_by_key(&mut tokens, rank);
        for peers in tokens.chunk_by(|a, b| rank(a) == rank(b)) {
            let row = rows[peers[0]];
            let members = peers.iter().map(|&token| self.spell(token));
            if is_usual && let Some(&(_, level)) = anchors.iter().find(|it| Some(it.0) == row) {
                change.joins.push_all(members.map(|member| (level, member)));
                continue;
            }
            let associativity = if !peers.iter().any(|token| self.shifted.contains(token)) {
                self.bare()
            } else if row.is_some_and(customary::groups_to_the_right) == is_usual {
                Associativity::Right
            } else {
                Associativity::Left
            };
            let new = self.level(associativity, members.collect_vec());
            let tighter = anchors.iter().filter(|other| row.is_some_and(|own| own < other.0));
            match tighter.map(|&(_, level)| level).min() {
                Some(next) => change.inserts.extend(new.map(|new| (next, new))),
                None => change.tightest.extend(new),
            }
        }
        change
    }

    /// The associativity for a level that needs none. CUP has no level without one.
    fn bare(&self) -> Associativity {
        match self.subject.document.notation {
            Notation::Cup => Associativity::Right,
            _ => Associativity::Level,
        }
    }

    /// `None` if there are no members.
    fn level(&self, associativity: Associativity, members: Vec<Expr>) -> Option<Level> {
        (!members.is_empty()).then(|| Level { associativity, members, loc: self.loc() })
    }

    /// What is added has no place yet, and borrows that of the first conflict.
    fn loc(&self) -> Loc {
        self.subject.lowered.productions[self.group.members[0].conflict.reductions[0]].loc
    }

    fn spell(&self, token: TokenId) -> Expr {
        let lowered = self.subject.lowered;
        let facts = &lowered.grammar.tokens[token];
        let kind = match (&lowered.lexicon.tokens[token].name, &facts.literal) {
            (Some(name), _) => ExprKind::Name(name.clone(), Vec::new()),
            (None, Some(text)) => ExprKind::Literal(text.clone()),
            (None, None) => ExprKind::Name(facts.name.clone(), Vec::new()),
        };
        Expr { kind, loc: self.loc() }
    }

    /// A name for a level, which the grammar does not use yet.
    fn new_marker(&self) -> Expr {
        let grammar = &self.subject.lowered.grammar;
        let rule = grammar.productions[self.group.members[0].conflict.reductions[0]].rule;
        let letters = grammar.rules[rule].name.chars();
        let stem: String = letters.take_while(|&c| c.is_alphanumeric() || c == '_').collect();
        let mut name = format!("{}_PREC", crate::base::text::snake_case(&stem).to_uppercase());
        while self.subject.sources.files.iter().any(|file| file.text.contains(&name)) {
            name.push('_');
        }
        Expr { kind: ExprKind::Name(name, Vec::new()), loc: self.loc() }
    }
}
