//! Notices a grammar that is written from the bottom up, so that its first rule is not its top.

use super::reach::mark_reached;
use crate::base::Map;
use crate::syntax::tree::{ExprKind, Rule};

/// The index of a rule that the first does not reach, and that reaches more rules than it does.
/// `indices` gives the index of each rule by its name.
pub fn likelier_start(rules: &[Rule], indices: &Map<String, usize>) -> Option<usize> {
    // Each candidate costs a search of the whole grammar.
    const MOST_CANDIDATES: usize = 32;
    let mut uses: Vec<Vec<usize>> = vec![Vec::new(); rules.len()];
    for (rule, used) in rules.iter().zip(&mut uses) {
        rule.walk(|expr| {
            if let ExprKind::Name(name, _) = &expr.kind {
                used.extend(indices.get(name));
            }
        });
    }
    let reach = |start| mark_reached(&uses, start, &mut vec![false; rules.len()]);

    // A rule that an earlier one reaches cannot reach more than that one.
    let mut is_reached = vec![false; rules.len()];
    let roots = (0..rules.len()).filter(|&rule| mark_reached(&uses, rule, &mut is_reached) > 0);
    let roots: Vec<usize> = roots.collect();
    let candidates = roots[1..].iter().rev().take(MOST_CANDIDATES);
    let (most, likeliest) = candidates.map(|&rule| (reach(rule), rule)).max()?;
    (most > reach(0)).then_some(likeliest)
}
