//! Refuses what the language has, but cannot do together.

use super::model::lowered::Lowered;
use super::model::types::Type;
use crate::diagnostic::{Diagnostic, Diagnostics};

use crate::syntax::tree::{Document, Text};

pub fn check(document: &Document, lowered: &Lowered, diagnostics: &mut Diagnostics) {
    let checks = [needs_extern, caught_errors, generic_hooks, taken_names];
    for check in checks {
        diagnostics.keep(check(document, lowered));
    }
}

fn needs_extern(document: &Document, lowered: &Lowered) -> Result<(), Diagnostic> {
    if document.extern_type.is_some() {
        return Ok(());
    }
    if let (Some(ty), Some(_)) = (&document.location_type, &lowered.semantics.declared.location) {
        return Err(Diagnostic::error("`type Location` needs an `extern` block")
            .at(ty.loc, "the grammar's own lexer counts bytes, as `usize`"));
    }
    match document.options.keep_tokens {
        Some(loc) => Err(Diagnostic::error("`#![keep_tokens]` needs an `extern` block")
            .at(loc, "")
            .help("the text of the offending token is `&text[error.span().range()]`")),
        None => Ok(()),
    }
}

fn caught_errors(document: &Document, lowered: &Lowered) -> Result<(), Diagnostic> {
    let Some(caught) = lowered.caught_type() else { return Ok(()) };
    let fork = lowered.productions.iter().find_map(|origin| origin.marks.forks.first());
    if let (Some(&fork), Some(loc)) = (fork, document.first_use("@error")) {
        return Err(Diagnostic::error("a grammar cannot have both `@error` and forks")
            .at(loc, "this recovers on one stack, while the actions run")
            .at(fork, "a fork keeps several, and holds the actions back")
            .help("write `error`, and read the errors from what `recover` gives"));
    }
    let holds_it = |ty: &Type| ty.any(|part| part == caught);
    let mut hooks = lowered.semantics.hooks.iter();
    match hooks.find(|hook| hook.parameters.iter().any(|it| holds_it(&it.ty))) {
        Some(hook) if document.options.ast.is_some() => {
            Err(Diagnostic::error("a node of `#![ast]` cannot hold the value of `@error`")
                .at(hook.loc, "nodes can be cloned and compared, and an error may not be")
                .help("bind `error`, whose value is its span"))
        }
        _ => Ok(()),
    }
}

/// The trait `Hooks` has no type parameters.
fn generic_hooks(_: &Document, lowered: &Lowered) -> Result<(), Diagnostic> {
    let declared = &lowered.semantics.declared;
    for name in declared.parameters.iter().flat_map(|it| &it.types) {
        for hook in lowered.semantics.hooks.iter() {
            let types = hook.parameters.iter().map(|it| &it.ty).chain([&hook.ty]);
            if types.chain(&declared.error).any(|ty| ty.names(name)) {
                return Err(Diagnostic::error(format!("a hook cannot depend on `{name}`"))
                    .at(hook.loc, "its values or its error have that type parameter")
                    .help("write an action here, or let the hooks' own associated types vary"));
            }
        }
    }
    Ok(())
}

/// `with` takes the hooks and the context under these names.
fn taken_names(document: &Document, lowered: &Lowered) -> Result<(), Diagnostic> {
    let has_hooks = !lowered.semantics.hooks.is_empty();
    for (Text { text: name, loc }, _) in document.parameters.iter().flat_map(|it| &it.values) {
        if (name == "ctx" && document.context_type.is_some()) || (name == "hooks" && has_hooks) {
            let message = format!("this grammar's parser is given a `{name}` already");
            return Err(Diagnostic::error(message).at(*loc, "choose another name"));
        }
    }
    Ok(())
}
