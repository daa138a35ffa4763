//! The struct or the enum of each node type.

use super::layout::Layout;
use super::node::NodeType;
use crate::base::Collect;
use crate::emit::code::Code;
use crate::emit::docs::{code_span, doc};
use crate::emit::function::Function;
use crate::emit::scope::Scope;
use crate::lower::semantics::Hook;
use crate::syntax::rust::escaped;

const DERIVES: [&str; 3] = ["Debug", "Clone", "PartialEq"];

pub fn write(out: &mut Code, scope: &Scope<'_>, node: &NodeType<'_>, layout: &Layout<'_>) {
    let (ty, lifetimes) = (layout.path(node.name), layout.lifetimes(node.name));
    out.gap();
    scope.docs.write(out, node.docs, &format!("The node of {}.", code_span(node.name)));
    derives(out, scope, lifetimes);
    if node.is_struct() {
        return out
            .block(&format!("pub struct {ty}"), |out| fields(out, node, node.hooks[0], layout));
    }
    out.block(&format!("pub enum {ty}"), |out| {
        for hook in &node.hooks {
            let alternative = code_span(scope.input.sources.text(hook.loc));
            scope.docs.write(out, &hook.docs, &format!("The alternative {alternative}."));
            out.between(&format!("{} {{", node.variant(hook)), "},", |out| {
                fields(out, node, hook, layout);
            });
        }
    });
    let parameters =
        if lifetimes.is_empty() { String::new() } else { format!("<{}>", lifetimes.join(", ")) };
    out.gap();
    out.block(&format!("impl{parameters} {ty}"), |out| span_method(out, scope, node));
}

fn derives(out: &mut Code, scope: &Scope<'_>, lifetimes: &[&str]) {
    let mut derives = DERIVES.to_vec();
    for derive in scope.input.document.options.ast.iter().flat_map(|options| &options.derives) {
        if !derives.contains(&derive.as_str()) {
            derives.push(derive);
        }
    }
    out.line(&format!("#[derive({})]", derives.join(", ")));
    // serde sees by itself only the borrows of fields that are plain references.
    if !lifetimes.is_empty() && derives.iter().any(|derive| derive.ends_with("Deserialize")) {
        out.line(&format!("#[serde(bound(deserialize = \"'de: {}\"))]", lifetimes.join(" + ")));
    }
}

fn fields(out: &mut Code, node: &NodeType<'_>, hook: &Hook, layout: &Layout<'_>) {
    let visibility = if node.is_struct() { "pub " } else { "" };
    doc(out, "The span from the node's first token to its last.");
    out.line(&format!("{visibility}span: __rt::Span,"));
    for field in layout.fields(node, hook) {
        let what = if field.is_flag { "Whether the text has the word" } else { "The value" };
        doc(out, &format!("{what} that the grammar binds as `{}`.", field.name));
        out.line(&format!("{visibility}{}: {},", escaped(field.name), layout.field_type(&field)));
    }
}

fn span_method(out: &mut Code, scope: &Scope<'_>, node: &NodeType<'_>) {
    let span = scope.imports.variable("span");
    let field = field_value("span", &span);
    let pattern = |hook: &&Hook| format!("Self::{} {{ {field}, .. }}", node.variant(hook));
    let patterns: Vec<String> = node.hooks.iter().map(pattern).collect_vec();
    doc(out, "Returns the span from the node's first token to its last.");
    Function::new("pub fn span").receiver("&self").returns("__rt::Span").define(out, |out| {
        out.block("match self", |out| {
            let pattern = out.alternatives(&patterns);
            out.line(&format!("{pattern} => *{span},"));
        });
    });
}

/// `field: value` in a struct's expression or pattern, or only `field` if the two are the same.
pub fn field_value(field: &str, value: &str) -> String {
    let field = escaped(field);
    if field == value { field } else { format!("{field}: {value}") }
}
