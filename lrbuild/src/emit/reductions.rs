//! Works out the statements that each reduction runs on the value stacks.
//!
//! A reduction pops the values of its symbols into `v0`, `v1` and so on, calls its actions and
//! hooks, whose results are `s0`, `s1` and so on, and pushes the rule's value. `rhs` gives the
//! texts and spans of the symbols. For `l:Expr "+" r:Expr => l + r` that is:
//!
//! ```text
//! let v2 = pop(&mut self.stack_1);
//! let v0 = pop(&mut self.stack_1);
//! let s0 = super::__Actions::expr_3(v0, v2)?;
//! put(&mut self.stack_1, s0);
//! ```

use std::ops::Range;

use super::actions::{self, Needs};
use super::code::{string_literal, tuple};
use super::scope::Scope;
use crate::base::{Collect, Map, PushAll};
use crate::grammar::{ProductionId, Symbol};
use crate::lower::semantics::{Call, Callee, Side, Value};
use crate::lower::types::Type;
use crate::syntax::rust::escaped;

/// A method of `__Values`. Productions that would run the same statements share one.
pub struct Reduction {
    pub productions: Vec<ProductionId>,
    pub statements: Vec<String>,
    /// Whether a statement reads `rhs`.
    pub reads_rhs: bool,
}

/// The reductions of all productions that have something to do.
pub fn reductions(scope: &Scope<'_>) -> Vec<Reduction> {
    let grammar = &scope.input.lowered.grammar;
    let mut reductions: Vec<Reduction> = Vec::new();
    let mut by_statements: Map<String, usize> = Map::default();
    for id in grammar.productions.ids().filter(|&id| !grammar.is_start(id)) {
        let reduction = reduction(scope, id);
        if reduction.statements.is_empty() {
            continue;
        }
        let index = *by_statements.entry(reduction.statements.concat()).or_insert(reductions.len());
        match reductions.get_mut(index) {
            Some(shared) => shared.productions.push(id),
            None => reductions.push(reduction),
        }
    }
    reductions
}

fn reduction(scope: &Scope<'_>, id: ProductionId) -> Reduction {
    let (stacks, recipe) = (&scope.stacks, &scope.semantics.recipes[id]);
    let production = &scope.input.lowered.grammar.productions[id];
    let (rule, symbols) = (Symbol::Rule(production.rule), production.symbols.as_slice());
    let target = stacks.field(rule);

    // A waiting list pushes only its new item. Its earlier items, the first symbol, stay in place.
    let (value, first_popped, opens_list) = match &recipe.value {
        Value::List(Some(item)) if stacks.is_waiting_list(rule) => (&**item, 0, true),
        Value::Pushed(item) if stacks.is_waiting_list(rule) => (&**item, 1, false),
        value => (value, 0, false),
    };
    let popped = first_popped..symbols.len();
    let lowest_on_target = popped.clone().find(|&at| stacks.field(symbols[at]) == target);
    // A value that is passed on stays where it is. That is ruled out if there is a call, which can
    // fail: the engine then counts on all the production's values being gone.
    let staying = lowest_on_target.filter(|&at| {
        recipe.calls.is_empty()
            && *value == Value::Symbol(at)
            && !stacks.is_waiting_list(symbols[at])
    });
    let destination = if staying.is_some() { None } else { target };

    // The expressions are spelled first, to learn which variables they read.
    let mut speller = Speller {
        scope,
        symbols,
        reads_symbol: vec![false; symbols.len()],
        reads_call: vec![false; recipe.calls.len()],
        reads_rhs: false,
    };
    let calls: Vec<String> = recipe.calls.iter().map(|call| speller.call(call)).collect_vec();
    let put = destination.map(|stack| format!("put(&mut self.{stack}, {});", speller.value(value)));
    let unused_mark = |is_read: bool| if is_read { "" } else { "_" };

    let mut statements = Vec::new();
    // `put` needs room, which a pop from the same stack has already made.
    if let (Some(stack), None) = (destination, lowest_on_target) {
        statements.push(format!("make_room(&mut self.{stack});"));
    }
    for at in popped.rev().filter(|&at| Some(at) != staying) {
        if let Some(pop) = stacks.pop(symbols[at]) {
            statements.push(format!("let {}v{at} = {pop};", unused_mark(speller.reads_symbol[at])));
        }
    }
    for (at, call) in calls.iter().enumerate() {
        statements.push(format!("let {}s{at} = {call}?;", unused_mark(speller.reads_call[at])));
    }
    statements.extend(put);
    if let (Some(stack), true) = (target, opens_list) {
        statements.push(format!("self.lists.open(&self.{stack});"));
    }
    Reduction { productions: vec![id], statements, reads_rhs: speller.reads_rhs }
}

