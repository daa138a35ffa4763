//! A parser's methods that give trees, tokens and suggestions.
//!
//! They run no action, so every parser has them, whatever it was lent. With `#[classify]` the kinds
//! of tokens depend on the actions, and then only a parser from `with` has those that give trees.

use super::code::Code;
use super::docs::doc;
use super::entry::Access;
use super::function::Function;
use super::scope::Scope;
use super::{lints, no_values, other_lexer};
use crate::base::Pair;

#[derive(Clone, Copy)]
struct Method {
    /// Whether it feeds the user's `TreeBuilder`. If not, it returns a `Tree`.
    drives: bool,
    /// Whether it takes another lexer's tokens besides the text.
    takes_tokens: bool,
}

fn methods(scope: &Scope<'_>) -> impl Iterator<Item = Method> {
    let sources =
        if scope.semantics.declared.external.is_some() { &[true][..] } else { &[false, true] };
    sources
        .iter()
        .flat_map(|&takes_tokens| [false, true].map_both(|drives| Method { drives, takes_tokens }))
}

/// Writes the `impl` block of the methods that need nothing lent.
pub fn for_any_parser(out: &mut Code, scope: &Scope<'_>, parser: &str, entry: usize) {
    out.gap();
    lints::allow(out, lints::METHODS);
    out.block(&format!("impl<__S> {parser}<__S>"), |out| {
        if !scope.has_classes() {
            methods(scope).for_each(|method| method.write(out, scope, entry, None));
        }
        if scope.semantics.declared.external.is_none() {
            tokens(out, scope);
            complete(out, scope, entry);
        }
    });
}

/// Writes the methods of a grammar with `#[classify]`, within the `impl` block that has `with`.
pub fn with_actions(out: &mut Code, scope: &Scope<'_>, entry: usize, lent: &Access) {
    methods(scope).for_each(|method| method.write(out, scope, entry, Some(lent)));
}

impl Method {
    fn name(self) -> String {
        let source = if self.takes_tokens { "_tokens" } else { "" };
        format!("{}{source}", if self.drives { "drive" } else { "tree" })
    }

    fn docs(self, out: &mut Code, runs_actions: bool) {
        doc(
            out,
            if self.drives {
                "Has `builder` make the syntax tree of `text`, and returns all syntax errors."
            } else {
                "Returns the lossless syntax tree of `text`, and all its syntax errors."
            },
        );
        if self.takes_tokens {
            doc(out, "The tokens are another lexer's, and the text between them is trivia.");
        }
        doc(
            out,
            if runs_actions {
                "The actions run, since `#[classify]` depends on them, and their errors are given too."
            } else {
                "No action runs."
            },
        );
    }

    fn write(self, out: &mut Code, scope: &Scope<'_>, entry: usize, lent: Option<&Access>) {
        let [text, tokens, builder] =
            ["text", "tokens", "builder"].map(|name| scope.imports.variable(name));
        let name = self.name();
        let errors = format!("__rt::Vec<__rt::ParseError<{}>>", scope.error);
        let mut generics = lent.map_or_else(|| scope.tree_generics(), |it| it.generics.clone());
        let own_bounds = scope.generics.written_bounds_of(&generics);
        let mut function = Function::new(&format!("pub fn {name}"))
            .receiver(if lent.is_some() { "&mut self" } else { "&self" })
            .bounds(lent.map_or(&own_bounds, |lent| &lent.bounds))
            .parameter(&text, "&'input str");
        let mut arguments = vec![entry.to_string(), text];
        if self.takes_tokens {
            function = function.parameter(&tokens, &other_lexer::argument_type(scope));
            generics.push(other_lexer::FORM.to_owned());
            arguments.push(other_lexer::in_offsets(scope, &tokens));
        }
        let callee = match lent {
            Some(lent) => {
                arguments.push(format!("__Values::new({})", lent.arguments));
                format!("{name}_with")
            }
            None if self.takes_tokens => {
                let inferred = if self.drives { "_, _" } else { "_" };
                format!("{name}::<{}, {inferred}>", no_values::spelled(scope))
            }
            None => {
                arguments.insert(0, "&__Language".to_owned());
                name
            }
        };
        function = if self.drives {
            let ty = "&mut impl __rt::TreeBuilder<'input, SyntaxKind>";
            arguments.push(builder.clone());
            function.parameter(&builder, ty).returns(&errors)
        } else {
            let result = format!("(__rt::Tree<'input, SyntaxKind>, {errors})");
            function.attribute("#[must_use]").returns(&result)
        };
        out.gap();
        self.docs(out, lent.is_some());
        let call = |out: &mut Code| out.list(&format!("__rt::{callee}("), &arguments, ")");
        function.generics(&generics).define(out, call);
    }
}

fn tokens(out: &mut Code, scope: &Scope<'_>) {
    let (text, token) = (scope.imports.variable("text"), "__rt::Token<'input, SyntaxKind>");
    out.gap();
    doc(out, "Returns the tokens and trivia of `text`, without parsing it.");
    doc(out, "Text that is no token has the kind `ERROR`.");
    Function::new("pub fn tokens")
        .generics(&["'input".to_owned()])
        .receiver("&self")
        .parameter(&text, "&'input str")
        .returns(&format!("impl ::core::iter::Iterator<Item = {token}> + use<'input, __S>"))
        .define_as(out, &format!("__rt::tokens(&__Language, {text})"));
}

fn complete(out: &mut Code, scope: &Scope<'_>, entry: usize) {
    let [text, offset] = ["text", "offset"].map_both(|name| scope.imports.variable(name));
    out.gap();
    doc(out, "Returns the word at the byte `offset` of `text`, and what can stand in its place.");
    doc(out, "The text may have errors. No action runs.");
    Function::new("pub fn complete")
        .attribute("#[must_use]")
        .receiver("&self")
        .parameter(&text, "&str")
        .parameter(&offset, "usize")
        .returns("__rt::Suggestions<SyntaxKind>")
        .define_as(out, &format!("__rt::complete(&__Language, {entry}, {text}, {offset})"));
}
