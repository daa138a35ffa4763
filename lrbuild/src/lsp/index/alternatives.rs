//! Indexes a rule and its alternatives.

use std::ops::Range;

use super::builder::Builder;
use super::model::{Alternative, Item, ItemKind, Namespace, Role, Zone};
use super::variables;
use super::words::Words;

/// Indexes the rule `words`, which is `whole` without its attributes, and starts with `header`.
/// `ranges` are the places of its alternatives, if the reader has found them.
pub fn rule(
    builder: &mut Builder<'_>,
    whole: Words<'_>,
    words: Words<'_>,
    header: Words<'_>,
    ranges: Option<Vec<Range<usize>>>,
) {
    let name = match (words.get(0), words.get(1)) {
        ("pub", "(") => words.closer(1) + 1,
        ("pub", _) if words.is_name(1) => 1,
        _ => 0,
    };
    let is_entry = name > 0;
    // A lone word may be the start of any item.
    if !header.is_name(name) || !(is_entry || matches!(words.get(1), "{" | "<" | ":")) {
        return;
    }
    let mut rule = Item { is_entry, ..builder.item(ItemKind::Rule, whole, header, name) };
    if is_entry {
        builder.keyword(words, 0);
    }
    builder.mention(words, name, Namespace::Symbol, Role::Declares);
    signature(builder, header.from(name + 1), &mut rule);
    builder.index.items.push(rule.clone());
    if header.len() < words.len() {
        let body = builder.block(words, header.len(), Zone::Alternatives);
        let alternatives = match ranges {
            Some(ranges) => ranges.iter().map(|range| body.within(range)).collect(),
            None => guess_alternatives(body),
        };
        alternatives.into_iter().for_each(|words| alternative(builder, words, &rule));
    }
}

/// Cuts a body that the reader has given up at its commas, and after an action that is a block.
fn guess_alternatives(body: Words<'_>) -> Vec<Words<'_>> {
    let (mut alternatives, mut start, mut angles, mut is_in_code) = (Vec::new(), 0, 0usize, false);
    for at in body.outer() {
        let is_block =
            body.opens(at) && body.get(at) == "{" && body.is_sign(at.wrapping_sub(2), "=>");
        let end = match body.get(at) {
            "," if angles == 0 => at,
            _ if is_block => body.closer(at) + 1,
            word => {
                is_in_code |= body.is_sign(at, "=>");
                angles += usize::from(word == "<" && !is_in_code);
                angles = angles.saturating_sub((word == ">").into());
                continue;
            }
        };
        alternatives.push(body.slice(start..end));
        (start, angles, is_in_code) = (end.max(at + 1), 0, false);
    }
    alternatives.push(body.from(start));
    alternatives
}

/// `<A, B>: Vec<(A, B)>`
fn signature(builder: &mut Builder<'_>, words: Words<'_>, rule: &mut Item) {
    let namespace = Namespace::Parameter(rule.range.start);
    let colon = words.find(":").unwrap_or(words.len());
    for at in (0..colon).filter(|&at| words.get(0) == "<" && words.is_name(at)) {
        builder.mention(words, at, namespace, Role::Declares);
        rule.parameters.push(words.name(at).to_owned());
    }
    let ty = words.from(colon + 1);
    builder.zone(ty, Zone::Type);
    for at in (0..ty.len()).filter(|&at| ty.is_name(at)) {
        if !ty.is_sign(at.wrapping_sub(2), "::") {
            if rule.parameters.iter().any(|parameter| parameter == ty.name(at)) {
                builder.mention(ty, at, namespace, Role::Refers);
            }
        } else if ty.get(at.wrapping_sub(3)) == "Self" {
            // `Self::Expr` is the type that hooks give the rule `Expr`.
            builder.mention(ty, at, Namespace::Symbol, Role::Refers);
        }
    }
}

fn alternative(builder: &mut Builder<'_>, whole: Words<'_>, rule: &Item) {
    let Some(range) = whole.span() else { return };
    let words = builder.attributes(whole);
    for at in 0..whole.len() - words.len() {
        if [whole.get(at), whole.get(at + 1), whole.get(at + 2)] == ["[", "if", "("]
            && whole.is_name(at + 3)
        {
            builder.mention(whole, at + 3, Namespace::Parameter(rule.range.start), Role::Refers);
        }
    }
    let is_arrow = |&at: &usize| words.is_sign(at, "=>") || words.is_sign(at, "->");
    let arrow = (0..words.len()).find(is_arrow).unwrap_or(words.len());
    let (symbols, namespace) = (words.slice(0..arrow), Namespace::Binding(range.start));
    let mut bindings = Vec::new();
    for at in 0..symbols.len() {
        let is_binding = |at| symbols.is_name(at) && symbols.get(at + 1) == ":";
        let is_place = symbols.get(at.wrapping_sub(1)) == "@" && symbols.is_name(at);
        if is_binding(at) {
            builder.mention(symbols, at, namespace, Role::Declares);
            bindings.push((symbols.name(at).to_owned(), symbols.range(at)));
        } else if is_place || symbols.get(at) == "mut" && is_binding(at + 1) {
            builder.keyword(symbols, at);
        } else if rule.parameters.iter().any(|parameter| parameter == symbols.name(at)) {
            builder.mention(symbols, at, Namespace::Parameter(rule.range.start), Role::Refers);
        } else {
            builder.symbol(symbols, at, Role::Refers);
        }
    }

    let mut action = None;
    if arrow < words.len() {
        let after = arrow + if words.is_sign(arrow, "=>?") { 3 } else { 2 };
        let (rest, start) = (words.from(after), words.range(after - 1).end);
        let is_action = words.get(arrow) == "=";
        let zone = if is_action { Zone::Action } else { Zone::Label };
        let end = builder.past_blanks(range.end);
        builder.index.zones.push((start..end, zone));
        if is_action {
            action = Some(rest.span().unwrap_or(end..end));
            builder.index.mentions.extend(variables::uses(rest, &bindings, namespace));
        } else if rest.is_name(0) {
            builder.mention(rest, 0, Namespace::Label(rule.range.start), Role::Declares);
            builder.index.items.push(builder.item(ItemKind::Label, whole, words, after));
        }
    }
    let symbols = symbols.span().unwrap_or(range.start..range.start);
    builder.index.alternatives.push(Alternative { range, symbols, bindings, action });
}
