//! Which generated types borrow, and which fields need a `Box`.

use super::node::NodeType;
use crate::base::graph::Graph;
use crate::base::{BitMatrix, Index, Map, Set, index_type};
use crate::emit::code::tuple;
use crate::emit::scope::Scope;
use crate::lower::types::{Piece, Type};
use crate::syntax::rust::escaped;

index_type!(LifetimeId);

pub struct Layout<'a> {
    scope: &'a Scope<'a>,
    /// The lifetimes that each node type declares.
    lifetimes: Map<&'a str, Vec<&'a str>>,
    /// The pairs of node types in which the first holds the second in a box.
    boxes: Set<(&'a str, &'a str)>,
}

/// The nodes that lie in the memory of a `ty` itself.
fn held_by_value(ty: &Type) -> Vec<&str> {
    match ty {
        Type::Hook(name) => vec![name],
        Type::Option(_) | Type::Spanned(_) | Type::Tuple(_) => {
            ty.parts().into_iter().flat_map(held_by_value).collect()
        }
        _ => Vec::new(),
    }
}

impl<'a> Layout<'a> {
    pub fn new(nodes: &[NodeType<'a>], scope: &'a Scope<'a>) -> Self {
        let all_lifetimes = &scope.generics.lifetimes;
        let numbers: Map<&str, usize> = nodes.iter().map(|node| node.name).zip(0..).collect();
        let fields = |node: &NodeType<'a>| {
            node.hooks
                .clone()
                .into_iter()
                .flat_map(|hook| &hook.parameters)
                .map(|parameter| &parameter.ty)
        };
        let mut borrows: BitMatrix<LifetimeId> = BitMatrix::new(nodes.len(), all_lifetimes.len());
        // A node type borrows whatever the node types that it mentions borrow.
        let mut mentions = Vec::new();
        // A node holds another by value unless that would close a cycle, and then in a box.
        let mut holds: Vec<Vec<usize>> = vec![Vec::new(); nodes.len()];
        let mut boxes = Set::default();
        for (number, node) in nodes.iter().enumerate() {
            for ty in fields(node) {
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
                for held in held_by_value(ty) {
                    if reaches(&holds, numbers[held], number) {
                        boxes.insert((node.name, held));
                    } else {
                        holds[number].push(numbers[held]);
                    }
                }
            }
        }
        Graph::new(nodes.len(), &mentions).close(&mut borrows);
        let names = |number| {
            borrows.row(number).iter().map(|id| all_lifetimes[id.index()].as_str()).collect()
        };
        Self {
            lifetimes: nodes
                .iter()
                .zip(0..)
                .map(|(node, number)| (node.name, names(number)))
                .collect(),
            boxes,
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

    fn is_boxed(&self, holder: &str, held: &str) -> bool {
        self.boxes.contains(&(holder, held))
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
                Type::Tuple(parts.iter().map(|part| self.outside(part)).collect())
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
                Type::Rust(pieces.iter().enumerate().map(piece).collect())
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

    /// The type of a field of `holder` whose value in the grammar is a `ty`.
    pub fn field_type(&self, holder: &str, ty: &Type) -> String {
        let inner = |ty| self.field_type(holder, ty);
        match ty {
            Type::Hook(name) if self.is_boxed(holder, name) => {
                format!("__rt::Box<{}>", self.path(name))
            }
            Type::Option(part) | Type::Spanned(part) => {
                format!("__rt::{}<{}>", ty.plain_name(), inner(part))
            }
            Type::Tuple(parts) => tuple(&parts.iter().map(inner).collect::<Vec<_>>()),
            _ => self.spell(ty),
        }
    }

    /// The expression that turns `value`, a `ty`, into a field of `holder`.
    pub fn boxed(&self, holder: &str, ty: &Type, value: String) -> String {
        if !held_by_value(ty).into_iter().any(|held| self.is_boxed(holder, held)) {
            return value;
        }
        let inner = |ty, value| self.boxed(holder, ty, value);
        match ty {
            Type::Option(part) => {
                format!("{value}.map(|__value| {})", inner(part, "__value".to_owned()))
            }
            Type::Spanned(part) => {
                let boxed = inner(part, format!("{value}.value"));
                format!("__rt::Spanned {{ span: {value}.span, value: {boxed} }}")
            }
            Type::Tuple(parts) => {
                let field = |(at, part)| inner(part, format!("{value}.{at}"));
                tuple(&parts.iter().enumerate().map(field).collect::<Vec<_>>())
            }
            _ => format!("__rt::Box::new({value})"),
        }
    }
}

/// Whether a path of `edges` leads from `from` to `to`. The empty path counts.
fn reaches(edges: &[Vec<usize>], from: usize, to: usize) -> bool {
    let (mut seen, mut unvisited) = (Set::default(), vec![from]);
    while let Some(node) = unvisited.pop() {
        if seen.insert(node) {
            unvisited.extend(&edges[node]);
        }
    }
    seen.contains(&to)
}
