//! How the value of each production is made.

use std::ops::Range;

use super::types::Type;
use crate::base::{Collect, IndexVec, index_type};
use crate::grammar::{ProductionId, RuleId, TokenId};
use crate::source::Loc;
use crate::syntax::tree::{Docs, Text};

index_type!(ActionId);
index_type!(HookId);

/// All that the generated code needs to compute values: their types, and the user's functions.
#[derive(Default)]
pub struct Semantics {
    /// A helper whose value nothing uses has the type `()`.
    pub rule_types: IndexVec<RuleId, Type>,
    /// The value that an extern token carries, and for the token `error` that of `@error`.
    pub payloads: IndexVec<TokenId, Option<Type>>,
    pub recipes: IndexVec<ProductionId, Recipe>,
    pub actions: IndexVec<ActionId, Action>,
    pub hooks: IndexVec<HookId, Hook>,
    pub declared: Declared,
}

/// The types that hold for the whole grammar.
#[derive(Clone, Default)]
pub struct Declared {
    /// The type of `ctx`, from `type Context`.
    pub context: Option<Type>,
    /// The type of another lexer's tokens, from `extern`.
    pub external: Option<Type>,
    /// What `type Error` says.
    pub error: Option<Type>,
    /// The type of `@start` and `@end`, if it is not `usize`.
    pub location: Option<Type>,
    /// The lifetimes that `parameters` declares or that the types above name, other than `'input`.
    pub lifetimes: Vec<String>,
    pub parameters: Option<GrammarParameters>,
}

impl Declared {
    /// The lifetimes and the type parameters that the alias `Error` takes.
    pub fn error_generics(&self) -> Vec<String> {
        let mut all = vec!["'input".to_owned()];
        all.extend_from_slice(&self.lifetimes);
        all.extend_from_slice(self.parameters.as_ref().map_or(&[], |it| &it.types));
        all.retain(|generic| self.error.as_ref().is_some_and(|ty| ty.names(generic)));
        all
    }
}

/// What the item `parameters` declares.
#[derive(Clone, Default)]
pub struct GrammarParameters {
    /// The names of the type parameters.
    pub types: Vec<String>,
    /// All bounds, each as a part of a `where` clause.
    pub predicates: Vec<String>,
    pub values: Vec<Given>,
}

/// A value that a parser is given for its actions.
#[derive(Clone)]
pub struct Given {
    pub name: String,
    pub passing: Passing,
    /// If the value is lent, this is the type behind the reference.
    pub ty: Type,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    /// Each action that names it gets a clone.
    Cloned,
    /// A `&` with no lifetime of its own, which need last only as long as the parser.
    Lent,
    LentMutably,
}

impl Passing {
    /// What stands before the type. `lifetime` is that of a loan, with a space after it, or else empty.
    pub fn reference(self, lifetime: &str) -> String {
        match self {
            Self::Cloned => String::new(),
            Self::Lent => format!("&{lifetime}"),
            Self::LentMutably => format!("&{lifetime}mut "),
        }
    }
}

/// What reducing a production does: it makes the calls in order, and then builds the value.
///
/// There are several calls where inline rules with actions were written into the production.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub calls: Vec<Call>,
    pub value: Value,
}

/// One call of an action or a hook.
#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Value>,
    /// The production's symbols that the callee's `span` covers.
    pub symbols: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
pub enum Callee {
    Action(ActionId),
    Hook(HookId),
}

/// An expression over the values of a production's symbols and the results of its calls.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// The value of the production's symbol with this index.
    Symbol(usize),
    /// `Field(symbol, field)` is one field of a symbol's value, which is a tuple.
    Field(usize, usize),
    /// The result of the call with this index in `Recipe::calls`.
    CallResult(usize),
    /// The fixed text of an extern literal, whose token does not carry it.
    Text(String),
    Tuple(Vec<Value>),
    Option(Option<Box<Value>>),
    /// A list of no item or one.
    List(Option<Box<Value>>),
    /// The list in the production's first symbol, with one more item.
    Pushed(Box<Value>),
    /// A value with the span of these symbols of the production.
    Spanned(Box<Value>, Range<usize>),
    /// A list of `Spanned` items, without the spans.
    Unspanned(Box<Value>),
    /// The span of the symbol with this index, which is the value of `error`.
    SpanOf(usize),
    /// `@start` or `@end`, after so many of the production's symbols.
    Position(Side, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// Where the next token starts.
    Start,
    /// Where the last token ended.
    End,
}

