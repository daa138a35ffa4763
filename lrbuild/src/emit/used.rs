//! A function that is never called, and names everything that the module offers.
//!
//! A program uses few of a parser's methods, and rustc would call the rest dead code, along with
//! the user's own functions that only actions call. `#[allow(dead_code)]` would not compile in a
//! crate that forbids that lint. But rustc takes an `impl` of another crate's trait for `()` to be
//! used, and so all that it names. The `impl` is generic, so no machine code is made for it.

use super::code::Code;
use super::entry::{Entry, Unlent, entries, state_type};
use super::function::{Function, bounded_block};
use super::scope::Scope;
use super::{ast, lints, no_values, nodes, other_lexer};
use crate::base::Pair;

pub fn write(out: &mut Code, scope: &Scope<'_>) {
    // Naming the trait through the runtime's prelude makes that import a used one too.
    let used = if scope.imports.has_glob() { "__rt::Used" } else { "__Used" };
    let parameters = scope.generics.parameters().join(", ");
    let head =
        format!("impl<'__p, {parameters}, __B> {used}<__Values<'__p, {parameters}, __B>> for ()");
    // `__B` stands for whatever implements the traits that some of the functions ask for.
    let mut bounds = scope.generics.bounds();
    bounds.push("__B: __rt::TreeBuilder<'input, SyntaxKind>".to_owned());
    bounds.extend(other_lexer::bound_of_recovery(scope));
    if scope.has_ast() {
        bounds.push("__B: ast::Visitor<'input>".to_owned());
    }
    out.gap();
    out.line(
        "// This is never called. It names all that the module offers, so that none is dead code.",
    );
    lints::allow(out, lints::MACHINERY);
    bounded_block(out, &head, &bounds, |out| {
        Function::new("fn mention").define(out, |out| {
            out.line("use __rt::never as __any;");
            out.line(&format!(
                "let __tokens = __any::<[({}, __rt::Span); 0]>;",
                scope.token_alias()
            ));
            for entry in &entries(scope) {
                mention_parser(out, scope, entry);
            }
            out.line("_ = (SyntaxKind::from_index, SyntaxKind::ERROR.literal());");
            if no_values::is_needed(scope) {
                out.line("_ = __NoValues(()).0;");
            }
            ast::mention(out, scope);
            nodes::mention(out, scope);
        });
    });
}

fn mention_parser(out: &mut Code, scope: &Scope<'_>, entry: &Entry<'_>) {
    let (name, unlent) = (&entry.name, Unlent::of(scope));
    let has_text = scope.semantics.declared.external.is_none();
    let parse_methods = |out: &mut Code| {
        if has_text {
            out.line(
                r#"_ = (__parser.parse(""), __parser.parse_prefix(""), __parser.recover(""));"#,
            );
        }
        out.line("_ = (__parser.parse_tokens(__tokens()), __parser.recover_tokens(__tokens()));");
    };
    // Nothing tells the type parameters of a method that the parser's own type does not name.
    let mut types = if scope.has_classes() { Vec::new() } else { scope.tree_generics() };
    types.retain(|generic| scope.generics.types.contains(generic));
    let [of_text, of_tokens] = ["", ", _"].map_both(|form| match types.join(", ") {
        none if none.is_empty() => none,
        types => format!("::<{types}{form}>"),
    });
    let tree_methods = |out: &mut Code| {
        const BUILDER: &str = "__any::<&mut __B>()";
        if has_text {
            out.line(&format!(
                r#"_ = (__parser.tree{of_text}(""), __parser.drive{of_text}("", {BUILDER}));"#
            ));
        }
        out.line(&format!(r#"_ = __parser.tree_tokens{of_tokens}("", __tokens());"#));
        out.line(&format!(r#"_ = __parser.drive_tokens{of_tokens}("", __tokens(), {BUILDER});"#));
    };
    out.line(&format!("let __parser = {}Parser::new();", entry.alias.as_ref().unwrap_or(name)));
    out.line("_ = __parser.0;");
    if has_text {
        out.line(r#"_ = (__parser.tokens(""), __parser.complete("", 0));"#);
    }
    if !scope.has_classes() {
        tree_methods(out);
    }
    if unlent != Unlent::Nothing {
        parse_methods(out);
    }
    if unlent != Unlent::RunsActions {
        let lent = vec!["__any()"; scope.lent().len()].join(", ");
        let state = state_type(scope);
        out.line(&format!("let mut __parser = {name}Parser::<{state}>::with({lent});"));
        parse_methods(out);
    }
    if scope.has_classes() {
        tree_methods(out);
    }
    out.line("_ = __parser.push();");
}
