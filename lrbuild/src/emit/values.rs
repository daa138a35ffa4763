//! The struct `__Values`, which holds the value stacks, and its side of the runtime's `Values`.

use super::code::{Code, tuple};
use super::docs::{code_span, doc};
use super::function::{Function, INLINE_WHEN_OPTIMISED, bounded_block};
use super::generics::{AST_HOOKS, phantom};
use super::reductions::{Reduction, reductions};
use super::scope::Scope;
use super::{context, external, lints, no_values};
use crate::base::{Index, Map, PushAll, sorted};
use crate::grammar::Symbol;
use crate::lower::semantics::{Side, Value};

/// With more reductions than this, the engine calls them through a table. Inlined, they would make
/// one huge function for each way of parsing, and rustc's time grows faster than a function's size.
const MOST_INLINED: usize = 200;

pub fn write(out: &mut Code, scope: &Scope<'_>) {
    let (values_impl, bounds) = (scope.generics.values_impl(), scope.generics.bounds());
    let values = scope.values_type("'__p");
    out.gap();
    lints::allow(out, lints::ALIAS);
    let token_alias = scope.generics.alias_head("__Token", &scope.token_generics());
    out.line(&format!("type {token_alias} = {};", scope.token_type()));
    context::alias(out, scope);
    declaration(out, scope);
    out.gap();
    lints::allow(out, lints::MACHINERY);
    bounded_block(out, &format!("{values_impl} {values}"), &bounds, |out| {
        constructor(out, scope);
        if scope.has_classes() {
            context::call_classifiers(out, scope);
        }
    });
    if no_values::is_needed(scope) {
        no_values::declare(out);
    }

    let reductions = reductions(scope);
    let bounds = scope.for_inner_module(bounds);
    let imports = [
        ("__Context", scope.semantics.declared.context.is_some()),
        ("__NoValues", no_values::is_needed(scope)),
        ("Hooks", scope.generics.has_hooks),
        (AST_HOOKS, scope.has_ast() && scope.generics.is_concrete),
    ];
    let mut names = vec!["__Language", "__Token", "__Values", "Error", "SyntaxKind"];
    names.push_all(imports.iter().filter(|import| import.1).map(|import| import.0));
    out.gap();
    doc(out, "What each reduction does with the value stacks.");
    lints::allow(out, lints::MACHINERY);
    out.block("mod __reductions", |out| {
        out.line("use super::__rt::*;");
        out.line(&format!("use super::{{{}}};", names.join(", ")));
        out.gap();
        bounded_block(out, &format!("{values_impl} {values}"), &bounds, |out| {
            reduction_methods(out, scope, &reductions);
        });
        out.gap();
        bounded_block(out, &format!("{values_impl} Values<'input> for {values}"), &bounds, |out| {
            no_values::shared_items(out, scope);
            positions(out, scope);
            keep(out, scope);
            reduce(out, scope, &reductions);
            discard(out, scope);
            if scope.has_classes() {
                context::classify(out);
            }
            if scope.generics.has_hooks {
                out.gap();
                Function::new("fn max_depth")
                    .attribute("#[inline(always)]")
                    .receiver("&self")
                    .returns("Option<usize>")
                    .define_as(out, "Hooks::max_depth(&*self.__hooks)");
            }
        });
        context::implement(out, scope);
        if no_values::is_needed(scope) {
            no_values::implement(out, scope);
        }
    });
}

