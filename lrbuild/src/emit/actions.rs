//! A function for each action, with the user's code as it was written.

use super::code::{Code, angled};
use super::docs::code_span;
use super::function::Function;
use super::imports::IMPORTED_ERROR;
use super::lent::Lent;
use super::lints;
use super::names::mentions;
use super::scope::{HOOKS, Scope};
use crate::base::Collect;
use crate::lower::semantics::{Action, ActionId};
use crate::syntax::rust::{self, LexemeKind, escaped};
use crate::syntax::tree::Text;

/// What the function of an action takes besides its bindings.
pub struct Needs {
    pub span: bool,
    pub ctx: bool,
    /// The values of `parameters` that it may name.
    pub given: Vec<Lent>,
    /// Whether it has the type parameter `__H`, because it handles values that hooks make.
    pub hook_types: bool,
}

impl Needs {
    pub fn of(action: &Action, scope: &Scope<'_>) -> Self {
        // A format string can name a variable too, so any text that has the name counts.
        let may_use = |name: &str| {
            action.code.as_ref().is_some_and(|code| code.text.contains(name))
                && action.parameters.iter().all(|parameter| parameter.name != name)
        };
        let mut given = scope.given();
        given.retain(|it| may_use(&it.name));
        Self {
            span: may_use("span") && given.iter().all(|it| it.name != "span"),
            given,
            ctx: may_use("ctx") && scope.semantics.declared.context.is_some(),
            hook_types: action.ty.has_hook() || action.parameters.iter().any(|p| p.ty.has_hook()),
        }
    }
}

/// What follows the function's name in a call, such as `::<T, __H>`.
pub fn type_arguments(scope: &Scope<'_>, needs: &Needs) -> String {
    let mut types = scope.generics.types.clone();
    if needs.hook_types {
        types.push(HOOKS.to_owned());
    }
    if types.is_empty() { String::new() } else { format!("::{}", angled(&types)) }
}

/// The name of the function, such as `if_stmt_12`. The number alone makes it unique.
pub fn name(id: ActionId, action: &Action) -> String {
    let mut name = String::new();
    let mut previous = '_';
    for c in action.rule.chars().map(|c| if c.is_ascii_alphabetic() { c } else { '_' }) {
        if previous.is_ascii_lowercase() && c.is_ascii_uppercase() {
            name.push('_');
        }
        if c != '_' || previous != '_' {
            name.push(c.to_ascii_lowercase());
        }
        previous = c;
    }
    let words = name.trim_end_matches('_');
    format!("{}_{}", if words.is_empty() { "action" } else { words }, id.0)
}

pub fn write(out: &mut Code, scope: &Scope<'_>) {
    if scope.semantics.actions.is_empty() {
        return;
    }
    out.gap();
    out.line("/// The actions of the grammar.");
    out.line("struct __Actions;");
    out.gap();
    lints::for_actions(out, scope.has_own_generics());
    out.block("impl __Actions", |out| {
        for (id, action) in scope.semantics.actions.entries() {
            out.gap();
            function(out, scope, id, action);
        }
    });
}

fn function(out: &mut Code, scope: &Scope<'_>, id: ActionId, action: &Action) {
    let needs = Needs::of(action, scope);
    let ty = scope.spell(&action.ty);
    let result = format!("__rt::Result<{ty}, {}>", scope.error);
    let place = scope.origins.place(action.loc);
    let generics = generic_parameters(scope, action, &needs);
    let mut function = Function::new(&format!("fn {}", name(id, action)))
        .attribute("#[inline]")
        .generics(&generics)
        .returns(&result)
        .bounds(&scope.generics.bounds_of(&generics))
        .origin(place.clone());
    if needs.span {
        function = function.parameter("span", "__rt::Span");
    }
    if let (true, Some(context)) = (needs.ctx, &scope.semantics.declared.context) {
        function = function.parameter("ctx", &format!("&mut {}", scope.spell(context)));
    }
    for given in &needs.given {
        function = function.parameter(&escaped(&given.name), &given.spelled(""));
    }
    let alternative = code_span(scope.input.sources.text(action.loc));
    scope.docs.write(out, &action.docs, &alternative);

    let Some(code) = &action.code else {
        // The alternative has no arrow, and the function is there for rustc to compare two types.
        let value = scope.imports.variable("value");
        function = function.parameter(&value, &scope.spell(&action.parameters[0].ty));
        return function.define(out, |out| {
            out.line(&format!("let __value: {ty} = {value}; // {place}"));
            out.line("__rt::Ok(__value)");
        });
    };
    for parameter in &action.parameters {
        let pattern = if parameter.is_mut { "mut " } else { "" }.to_owned();
        function =
            function.parameter(&(pattern + &escaped(&parameter.name)), &scope.spell(&parameter.ty));
    }
    function.define(out, |out| {
        // The module's alias cannot stand in for a constructor or a trait of that name.
        if scope.imports.has("Error") && mentions(&code.text, "Error") {
            out.line(&format!("use self::{IMPORTED_ERROR} as Error;"));
        }
        // `Needs` errs on the safe side, and the user must not be told of an unused variable.
        for (variable, is_passed) in [("span", needs.span), ("ctx", needs.ctx)] {
            if is_passed {
                out.line(&format!("_ = {variable};"));
            }
        }
        for given in &needs.given {
            out.line(&format!("_ = {};", escaped(&given.name)));
        }
        if action.is_fallible {
            evaluate(out, scope, code, &result);
            out.line("__value");
        } else {
            evaluate(out, scope, code, &ty);
            out.line("__rt::Ok(__value)");
        }
    });
}

