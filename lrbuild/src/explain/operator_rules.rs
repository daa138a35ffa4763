//! Recognises rules that stand for operators, such as `Plus { "+", "-" }` in `E Plus E`.
//!
//! A production has the precedence of its last token, so `E Plus E` has none, whatever is declared
//! for `"+"`. The operator's tokens count only once its rule is inlined.

use crate::base::{Collect, PushAll};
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

/// The rules that only wrap an operand, as `Right { E }` does in `E "+" Right`. A wrapper is
/// reduced first and has no precedence, so that of `"+"` is never asked. The result starts with the
/// rule of `production`, and is empty unless it leads to a production with precedence.
pub fn operand_wrappers(lowered: &Lowered, production: &Production) -> Vec<RuleId> {
    let [Symbol::Rule(operand)] = production.symbols[..] else { return Vec::new() };
    let mut wrappers = Vec::new();
    let mut layer = vec![production.rule];
    for _ in 0..DEEPEST {
        let ends_in_layer = |user: &&Production| matches!(user.symbols.last(), Some(Symbol::Rule(last)) if layer.contains(last));
        let users: Vec<&Production> =
            lowered.grammar.productions.iter().filter(ends_in_layer).collect_vec();
        wrappers.append(&mut layer);
        if users.iter().any(|user| user.precedence.is_some()) {
            return wrappers;
        }
        let outer = users.iter().filter(|user| user.symbols.len() == 1 && user.rule != operand);
        layer.push_all(outer.map(|user| user.rule));
    }
    Vec::new()
}

/// Whether `rule` is an operator in the productions of `user`.
pub fn is_operator(lowered: &Lowered, rule: RuleId, user: RuleId) -> bool {
    collect(lowered, rule, user, DEEPEST, &mut HiddenOperators::default())
}

/// Adds `rule` to `found`, and returns whether it is an operator. It is one if it does not use
/// itself, and each production either ends with a token and has precedence, or does without `user`
/// and has only operators before its first token.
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
        if symbols.contains(&Symbol::Rule(rule)) {
            return false;
        }
        // An operator with precedence may have its left operand with it, as in `Left { E "+" }`.
        if production.precedence.is_some() && matches!(symbols.last(), Some(Symbol::Token(_))) {
            found.productions.push(id);
            continue;
        }
        if symbols.contains(&Symbol::Rule(user)) {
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
