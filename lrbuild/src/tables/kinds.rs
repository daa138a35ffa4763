//! The one numbering of tokens, trivia and nodes, and the nodes that each production makes.

use bumpalo::Bump as Arena;
use lrbuild_runtime::__private::{Shape, Shapes};

use crate::base::{Collect, IndexVec, Map, PushAll, sorted};
use crate::grammar::TokenId;
use crate::lower::lexicon::{TriviaId, Yield};
use crate::lower::{Lowered, TreeNode, WrittenId};

/// What a kind stands for. The runtime's `format/ids.rs` has a picture of their order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Token(TokenId),
    /// Text that is no token, and the nodes that recovery makes.
    Error,
    /// A skip with a name.
    Trivia(TriviaId),
    OtherTrivia,
    Root,
    Rule(WrittenId),
}

pub struct Kinds {
    pub all: Vec<Meaning>,
    pub other_trivia: u32,
    pub root: u32,
    trivia: IndexVec<TriviaId, u32>,
    rules: Map<WrittenId, u32>,
}

impl Kinds {
    pub fn new(lowered: &Lowered) -> Self {
        let mut all: Vec<Meaning> = lowered.grammar.tokens.ids().map(Meaning::Token).collect_vec();
        let mut add = |meaning| {
            all.push(meaning);
            all.len() as u32 - 1
        };
        add(Meaning::Error);
        let other_trivia = add(Meaning::OtherTrivia);
        let trivia = lowered.lexicon.trivia.entries();
        let trivia = trivia
            .map(|(id, t)| if t.name.is_some() { add(Meaning::Trivia(id)) } else { other_trivia })
            .collect();
        let root = add(Meaning::Root);
        let written =
            sorted(lowered.productions.iter().flat_map(|p| &p.nodes).map(|node| node.rule));
        let rules = written.into_iter().map(|rule| (rule, add(Meaning::Rule(rule)))).collect();
        Self { all, other_trivia, root, trivia, rules }
    }

    pub fn of(&self, yields: Yield) -> u32 {
        match yields {
            Yield::Token(token) => token.0,
            Yield::Trivia(trivia) => self.trivia[trivia],
        }
    }

    pub fn of_rule(&self, rule: WrittenId) -> u32 {
        self.rules[&rule]
    }

    /// The shape of each production, and the walks that those with inline rules point to.
    pub fn shapes<'a>(&self, lowered: &Lowered, arena: &'a Arena) -> Shapes<'a> {
        let mut nested = Vec::new();
        let mut shapes = Vec::new();
        for (production, origin) in
            lowered.grammar.productions.iter().zip(lowered.productions.iter())
        {
            let all = 0..production.symbols.len();
            shapes.push(match origin.nodes.as_slice() {
                [] => Shape::Hidden,
                [only] if only.symbols == all => Shape::Node(self.rules[&only.rule]),
                nodes => {
                    let start = nested.len() as u32;
                    self.walk(nodes, all, &mut nested);
                    Shape::Nested(start, nested.len() as u32)
                }
            });
        }
        Shapes {
            productions: arena.alloc_slice_copy(&shapes),
            nested: arena.alloc_slice_copy(&nested),
            root: self.root,
            trivia: self.other_trivia,
        }
    }

    /// Adds the walk over `symbols`, which hold `nodes`. It recurses as deep as inline rules nest.
    fn walk(
        &self,
        mut nodes: &[TreeNode],
        mut symbols: std::ops::Range<usize>,
        walk: &mut Vec<Shape>,
    ) {
        let mut outermost = Vec::new();
        while let [rest @ .., last] = nodes {
            let inside;
            (nodes, inside) = rest.split_at(rest.len() - last.inside);
            outermost.push((last, inside));
        }
        for (node, inside) in outermost.into_iter().rev() {
            walk.push_all((symbols.start..node.symbols.start).map(|_| Shape::Hidden));
            walk.push(Shape::Open(node.symbols.len() as u32));
            self.walk(inside, node.symbols.clone(), walk);
            walk.push(Shape::Node(self.rules[&node.rule]));
            symbols.start = node.symbols.end;
        }
        walk.push_all(symbols.map(|_| Shape::Hidden));
    }
}
