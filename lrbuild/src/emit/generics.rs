//! The generic parameters of generated items, and their bounds.

use super::code::angled;
use super::names::mentions;
use crate::lower::semantics::Semantics;
use crate::lower::types::Type;

/// With `#![ast(concrete)]`, this trait bounds the hooks. It says that their types are the nodes.
pub const AST_HOOKS: &str = "__AstHooks";

pub struct Generics {
    /// `'input`, and then the grammar's own lifetimes.
    pub lifetimes: Vec<String>,
    /// The type parameters and the bounds of the item `parameters`.
    pub types: Vec<String>,
    pub predicates: Vec<String>,
    /// The lifetimes that the trait `Hooks` declares.
    pub hook_lifetimes: Vec<String>,
    pub has_hooks: bool,
    /// Whether the hooks must make the types of the module `ast`.
    pub is_concrete: bool,
    /// The lifetimes that `'input` must outlive, because some value's type holds both.
    outlived: Vec<String>,
}

impl Generics {
    pub fn new(semantics: &Semantics, is_concrete: bool) -> Self {
        let parameters = semantics.declared.parameters.clone().unwrap_or_default();
        let mut generics = Self {
            types: parameters.types,
            predicates: parameters.predicates,
            lifetimes: vec!["'input".to_owned()],
            hook_lifetimes: vec!["'input".to_owned()],
            has_hooks: !semantics.hooks.is_empty(),
            is_concrete,
            outlived: Vec::new(),
        };
        for lifetime in &semantics.declared.lifetimes {
            generics.lifetimes.push(lifetime.clone());
            if is_in_hooks(semantics, lifetime) {
                generics.hook_lifetimes.push(lifetime.clone());
            }
            if is_held_with_input(semantics, lifetime) {
                generics.outlived.push(lifetime.clone());
            }
        }
        generics
    }

    /// The lifetimes, and then the type parameters.
    pub fn declared(&self) -> Vec<String> {
        [&self.lifetimes[..], &self.types].concat()
    }

    /// Those of `declared` that pass `test`.
    pub fn declared_where(&self, test: impl Fn(&str) -> bool) -> Vec<String> {
        let mut declared = self.declared();
        declared.retain(|generic| test(generic));
        declared
    }

    /// The trait with its arguments, as in `Hooks<'input>`.
    pub fn hooks_trait(&self) -> String {
        format!("Hooks<{}>", self.hook_lifetimes.join(", "))
    }

    /// All that is `declared`, and `__H` if there are hooks.
    pub fn parameters(&self) -> Vec<String> {
        let mut parameters = self.declared();
        if self.has_hooks {
            parameters.push("__H".to_owned());
        }
        parameters
    }

    /// The bounds of an item that declares `parameters`.
    pub fn bounds_of(&self, parameters: &[String]) -> Vec<String> {
        let declares = |name: &str| parameters.iter().any(|parameter| parameter == name);
        let mut bounds = Vec::new();
        for lifetime in &self.outlived {
            if declares("'input") && declares(lifetime) {
                bounds.push(format!("'input: {lifetime}"));
            }
        }
        bounds.extend(self.written_bounds_of(parameters));
        if declares("__H") {
            let name = if self.is_concrete { AST_HOOKS } else { "Hooks" };
            bounds.push(format!("__H: {name}<{}>", self.hook_lifetimes.join(", ")));
        }
        bounds
    }

    /// Those bounds of the item `parameters` that name no generic but these `parameters`.
    pub fn written_bounds_of(&self, parameters: &[String]) -> Vec<String> {
        let others = self.declared_where(|generic| parameters.iter().all(|it| it != generic));
        let mut bounds = self.predicates.clone();
        bounds.retain(|bound| others.iter().all(|other| !mentions(bound, other)));
        bounds
    }

    /// The bounds of an item that declares all parameters.
    pub fn bounds(&self) -> Vec<String> {
        self.bounds_of(&self.parameters())
    }

    /// The name of a type alias with its `parameters`. It needs their bounds to name a `T::Item`.
    pub fn alias_head(&self, name: &str, parameters: &[String]) -> String {
        let mut head = format!("{name}{}", angled(parameters));
        let bounds = self.written_bounds_of(parameters);
        if !bounds.is_empty() {
            head += &format!(" where {}", bounds.join(", "));
        }
        head
    }

    /// What starts an `impl` for the value stacks. `'__p` is how long hooks and context are lent.
    pub fn values_impl(&self) -> String {
        format!("impl<'__p, {}>", self.parameters().join(", "))
    }
}

/// A type that names `generic` and holds no value of it.
pub fn phantom(generic: &str) -> String {
    if generic.starts_with('\'') { format!("&{generic} ()") } else { format!("*const {generic}") }
}

fn is_in_hooks(semantics: &Semantics, lifetime: &str) -> bool {
    semantics.hooks.iter().any(|hook| {
        hook.ty.names(lifetime)
            || semantics.declared.error.as_ref().is_some_and(|ty| ty.names(lifetime))
            || hook.parameters.iter().any(|parameter| parameter.ty.names(lifetime))
    })
}

fn is_held_with_input(semantics: &Semantics, lifetime: &str) -> bool {
    let holds_both =
        |ty: &Type| matches!(ty, Type::Rust(_)) && ty.names(lifetime) && ty.names("'input");
    let of_actions = semantics.actions.iter().map(|action| &action.ty);
    semantics.rule_types.iter().chain(of_actions).any(|ty| ty.any(holds_both))
}
