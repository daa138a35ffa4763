//! What all parts of the module must agree on: which names are taken, and how types are spelled.

use super::code::angled;
use super::docs::Docs;
use super::generics::Generics;
use super::imports::{IMPORTED_ERROR, Imports};
use super::input::Input;
use super::names;
use super::origin::Origins;
use super::stacks::Stacks;
use crate::lower::semantics::Semantics;
use crate::lower::types::Type;
use crate::syntax::rust::escaped;

/// The type parameter that stands for the user's implementation of `Hooks`.
pub const HOOKS: &str = "__H";

pub struct Scope<'a> {
    pub input: &'a Input<'a>,
    pub semantics: &'a Semantics,
    pub generics: Generics,
    pub imports: Imports,
    pub stacks: Stacks<'a>,
    pub origins: Origins<'a>,
    pub docs: Docs,
}

impl<'a> Scope<'a> {
    pub fn new(input: &'a Input<'a>) -> Self {
        let semantics = &input.lowered.semantics;
        let ast = input.document.options.ast.as_ref();
        Self {
            input,
            semantics,
            generics: Generics::new(semantics, ast.is_some_and(|ast| ast.is_concrete)),
            imports: Imports::new(input.document),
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
        match &self.semantics.external {
            Some(ty) => self.spell(ty),
            None => "__rt::Token<'input, SyntaxKind>".to_owned(),
        }
    }

    /// The private alias of `token_type`, which inner modules can name.
    pub fn token_alias(&self) -> String {
        let is_used = |lifetime: &str| match &self.semantics.external {
            Some(ty) => ty.has_lifetime(lifetime),
            None => lifetime == "'input",
        };
        format!("__Token{}", angled(&self.generics.lifetimes_where(is_used)))
    }

    /// The type that holds the value stacks, with the hooks and the context lent for `borrow`.
    ///
    /// Its last argument names the user's types that its `impl Values` exposes. The `impl` is then
    /// as private as they are, and so they need not be public.
    pub fn values_type(&self, borrow: &str) -> String {
        let parameters = self.generics.parameters().join(", ");
        let context = self.context_alias().map_or(String::new(), |alias| format!(", {alias}"));
        format!("__Values<{borrow}, {parameters}, (Error, {}{context})>", self.token_alias())
    }

    /// The private alias of the reference to the context, which inner modules can name.
    pub fn context_alias(&self) -> Option<String> {
        let context = self.semantics.context.as_ref()?;
        let mut lifetimes = self.generics.lifetimes_where(|it| context.has_lifetime(it));
        lifetimes.insert(0, "'__p".to_owned());
        Some(format!("__Context{}", angled(&lifetimes)))
    }

    /// The lifetimes of the tokens' type, and `'input` in any case.
    pub fn token_lifetimes(&self) -> Vec<String> {
        let external = self.semantics.external.as_ref();
        self.generics
            .lifetimes_where(|it| it == "'input" || external.is_some_and(|ty| ty.has_lifetime(it)))
    }

    /// Whether some token has `#[classify]`, so that even a tree needs the actions.
    pub fn has_classes(&self) -> bool {
        self.input.lowered.lexicon.has_classes()
    }

    /// What a parser must be lent to run its actions: the name and the type of each reference.
    pub fn lent(&self) -> Vec<(&'static str, String)> {
        let mut lent = Vec::new();
        if self.generics.has_hooks {
            lent.push(("hooks", format!("&'__p mut {HOOKS}")));
        }
        if let Some(context) = &self.semantics.context {
            lent.push(("ctx", format!("&'__p mut {}", self.spell(context))));
        }
        lent
    }

    /// Whether the module has an inner module `ast`.
    pub fn has_ast(&self) -> bool {
        self.generics.has_hooks && self.input.document.options.ast.is_some()
    }
}