/// Spells the expressions of one production, and notes which variables they read.
struct Speller<'a> {
    scope: &'a Scope<'a>,
    symbols: &'a [Symbol],
    reads_symbol: Vec<bool>,
    reads_call: Vec<bool>,
    reads_rhs: bool,
}

impl Speller<'_> {
    fn call(&mut self, call: &Call) -> String {
        let semantics = self.scope.semantics;
        let mut arguments = Vec::new();
        let function = match call.callee {
            Callee::Hook(id) => {
                arguments.push("&mut *self.__hooks".to_owned());
                arguments.push(self.span(&call.symbols));
                format!("Hooks::{}", escaped(&semantics.hooks[id].method))
            }
            Callee::Action(id) => {
                let action = &semantics.actions[id];
                let needs = Needs::of(action, self.scope);
                if needs.span {
                    arguments.push(self.span(&call.symbols));
                }
                if needs.ctx {
                    arguments.push("&mut *self.__ctx".to_owned());
                }
                arguments.push_all(
                    needs.given.iter().map(|it| it.handed_on(&format!("self.{}", it.field))),
                );
                let types = actions::type_arguments(self.scope, &needs);
                format!("super::__Actions::{}{types}", actions::name(id, action))
            }
        };
        arguments.push_all(call.arguments.iter().map(|argument| self.value(argument)));
        format!("{function}({})", arguments.join(", "))
    }

    fn value(&mut self, value: &Value) -> String {
        match value {
            Value::Symbol(at) => self.symbol(*at),
            Value::Field(at, field) => format!("{}.{field}", self.variable(*at)),
            Value::CallResult(at) => {
                self.reads_call[*at] = true;
                format!("s{at}")
            }
            Value::Text(text) => string_literal(text),
            Value::Tuple(fields) => {
                tuple(&fields.iter().map(|field| self.value(field)).collect_vec())
            }
            Value::Option(None) => "None".to_owned(),
            Value::Option(Some(value)) => format!("Some({})", self.value(value)),
            Value::List(None) => "Vec::new()".to_owned(),
            Value::List(Some(item)) => format!("pushed(Vec::new(), {})", self.value(item)),
            Value::Pushed(item) => format!("pushed({}, {})", self.variable(0), self.value(item)),
            Value::Spanned(value, symbols) => {
                format!("Spanned {{ value: {}, span: {} }}", self.value(value), self.span(symbols))
            }
            Value::Unspanned(list) => format!("unspanned({})", self.value(list)),
            Value::SpanOf(at) => self.span(&(*at..at + 1)),
            Value::Position(side, at) => {
                self.reads_rhs = true;
                let offset = match side {
                    Side::Start => format!("rhs.start({at}, {}, self.next)", self.symbols.len()),
                    Side::End => format!("rhs.end({at})"),
                };
                match &self.scope.semantics.declared.location {
                    None => offset,
                    Some(ty) if *ty == Type::UNIT => format!("{{ _ = {offset}; }}"),
                    Some(_) => format!("Offset::at({offset})"),
                }
            }
        }
    }

    fn symbol(&mut self, at: usize) -> String {
        let lowered = self.scope.input.lowered;
        match self.symbols[at] {
            symbol if self.scope.stacks.field(symbol).is_some() => self.variable(at),
            Symbol::Token(token) if lowered.semantics.payloads[token].is_none() => {
                self.reads_rhs = true;
                format!("rhs.text({at})")
            }
            _ => "()".to_owned(),
        }
    }

    fn variable(&mut self, at: usize) -> String {
        self.reads_symbol[at] = true;
        format!("v{at}")
    }

    fn span(&mut self, symbols: &Range<usize>) -> String {
        self.reads_rhs = true;
        format!("rhs.span({}, {})", symbols.start, symbols.end)
    }
}