fn declaration(out: &mut Code, scope: &Scope<'_>) {
    let head =
        format!("pub struct __Values<'__p, {}, __T>", scope.generics.parameters().join(", "));
    let mut marked = vec!["&'__p ()".to_owned()];
    marked.push_all(scope.generics.declared().iter().map(|generic| phantom(generic)));
    marked.push("__T".to_owned());
    out.gap();
    doc(out, "A stack for each type of value, and what the parser was lent.");
    out.line("#[doc(hidden)]");
    lints::allow(out, lints::VALUES);
    bounded_block(out, &head, &scope.generics.bounds(), |out| {
        for lent in scope.lent() {
            out.line(&format!("{}: {},", lent.field, lent.spelled("'__p ")));
        }
        if has_start(scope) {
            out.line("next: __rt::Option<usize>,");
        }
        for stack in &scope.stacks.all {
            let field = format!("{}: __rt::Vec<{}>,", stack.field, scope.spell(stack.ty));
            let place = stack.loc.map(|loc| scope.origins.place(loc));
            out.remarked(place.as_deref(), |out| out.line(&field));
        }
        if scope.stacks.has_waiting_lists() {
            out.line("lists: __rt::Lists,");
        }
        out.line(&format!("marker: ::core::marker::PhantomData<fn() -> {}>,", tuple(&marked)));
    });
}

fn constructor(out: &mut Code, scope: &Scope<'_>) {
    let mut new = Function::new("fn new").attribute("#[inline(always)]").returns("Self");
    let mut fields = Vec::new();
    for lent in scope.lent() {
        new = new.parameter(&lent.field, &lent.spelled("'__p "));
        fields.push(lent.field);
    }
    if has_start(scope) {
        fields.push("next: __rt::None".to_owned());
    }
    fields.push_all(
        scope.stacks.all.iter().map(|stack| format!("{}: __rt::Vec::new()", stack.field)),
    );
    if scope.stacks.has_waiting_lists() {
        fields.push("lists: ::core::default::Default::default()".to_owned());
    }
    fields.push("marker: ::core::marker::PhantomData".to_owned());
    new.define(out, |out| out.list("Self { ", &fields, " }"));
}

/// Whether some value is a `@start`, for which the stacks must know where the next token is.
fn has_start(scope: &Scope<'_>) -> bool {
    let is_start = |value: &Value| matches!(value, Value::Position(Side::Start, _));
    scope.semantics.recipes.iter().any(|recipe| recipe.uses(is_start))
}

fn method_name(reduction: &Reduction) -> String {
    format!("reduce_{}", reduction.productions[0].0)
}

fn reduction_methods(out: &mut Code, scope: &Scope<'_>, reductions: &[Reduction]) {
    let lowered = scope.input.lowered;
    let inline =
        if reductions.len() <= MOST_INLINED { INLINE_WHEN_OPTIMISED } else { "#[inline(never)]" };
    for reduction in reductions {
        out.gap();
        for &production in &reduction.productions {
            doc(out, &code_span(&lowered.grammar.show(production, None)));
        }
        let place = scope.origins.place(lowered.productions[reduction.productions[0]].loc);
        Function::new(&format!("fn {}", method_name(reduction)))
            .attribute(inline)
            .receiver("&mut self")
            .parameter(if reduction.reads_rhs { "rhs" } else { "_" }, "Rhs<'_, 'input>")
            .returns(&format!("Result<(), {}>", scope.error))
            .define(out, |out| {
                out.remarked(Some(&place), |out| {
                    reduction.statements.iter().for_each(|statement| out.line(statement));
                });
                out.line("Ok(())");
            });
    }
}

/// Writes what the runtime needs for `@start` and for `#![empty_at_next_token]`.
fn positions(out: &mut Code, scope: &Scope<'_>) {
    if scope.input.document.options.empty_at_next_token {
        out.gap();
        out.line("const EMPTY_AT_NEXT_TOKEN: bool = true;");
    }
    if has_start(scope) {
        out.gap();
        Function::new("fn note_next")
            .attribute("#[inline(always)]")
            .receiver("&mut self")
            .parameter("start", "Option<usize>")
            .define_as(out, "self.next = start;");
    }
}

