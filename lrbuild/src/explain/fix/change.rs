//! A change to a grammar, in the terms of its document.

use crate::base::Set;
use crate::explain::subject::AlternativeId;
use crate::lower::WrittenId;
use crate::settings::Algorithm;
use crate::source::{FileId, Loc};
use crate::syntax::tree::{Document, Expr, Level, Notation};

/// All parts of a change are made together. Indices of levels are those before the change.
#[derive(Clone, Default)]
pub struct Change {
    pub algorithm: Option<Algorithm>,
    /// The rules that get `#[inline]`.
    pub inline: Vec<WrittenId>,
    /// New levels, before and after those that there are.
    pub loosest: Vec<Level>,
    pub tightest: Vec<Level>,
    /// New levels among those that there are, each with the index of the next, in order.
    pub inserts: Vec<(usize, Level)>,
    /// New members for levels that there are, each with the index of its level.
    pub joins: Vec<(usize, Expr)>,
    /// The alternatives that get a `#[prec]`, each with what that names.
    pub precs: Vec<(AlternativeId, Expr)>,
    /// The new name that some of `precs` use, if any.
    pub marker: Option<Expr>,
    /// The alternatives that get `#[fork]`.
    pub forks: Vec<AlternativeId>,
    /// Whether the grammar gets `#![fork]`.
    pub forks_everywhere: bool,
    pub priorities: Vec<(AlternativeId, i32)>,
}

/// How many of the loosest levels nobody wrote: CUP puts all that has no precedence on one.
pub fn implied_levels(document: &Document) -> usize {
    match document.notation {
        Notation::Cup => document.precedence.len().min(1),
        _ => 0,
    }
}

impl Change {
    pub fn algorithm(algorithm: Algorithm) -> Self {
        Self { algorithm: Some(algorithm), ..Self::default() }
    }

    pub fn adds_precedence(&self) -> bool {
        let levels = self.loosest.len() + self.tightest.len() + self.inserts.len();
        levels + self.joins.len() + self.precs.len() > 0
    }

    pub fn adds_forks(&self) -> bool {
        self.forks_everywhere || !self.forks.is_empty()
    }

    /// A copy of `document` with the change made. The algorithm is no part of the result.
    pub fn apply(&self, document: &Document) -> Document {
        let mut document = document.clone();
        for rule in &self.inline {
            document.rules[rule.0 as usize].is_inline = true;
        }
        for ((rule, index), marker) in &self.precs {
            document.rules[rule.0 as usize].alternatives[*index].prec = Some(marker.clone());
        }
        for (rule, index) in &self.forks {
            let alternative = &mut document.rules[rule.0 as usize].alternatives[*index];
            alternative.marks.fork = Some(alternative.loc);
        }
        if self.forks_everywhere {
            document.options.fork = Some(Loc::new(FileId::ROOT, 0, 0));
        }
        for ((rule, index), priority) in &self.priorities {
            let alternative = &mut document.rules[rule.0 as usize].alternatives[*index];
            alternative.marks.priority = Some((*priority, alternative.loc));
        }
        for (level, member) in &self.joins {
            document.precedence[*level].members.push(member.clone());
        }
        for (before, level) in self.inserts.iter().rev() {
            document.precedence.insert(*before, level.clone());
        }
        let implied = implied_levels(&document);
        document.precedence.splice(implied..implied, self.loosest.iter().cloned());
        document.precedence.extend_from_slice(&self.tightest);
        // A token that now has a written level leaves the implied one.
        if let ([lowest], written) = document.precedence.split_at_mut(implied) {
            let ranked = written.iter().flat_map(|level| &level.members);
            let ranked: Set<String> = ranked.map(Expr::to_string).collect();
            lowest.members.retain(|member| !ranked.contains(&member.to_string()));
        }
        document
    }
}
