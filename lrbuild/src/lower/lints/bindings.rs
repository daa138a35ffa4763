//! Bindings of rules that have no type, whose value is `()`.

use crate::base::{Map, Set};
use crate::diagnostic::{Diagnostic, Diagnostics, Fix, TextEdit};
use crate::lower::model::lowered::Lowered;
use crate::lower::names::{BuiltIn, is_hooked};
use crate::syntax::tree::{Arrow, Document, Expr, ExprKind, Rule};

type Rules<'a> = Map<&'a str, &'a Rule>;

pub fn check(document: &Document, lowered: &Lowered, diagnostics: &mut Diagnostics) {
    let semantics = &lowered.semantics;
    // Only an action or a hook is given the values that are bound.
    if semantics.actions.is_empty() && semantics.hooks.is_empty() {
        return;
    }
    let rules: Rules<'_> = document.rules.iter().map(|it| (it.name.text.as_str(), it)).collect();
    let mut reported = Set::default();
    for rule in &document.rules {
        let calling = rule.alternatives.iter().filter(|it| match it.arrow {
            Arrow::Action(_) | Arrow::Fallible(_) => true,
            // Under `#![nodes]` a binding names a field of a view, which needs no type.
            _ if document.options.nodes => false,
            Arrow::Hook(_) => true,
            Arrow::None => is_hooked(rule),
        });
        for part in calling.flat_map(|alternative| &alternative.parts) {
            if let Some(binding) = &part.binding
                && !binding.name.text.starts_with('_')
                && let Some(bound) = without_type(&part.expr, rule, &rules)
                && reported.insert(bound.name.loc)
            {
                diagnostics.push(warning(bound, &part.expr, &rules));
            }
        }
    }
}

/// The rule with no type that `expr` gives the value of, if that is likely a mistake.
fn without_type<'a>(expr: &Expr, within: &Rule, rules: &Rules<'a>) -> Option<&'a Rule> {
    if let Some(rule) = named_rule(expr, within, rules) {
        return if has_value(rule) { None } else { Some(rule) };
    }
    // `Marker?` and `Marker*` tell whether and how often it stood there. That is of use, unless the
    // rule does nothing but drop the values of other rules.
    let item = match &expr.kind {
        ExprKind::Repeat(item, _) => item,
        ExprKind::Name(name, arguments) if BuiltIn::named(name).is_some_and(BuiltIn::is_list) => {
            arguments.first()?
        }
        _ => return None,
    };
    named_rule(item, within, rules)
        .filter(|rule| !has_value(rule) && dropped(rule, rules).is_some())
}

fn named_rule<'a>(expr: &Expr, within: &Rule, rules: &Rules<'a>) -> Option<&'a Rule> {
    match &expr.kind {
        ExprKind::Name(name, _) if within.parameters.iter().all(|it| it.text != *name) => {
            rules.get(name.as_str()).copied()
        }
        _ => None,
    }
}

fn has_value(rule: &Rule) -> bool {
    rule.ty.is_some() || is_hooked(rule)
}

/// The rules whose values `rule` drops, if each of its alternatives is just one such rule.
fn dropped<'a>(rule: &Rule, rules: &Rules<'a>) -> Option<Vec<&'a Rule>> {
    let inner = rule.alternatives.iter().map(|it| match (it.parts.as_slice(), &it.arrow) {
        ([only], Arrow::None) => named_rule(&only.expr, rule, rules).filter(|it| has_value(it)),
        _ => None,
    });
    inner.collect()
}

/// The written type that `rule` would pass on, if all its alternatives agree on one.
fn evident_type<'a>(rule: &Rule, rules: &Rules<'a>) -> Option<&'a str> {
    let inner = dropped(rule, rules)?;
    let ty = &inner.first()?.ty.as_ref()?.text;
    let agrees = |it: &&Rule| it.parameters.is_empty() && it.ty.iter().any(|it| it.text == *ty);
    (rule.parameters.is_empty() && inner.iter().all(agrees)).then_some(ty)
}

fn warning(rule: &Rule, bound: &Expr, rules: &Rules<'_>) -> Diagnostic {
    let name = &rule.name;
    let warning = Diagnostic::advisory(format!("`{}` is bound, but has no type", name.text))
        .at(bound.loc, "bound here")
        .at(name.loc, "the value of a rule with no type is `()`");
    match evident_type(rule, rules) {
        Some(ty) => warning.fix(Fix::new(
            format!("give it the type: `{}: {ty}`", name.text),
            [TextEdit::insert_after(name.loc, format!(": {ty}"))],
        )),
        None => warning.help(format!("give it a type, `{}: …`, or bind no name to it", name.text)),
    }
}
