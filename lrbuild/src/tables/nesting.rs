//! The runtime's productions, each with the levels of hooks that it puts around its symbols.

use bumpalo::Bump as Arena;
use lrbuild_runtime::__private::{Nesting, Production};

use super::layout::column;
use crate::lower::Lowered;
use crate::lower::semantics::{Callee, Recipe, Value};

/// There is a `Nesting` only if some production's symbols differ in their levels.
pub fn productions<'a>(
    lowered: &Lowered,
    arena: &'a Arena,
) -> (&'a [Production], Option<Nesting<'a>>) {
    let grammar = &lowered.grammar;
    let (mut productions, mut uneven) = (Vec::new(), Vec::new());
    for (production, recipe) in grammar.productions.iter().zip(lowered.semantics.recipes.iter()) {
        let len = production.symbols.len();
        let mut hooks = 0;
        if recipe.calls.iter().any(|call| matches!(call.callee, Callee::Hook(_))) {
            let (deepest, around_symbols) = levels(recipe, len);
            hooks = deepest;
            if around_symbols.iter().any(|&level| level != deepest) {
                hooks = Nesting::UNEVEN + uneven.len() as u32;
                uneven.push(deepest);
                uneven.extend(around_symbols);
            }
        }
        let rule = column(grammar.tokens.len(), production.rule);
        productions.push(Production { rule, len: len as u32, hooks });
    }
    let nesting = (!uneven.is_empty()).then(|| Nesting::new(arena.alloc_slice_copy(&uneven)));
    (arena.alloc_slice_copy(&productions), nesting)
}

/// How deep the recipe's hooks nest in each other, and how many lie around each of its symbols.
fn levels(recipe: &Recipe, symbols: usize) -> (u32, Vec<u32>) {
    let (mut around_symbols, mut around_calls) = (vec![0; symbols], vec![0; recipe.calls.len()]);
    let mut deepest = 0;
    // A call comes after those whose results it takes, so the outer ones are met first.
    for (index, call) in recipe.calls.iter().enumerate().rev() {
        let level = around_calls[index] + u32::from(matches!(call.callee, Callee::Hook(_)));
        deepest = deepest.max(level);
        around_symbols[call.symbols.clone()].iter_mut().for_each(|own| *own = level.max(*own));
        call.arguments.iter().for_each(|it| calls(it, &mut |inner| around_calls[inner] = level));
    }
    (deepest, around_symbols)
}

/// Tells `visit` the index of each call whose result `value` takes.
fn calls(value: &Value, visit: &mut impl FnMut(usize)) {
    match value {
        Value::CallResult(call) => visit(*call),
        Value::Tuple(fields) => fields.iter().for_each(|field| calls(field, visit)),
        Value::Option(inner) | Value::List(inner) => inner.iter().for_each(|it| calls(it, visit)),
        Value::Pushed(inner) | Value::Spanned(inner, _) | Value::Unspanned(inner) => {
            calls(inner, visit);
        }
        Value::Symbol(_)
        | Value::Field(..)
        | Value::Text(_)
        | Value::SpanOf(_)
        | Value::Position(..) => {}
    }
}
