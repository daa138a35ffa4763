//! Which generated types borrow, and the type of each field.

use super::boxes::{Boxes, Variants, held_by_value};
use super::flags;
use super::node::{Field, NodeType};
use crate::base::graph::Graph;
use crate::base::{BitMatrix, Collect, Index, Map, Set, index_type};
use crate::emit::code::tuple;
use crate::emit::scope::Scope;
use crate::lower::semantics::Hook;
use crate::lower::types::{Piece, Type};
use crate::syntax::rust::escaped;

index_type!(LifetimeId);

pub struct Layout<'a> {
    scope: &'a Scope<'a>,
    /// Whether the grammar has `#![ast(compact)]`.
    is_compact: bool,
    /// The lifetimes that each node type declares.
    lifetimes: Map<&'a str, Vec<&'a str>>,
    /// The keys of the fields that are a `bool`.
    flags: Set<(&'a str, &'a str)>,
    boxes: Boxes<'a>,
}

impl<'a> Layout<'a> {
    pub fn new(nodes: &[NodeType<'a>], scope: &'a Scope<'a>) -> Self {
        let all_lifetimes = &scope.generics.lifetimes;
        let is_compact = scope.input.document.options.ast.as_ref().is_some_and(|it| it.is_compact);
        let flags = if is_compact { flags::find(scope.input.lowered) } else { Set::default() };
        let numbers: Map<&str, usize> = nodes.iter().map(|node| node.name).zip(0..).collect();
        let variants: Vec<Variants<'a>> = nodes
            .iter()
            .map(|node| node.hooks.iter().map(|hook| node.fields(hook, &flags)).collect_vec())
            .collect_vec();
        let mut borrows: BitMatrix<LifetimeId> = BitMatrix::new(nodes.len(), all_lifetimes.len());
        // A node type borrows whatever the node types that it mentions borrow.
        let mut mentions = Vec::new();
        for (number, variants) in variants.iter().enumerate() {
            for Field { ty, .. } in variants.iter().flatten().filter(|field| !field.is_flag) {
                for (lifetime, _) in
                    all_lifetimes.iter().enumerate().filter(|(_, name)| ty.names(name))
                {
                    borrows.insert(number, LifetimeId::new(lifetime));
                }
                ty.walk(&mut |ty| {
                    if let Type::Hook(name) = ty {
                        mentions.push((number as u32, numbers[name.as_str()] as u32));
                    }
                });
            }
        }
        Graph::new(nodes.len(), &mentions).close(&mut borrows);
        let names = |number| {
            borrows.row(number).iter().map(|id| all_lifetimes[id.index()].as_str()).collect_vec()
        };
        Self {
            lifetimes: nodes
                .iter()
                .zip(0..)
                .map(|(node, number)| (node.name, names(number)))
                .collect(),
            boxes: Boxes::new(nodes, &variants, is_compact),
            flags,
            is_compact,
            scope,
        }
    }

    pub fn lifetimes(&self, node: &str) -> &[&'a str] {
        &self.lifetimes[node]
    }

    /// The node type with its lifetimes, as in `Expr<'input>`.
    pub fn path(&self, node: &str) -> String {
        match self.lifetimes(node) {
            [] => escaped(node),
            lifetimes => format!("{}<{}>", escaped(node), lifetimes.join(", ")),
        }
    }

    /// The fields that `hook` fills in `node`, but for its span.
    pub fn fields(&self, node: &NodeType<'a>, hook: &'a Hook) -> Vec<Field<'a>> {
        node.fields(hook, &self.flags)
    }

    /// `ty` as it is spelled inside the module `ast`.
    pub fn spell(&self, ty: &Type) -> String {
        self.scope.with_error_trait(self.outside(ty).spell(&|ty| match ty {
            Type::Hook(name) => self.path(name),
            other => format!("__rt::{}", other.plain_name()),
        }))
    }

