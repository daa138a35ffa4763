//! The trait `ast::Visitor`, and the functions that walk each node's children.

use super::layout::Layout;
use super::node::NodeType;
use crate::base::text::snake_case;
use crate::base::{Collect, Pair};
use crate::emit::code::{Code, angled};
use crate::emit::docs::doc;
use crate::emit::function::Function;
use crate::emit::scope::Scope;
use crate::lower::semantics::Hook;
use crate::lower::types::{Piece, Type};
use crate::syntax::rust::escaped;

pub fn visit_method(node: &str) -> String {
    format!("visit_{}", snake_case(node))
}

fn walk_function(node: &str) -> String {
    format!("walk_{}", snake_case(node))
}

/// The type of a reference to `node`. Everything in the tree outlives `'ast`.
fn reference(node: &NodeType<'_>, layout: &Layout<'_>) -> String {
    let lifetimes = vec!["'ast".to_owned(); layout.lifetimes(node.name).len()];
    format!("&'ast {}{}", escaped(node.name), angled(&lifetimes))
}

pub fn write(out: &mut Code, scope: &Scope<'_>, nodes: &[NodeType<'_>], layout: &Layout<'_>) {
    let variable = scope.imports.variable("node");
    out.gap();
    doc(
        out,
        "A visitor walks a tree. Override the methods for the nodes of interest, and call the",
    );
    doc(out, "`walk_…` functions from them to go deeper.");
    out.block("pub trait Visitor<'ast>", |out| {
        for node in nodes {
            out.gap();
            doc(
                out,
                &format!("Visits one [`{}`]. By default it goes on to the children.", node.name),
            );
            Function::new(&format!("fn {}", visit_method(node.name)))
                .receiver("&mut self")
                .parameter(&variable, &reference(node, layout))
                .define_as(out, &format!("{}(self, {variable});", walk_function(node.name)));
        }
    });
    for node in nodes {
        out.gap();
        walk(out, scope, node, layout);
    }
}

fn walk(out: &mut Code, scope: &Scope<'_>, node: &NodeType<'_>, layout: &Layout<'_>) {
    let [visitor, variable] = ["visitor", "node"].map_both(|name| scope.imports.variable(name));
    let has_children = |hook: &&Hook| hook.parameters.iter().any(|p| holds_nodes(&p.ty));
    doc(out, "Visits the children of `node`, in order.");
    Function::new(&format!("pub fn {}", walk_function(node.name)))
        .generics(&["'ast".to_owned()])
        .parameter(&visitor, "&mut (impl Visitor<'ast> + ?::core::marker::Sized)")
        .parameter(&variable, &reference(node, layout))
        .define(out, |out| {
            if !node.hooks.iter().any(has_children) {
                return out.line(&format!("_ = ({visitor}, {variable});"));
            }
            out.block(&format!("match {variable}"), |out| {
                for hook in &node.hooks {
                    walk_arm(out, &visitor, node, hook);
                }
            });
        });
}

fn walk_arm(out: &mut Code, visitor: &str, node: &NodeType<'_>, hook: &Hook) {
    let children = hook.parameters.iter().filter(|p| holds_nodes(&p.ty)).collect_vec();
    let mut bindings = String::new();
    for (at, child) in children.iter().enumerate() {
        bindings += &format!("{}: __field_{at}, ", escaped(&child.name));
    }
    let head = format!("{} {{ {bindings}.. }} =>", node.constructor(hook));
    if children.is_empty() {
        return out.line(&format!("{head} {{}}"));
    }
    out.block(&head, |out| {
        for (at, child) in children.iter().enumerate() {
            visit(out, visitor, &child.ty, &format!("__field_{at}"));
        }
    });
}

/// Writes statements that visit the nodes in `value`, which is a reference to a `ty`.
fn visit(out: &mut Code, visitor: &str, ty: &Type, value: &str) {
    match ty {
        _ if !holds_nodes(ty) => {}
        Type::Hook(name) => out.line(&format!("{visitor}.{}({value});", visit_method(name))),
        Type::Option(part) => out.block(&format!("if let __rt::Some(__item) = {value}"), |out| {
            visit(out, visitor, part, "__item");
        }),
        Type::Vec(part) => out.block(&format!("for __item in {value}"), |out| {
            visit(out, visitor, part, "__item");
        }),
        Type::Spanned(part) => visit(out, visitor, part, &field_of(value, "value")),
        Type::Tuple(parts) => {
            for (at, part) in parts.iter().enumerate() {
                visit(out, visitor, part, &field_of(value, &at.to_string()));
            }
        }
        _ => {
            if let Some(part) = unboxed(ty) {
                visit(out, visitor, part, &format!("&**{value}"));
            }
        }
    }
}

/// A reference to a field of what the reference `value` points to.
fn field_of(value: &str, field: &str) -> String {
    match value.strip_prefix('&') {
        Some(place) if place.starts_with('*') => format!("&({place}).{field}"),
        Some(place) => format!("&{place}.{field}"),
        None => format!("&{value}.{field}"),
    }
}

/// Whether the visitor finds a node in a `ty`.
fn holds_nodes(ty: &Type) -> bool {
    matches!(ty, Type::Hook(_)) || can_enter(ty) && ty.parts().into_iter().any(holds_nodes)
}

/// What is in `ty`, if that is a `Box` of a node.
fn unboxed(ty: &Type) -> Option<&Type> {
    let Type::Rust(pieces) = ty else { return None };
    match pieces.as_slice() {
        [Piece::Code(name), _, Piece::Type(part), _] if name == "Box" => Some(part),
        _ => None,
    }
}

/// Whether the visitor looks at what `ty` holds.
pub fn can_enter(ty: &Type) -> bool {
    !matches!(ty, Type::Rust(_)) || unboxed(ty).is_some()
}
