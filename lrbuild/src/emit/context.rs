//! What the runtime does with the context: lend it on, and ask `#[classify]` functions about it.

use super::code::Code;
use super::function::{Function, bounded_block};
use super::lints;
use super::scope::Scope;

const WITH_CONTEXT: &str = "\
fn context(&self) -> &Self::Context {
    &*self.__ctx
}

fn context_mut(&mut self) -> &mut Self::Context {
    &mut *self.__ctx
}";

/// Writes the alias by which inner modules name the context.
pub fn alias(out: &mut Code, scope: &Scope<'_>) {
    if let (Some(alias), Some(context)) = (scope.context_alias(), &scope.semantics.declared.context)
    {
        lints::allow(out, lints::ALIAS);
        out.line(&format!("type {alias} = &'__p mut {};", scope.spell(context)));
    }
}

/// Writes `impl WithContext`, in a module that sees the runtime's names.
pub fn implement(out: &mut Code, scope: &Scope<'_>) {
    let Some(alias) = scope.context_alias() else { return };
    let (start, values) = (scope.generics.values_impl(), scope.values_type("'__p"));
    out.gap();
    bounded_block(
        out,
        &format!("{start} WithContext for {values}"),
        &scope.for_inner_module(scope.generics.bounds()),
        |out| {
            // Behind the reference, a `dyn Trait` lives for `'__p`. By itself it would be `'static`.
            out.line(&format!("type Context = <{alias} as ::core::ops::Deref>::Target;"));
            out.gap();
            out.lines(WITH_CONTEXT);
        },
    );
}

/// Writes the method of `__Values` that calls the `#[classify]` functions. It must stand where
/// their paths mean what they do in the grammar.
pub fn call_classifiers(out: &mut Code, scope: &Scope<'_>) {
    out.gap();
    Function::new("fn kind_of_text")
        .attribute("#[inline]")
        .receiver("&self")
        .parameter("__kind", "u32")
        .parameter("__text", "&str")
        .returns("__rt::Option<SyntaxKind>")
        .define(out, |out| {
            out.block("match __kind", |out| {
                for (token, info) in scope.input.lowered.lexicon.tokens.entries() {
                    if let Some(path) = &info.classify {
                        let arm = format!("{} => ", token.0);
                        scope.origins.copy(out, &arm, path, "(&*self.__ctx, __text),");
                    }
                }
                out.line("_ => __rt::None,");
            });
        });
}

/// Writes `Values::classify`.
pub fn classify(out: &mut Code) {
    out.gap();
    Function::new("fn classify")
        .attribute("#[inline]")
        .receiver("&self")
        .parameter("kind", "u32")
        .parameter("text", "&str")
        .returns("Option<SyntaxKind>")
        .define_as(out, "self.kind_of_text(kind, text)");
}
