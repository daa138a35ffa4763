//! Which stack holds the value of each symbol.
//!
//! There is one stack for each type, so a value that is only passed on never moves. Nothing is
//! stored for `()`, or for a token whose value is its text: the stack of states knows where that is.

use crate::base::Map;
use crate::grammar::{RuleId, Symbol};
use crate::lower::Lowered;
use crate::lower::types::Type;
use crate::source::Loc;

pub struct Stack<'a> {
    /// The name of its field in `__Values`.
    pub field: String,
    pub ty: &'a Type,
    /// The first rule or token that has this type.
    pub loc: Option<Loc>,
}

pub struct Stacks<'a> {
    lowered: &'a Lowered,
    pub all: Vec<Stack<'a>>,
    by_type: Map<&'a Type, usize>,
}

impl<'a> Stacks<'a> {
    pub fn new(lowered: &'a Lowered) -> Self {
        let mut stacks = Self { lowered, all: Vec::new(), by_type: Map::default() };
        for (id, rule) in lowered.rules.entries() {
            stacks.add(stacks.stored_type(id), Some(rule.loc));
        }
        for (payload, token) in lowered.semantics.payloads.iter().zip(lowered.lexicon.tokens.iter())
        {
            if let Some(ty) = payload {
                stacks.add(ty, token.loc);
            }
        }
        stacks
    }

    fn add(&mut self, ty: &'a Type, loc: Option<Loc>) {
        if *ty != Type::UNIT && !self.by_type.contains_key(ty) {
            self.by_type.insert(ty, self.all.len());
            self.all.push(Stack { field: format!("stack_{}", self.all.len()), ty, loc });
        }
    }

    /// The type on whose stack the value of `rule` lies.
    fn stored_type(&self, rule: RuleId) -> &'a Type {
        self.lowered.waiting_items(rule).unwrap_or(&self.lowered.semantics.rule_types[rule])
    }

    /// The field that holds the value of `symbol`, if it has a value to store.
    pub fn field(&self, symbol: Symbol) -> Option<&str> {
        let ty = match symbol {
            Symbol::Token(token) => self.lowered.semantics.payloads[token].as_ref()?,
            Symbol::Rule(rule) => self.stored_type(rule),
        };
        self.by_type.get(ty).map(|&index| self.all[index].field.as_str())
    }

    /// Whether `symbol` is a list whose items wait on their own stack until the list is used.
    pub fn is_waiting_list(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Rule(rule) if self.lowered.waiting_items(rule).is_some())
    }

    pub fn has_waiting_lists(&self) -> bool {
        self.lowered.grammar.rules.ids().any(|rule| self.is_waiting_list(Symbol::Rule(rule)))
    }

    /// The expression that takes the value of `symbol` off its stack, in a method of `__Values`.
    pub fn pop(&self, symbol: Symbol) -> Option<String> {
        let function = if self.is_waiting_list(symbol) { "self.lists.close" } else { "pop" };
        Some(format!("{function}(&mut self.{})", self.field(symbol)?))
    }
}
