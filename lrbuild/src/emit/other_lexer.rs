//! How the methods of a parser take the items of another lexer, and what their errors keep of those.

use super::scope::Scope;
use crate::base::Collect;

/// The type parameter by which `IntoToken` tells the forms of items apart.
pub const FORM: &str = "__Form";

/// The type of a method's argument `tokens`.
pub fn argument_type(scope: &Scope<'_>) -> String {
    let location = location(scope).map_or(String::new(), |ty| format!(", {ty}"));
    let (token, error) = (scope.token_type(), &scope.error);
    format!(
        "impl ::core::iter::IntoIterator<Item: __rt::IntoToken<{token}, {error}, {FORM}{location}>>"
    )
}

/// The argument `tokens` as the runtime takes it, with offsets for its locations.
pub fn in_offsets(scope: &Scope<'_>, tokens: &str) -> String {
    match location(scope) {
        Some(ty) => format!("__rt::in_offsets::<{ty}, _, _, _>({tokens})"),
        None => tokens.to_owned(),
    }
}

fn location(scope: &Scope<'_>) -> Option<String> {
    scope.semantics.declared.location.as_ref().map(|ty| scope.spell(ty))
}

/// Whether a syntax error holds its offending token.
pub fn are_kept(scope: &Scope<'_>) -> bool {
    let is_wanted = scope.input.document.options.keep_tokens.is_some() || scope.catches_errors();
    is_wanted && scope.semantics.declared.external.is_some()
}

/// The runtime's `Keep` function for this grammar.
pub fn keep(scope: &Scope<'_>) -> &'static str {
    if are_kept(scope) { "__rt::Some" } else { "__rt::forget" }
}

/// The last arguments of `ParseError` and of `Recovered`.
pub fn error_arguments(scope: &Scope<'_>) -> String {
    let token = if are_kept(scope) { format!(", {}", scope.token_type()) } else { String::new() };
    format!("{}{token}", scope.error)
}

/// The last arguments of `Push`, if they are not the default ones.
pub fn push_arguments(scope: &Scope<'_>) -> Vec<String> {
    let location = location(scope);
    if are_kept(scope) {
        vec![location.unwrap_or_else(|| "usize".to_owned()), scope.token_type()]
    } else {
        location.into_iter().collect_vec()
    }
}

/// What `recover_tokens` needs in order to keep tokens. The `for` puts the check off until the method
/// is called, so that the other methods work with any token.
pub fn bound_of_recovery(scope: &Scope<'_>) -> Option<String> {
    are_kept(scope).then(|| format!("for<'__c> {}: __rt::Keepable<'__c>", scope.token_type()))
}
