//! A node type of the AST is an associated type of `Hooks`. Each of its hooks makes one variant.

use crate::emit::hooks::HookType;
use crate::lower::semantics::Hook;
use crate::syntax::rust::escaped;

pub type NodeType<'a> = HookType<'a>;

impl NodeType<'_> {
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
