//! The functions that match the patterns of an `extern` block against another lexer's tokens.

use super::code::{Code, one_or_tuple};
use super::docs::doc;
use super::function::{Function, bounded_block};
use super::scope::Scope;
use super::{lints, no_values};
use crate::base::Collect;
use crate::grammar::{Symbol, TokenId};
use crate::syntax::rust::{Marked, marks};
use crate::syntax::tree::Text;

pub fn write(out: &mut Code, scope: &Scope<'_>) {
    if scope.semantics.declared.external.is_none() {
        return;
    }
    out.gap();
    lints::allow(out, lints::MACHINERY);
    no_values::impl_block(out, scope, "", |out| kind_of(out, scope));
    if has_values(scope) {
        let head = format!("{} {}", scope.generics.values_impl(), scope.values_type("'__p"));
        out.gap();
        lints::allow(out, lints::MACHINERY);
        bounded_block(out, &head, &scope.generics.bounds(), |out| keep_value(out, scope));
    }
}

/// Whether some extern token carries a value.
pub fn has_values(scope: &Scope<'_>) -> bool {
    patterns(scope).iter().any(|&(token, _)| scope.stacks.field(Symbol::Token(token)).is_some())
}

fn patterns<'a>(scope: &Scope<'a>) -> Vec<(TokenId, &'a Text)> {
    let tokens = scope.input.lowered.lexicon.tokens.entries();
    tokens.filter_map(|(id, token)| Some((id, &token.external.as_ref()?.pattern))).collect_vec()
}

/// The guard of the arm with this index.
///
/// The user's patterns may cover every token. A guard on the last of them keeps rustc from calling
/// the `_` after it unreachable, while it still warns of the user's own unreachable patterns.
fn guard(index: usize, arms: usize) -> &'static str {
    if index + 1 == arms { " if true" } else { "" }
}

/// The pattern of `token`, without the bindings that are its value.
fn testing(scope: &Scope<'_>, token: TokenId, pattern: &Text) -> Text {
    match scope.semantics.payloads[token] {
        Some(_) => Text { text: marks(&pattern.text).testing, loc: pattern.loc },
        None => pattern.clone(),
    }
}

fn kind_of(out: &mut Code, scope: &Scope<'_>) {
    let patterns = patterns(scope);
    doc(out, "Returns the kind of the first pattern that matches.");
    Function::new("fn kind_of")
        .attribute("#[inline]")
        .attribute(lints::USERS_CODE)
        .parameter("__token", &format!("&{}", scope.token_alias()))
        .returns("u32")
        .define(out, |out| {
            out.block("match *__token", |out| {
                for (index, (token, pattern)) in patterns.iter().enumerate() {
                    let rest = format!("{} => {},", guard(index, patterns.len()), token.0);
                    scope.origins.copy(out, "", &testing(scope, *token, pattern), &rest);
                }
                out.line(&format!("_ => {},", scope.input.tables.parse.invalid));
            });
        });
}

fn keep_value(out: &mut Code, scope: &Scope<'_>) {
    let patterns = patterns(scope);
    doc(out, "Pushes the value that the token carries, if it has one.");
    Function::new("fn keep_value")
        .attribute("#[inline]")
        .receiver("&mut self")
        .parameter("__token", &scope.token_alias())
        .define(out, |out| {
            out.block("match __token", |out| {
                for (index, &(token, pattern)) in patterns.iter().enumerate() {
                    let guard = guard(index, patterns.len());
                    if let Some(stack) = scope.stacks.field(Symbol::Token(token)) {
                        let Marked { binding: text, variables, .. } = marks(&pattern.text);
                        let value = one_or_tuple(&variables);
                        let rest = format!("{guard} => self.{stack}.push({value}),");
                        scope.origins.copy(out, "", &Text { text, loc: pattern.loc }, &rest);
                    } else {
                        let pattern = testing(scope, token, pattern);
                        scope.origins.copy(out, "", &pattern, &format!("{guard} => {{}}"));
                    }
                }
                out.line("_ => {}");
            });
        });
}
