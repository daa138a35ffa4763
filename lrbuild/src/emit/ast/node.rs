//! A node type of the AST is an associated type of `Hooks`. Each of its hooks makes one variant.

use crate::base::Set;
use crate::emit::hooks::HookType;
use crate::lower::semantics::{Hook, Parameter};
use crate::lower::types::Type;
use crate::syntax::rust::escaped;

pub type NodeType<'a> = HookType<'a>;

/// A field of a variant, which one parameter of its hook fills.
pub struct Field<'a> {
    /// The name of the node type.
    pub holder: &'a str,
    method: &'a str,
    pub name: &'a str,
    /// The type of the parameter.
    pub ty: &'a Type,
    /// Whether the field keeps only whether the parameter is `Some`.
    pub is_flag: bool,
}

impl<'a> Field<'a> {
    /// What tells it from all other fields: the hook's method, and its own name.
    pub fn key(&self) -> (&'a str, &'a str) {
        (self.method, self.name)
    }
}

impl<'a> NodeType<'a> {
    /// The fields that `hook` fills. `flags` has the keys of those that are flags.
    pub fn fields(&self, hook: &'a Hook, flags: &Set<(&'a str, &'a str)>) -> Vec<Field<'a>> {
        let (holder, method) = (self.name, hook.method.as_str());
        let mut fields = Vec::new();
        for Parameter { name, ty, .. } in &hook.parameters {
            let is_flag = flags.contains(&(method, name.as_str()));
            fields.push(Field { holder, method, name, ty, is_flag });
        }
        fields
    }

    /// Whether it is a struct, because its one hook has no label. Otherwise it is an enum.
    pub fn is_struct(&self) -> bool {
        matches!(self.hooks[..], [only] if only.label.is_none())
    }

    pub fn variant(&self, hook: &Hook) -> String {
        escaped(hook.label.as_deref().unwrap_or(self.name))
    }

    /// The path with which the value of `hook` is built and matched.
    pub fn constructor(&self, hook: &Hook) -> String {
        if self.is_struct() {
            escaped(self.name)
        } else {
            format!("{}::{}", escaped(self.name), self.variant(hook))
        }
    }
}
