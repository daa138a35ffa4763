//! The trait `Hooks`.

use super::code::Code;
use super::docs::code_span;
use super::function::Function;
use super::input::Input;
use super::lints;
use super::scope::Scope;
use crate::base::{Collect, Map, PushAll, sort_by_key};
use crate::lower::semantics::{Hook, Semantics};
use crate::lower::types::Type;
use crate::syntax::rust::escaped;

const MAX_DEPTH: &str = "\
/// Returns how deep the values of hooks may nest. Deeper input is an error, which keeps code
/// that recurses over those values, such as `Drop`, from overflowing the stack.
#[inline]
fn max_depth(&self) -> __rt::Option<usize> {
    __rt::None
}";

/// The hooks in the order of the grammar.
fn in_order(semantics: &Semantics) -> Vec<&Hook> {
    let mut hooks: Vec<&Hook> = semantics.hooks.iter().collect_vec();
    sort_by_key(&mut hooks, |hook| hook.rank);
    hooks
}

/// An associated type of `Hooks`.
pub struct HookType<'a> {
    pub name: &'a str,
    /// The docs of the rule of that name.
    pub docs: &'a [String],
    /// The hooks that return it.
    pub hooks: Vec<&'a Hook>,
}

/// The associated types, in the order of their first hooks.
pub fn types<'a>(input: &Input<'a>) -> Vec<HookType<'a>> {
    let rules = input.document.rules.iter();
    let docs: Map<&str, &[String]> = rules.map(|rule| (&*rule.name.text, &*rule.docs)).collect();
    let mut types = Vec::new();
    let mut places = Map::default();
    for hook in in_order(&input.lowered.semantics) {
        if let Type::Hook(name) = &hook.ty {
            let place = *places.entry(name).or_insert_with(|| {
                let docs = docs.get(name.as_str()).copied().unwrap_or_default();
                types.push(HookType { name, docs, hooks: Vec::new() });
                types.len() - 1
            });
            types[place].hooks.push(hook);
        }
    }
    types
}

/// The names of all methods and of their parameters.
pub fn value_names(semantics: &Semantics) -> Vec<&str> {
    let mut names = Vec::new();
    for hook in semantics.hooks.iter() {
        names.push(hook.method.as_str());
        names.push_all(hook.parameters.iter().map(|parameter| parameter.name.as_str()));
    }
    names
}

pub fn write(out: &mut Code, scope: &Scope<'_>) {
    if !scope.generics.has_hooks {
        return;
    }
    let types = types(scope.input);
    let type_names: Vec<&str> = types.iter().map(|ty| ty.name).collect_vec();
    out.gap();
    out.line("/// The parser calls one of these methods for each alternative that has a label.");
    out.line("/// An error from a method ends the parse.");
    lints::allow_names(out, lints::HOOKS, &type_names, &value_names(scope.semantics));
    out.block(&format!("pub trait {}", scope.generics.hooks_trait()), |out| {
        for HookType { name, docs, .. } in &types {
            out.gap();
            let description = format!("The value that the hooks make of {}.", code_span(name));
            scope.docs.write(out, docs, &description);
            out.line(&format!("type {};", escaped(name)));
        }
        for hook in in_order(scope.semantics) {
            out.gap();
            method(out, scope, hook);
        }
        out.gap();
        out.lines(MAX_DEPTH);
    });
}

fn method(out: &mut Code, scope: &Scope<'_>, hook: &Hook) {
    let spell = |ty| scope.spell_for(ty, "Self");
    let mut method = Function::new(&format!("fn {}", escaped(&hook.method)))
        .receiver("&mut self")
        .parameter("span", "__rt::Span");
    for parameter in &hook.parameters {
        method = method.parameter(&escaped(&parameter.name), &spell(&parameter.ty));
    }
    let alternative = code_span(scope.input.sources.text(hook.loc));
    scope.docs.write(out, &hook.docs, &format!("Makes the value of {alternative}."));
    method
        .returns(&format!("__rt::Result<{}, {}>", spell(&hook.ty), scope.error))
        .origin(scope.origins.place(hook.loc))
        .declare(out);
}
