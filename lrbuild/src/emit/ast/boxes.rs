//! Which fields hold their nodes in a `Box`.
//!
//! The generated types are the API of every grammar that asks for them. So for a given grammar,
//! nothing here may ever decide otherwise, and the sizes are counted by a rule and not measured.

use super::node::{Field, NodeType};
use crate::base::graph::Graph;
use crate::base::{Collect, Map, Set, sort_by_key};
use crate::lower::types::{Piece, Type};

/// What an allocator takes for each box, in words, beyond what is in it.
const BOX_OVERHEAD: usize = 2;

/// A box that takes fewer words off its variant is not worth the time to allocate it.
const LEAST_GAIN: usize = 4;

/// What a type of the user's is taken to need, in words. It is right for a `String`.
const UNKNOWN_SIZE: usize = 3;

/// The fields of each variant of each node type. A struct has one variant.
pub type Variants<'a> = Vec<Vec<Field<'a>>>;

#[derive(Default)]
pub struct Boxes<'a> {
    /// The pairs of node types in which the first would otherwise hold itself, through the second.
    in_cycles: Set<(&'a str, &'a str)>,
    /// The keys of the fields that would otherwise make their enum large.
    large: Set<(&'a str, &'a str)>,
    /// The words that each node type takes. Only a compact tree has them counted.
    sizes: Map<&'a str, usize>,
}

/// The nodes that lie in the memory of a `ty` itself.
pub fn held_by_value(ty: &Type) -> Vec<&str> {
    match ty {
        Type::Hook(name) => vec![name],
        Type::Option(_) | Type::Spanned(_) | Type::Tuple(_) => {
            ty.parts().into_iter().flat_map(held_by_value).collect_vec()
        }
        _ => Vec::new(),
    }
}

impl<'a> Boxes<'a> {
    pub fn new(nodes: &[NodeType<'a>], variants: &[Variants<'a>], is_compact: bool) -> Self {
        let numbers: Map<&str, usize> = nodes.iter().map(|node| node.name).zip(0..).collect();
        // In a compact tree the structs choose first. Then a cycle has one box around a struct, in
        // the enum that holds it, and not one for each of its fields.
        let (mut order, later): (Vec<usize>, Vec<usize>) =
            (0..nodes.len()).partition(|&number| !is_compact || nodes[number].is_struct());
        order.extend(later);

        // A node holds another by value unless that would close a cycle, and then in a box.
        let (mut boxes, mut edges) = (Self::default(), Vec::new());
        let mut holds: Vec<Vec<usize>> = vec![Vec::new(); nodes.len()];
        for number in order {
            for held in variants[number].iter().flatten().flat_map(|it| held_by_value(it.ty)) {
                if reaches(&holds, numbers[held], number) {
                    boxes.in_cycles.insert((nodes[number].name, held));
                } else {
                    holds[number].push(numbers[held]);
                    edges.push((number as u32, numbers[held] as u32));
                }
            }
        }
        if is_compact {
            // No cycle is left, so each component is one node, and comes after those that it holds.
            Graph::new(nodes.len(), &edges).components(|alone| {
                let number = alone[0] as usize;
                let size =
                    boxes.shrink(&variants[number]) + usize::from(!nodes[number].is_struct());
                boxes.sizes.insert(nodes[number].name, size);
            });
        }
        boxes
    }

    /// Whether `field` has the node `held` in a box.
    pub fn has(&self, field: &Field<'a>, held: &'a str) -> bool {
        self.in_cycles.contains(&(field.holder, held)) || self.large.contains(&field.key())
    }

