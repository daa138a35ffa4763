//! Finds the bindings such as `public:"pub"?`, which tell only whether a word is there.

use crate::base::{Map, Set};
use crate::grammar::{ProductionId, Symbol};
use crate::lower::Lowered;
use crate::lower::semantics::{Callee, Value};
use crate::lower::types::Type;

/// The parameters of hooks that are an optional text, and never any text but one literal's. Each is
/// given as the hook's method and its own name.
pub fn find(lowered: &Lowered) -> Set<(&str, &str)> {
    let semantics = &lowered.semantics;
    let optional_text = Type::Option(Box::new(Type::Text));
    let mut texts: Map<(&str, &str), Vec<Option<&str>>> = Map::default();
    for (production, recipe) in semantics.recipes.entries() {
        for call in &recipe.calls {
            let Callee::Hook(hook) = call.callee else { continue };
            let hook = &semantics.hooks[hook];
            for (parameter, argument) in hook.parameters.iter().zip(&call.arguments) {
                if parameter.ty == optional_text {
                    let key = (hook.method.as_str(), parameter.name.as_str());
                    add_texts(lowered, production, argument, texts.entry(key).or_default());
                }
            }
        }
    }
    let mut flags = Set::default();
    for (&key, texts) in texts.iter() {
        if texts.first().is_some_and(|it| it.is_some() && texts.iter().all(|text| text == it)) {
            flags.insert(key);
        }
    }
    flags
}

/// Adds each text that `value` can hold in `production`. `None` stands for any that is no literal.
fn add_texts<'a>(
    lowered: &'a Lowered,
    production: ProductionId,
    value: &'a Value,
    texts: &mut Vec<Option<&'a str>>,
) {
    let (grammar, semantics) = (&lowered.grammar, &lowered.semantics);
    match value {
        Value::Option(None) => {}
        Value::Option(Some(inner)) => add_texts(lowered, production, inner, texts),
        Value::Text(text) => texts.push(Some(text)),
        Value::Symbol(at) => match grammar.productions[production].symbols[*at] {
            Symbol::Token(token) if semantics.payloads[token].is_none() => {
                texts.push(grammar.tokens[token].literal.as_deref());
            }
            // An alternative with many optional parts has a helper for some of them.
            Symbol::Rule(helper) if lowered.rules[helper].written.is_none() => {
                for &own in &grammar.rules[helper].productions {
                    add_texts(lowered, own, &semantics.recipes[own].value, texts);
                }
            }
            _ => texts.push(None),
        },
        _ => texts.push(None),
    }
}
