//! Writes a rule with `#[precedence]` as one rule for each level, which is what it means in
//! LALRPOP.
//!
//! A `precedence` block would accept more: it lets a loose prefix operator stand in the operand of
//! a tight one, and it does not reach into brackets and arguments.

use std::collections::BTreeMap;

use super::tree::{
    Alternative, Associativity, Comments, Rule, Selection, Symbol, SymbolId, SymbolKind,
};
use crate::diagnostic::Diagnostic;
use crate::notations::scanner::Result;
use crate::syntax::tree::Text;

/// The tiers of `rule`, from the loosest, which keeps its name. `next_id` numbers new symbols.
pub fn of(mut rule: Rule, next_id: &mut SymbolId) -> Result<Vec<Rule>> {
    let is_ranked = |it: &Alternative| it.level.is_some() || it.side.is_some();
    if !rule.alternatives.iter().any(is_ranked) {
        return Ok(vec![rule]);
    }
    let last_level = rule.alternatives.iter().rev().find_map(|alternative| alternative.level);
    let levels = levels(std::mem::take(&mut rule.alternatives))?;
    let loosest = levels.keys().last().copied();
    let mut last_comments = std::mem::take(&mut rule.last_comments);
    let mut tiers: Vec<Rule> = Vec::new();
    for (level, mut alternatives) in levels {
        let is_loosest = Some(level) == loosest;
        let name =
            if is_loosest { rule.name.text.clone() } else { format!("{}{level}", rule.name.text) };
        let tighter = tiers.last().map(|tier| tier.name.text.as_str());
        for alternative in &mut alternatives {
            place_operands(alternative, &rule.name.text, &name, tighter)?;
        }
        alternatives.extend(tighter.map(|tighter| pass_on(tighter, &rule, next_id)));
        tiers.push(Rule {
            name: Text { text: name, loc: rule.name.loc },
            visibility: if is_loosest { rule.visibility.clone() } else { None },
            alternatives,
            is_compact: false,
            last_comments: if Some(level) == last_level {
                std::mem::take(&mut last_comments)
            } else {
                Comments::default()
            },
            ..rule.clone()
        });
    }
    tiers.reverse();
    Ok(tiers)
}

/// The alternatives by level. One with no level has that of the one before, and its side too.
fn levels(alternatives: Vec<Alternative>) -> Result<BTreeMap<u32, Vec<Alternative>>> {
    let mut levels: BTreeMap<u32, Vec<Alternative>> = BTreeMap::new();
    let (mut level, mut side) = (None, None);
    for mut alternative in alternatives {
        if alternative.level.is_some() {
            (level, side) = (alternative.level, None);
        }
        side = alternative.side.or(side);
        alternative.side = side;
        let Some(level) = level else {
            let error = Diagnostic::error("the first alternative needs a `#[precedence]`");
            return Err(error.at(alternative.loc, "another alternative of this rule is ranked"));
        };
        levels.entry(level).or_default().push(alternative);
    }
    Ok(levels)
}

/// Renames each use of the rule `whole` in `alternative` to its `own` tier or to the `tighter` one.
fn place_operands(
    alternative: &mut Alternative,
    whole: &str,
    own: &str,
    tighter: Option<&str>,
) -> Result<()> {
    fn collect<'s>(symbol: &'s mut Symbol, whole: &str, found: &mut Vec<&'s mut String>) {
        match &mut symbol.kind {
            SymbolKind::Name(name, inner) if inner.is_empty() => {
                found.extend((name == whole).then_some(name));
            }
            SymbolKind::Name(_, inner) | SymbolKind::Group(inner) => {
                inner.iter_mut().for_each(|inner| collect(inner, whole, found));
            }
            SymbolKind::Repeat(inner, _) => collect(inner, whole, found),
            _ => {}
        }
    }
    let mut operands = Vec::new();
    alternative.symbols.iter_mut().for_each(|symbol| collect(symbol, whole, &mut operands));
    let count = operands.len();
    for (at, operand) in operands.into_iter().enumerate() {
        let is_own = match alternative.side.unwrap_or(Associativity::All) {
            Associativity::Left => at == 0,
            Associativity::Right => at + 1 == count,
            Associativity::None => false,
            Associativity::All => true,
        };
        let Some(tier) = (if is_own { Some(own) } else { tighter }) else {
            let error = Diagnostic::error("the tightest level cannot have an `#[assoc]`");
            return Err(error.at(alternative.loc, "there is no level for its operands"));
        };
        tier.clone_into(operand);
    }
    Ok(())
}

/// The alternative that is just the rule `tighter`.
fn pass_on(tighter: &str, rule: &Rule, next_id: &mut SymbolId) -> Alternative {
    let (loc, kind) = (rule.name.loc, SymbolKind::Name(tighter.to_owned(), Vec::new()));
    *next_id += 1;
    Alternative {
        comments: Comments::default(),
        loc,
        level: None,
        side: None,
        symbols: vec![Symbol { id: *next_id - 1, loc, selection: Selection::None, kind }],
        condition: None,
        action: None,
    }
}