/// Writes the methods that take the value of `@error`, and that of another lexer's token.
fn keep(out: &mut Code, scope: &Scope<'_>) {
    let error = scope.input.lowered.grammar.error.map(Symbol::Token);
    if let Some(stack) = error.and_then(|error| scope.stacks.field(error)) {
        out.gap();
        Function::new("fn keep_caught")
            .receiver("&mut self")
            .parameter("caught", "Caught<Self::Error, Self::Token>")
            .define_as(out, &format!("self.{stack}.push(caught);"));
    }
    if external::has_values(scope) {
        out.gap();
        Function::new("fn keep")
            .attribute("#[inline]")
            .receiver("&mut self")
            .parameter("token", "Self::Token")
            .define_as(out, "self.keep_value(token);");
    }
}

/// Writes the method that runs a production's reduction. It returns the production's length and
/// the column of its rule as constants, so that the engine need not wait for a table.
fn reduce(out: &mut Code, scope: &Scope<'_>, reductions: &[Reduction]) {
    let [production, stack] =
        if reductions.is_empty() { ["_", "_"] } else { ["production", "stack"] };
    let method = Function::new("fn reduce")
        .attribute(INLINE_WHEN_OPTIMISED)
        .receiver("&mut self")
        .parameter(production, "u32")
        .parameter(stack, "Rhs<'_, 'input>")
        .returns("Result<Option<(usize, usize)>, Self::Error>");
    out.gap();
    if reductions.is_empty() {
        return method.define_as(out, "Ok(None)");
    }
    if reductions.len() > MOST_INLINED {
        return method.define(out, |out| call_through_table(out, scope, reductions));
    }
    let (grammar, tables) = (&scope.input.lowered.grammar, scope.input.tables);
    method.define(out, |out| {
        out.between("let length_and_rule = match production {", "};", |out| {
            for reduction in reductions {
                let name = method_name(reduction);
                for &id in &reduction.productions {
                    let production = &grammar.productions[id];
                    let length = production.symbols.len();
                    let rule = tables.column(Symbol::Rule(production.rule));
                    let call = format!("self.{name}(stack.last({length}))?;");
                    out.line(&format!("{} => {{ {call} ({length}, {rule}) }}", id.index()));
                }
            }
            out.line("_ => return Ok(None),");
        });
        out.line("Ok(Some(length_and_rule))");
    });
}

/// Writes the body of `reduce` for a large grammar.
fn call_through_table(out: &mut Code, scope: &Scope<'_>, reductions: &[Reduction]) {
    let mut methods = vec!["None".to_owned(); scope.input.lowered.grammar.productions.len()];
    for reduction in reductions {
        for &id in &reduction.productions {
            methods[id.index()] = format!("Some(Self::{})", method_name(reduction));
        }
    }
    out.filled_list("stack.reduce_by(self, production, const { &[", &methods, "] })");
}

/// Writes the method that drops the value of a symbol, which the runtime names by its column.
fn discard(out: &mut Code, scope: &Scope<'_>) {
    let grammar = &scope.input.lowered.grammar;
    let tokens = grammar.tokens.ids().map(Symbol::Token);
    let mut columns_by_pop: Map<String, Vec<String>> = Map::default();
    for symbol in tokens.chain(grammar.rules.ids().map(Symbol::Rule)) {
        if let Some(pop) = scope.stacks.pop(symbol) {
            let column = scope.input.tables.column(symbol);
            columns_by_pop.entry(pop).or_default().push(column.to_string());
        }
    }
    let method = Function::new("fn discard").attribute("#[inline]").receiver("&mut self");
    out.gap();
    if columns_by_pop.is_empty() {
        return method.parameter("_", "u32").define(out, |_| {});
    }
    method.parameter("column", "u32").define(out, |out| {
        out.block("match column", |out| {
            for pop in sorted(columns_by_pop.keys()) {
                let pattern = out.alternatives(&columns_by_pop[pop]);
                out.line(&format!("{pattern} => _ = {pop},"));
            }
            out.line("_ => {}");
        });
    });
}
