//! `X*`, `X+` and the `Sep` family: all stand on one left-recursive helper for one or more items.
//!
//! Two helpers for `X+` and `Spanned<X>+` would match the same input, and could be in conflict. So
//! where a grammar uses both they share the second, and `X+` drops the spans.

use super::draft::{Draft, Place, Result};
use super::input::Input;
use super::terms::{List, Term, TermId, Terms};
use super::variant::{Sequence, Single};
use crate::base::{Map, Set};
use crate::grammar::{RuleId, Symbol};
use crate::lower::model::semantics::Value;

/// The helper rules of the lists.
#[derive(Default)]
pub struct Lists {
    /// The key is the list as `X+` or `Sep1<X, S>` with no `Spanned` around `X`, and whether the
    /// helper's items have spans.
    helpers: Map<(TermId, bool), RuleId>,
    /// The lists that are used both with spans and without. They are known by name, as the terms
    /// are numbered anew in each attempt at expansion.
    shared: Set<String>,
    /// The helpers whose productions are still to be written.
    pub unwritten: Vec<(RuleId, List, Place)>,
}

impl Lists {
    pub fn sharing(shared: Set<String>) -> Self {
        Self { shared, ..Self::default() }
    }

    /// The names of the lists that got two helpers, and must share one in the next attempt.
    pub fn used_both_ways(&self, terms: &Terms) -> impl Iterator<Item = String> {
        let plain = self.helpers.keys().filter(|(_, is_spanned)| !is_spanned);
        plain
            .filter(|(list, _)| self.helpers.contains_key(&(*list, true)))
            .map(|(list, _)| terms.all[*list].name.clone())
    }

    /// The variant for one or more items of `list`, which is first used at `place`. Its only symbol
    /// is the helper rule.
    pub fn items(
        &mut self,
        list: List,
        place: Place,
        input: Input<'_>,
        terms: &mut Terms,
        draft: &mut Draft,
    ) -> Result<Single> {
        let loc = place.loc;
        let some_of =
            |item| Term::List(List { item, may_be_empty: false, may_trail: false, ..list });
        let bare = match terms.all[list.item].term {
            Term::Spanned(inner) => inner,
            _ => list.item,
        };
        let bare_list = terms.intern(some_of(bare), loc, input)?;
        let name = terms.all[bare_list].name.clone();
        let drops_spans = bare == list.item && self.shared.contains(&name);
        let item =
            if drops_spans { terms.intern(Term::Spanned(bare), loc, input)? } else { list.item };

        let key = (bare_list, item != bare);
        let rule = match self.helpers.get(&key) {
            Some(&rule) => rule,
            None => {
                let whole = terms.intern(some_of(item), loc, input)?;
                let rule = draft.helper(name, terms.all[whole].ty.clone(), loc);
                self.helpers.insert(key, rule);
                self.unwritten.push((rule, List { item, ..list }, place));
                rule
            }
        };
        let items = Single::symbol(Symbol::Rule(rule));
        Ok(if drops_spans { items.map(|items| Value::Unspanned(items.into())) } else { items })
    }
}

/// Writes `rule → item | rule separator item`, from the variants of the item and of the separator.
pub fn write_helper(
    rule: RuleId,
    items: &[Single],
    separators: Option<&[Single]>,
    place: Place,
    draft: &mut Draft,
) -> Result<()> {
    for first in items {
        draft.add(rule, place, first.clone().map(|item| Value::List(Some(item.into()))))?;
    }
    let mut longer: Vec<Sequence> = vec![Single::symbol(Symbol::Rule(rule)).map(|list| vec![list])];
    if let Some(separators) = separators {
        longer = draft.multiply(longer, separators, place)?;
    }
    for sequence in draft.multiply(longer, items, place)? {
        let last = sequence.value.len() - 1;
        draft.add(rule, place, sequence.pick(&[last]).map(|item| Value::Pushed(item.into())))?;
    }
    Ok(())
}