    /// `ty`, with its names still meaning what they do in the grammar's own module.
    fn outside(&self, ty: &Type) -> Type {
        let inner = |ty: &Type| Box::new(self.outside(ty));
        match ty {
            Type::Text if self.lifetimes.contains_key("str") => {
                Type::Rust(vec![Piece::Code("&'input ::core::primitive::str".to_owned())])
            }
            Type::Option(part) => Type::Option(inner(part)),
            Type::Vec(part) => Type::Vec(inner(part)),
            Type::Spanned(part) => Type::Spanned(inner(part)),
            Type::Tuple(parts) => {
                Type::Tuple(parts.iter().map(|part| self.outside(part)).collect_vec())
            }
            Type::Rust(pieces) => {
                let piece = |(at, piece): (usize, &Piece)| match piece {
                    Piece::Type(part) => Piece::Type(self.outside(part)),
                    Piece::Code(name)
                        if at == 0 || pieces[at - 1] != Piece::Code(":".to_owned()) =>
                    {
                        Piece::Code(self.qualified(name))
                    }
                    other => other.clone(),
                };
                Type::Rust(pieces.iter().enumerate().map(piece).collect_vec())
            }
            other => other.clone(),
        }
    }

    /// How `ast` must spell `name`, the first word of a path that the user wrote, since a node type
    /// of that name would hide what it means.
    fn qualified(&self, name: &str) -> String {
        let is_hidden = self.lifetimes.contains_key(name) || matches!(name, "Builder" | "Visitor");
        let is_primitive = matches!(name, "bool" | "char" | "str" | "usize" | "isize")
            || name
                .strip_prefix(['u', 'i', 'f'])
                .is_some_and(|bits| bits.parse::<u8>().is_ok_and(u8::is_power_of_two));
        match name {
            "self" => "super".to_owned(),
            _ if name == "super" || (is_hidden && self.scope.imports.has(name)) => {
                format!("super::{name}")
            }
            _ if !is_hidden => name.to_owned(),
            "String" | "Box" | "Vec" | "Option" | "Result" => format!("__rt::{name}"),
            _ if is_primitive => format!("::core::primitive::{name}"),
            _ => format!("super::{name}"),
        }
    }

    /// The type of `field` in its node.
    pub fn field_type(&self, field: &Field<'a>) -> String {
        if field.is_flag { self.qualified("bool") } else { self.part_type(field, field.ty) }
    }

    /// The type that `field` has for a part of its value, which is a `ty` in the grammar.
    fn part_type(&self, field: &Field<'a>, ty: &'a Type) -> String {
        let inner = |ty| self.part_type(field, ty);
        match ty {
            Type::Hook(name) if self.boxes.has(field, name) => {
                format!("__rt::Box<{}>", self.path(name))
            }
            Type::Vec(item) if self.is_compact => format!("__rt::Box<[{}]>", self.spell(item)),
            Type::Option(part) | Type::Spanned(part) => {
                format!("__rt::{}<{}>", ty.plain_name(), inner(part))
            }
            Type::Tuple(parts) => tuple(&parts.iter().map(inner).collect_vec()),
            _ => self.spell(ty),
        }
    }

    /// The expression that turns `value`, which a hook is given, into `field`.
    pub fn stored(&self, field: &Field<'a>, value: String) -> String {
        if field.is_flag {
            return format!("{value}.is_some()");
        }
        self.stored_part(field, field.ty, value)
    }

    fn stored_part(&self, field: &Field<'a>, ty: &'a Type, value: String) -> String {
        let has_box = held_by_value(ty).into_iter().any(|held| self.boxes.has(field, held));
        if !(has_box || self.is_compact && holds_list(ty)) {
            return value;
        }
        let inner = |ty, value| self.stored_part(field, ty, value);
        match ty {
            Type::Vec(_) => format!("{value}.into_boxed_slice()"),
            Type::Option(part) => {
                format!("{value}.map(|__value| {})", inner(part, "__value".to_owned()))
            }
            Type::Spanned(part) => {
                let boxed = inner(part, format!("{value}.value"));
                format!("__rt::Spanned {{ span: {value}.span, value: {boxed} }}")
            }
            Type::Tuple(parts) => {
                let field = |(at, part)| inner(part, format!("{value}.{at}"));
                tuple(&parts.iter().enumerate().map(field).collect_vec())
            }
            _ => format!("__rt::Box::new({value})"),
        }
    }
}

/// Whether a list lies in the memory of a `ty` itself.
fn holds_list(ty: &Type) -> bool {
    match ty {
        Type::Vec(_) => true,
        Type::Option(_) | Type::Spanned(_) | Type::Tuple(_) => {
            ty.parts().into_iter().any(holds_list)
        }
        _ => false,
    }
}
