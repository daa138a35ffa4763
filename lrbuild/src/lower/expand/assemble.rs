//! Puts the written-out productions in the order of the source, and parts the plain grammar from
//! the origins and the semantics that lie beside it.

use super::draft::{Draft, DraftRule, Place};
use super::variant::Single;
use crate::base::{Collect, Index, IndexVec, sort_by_key};
use crate::grammar::{Grammar, Production, ProductionId, Rule, RuleId, Symbol};
use crate::lower::model::forms::Forms;
use crate::lower::model::lowered::{Lowered, Origin, WrittenId};
use crate::lower::model::semantics::{Recipe, Semantics, Side, Value};
use crate::lower::model::types::Type;
use crate::lower::rust_types::WrittenTypes;
use crate::lower::tokens::Tokens;

/// All rules, written out.
pub struct Expanded {
    pub(super) draft: Draft,
    /// Only the actions and the hooks are filled in.
    pub(super) semantics: Semantics,
    pub(super) forms: Forms,
    /// The number of entry points.
    pub(super) entries: usize,
    pub(super) titled_inlines: Vec<(WrittenId, Vec<Symbol>)>,
}

pub fn assemble(expanded: Expanded, tokens: Tokens, types: &WrittenTypes<'_>) -> Lowered {
    let Expanded { draft, mut semantics, forms, entries, titled_inlines } = expanded;
    let Draft { rules, mut productions, .. } = draft;
    let empty = |rule: &DraftRule| Rule { name: rule.name.clone(), productions: Vec::new() };
    let mut grammar = Grammar {
        tokens: tokens.all,
        rules: rules.iter().map(empty).collect(),
        productions: IndexVec::default(),
        entries,
        error: tokens.error,
    };
    let mut origins = IndexVec::default();
    let mut used_tokens = grammar.no_tokens();
    sort_by_key(&mut productions, |(_, place, _)| place.rank);
    for (rule, Place { loc, alternative, .. }, variant) in productions {
        let Single { symbols, calls, nodes, precedence, marks, value } = variant;
        for symbol in &symbols {
            if let Symbol::Token(token) = symbol {
                used_tokens.insert(*token);
            }
        }
        let precedence = precedence.flatten();
        let (is_fork, priority) = (!marks.forks.is_empty(), marks.priority.map_or(0, |it| it.0));
        let recipe = Recipe { calls, value };
        let looks_ahead = recipe.uses(|it| *it == Value::Position(Side::Start, symbols.len()));
        let production = Production { rule, symbols, precedence, is_fork, priority, looks_ahead };
        let id = grammar.productions.push(production);
        grammar.rules[rule].productions.push(id);
        origins.push(Origin { loc, alternative, nodes, marks });
        semantics.recipes.push(recipe);
    }
    // A list that nobody reads is not built.
    let is_wanted = wanted_values(&grammar, &rules, &semantics.recipes);
    for (id, rule) in rules.entries() {
        if is_wanted[id] {
            semantics.rule_types.push(rule.ty.clone());
        } else {
            semantics.rule_types.push(Type::UNIT);
            for &production in &grammar.rules[id].productions {
                semantics.recipes[production].value = Value::UNIT;
            }
        }
    }
    for info in tokens.lexicon.tokens.iter() {
        let payload = info.external.as_ref().and_then(|external| external.payload.as_ref());
        semantics.payloads.push(payload.map(|ty| types.read(ty, &[])));
    }
    if let (Some(error), true) = (tokens.error, tokens.catches_errors) {
        semantics.payloads[error] = Some(types.caught());
    }
    semantics.declared = types.declared.clone();
    Lowered {
        grammar,
        rules: rules.iter().map(|rule| rule.origin).collect(),
        productions: origins,
        lexicon: tokens.lexicon,
        semantics,
        forms,
        titled_inlines,
        used_tokens,
    }
}

/// Which rules need a value: all written rules, and the helpers whose values reach a written rule
/// or a call.
fn wanted_values(
    grammar: &Grammar,
    rules: &IndexVec<RuleId, DraftRule>,
    recipes: &IndexVec<ProductionId, Recipe>,
) -> IndexVec<RuleId, bool> {
    let want = |production: ProductionId, value: &Value, unvisited: &mut Vec<RuleId>| {
        value.symbols(&mut |at| {
            if let Symbol::Rule(rule) = grammar.productions[production].symbols[at] {
                unvisited.push(rule);
            }
        });
    };
    let mut unvisited: Vec<RuleId> =
        rules.ids().filter(|&r| rules[r].origin.written.is_some()).collect_vec();
    for (production, recipe) in recipes.iter().enumerate() {
        for argument in recipe.calls.iter().flat_map(|call| &call.arguments) {
            want(ProductionId::new(production), argument, &mut unvisited);
        }
    }
    let mut is_wanted = IndexVec::filled(false, rules.len());
    while let Some(rule) = unvisited.pop() {
        if !std::mem::replace(&mut is_wanted[rule], true) {
            for &production in &grammar.rules[rule].productions {
                want(production, &recipes[production].value, &mut unvisited);
            }
        }
    }
    is_wanted
}
