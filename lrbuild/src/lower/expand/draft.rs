//! The rules and productions that have been written out so far, and the limit on their size.

use super::variant::{Sequence, Single};
use crate::base::IndexVec;
use crate::diagnostic::Diagnostic;
use crate::grammar::RuleId;
use crate::lower::model::lowered::{RuleOrigin, WrittenId};
use crate::lower::model::types::Type;
use crate::settings::{Limits, raise_hint};
use crate::source::Loc;

/// How much writing out may cost, in symbols, for each production that the limit allows.
const WEIGHT_PER_PRODUCTION: usize = 50;

/// An error of this kind ends the expansion, since going on might never end.
pub type Result<T> = std::result::Result<T, Diagnostic>;

/// Where a production comes from.
#[derive(Clone, Copy)]
pub struct Place {
    pub loc: Loc,
    /// The written rule, and the index of the alternative in it.
    pub alternative: Option<(WrittenId, usize)>,
    /// The alternative's place among all of the grammar. Productions are sorted by it.
    pub rank: u32,
}

pub struct DraftRule {
    pub name: String,
    pub ty: Type,
    pub origin: RuleOrigin,
}

pub struct Draft {
    pub rules: IndexVec<RuleId, DraftRule>,
    pub productions: Vec<(RuleId, Place, Single)>,
    most_productions: usize,
    /// The work done so far, in symbols.
    weight: usize,
}

impl Draft {
    pub fn new(limits: &Limits) -> Self {
        Self {
            rules: IndexVec::default(),
            productions: Vec::new(),
            most_productions: limits.productions,
            weight: 0,
        }
    }

    /// Adds a rule that the grammar does not write.
    pub fn helper(&mut self, name: String, ty: Type, loc: Loc) -> RuleId {
        self.rules.push(DraftRule { name, ty, origin: RuleOrigin { loc, written: None } })
    }

    /// Adds the production `rule → variant`.
    pub fn add(&mut self, rule: RuleId, place: Place, variant: Single) -> Result<()> {
        self.productions.push((rule, place, variant));
        self.spend(0, place.loc)
    }

    /// Counts `weight` symbols of work, and fails at `loc` once the grammar is past the limit.
    pub fn spend(&mut self, weight: usize, loc: Loc) -> Result<()> {
        self.weight += weight;
        let most = self.most_productions;
        let is_heavy = self.weight / WEIGHT_PER_PRODUCTION > most;
        if !is_heavy && self.productions.len() <= most {
            return Ok(());
        }
        let what = if is_heavy { "what fits in " } else { "" };
        let error =
            Diagnostic::error(format!("the grammar expands to more than {what}{most} productions"));
        Err(raise_hint(error.at(loc, "the limit was reached here"), "max-productions"))
    }

    /// Appends each variant of `member` to each of the `sequences`.
    pub fn multiply(
        &mut self,
        mut sequences: Vec<Sequence>,
        member: &[Single],
        place: Place,
    ) -> Result<Vec<Sequence>> {
        if let [only] = member {
            self.spend(sequences.len() * only.weight(), place.loc)?;
            sequences.iter_mut().for_each(|sequence| sequence.push(only));
            return Ok(sequences);
        }
        let mut product = Vec::new();
        for sequence in &sequences {
            for variant in member {
                let mut longer = sequence.clone();
                longer.push(variant);
                self.spend(longer.weight() + longer.value.len(), place.loc)?;
                product.push(longer);
            }
        }
        Ok(product)
    }
}
