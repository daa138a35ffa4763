//! The struct `__NoValues`, which stands in for the value stacks where no action runs.
//!
//! A tree of another lexer's tokens needs their kinds. The stacks can tell those too, but their type
//! cannot be named without the hooks.

use super::code::{Code, angled, one_or_tuple};
use super::docs::doc;
use super::function::{Function, bounded_block};
use super::generics::phantom;
use super::lints;
use super::names::mentions;
use super::scope::Scope;
use crate::base::PushAll;

/// Whether the module has the struct. With `#[classify]` the actions always run.
pub fn is_needed(scope: &Scope<'_>) -> bool {
    !scope.has_classes()
}

/// The struct with its argument: the type of the tokens, and what else the error type needs.
pub fn spelled(scope: &Scope<'_>) -> String {
    let mut parts = vec![scope.token_alias()];
    parts.push_all(scope.semantics.declared.error_generics().iter().map(|it| phantom(it)));
    format!("__NoValues<{}>", one_or_tuple(&parts))
}

/// Writes an `impl` block. `of_trait` is empty, or in the inner module a trait and `for`.
pub fn impl_block(out: &mut Code, scope: &Scope<'_>, of_trait: &str, body: impl FnOnce(&mut Code)) {
    let implemented = format!("{of_trait}{}", spelled(scope));
    let mut generics = scope.tree_generics();
    generics.retain(|it| mentions(&implemented, it));
    let head = format!("impl{} {implemented}", angled(&generics));
    let mut bounds = scope.generics.bounds_of(&generics);
    if !of_trait.is_empty() {
        bounds = scope.for_inner_module(bounds);
    }
    bounded_block(out, &head, &bounds, body);
}

pub fn declare(out: &mut Code) {
    out.gap();
    doc(out, "Tells the kinds of tokens of the type `T`, where no action runs.");
    lints::allow(out, lints::NOTHING_MORE);
    out.line("struct __NoValues<T>(T);");
}

/// Writes its `impl Values`, in a module that sees the runtime's names.
pub fn implement(out: &mut Code, scope: &Scope<'_>) {
    out.gap();
    impl_block(out, scope, "Values<'input> for ", |out| {
        shared_items(out, scope);
        out.gap();
        Function::new("fn reduce")
            .receiver("&mut self")
            .parameter("_", "u32")
            .parameter("_", "Rhs<'_, 'input>")
            .returns("Result<Option<(usize, usize)>, Self::Error>")
            .define_as(out, "Ok(None)");
        out.gap();
        out.line("fn discard(&mut self, _: u32) {}");
    });
}

/// Writes the items of `impl Values` that are the same for `__Values`.
pub fn shared_items(out: &mut Code, scope: &Scope<'_>) {
    out.line("type Language = __Language;");
    out.line("type Kind = SyntaxKind;");
    out.line(&format!("type Token = {};", scope.token_alias()));
    out.line(&format!("type Error = {};", scope.error));
    out.line("const LANGUAGE: &'static __Language = &__Language;");
    let kind_and_text = match scope.semantics.declared.external {
        Some(_) => {
            out.line("const IS_EXTERN: bool = true;");
            format!("(<{}>::kind_of(token), \"\")", spelled(scope))
        }
        None => "(Kind::to_raw(token.kind), token.text)".to_owned(),
    };
    out.gap();
    Function::new("fn inspect")
        .attribute("#[inline]")
        .parameter("token", "&Self::Token")
        .returns("(u32, &'input str)")
        .define_as(out, &kind_and_text);
    out.gap();
    Function::new("fn source_of")
        .parameter("error", "&Self::Error")
        .returns("Option<&(dyn ::core::error::Error + 'static)>")
        .define_as(out, "source_of!(error)");
}
