//! The struct `ast::Builder`, which implements `Hooks` by building the node types.

use super::layout::Layout;
use super::node::NodeType;
use super::types::field_value;
use crate::emit::code::{Code, angled};
use crate::emit::docs::doc;
use crate::emit::function::Function;
use crate::emit::scope::Scope;
use crate::lower::semantics::Hook;
use crate::syntax::rust::escaped;

/// This is low enough for the derived traits and the visitor to fit, unoptimised, in the 2 MiB of
/// a thread's stack.
const DEFAULT_DEPTH: usize = 500;

/// A rule may be called `usize`, and its node type then hides the primitive.
const USIZE: &str = "::core::primitive::usize";

pub fn write(out: &mut Code, scope: &Scope<'_>, nodes: &[NodeType<'_>], layout: &Layout<'_>) {
    out.gap();
    doc(out, "The hooks that build these types.");
    out.line("#[derive(Clone, Copy, Debug)]");
    out.block("pub struct Builder", |out| out.line(&format!("max_depth: {USIZE},")));
    out.gap();
    out.block("impl Builder", |out| constructors(out, scope));
    out.gap();
    out.block("impl ::core::default::Default for Builder", |out| {
        Function::new("fn default").returns("Self").define_as(out, "Self::default()");
    });

    let (lifetimes, hooks) = (angled(&scope.generics.hook_lifetimes), scope.generics.hooks_trait());
    out.gap();
    out.block(&format!("impl{lifetimes} super::{hooks} for Builder"), |out| {
        for node in nodes {
            out.line(&format!("type {} = {};", escaped(node.name), layout.path(node.name)));
        }
        for node in nodes {
            for hook in &node.hooks {
                out.gap();
                hook_method(out, scope, node, hook, layout);
            }
        }
        out.gap();
        Function::new("fn max_depth")
            .attribute("#[inline]")
            .receiver("&self")
            .returns(&format!("__rt::Option<{USIZE}>"))
            .define_as(out, "__rt::Some(self.max_depth)");
    });
}

fn constructors(out: &mut Code, scope: &Scope<'_>) {
    let max_depth = scope.imports.variable("max_depth");
    doc(out, "Makes a builder that takes trees up to `max_depth` nodes deep.");
    doc(out, "");
    doc(
        out,
        &format!(
            "The default is {DEFAULT_DEPTH}. Walking, printing, cloning and dropping a tree all"
        ),
    );
    doc(out, "recurse, so a deeper tree needs a larger stack.");
    Function::new("pub const fn with_max_depth")
        .parameter(&max_depth, USIZE)
        .returns("Self")
        .define_as(out, &format!("Self {{ {} }}", field_value("max_depth", &max_depth)));
    // A hook may be called `default`. An inherent function goes before those of both traits.
    out.gap();
    Function::new("pub const fn default")
        .attribute("#[doc(hidden)]")
        .returns("Self")
        .define_as(out, &format!("Self::with_max_depth({DEFAULT_DEPTH})"));
}

fn hook_method(
    out: &mut Code,
    scope: &Scope<'_>,
    node: &NodeType<'_>,
    hook: &Hook,
    layout: &Layout<'_>,
) {
    let span = scope.imports.variable("span");
    let mut method = Function::new(&format!("fn {}", escaped(&hook.method)))
        .attribute("#[inline]")
        .receiver("&mut self")
        .parameter(&span, "__rt::Span")
        .returns(&format!("__rt::Result<{}, super::{}>", layout.spell(&hook.ty), scope.error));
    let mut fields = vec![field_value("span", &span)];
    for field in layout.fields(node, hook) {
        let variable = scope.imports.variable(field.name);
        method = method.parameter(&variable, &layout.spell(field.ty));
        fields.push(field_value(field.name, &layout.stored(&field, variable)));
    }
    method.define(out, |out| {
        out.list(&format!("__rt::Ok({} {{ ", node.constructor(hook)), &fields, " })");
    });
}
