//! Recognises rules that stand for operators, such as `Plus { "+", "-" }` in `E Plus E`.
//!
//! A production has the precedence of its last token, so `E Plus E` has none, whatever is declared
//! for `"+"`. The operator's tokens count only once its rule is inlined.

use crate::grammar::{Production, ProductionId, RuleId, Symbol};
use crate::lower::Lowered;

/// How deep operator rules may nest, as in `Op { AddOp, MulOp }`.
const DEEPEST: usize = 3;

/// The rules that hide a production's operators.
#[derive(Default)]
pub struct HiddenOperators {
    pub rules: Vec<RuleId>,
    /// Their productions that have a token, which would give the precedence after inlining.
    pub productions: Vec<ProductionId>,
}

/// The operator rules between the last token of `production`, if any, and its last symbol.
pub fn hidden_in(lowered: &Lowered, production: &Production) -> HiddenOperators {
    let mut hidden = HiddenOperators::default();
    let [before @ .., Symbol::Rule(_)] = &production.symbols[..] else { return hidden };
    for symbol in before.iter().rev() {
        let Symbol::Rule(rule) = *symbol else { break };
        let mut found = HiddenOperators::default();
        if collect(lowered, rule, production.rule, DEEPEST, &mut found) {
            hidden.rules.append(&mut found.rules);
            hidden.productions.append(&mut found.productions);
        }
    }
    hidden
}

/// Whether `rule` is an operator in the productions of `user`.
pub fn is_operator(lowered: &Lowered, rule: RuleId, user: RuleId) -> bool {
    collect(lowered, rule, user, DEEPEST, &mut HiddenOperators::default())
}

/// Adds `rule` to `found`, and returns whether it is an operator: it mentions neither `user` nor
/// itself, and each rule that stands before a production's first token is an operator too.
fn collect(
    lowered: &Lowered,
    rule: RuleId,
    user: RuleId,
    depth: usize,
    found: &mut HiddenOperators,
) -> bool {
    if found.rules.contains(&rule) {
        return true;
    }
    if depth == 0 || rule == user {
        return false;
    }
    let is_list = lowered.rules[rule].written.is_none();
    for &id in &lowered.grammar.rules[rule].productions {
        let production = &lowered.grammar.productions[id];
        // The helper rule of `"+"+` starts with itself.
        let symbols = match production.symbols.strip_prefix(&[Symbol::Rule(rule)]) {
            Some(item) if is_list => item,
            _ => &production.symbols,
        };
        if symbols.contains(&Symbol::Rule(rule)) || symbols.contains(&Symbol::Rule(user)) {
            return false;
        }
        for &symbol in symbols {
            let Symbol::Rule(inner) = symbol else {
                found.productions.push(id);
                break;
            };
            if !collect(lowered, inner, user, depth - 1, found) {
                return false;
            }
        }
    }
    found.rules.push(rule);
    true
}
