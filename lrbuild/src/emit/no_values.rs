//! The struct `__NoValues`, which stands in for the value stacks where no action runs.
//!
//! A tree of another lexer's tokens needs their kinds. The stacks can tell those too, but their type
//! cannot be named without the hooks.

use super::code::{Code, angled};
use super::docs::doc;
use super::function::Function;
use super::lints;
use super::scope::Scope;

const IDLE_METHODS: &str = "\
fn reduce(&mut self, _: u32, _: Rhs<'_, 'input>) -> Result<Option<(usize, usize)>, Error> {
    Ok(None)
}

fn discard(&mut self, _: u32) {}";

/// Whether the module has the struct. With `#[classify]` the actions always run.
pub fn is_needed(scope: &Scope<'_>) -> bool {
    !scope.has_classes()
}

/// The struct with its argument, the type of the tokens.
pub fn spelled(scope: &Scope<'_>) -> String {
    format!("__NoValues<{}>", scope.token_alias())
}

/// The head of an `impl` block. `of_trait` is empty, or a trait and `for`.
pub fn impl_head(scope: &Scope<'_>, of_trait: &str) -> String {
    let mut lifetimes = scope.token_lifetimes();
    lifetimes
        .retain(|it| it != "'input" || !of_trait.is_empty() || scope.token_alias().contains(it));
    format!("impl{} {of_trait}{}", angled(&lifetimes), spelled(scope))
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
    out.block(&impl_head(scope, "Values<'input> for "), |out| {
        shared_items(out, scope);
        out.gap();
        out.lines(IDLE_METHODS);
    });
}

/// Writes the items of `impl Values` that are the same for `__Values`.
pub fn shared_items(out: &mut Code, scope: &Scope<'_>) {
    out.line("type Language = __Language;");
    out.line("type Kind = SyntaxKind;");
    out.line(&format!("type Token = {};", scope.token_alias()));
    out.line("type Error = Error;");
    out.line("const LANGUAGE: &'static __Language = &__Language;");
    let kind_and_text = match scope.semantics.external {
        Some(_) => "(__NoValues::kind_of(token), \"\")",
        None => "(Kind::to_raw(token.kind), token.text)",
    };
    out.gap();
    Function::new("fn inspect")
        .attribute("#[inline]")
        .parameter("token", "&Self::Token")
        .returns("(u32, &'input str)")
        .define_as(out, kind_and_text);
    out.gap();
    Function::new("fn source_of")
        .parameter("error", "&Error")
        .returns("Option<&(dyn ::core::error::Error + 'static)>")
        .define_as(out, "source_of!(error)");
}
