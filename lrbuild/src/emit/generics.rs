//! The generic parameters of generated items, and their bounds.

use crate::lower::semantics::Semantics;
use crate::lower::types::Type;

/// With `#![ast(concrete)]`, this trait bounds the hooks. It says that their types are the nodes.
pub const AST_HOOKS: &str = "__AstHooks";

pub struct Generics {
    /// `'input`, and then the lifetimes of the context and of the extern tokens.
    pub lifetimes: Vec<String>,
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
        let mut generics = Self {
            lifetimes: vec!["'input".to_owned()],
            hook_lifetimes: vec!["'input".to_owned()],
            has_hooks: !semantics.hooks.is_empty(),
            is_concrete,
            outlived: Vec::new(),
        };
        for lifetime in &semantics.lifetimes {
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

    /// The lifetimes that pass `test`, in their order.
    pub fn lifetimes_where(&self, test: impl Fn(&str) -> bool) -> Vec<String> {
        self.lifetimes.iter().filter(|lifetime| test(lifetime)).cloned().collect()
    }

    /// The trait with its arguments, as in `Hooks<'input>`.
    pub fn hooks_trait(&self) -> String {
        format!("Hooks<{}>", self.hook_lifetimes.join(", "))
    }

    /// All lifetimes, and `__H` if there are hooks.
    pub fn parameters(&self) -> Vec<String> {
        let mut parameters = self.lifetimes.clone();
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
        if declares("__H") {
            let name = if self.is_concrete { AST_HOOKS } else { "Hooks" };
            bounds.push(format!("__H: {name}<{}>", self.hook_lifetimes.join(", ")));
        }
        bounds
    }

    /// The bounds of an item that declares all parameters.
    pub fn bounds(&self) -> Vec<String> {
        self.bounds_of(&self.parameters())
    }

    /// What starts an `impl` for the value stacks. `'__p` is how long hooks and context are lent.
    pub fn values_impl(&self) -> String {
        format!("impl<'__p, {}>", self.parameters().join(", "))
    }
}

fn is_in_hooks(semantics: &Semantics, lifetime: &str) -> bool {
    semantics.hooks.iter().any(|hook| {
        hook.ty.has_lifetime(lifetime)
            || hook.parameters.iter().any(|parameter| parameter.ty.has_lifetime(lifetime))
    })
}

fn is_held_with_input(semantics: &Semantics, lifetime: &str) -> bool {
    let holds_both = |ty: &Type| {
        matches!(ty, Type::Rust(_)) && ty.has_lifetime(lifetime) && ty.has_lifetime("'input")
    };
    let of_actions = semantics.actions.iter().map(|action| &action.ty);
    semantics.rule_types.iter().chain(of_actions).any(|ty| ty.any(holds_both))
}
