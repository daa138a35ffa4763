//! What all parts of the module must agree on: which names are taken, and how types are spelled.

use super::code::{angled, tuple};
use super::docs::Docs;
use super::generics::Generics;
use super::imports::{IMPORTED_ERROR, Imports};
use super::input::Input;
use super::lent::Lent;
use super::names;
use super::origin::Origins;
use super::stacks::Stacks;
use crate::base::Collect;
use crate::lower::semantics::{Passing, Semantics};
use crate::lower::types::Type;
use crate::syntax::rust::escaped;

/// The type parameter that stands for the user's implementation of `Hooks`.
pub const HOOKS: &str = "__H";

pub struct Scope<'a> {
    pub input: &'a Input<'a>,
    pub semantics: &'a Semantics,
    pub generics: Generics,
    /// The alias `Error`, with its arguments.
    pub error: String,
    pub imports: Imports,
    pub stacks: Stacks<'a>,
    pub origins: Origins<'a>,
    pub docs: Docs,
}

impl<'a> Scope<'a> {
    pub fn new(input: &'a Input<'a>) -> Self {
        let semantics = &input.lowered.semantics;
        let ast = input.document.options.ast.as_ref();
        let mut generics = Generics::new(semantics, ast.is_some_and(|ast| ast.is_concrete));
        let imports = Imports::new(input.document);
        if imports.has("Error") {
            for predicate in &mut generics.predicates {
                *predicate = names::rename(predicate, "Error", IMPORTED_ERROR);
            }
        }
        Self {
            input,
            semantics,
            generics,
            error: format!("Error{}", angled(&semantics.declared.error_generics())),
            imports,
            stacks: Stacks::new(input.lowered),
            origins: Origins::new(input.sources),
            docs: Docs::default(),
        }
    }

    /// `ty` as Rust, in an item that has the type parameter `__H`.
    pub fn spell(&self, ty: &Type) -> String {
        self.spell_for(ty, HOOKS)
    }

    /// `ty` as Rust, where `hooks` is the type that implements `Hooks`.
    pub fn spell_for(&self, ty: &Type, hooks: &str) -> String {
        self.with_error_trait(ty.spell(&|ty| match ty {
            Type::Hook(name) => format!("{hooks}::{}", escaped(name)),
            other => format!("__rt::{}", other.plain_name()),
        }))
    }

    /// Makes `dyn Error` in the type `ty` mean the trait that the grammar imports, and not the
    /// module's alias.
    pub fn with_error_trait(&self, ty: String) -> String {
        if self.imports.has("Error") {
            names::rename_after(&ty, "dyn", "Error", IMPORTED_ERROR)
        } else {
            ty
        }
    }

    /// The type of the tokens that `parse_tokens` takes.
    pub fn token_type(&self) -> String {
        match &self.semantics.declared.external {
            Some(ty) => self.spell(ty),
            None => "__rt::Token<'input, SyntaxKind>".to_owned(),
        }
    }

    /// The private alias of `token_type`, which inner modules can name.
    pub fn token_alias(&self) -> String {
        format!("__Token{}", angled(&self.token_generics()))
    }

    pub fn token_generics(&self) -> Vec<String> {
        self.generics.declared_where(|generic| match &self.semantics.declared.external {
            Some(ty) => ty.names(generic),
            None => generic == "'input",
        })
    }

    /// The type that holds the value stacks, with the hooks and the context lent for `borrow`.
    ///
    /// Its last argument names the user's types that its `impl Values` exposes. The `impl` is then
    /// as private as they are, and so they need not be public.
    ///
    /// Our own token is public, and is left out. It names `SyntaxKind`, so with it a new token would
    /// make an incremental build compile the whole engine again.
    pub fn values_type(&self, borrow: &str) -> String {
        let parameters = self.generics.parameters().join(", ");
        let mut exposed = vec![self.error.clone()];
        if self.semantics.declared.external.is_some() {
            exposed.push(self.token_alias());
        }
        exposed.extend(self.context_alias());
        format!("__Values<{borrow}, {parameters}, {}>", tuple(&exposed))
    }

    /// The private alias of the reference to the context, which inner modules can name.
    pub fn context_alias(&self) -> Option<String> {
        let context = self.semantics.declared.context.as_ref()?;
        let mut lifetimes = self.generics.declared_where(|it| context.names(it));
        lifetimes.insert(0, "'__p".to_owned());
        Some(format!("__Context{}", angled(&lifetimes)))
    }

    /// What a method declares that runs no action: `'input`, and the generics of tokens and errors.
    pub fn tree_generics(&self) -> Vec<String> {
        let named = [self.token_generics(), self.semantics.declared.error_generics()].concat();
        self.generics.declared_where(|it| it == "'input" || named.iter().any(|other| other == it))
    }

    /// `bounds` for an item of an inner module, which does not see the grammar's imports.
    pub fn for_inner_module(&self, mut bounds: Vec<String>) -> Vec<String> {
        let (types, is_imported) = (&self.generics.types, |name: &str| self.imports.has(name));
        for bound in bounds.iter_mut().filter(|bound| self.generics.predicates.contains(bound)) {
            *bound = names::from_inner_module(bound, types, &is_imported);
        }
        bounds
    }

    /// Whether the grammar has `@error`.
    pub fn catches_errors(&self) -> bool {
        self.input.lowered.caught_type().is_some()
    }

    /// Whether every item declares all generics. The bounds of `parameters` may tie any two together.
    pub fn has_own_generics(&self) -> bool {
        let declared = &self.semantics.declared;
        declared.parameters.is_some() || !declared.error_generics().is_empty()
    }

    /// Whether some token has `#[classify]`, so that even a tree needs the actions.
    pub fn has_classes(&self) -> bool {
        self.input.lowered.lexicon.has_classes()
    }

    /// What a parser must be given to run its actions, in the order of the arguments of `with`.
    pub fn lent(&self) -> Vec<Lent> {
        let borrowed = |name: &str, ty| Lent {
            name: name.to_owned(),
            field: format!("__{name}"),
            passing: Passing::LentMutably,
            ty,
        };
        let mut lent = Vec::new();
        if self.generics.has_hooks {
            lent.push(borrowed("hooks", HOOKS.to_owned()));
        }
        if let Some(context) = &self.semantics.declared.context {
            lent.push(borrowed("ctx", self.spell(context)));
        }
        lent.extend(self.given());
        lent
    }

    /// The values of the item `parameters`.
    pub fn given(&self) -> Vec<Lent> {
        let values = self.semantics.declared.parameters.iter().flat_map(|it| &it.values);
        let lent = values.enumerate().map(|(index, given)| Lent {
            name: given.name.clone(),
            field: format!("__given_{index}"),
            passing: given.passing,
            ty: self.spell(&given.ty),
        });
        lent.collect_vec()
    }

    /// Whether the module has an inner module `ast`.
    pub fn has_ast(&self) -> bool {
        self.generics.has_hooks && self.input.document.options.ast.is_some()
    }
}