/// The generic parameters that the signature or the code of `action` names.
fn generic_parameters(scope: &Scope<'_>, action: &Action, needs: &Needs) -> Vec<String> {
    let generics = &scope.generics;
    let context = scope.semantics.declared.context.as_ref();
    let mut parameters = generics.declared_where(|lifetime| {
        scope.has_own_generics()
            || action.ty.names(lifetime)
            || action.parameters.iter().any(|parameter| parameter.ty.names(lifetime))
            || action.code.as_ref().is_some_and(|code| code.text.contains(lifetime))
            || needs.ctx && context.is_some_and(|ty| ty.names(lifetime))
            || needs.hook_types && generics.hook_lifetimes.iter().any(|other| other == lifetime)
    });
    if needs.hook_types {
        parameters.push(HOOKS.to_owned());
    }
    parameters
}

/// Writes the statement that puts the value of `code` into `__value`.
///
/// After an action such as `todo!()`, rustc would warn that the function's last line is
/// unreachable; and it would call the braces of `{ a + b }` needless. `if true` prevents both.
fn evaluate(out: &mut Code, scope: &Scope<'_>, code: &Text, ty: &str) {
    let (before, after) = match shape_of(&code.text) {
        CodeShape::Plain => ("", ";"),
        CodeShape::MayDiverge => ("if true { ", " } else { __rt::never() };"),
        CodeShape::Block => ("if true ", " else { __rt::never() };"),
    };
    scope.origins.copy(out, &format!("let __value: {ty} = {before}"), code, after);
}

#[derive(Debug, PartialEq, Eq)]
enum CodeShape {
    /// An expression that `let` can take as it is.
    Plain,
    /// An expression with a `return`, a `loop`, a macro or a call of a free function in it.
    MayDiverge,
    /// One pair of braces, with anything inside.
    Block,
}

fn shape_of(code: &str) -> CodeShape {
    let lexemes = rust::scan(code, false).unwrap_or_default();
    if lexemes.first().is_some_and(|first| first.kind == LexemeKind::Open(b'{', lexemes.len() - 1))
    {
        return CodeShape::Block;
    }
    let words: Vec<&str> = lexemes.iter().map(|lexeme| &code[lexeme.range.clone()]).collect_vec();
    for at in (0..words.len()).filter(|&at| lexemes[at].kind == LexemeKind::Name) {
        let is_capitalised = |word: &str| word.starts_with(|c: char| c.is_ascii_uppercase());
        let may_diverge = match (&words[..at], words[at], &words[at + 1..]) {
            (_, "return" | "loop", _) => true,
            (_, "vec" | "format" | "matches", ["!", ..]) => false,
            (_, _, ["!", "(" | "[" | "{", ..]) => true,
            ([.., "."], _, _) => false,
            ([.., owner, ":", ":"], _, _) if is_capitalised(owner) => false,
            (_, name, ["(", ..]) => !is_capitalised(name),
            _ => false,
        };
        if may_diverge {
            return CodeShape::MayDiverge;
        }
    }
    CodeShape::Plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_action_that_may_diverge_is_guarded() {
        for code in ["a != (b)", "Box::new(Some(a.len()))", "vec![a]", "{ a } + { b }"] {
            assert_eq!(shape_of(code), CodeShape::Plain, "{code}");
        }
        for code in ["return Err(e)", "todo!()", "process::exit(1)", "Some(fail())", "loop {}"] {
            assert_eq!(shape_of(code), CodeShape::MayDiverge, "{code}");
        }
        assert_eq!(shape_of("{ a }"), CodeShape::Block);
    }
}
