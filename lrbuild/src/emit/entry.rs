//! The entry points, and what their parsers hold.

use super::code::{one_or_tuple, tuple};
use super::generics::phantom;
use super::names::{entry_rules, identifier};
use super::scope::Scope;
use crate::base::{Collect, Map, PushAll};
use crate::grammar::RuleId;
use crate::syntax::rust::is_identifier;
use crate::syntax::tree::Rule;

/// An entry point of the grammar.
pub struct Entry<'a> {
    pub rule: &'a Rule,
    pub id: RuleId,
    /// Its number in the tables.
    pub index: usize,
    /// What the names of its types start with.
    pub name: String,
    /// A second name in the style of Rust, for a rule that is named in the style of yacc.
    pub alias: Option<String>,
}

impl Entry<'_> {
    /// The type of its value, where `hooks` is the type that implements `Hooks`.
    pub fn value_type(&self, scope: &Scope<'_>, hooks: &str) -> String {
        scope.spell_for(&scope.semantics.rule_types[self.id], hooks)
    }
}

pub fn entries<'a>(scope: &Scope<'a>) -> Vec<Entry<'a>> {
    let lowered = scope.input.lowered;
    let rules = entry_rules(scope.input.document, lowered);
    let mut claims: Map<String, usize> = Map::default();
    for rule in &rules {
        *claims.entry(upper_camel_case(&identifier(&rule.name.text))).or_default() += 1;
    }
    let mut entries = Vec::new();
    for (rule, id) in rules.into_iter().zip(lowered.grammar.entry_rules()) {
        let name = identifier(&rule.name.text);
        let camel = upper_camel_case(&name);
        let is_free = claims[&camel] == 1 && !scope.imports.has(&format!("{camel}Parser"));
        let alias = (camel != name && is_identifier(&camel) && is_free).then_some(camel);
        entries.push(Entry { rule, id, index: entries.len(), name, alias });
    }
    entries
}

fn upper_camel_case(name: &str) -> String {
    let mut camel = String::new();
    for word in name.split('_') {
        let mut letters = word.chars();
        camel.extend(letters.next().into_iter().flat_map(char::to_uppercase));
        camel.extend(letters);
    }
    camel
}

/// What a parser from `new()` can do besides the methods that run no action.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unlent {
    /// Everything, as the grammar has no hooks, no context and no `parameters`.
    RunsActions,
    /// It parses with `ast::Builder` as its hooks.
    BuildsAst,
    /// Nothing: actions need `with`.
    Nothing,
}

impl Unlent {
    pub fn of(scope: &Scope<'_>) -> Self {
        match (scope.generics.has_hooks, &scope.semantics.declared.context) {
            _ if scope.semantics.declared.parameters.is_some() => Self::Nothing,
            (false, None) => Self::RunsActions,
            (true, None) if scope.has_ast() => Self::BuildsAst,
            _ => Self::Nothing,
        }
    }
}

/// The parameters of the alias `…Push`.
pub fn push_parameters(scope: &Scope<'_>) -> Vec<String> {
    let mut parameters = scope.generics.parameters();
    if Unlent::of(scope) != Unlent::RunsActions {
        parameters.insert(0, "'__p".to_owned());
    }
    parameters
}

/// The type that a parser from `with` holds. With `parameters` it names all generics, so that one
/// `impl` block can state all their bounds.
pub fn state_type(scope: &Scope<'_>) -> String {
    let mut types: Vec<String> = scope.lent().iter().map(|it| it.spelled("'__p ")).collect_vec();
    if scope.semantics.declared.parameters.is_some() {
        let mut named = vec![phantom("'__p")];
        named.push_all(scope.generics.declared().iter().map(|generic| phantom(generic)));
        types.push(format!("::core::marker::PhantomData<fn() -> {}>", tuple(&named)));
    }
    one_or_tuple(&types)
}

/// How the methods of one `impl` block reach what the parser was given.
pub struct Access {
    pub receiver: &'static str,
    /// The generics that each method declares, and its bounds.
    pub generics: Vec<String>,
    pub bounds: Vec<String>,
    /// The type that implements `Hooks`, as the start of a path.
    pub hooks: String,
    /// A statement that must come first.
    pub setup: Option<&'static str>,
    /// The arguments of `__Values::new`.
    pub arguments: String,
}
