//! Which alternatives the inputs have reached.
//!
//! A tree names the rule of each node, but not its alternative. So the tables are given shapes in
//! which every alternative has a kind of its own. The engine is the same as for any other tree, and
//! so the count holds with inline rules, soft tokens and forks as well.

use lrbuild_runtime::__private::Shape;
use lrbuild_runtime::{Node, Tree};

use crate::base::{Index, Map};
use crate::cli::parse::tree::KindNames;
use crate::lower::{BuiltIn, Lowered, TreeNode, WrittenId};
use crate::source::Loc;
use crate::syntax::tree::{Document, ExprKind};
use crate::tables::{Arena, Tables};

pub struct Coverage {
    /// The kind of the first alternative. The others follow it.
    first_kind: u32,
    /// The alternatives that an entry point leads to.
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    pub rule: String,
    pub loc: Loc,
    /// Whether it holds `error` or has `#[error]`, so that only an input with a syntax error can reach it.
    is_for_errors: bool,
    pub is_reached: bool,
}

impl Coverage {
    /// Gives each alternative its kind in `tables`, and that kind its rule's name in `names`.
    pub fn install<'a>(
        document: &Document,
        lowered: &Lowered,
        tables: &mut Tables<'a>,
        names: &mut KindNames,
        arena: &'a Arena,
    ) -> Self {
        let mut coverage = Self { first_kind: names.all.len() as u32, alternatives: Vec::new() };
        let mut kinds: Map<(WrittenId, usize), u32> = Map::default();
        let mut shape_of = |node: &TreeNode| {
            let alternative = lowered.forms.all[node.form].alternative;
            Shape::Node(*kinds.entry((node.rule, alternative)).or_insert_with(|| {
                let rule = &document.rules[node.rule.index()];
                let written = &rule.alternatives[alternative];
                let mut symbols = written.parts.iter().map(|part| &part.expr.kind);
                let is_mistake = rule.mistakes.iter().any(|(index, _)| *index == alternative);
                coverage.alternatives.push(Alternative {
                    rule: rule.name.text.clone(),
                    loc: written.loc,
                    is_for_errors: is_mistake || symbols.any(is_error),
                    is_reached: false,
                });
                names.all.push(rule.name.text.clone());
                names.all.len() as u32 - 1
            }))
        };
        let productions = arena.alloc_slice_copy(tables.shapes.productions);
        let nested = arena.alloc_slice_copy(tables.shapes.nested);
        for (shape, origin) in productions.iter_mut().zip(lowered.productions.iter()) {
            let walk = match *shape {
                Shape::Nested(start, end) => &mut nested[start as usize..end as usize],
                _ => std::slice::from_mut(shape),
            };
            // A walk ends its nodes in post-order, which is also their order in the origin.
            let ends = walk.iter_mut().filter(|shape| matches!(shape, Shape::Node(_)));
            ends.zip(&origin.nodes).for_each(|(end, node)| *end = shape_of(node));
        }
        (tables.shapes.productions, tables.shapes.nested) = (productions, nested);
        coverage
    }

    /// Notes the alternatives of `tree`. If it is a repaired one, they may hold tokens that the
    /// input lacks, and so only those for errors count.
    pub fn add(&mut self, tree: &Tree<'_, u32>, is_repaired: bool) {
        for kind in tree.root().descendants().map(Node::kind) {
            if let Some(at) = kind.checked_sub(self.first_kind) {
                let alternative = &mut self.alternatives[at as usize];
                alternative.is_reached |= !is_repaired || alternative.is_for_errors;
            }
        }
    }

    /// Whether the tree of an input with a syntax error can add anything.
    pub fn has_alternatives_for_errors(&self) -> bool {
        self.alternatives.iter().any(|alternative| alternative.is_for_errors)
    }

    /// The alternatives that no input has reached, in the order of the grammar.
    pub fn unreached(&self) -> Vec<&Alternative> {
        let mut unreached: Vec<_> = self.alternatives.iter().filter(|it| !it.is_reached).collect();
        unreached.sort_by_key(|alternative| alternative.loc);
        unreached
    }
}

fn is_error(symbol: &ExprKind) -> bool {
    let ExprKind::Name(name, _) = symbol else { return false };
    matches!(BuiltIn::named(name), Some(BuiltIn::Error | BuiltIn::Caught))
}
