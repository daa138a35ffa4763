//! What `#![ast]` cannot generate, and where it would not do what the author expects.

use super::visitor::can_enter;
use crate::base::text::snake_case;
use crate::base::{Index, Map, Set};
use crate::diagnostic::{Diagnostic, Diagnostics, Fix, TextEdit};
use crate::grammar::{RuleId, Symbol};
use crate::lower::Lowered;
use crate::lower::forms::Pattern;
use crate::lower::types::Type;
use crate::syntax::rust::escaped;
use crate::syntax::tree::Document;

const KEEP_NODES: &str = "bind them, and in a choice label each alternative too, as in \
    `field:Field -> Field`; or give the rule a type";

pub fn check(document: &Document, lowered: &Lowered, diagnostics: &mut Diagnostics) {
    let semantics = &lowered.semantics;
    let mut visits: Map<String, &str> = Map::default();
    let mut variants = Map::default();
    if semantics.hooks.is_empty() {
        let warning = Diagnostic::warning("`#![ast]` has nothing to generate")
            .at(lowered.rules[RuleId(0)].loc, "this reaches no hook");
        diagnostics.push(warning.help("give the alternatives labels, `-> Label`"));
    }
    for hook in semantics.hooks.iter() {
        if let Type::Hook(name) = &hook.ty {
            let variant = hook.label.as_ref().unwrap_or(name);
            if let Some(first) = variants.insert((name, variant), hook.loc) {
                let what = format!("the variant `{name}::{variant}`");
                diagnostics.push(Diagnostic::duplicate(&what, hook.loc, first));
            }
        }
        let fault = match &hook.ty {
            Type::Hook(name) if name == "Builder" || name == "Visitor" => {
                Some(format!("the module `ast` has its own `{name}`"))
            }
            Type::Hook(name) => {
                let first = *visits.entry(snake_case(name)).or_insert(name);
                (first != name)
                    .then(|| format!("`{first}` and `{name}` would have one method in `Visitor`"))
            }
            other => Some(format!("`#![ast]` cannot build a `{other}`")),
        };
        if let Some(fault) = fault {
            let error = Diagnostic::error(fault).at(hook.loc, "for this hook");
            diagnostics.push(error.help("give the rule another name or type, or use an action"));
        }
        for parameter in
            hook.parameters.iter().filter(|p| p.ty.any(|ty| ty.has_hook() && !can_enter(ty)))
        {
            let warning = Diagnostic::warning(format!(
                "`#![ast]` cannot see the nodes in a `{}`",
                parameter.ty
            ));
            let warning = warning
                .at(hook.loc, format!("so `{}` is neither visited nor boxed", parameter.name));
            diagnostics
                .push(warning.note("it looks into `Option`, `Vec`, `Box`, `Spanned` and tuples"));
        }
    }
    let mut warned = Set::default();
    for ((production, origin), recipe) in lowered
        .grammar
        .productions
        .iter()
        .zip(lowered.productions.iter())
        .zip(semantics.recipes.iter())
    {
        let is_node = |symbol: &Symbol| matches!(symbol, Symbol::Rule(rule) if semantics.rule_types[*rule].has_hook());
        // A list's helper drops its items for the rule that holds the list.
        let drops = semantics.rule_types[production.rule] == Type::UNIT
            && production.rule.index() >= lowered.grammar.entries;
        let is_untyped =
            origin.alternative.is_none_or(|(rule, _)| document.rules[rule.index()].ty.is_none());
        if drops
            && is_untyped
            && recipe.calls.is_empty()
            && production.symbols.iter().any(is_node)
            && warned.insert(origin.loc)
        {
            let warning = Diagnostic::warning("these nodes are built and then dropped")
                .at(origin.loc, "nothing takes their value");
            diagnostics.push(warning.help(KEEP_NODES));
        }
    }
    empty_variants(document, lowered, diagnostics);
}

/// Finds `Message -> Message`, whose variant holds nothing, although it was surely meant to.
fn empty_variants(document: &Document, lowered: &Lowered, diagnostics: &mut Diagnostics) {
    let mut warned = Set::default();
    for form in lowered.forms.all.iter().filter(|it| it.label.is_some() && !it.has_bindings()) {
        let alternative = &document.rules[form.rule].alternatives[form.alternative];
        // A part that is written `_:Message` starts before its symbol, and is dropped on purpose.
        if let ([(_, pattern)], [only]) = (&form.members[..], &alternative.parts[..])
            && let Pattern::Rule(Some(node)) = &lowered.forms.patterns[*pattern]
            && only.expr.loc == alternative.loc
            && warned.insert(alternative.loc)
        {
            let binding = escaped(&snake_case(node)) + ":";
            let fix = Fix::new(
                format!("bind it: `{binding}{}`", only.expr),
                [TextEdit::insert_before(alternative.loc, binding)],
            );
            let warning = Diagnostic::advisory("this node is built and then dropped")
                .at(alternative.loc, "a label only names a variant, and bindings fill it");
            diagnostics.push(warning.fix(fix));
        }
    }
}