impl Recipe {
    /// Whether `test` holds for some value that it uses, or for a part of one.
    pub fn uses(&self, test: impl Fn(&Value) -> bool) -> bool {
        let mut found = false;
        for value in self.calls.iter().flat_map(|call| &call.arguments).chain([&self.value]) {
            value.walk(&mut |part| found |= test(part));
        }
        found
    }
}

impl Value {
    pub const UNIT: Self = Self::Tuple(Vec::new());

    /// The same value, with `symbols` more symbols and `calls` more calls before it.
    pub fn shifted(&self, symbols: usize, calls: usize) -> Self {
        let shift = |value: &Self| Box::new(value.shifted(symbols, calls));
        match self {
            Self::Symbol(at) => Self::Symbol(at + symbols),
            Self::Field(at, field) => Self::Field(at + symbols, *field),
            Self::CallResult(at) => Self::CallResult(at + calls),
            Self::Text(_) => self.clone(),
            Self::Tuple(fields) => {
                Self::Tuple(fields.iter().map(|field| *shift(field)).collect_vec())
            }
            Self::Option(inner) => Self::Option(inner.as_deref().map(shift)),
            Self::List(inner) => Self::List(inner.as_deref().map(shift)),
            Self::Pushed(item) => Self::Pushed(shift(item)),
            Self::Spanned(inner, range) => {
                Self::Spanned(shift(inner), range.start + symbols..range.end + symbols)
            }
            Self::Unspanned(list) => Self::Unspanned(shift(list)),
            Self::SpanOf(at) => Self::SpanOf(at + symbols),
            Self::Position(side, at) => Self::Position(*side, at + symbols),
        }
    }

    /// Calls `visit` with the index of each symbol whose value this takes.
    pub fn symbols(&self, visit: &mut impl FnMut(usize)) {
        self.walk(&mut |value| match value {
            Self::Symbol(at) | Self::Field(at, _) => visit(*at),
            Self::Pushed(_) => visit(0),
            _ => {}
        });
    }

    /// Calls `visit` on this and on all values in it.
    fn walk(&self, visit: &mut dyn FnMut(&Self)) {
        visit(self);
        match self {
            Self::Tuple(fields) => fields.iter().for_each(|field| field.walk(visit)),
            Self::Option(inner) | Self::List(inner) => inner.iter().for_each(|it| it.walk(visit)),
            Self::Pushed(inner) | Self::Spanned(inner, _) | Self::Unspanned(inner) => {
                inner.walk(visit);
            }
            _ => {}
        }
    }
}

/// A binding, `name:X`, as a parameter of an action or a hook.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: String,
    pub is_mut: bool,
    pub ty: Type,
}

/// The function for one `=> code`. Each instance of a rule with parameters has its own.
pub struct Action {
    pub rule: String,
    /// The place of the alternative.
    pub loc: Loc,
    pub docs: Docs,
    pub parameters: Vec<Parameter>,
    pub ty: Type,
    /// An action with no code passes its one parameter on, so that rustc compares the two types.
    pub code: Option<Text>,
    /// Whether the code is a `Result` that holds the value, as it is after `=>?`.
    pub is_fallible: bool,
}

/// A method of the trait `Hooks`. Alternatives with one label and one type share it.
pub struct Hook {
    pub method: String,
    /// The only alternative of a rule needs no label.
    pub label: Option<String>,
    /// The place of the first alternative that calls the hook.
    pub loc: Loc,
    pub rank: u32,
    pub docs: Docs,
    pub parameters: Vec<Parameter>,
    pub ty: Type,
}