    /// Boxes the fields that make an average variant smallest, the boxes' own memory included.
    /// Returns the size of the largest variant then.
    fn shrink(&mut self, variants: &Variants<'a>) -> usize {
        let boxings: Vec<Vec<Boxing<'a>>> =
            variants.iter().map(|it| self.boxings(it)).collect_vec();
        let smallest =
            boxings.iter().map(|boxings| boxings[boxings.len() - 1].size).fold(0, usize::max);
        let unboxed = boxings.iter().map(|boxings| boxings[0].size).fold(0, usize::max);
        let fitting =
            |boxings: &[Boxing<'a>], size| boxings.iter().take_while(|it| it.size > size).count();
        let memory = |&size: &usize| {
            let of_variant =
                |boxings: &Vec<_>| size.saturating_add(boxings[fitting(boxings, size)].in_boxes);
            // Of two sizes that take the same memory, the larger needs fewer boxes.
            (boxings.iter().map(of_variant).fold(0, usize::saturating_add), usize::MAX - size)
        };
        let sizes =
            boxings.iter().flatten().map(|boxing| boxing.size).filter(|&size| size >= smallest);
        let size = sizes.min_by_key(memory).unwrap_or(unboxed);
        for boxings in &boxings {
            for boxing in &boxings[..=fitting(boxings, size)] {
                self.large.extend(boxing.boxed);
            }
        }
        size
    }

    /// The ways to lay a variant out: as it is, and then with one more field boxed in each, the largest first.
    fn boxings(&self, fields: &[Field<'a>]) -> Vec<Boxing<'a>> {
        let span = self.size(&Type::Span, &|_| true);
        let (mut boxing, mut gains) = (Boxing { size: span, in_boxes: 0, boxed: None }, Vec::new());
        for field in fields.iter().filter(|field| !field.is_flag) {
            let is_in_cycle = |held: &str| self.in_cycles.contains(&(field.holder, held));
            let size = self.size(field.ty, &is_in_cycle);
            boxing.size = boxing.size.saturating_add(size);
            let gain = size - self.size(field.ty, &|_| true);
            let boxes = held_by_value(field.ty).into_iter().filter(|it| !is_in_cycle(it)).count();
            if gain >= LEAST_GAIN {
                gains.push((gain, gain.saturating_add(boxes * (1 + BOX_OVERHEAD)), field));
            }
        }
        sort_by_key(&mut gains, |gain| usize::MAX - gain.0);
        let mut boxings = vec![boxing];
        for (gain, in_boxes, field) in gains {
            boxing.size = boxing.size.saturating_sub(gain);
            boxing.in_boxes = boxing.in_boxes.saturating_add(in_boxes);
            boxings.push(Boxing { boxed: Some(field.key()), ..boxing });
        }
        boxings
    }

    /// The words that a field of the type `ty` takes.
    fn size(&self, ty: &Type, is_boxed: &dyn Fn(&str) -> bool) -> usize {
        match ty {
            Type::Hook(name) if is_boxed(name) => 1,
            Type::Hook(name) => self.sizes[name.as_str()],
            Type::Text | Type::Span | Type::Vec(_) => 2,
            Type::Option(part) => self.size(part, is_boxed),
            Type::Spanned(part) => self.size(part, is_boxed).saturating_add(2),
            Type::Tuple(parts) => {
                parts.iter().map(|it| self.size(it, is_boxed)).fold(0, usize::saturating_add)
            }
            Type::Rust(pieces) if is_one_word(pieces) => 1,
            Type::Rust(_) | Type::Mixed => UNKNOWN_SIZE,
        }
    }
}

/// A way to lay a variant out. The sizes are in words.
#[derive(Clone, Copy)]
struct Boxing<'a> {
    size: usize,
    in_boxes: usize,
    /// The key of the field that is boxed here, and not in the way before.
    boxed: Option<(&'a str, &'a str)>,
}

fn is_one_word(pieces: &[Piece]) -> bool {
    let Some(Piece::Code(name)) = pieces.first() else { return false };
    let bits = name.strip_prefix(['u', 'i', 'f']);
    matches!(name.as_str(), "Box" | "bool" | "char")
        || matches!(bits, Some("8" | "16" | "32" | "64" | "size"))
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
