//! Names the nodes of a derivation as the user wrote them.

use super::derivation::Derivation;
use crate::explain::subject::Subject;
use crate::grammar::{ProductionId, Symbol};
use crate::source::Loc;
use crate::syntax::tree::{Expr, ExprKind, Repeat};

pub fn node_name(subject: &Subject<'_>, tree: &Derivation, node: usize) -> String {
    match tree.nodes[node].symbol {
        Symbol::Token(token) => subject.token_name(token).into(),
        Symbol::Rule(rule) => {
            let loc = list_loc(subject, tree, node).unwrap_or(subject.lowered.rules[rule].loc);
            subject.rule_name_at(rule, loc)
        }
    }
}

/// Where the list that `node` stands for is written, if it is a list. All `X*` and `X+` share one
/// helper rule, so this looks in the nearest written alternative above the node.
pub fn list_loc(subject: &Subject<'_>, tree: &Derivation, node: usize) -> Option<Loc> {
    let grammar = &subject.lowered.grammar;
    let origin = |production: ProductionId| subject.lowered.productions[production].alternative;
    let mut productions = tree.upward(node).filter_map(|node| tree.nodes[node].production);
    let list = productions.next().filter(|&production| origin(production).is_none())?;
    let name = &grammar.rules[grammar.productions[list].rule].name;
    let alternative = subject.alternative(productions.find_map(origin)?);
    alternative.parts.iter().find_map(|part| find_list(&part.expr, name))
}

/// Finds the list in `expr` whose helper rule is called `name`.
fn find_list(expr: &Expr, name: &str) -> Option<Loc> {
    let within = |exprs: &Vec<Expr>| exprs.iter().find_map(|expr| find_list(expr, name));
    match &expr.kind {
        ExprKind::Repeat(item, Repeat::Any | Repeat::Some) if format!("{item}+") == name => {
            Some(expr.loc)
        }
        ExprKind::Repeat(item, _) => find_list(item, name),
        ExprKind::Name(head, _)
            if head.starts_with("Sep") && expr.to_string().replacen(head, "Sep1", 1) == name =>
        {
            Some(expr.loc)
        }
        ExprKind::Name(_, arguments) => within(arguments),
        ExprKind::Group(choices) => choices.iter().find_map(within),
        ExprKind::Literal(_) => None,
    }
}
