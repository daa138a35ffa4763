//! The parts of the module `ast`, in order.

use super::layout::Layout;
use super::node::NodeType;
use super::{builder, types, visitor};
use crate::base::Collect;
use crate::emit::code::{Code, angled};
use crate::emit::docs::doc;
use crate::emit::generics::AST_HOOKS;
use crate::emit::scope::{HOOKS, Scope};
use crate::emit::{hooks, lints};
use crate::syntax::rust::escaped;

pub fn write(out: &mut Code, scope: &Scope<'_>) {
    if !scope.has_ast() {
        return;
    }
    let nodes = hooks::types(scope.input);
    let layout = Layout::new(&nodes, scope);
    let labels = scope.semantics.hooks.iter().filter_map(|hook| hook.label.as_deref());
    let type_names: Vec<&str> = nodes.iter().map(|node| node.name).chain(labels).collect_vec();
    out.gap();
    doc(out, "The abstract syntax tree, its builder and its visitor.");
    lints::allow_names(out, lints::METHODS, &type_names, &hooks::value_names(scope.semantics));
    out.block("pub mod ast", |out| {
        out.line("use super::*;");
        for node in &nodes {
            types::write(out, scope, node, &layout);
        }
        visitor::write(out, scope, &nodes, &layout);
        builder::write(out, scope, &nodes, &layout);
    });
    if scope.generics.is_concrete {
        concrete_hooks(out, scope, &nodes, &layout);
    }
}

/// Writes the trait of all hooks whose types are the nodes. What a trait asks of its supertrait's
/// associated types is known wherever it is a bound, so the actions can look into their values.
fn concrete_hooks(out: &mut Code, scope: &Scope<'_>, nodes: &[NodeType<'_>], layout: &Layout<'_>) {
    let lifetimes = scope.generics.hook_lifetimes.join(", ");
    let mut arguments = scope.generics.hook_lifetimes.clone();
    for node in nodes {
        let name = escaped(node.name);
        let lifetimes: Vec<String> =
            layout.lifetimes(node.name).iter().map(ToString::to_string).collect_vec();
        arguments.push(format!("{name} = ast::{name}{}", angled(&lifetimes)));
    }
    out.gap();
    doc(out, "All hooks that make the types of [`ast`], as [`ast::Builder`] does.");
    lints::allow(out, lints::HOOKS);
    out.list(&format!("pub trait {AST_HOOKS}<{lifetimes}>: Hooks<"), &arguments, "> {}");
    out.gap();
    lints::allow(out, lints::MACHINERY);
    let end = format!(">> {AST_HOOKS}<{lifetimes}> for {HOOKS} {{}}");
    out.list(&format!("impl<{lifetimes}, {HOOKS}: Hooks<"), &arguments, &end);
}

/// Writes statements that name all that `ast` offers. See `used.rs`, which declares `__B` and `__any`.
pub fn mention(out: &mut Code, scope: &Scope<'_>) {
    if !scope.has_ast() {
        return;
    }
    let nodes = hooks::types(scope.input);
    let layout = Layout::new(&nodes, scope);
    out.line("_ = ast::Builder::default;");
    for node in &nodes {
        out.line(&format!("_ = __B::{};", visitor::visit_method(node.name)));
        if !node.is_struct() {
            let lifetimes = vec!["'_".to_owned(); layout.lifetimes(node.name).len()];
            let ty = escaped(node.name) + &angled(&lifetimes);
            out.line(&format!("_ = __any::<&ast::{ty}>().span();"));
        }
    }
}
