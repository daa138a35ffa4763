//! The labels of the nodes, and the patterns that tell their fields. The patterns are Thompson's
//! automata of the alternatives as they were written.

use bumpalo::Bump as Arena;
use lrbuild_runtime::__private::{self as runtime, Fields, NameId, Shape, Shapes, Step};

use crate::base::{Collect, Index, Map};
use crate::lower::Lowered;
use crate::lower::forms::{Form, Pattern, PatternId};

pub fn fields<'a>(lowered: &Lowered, shapes: &Shapes<'_>, arena: &'a Arena) -> Fields<'a> {
    let forms = &lowered.forms.all;
    let is_plain = |form: &Form| form.label.is_none() && !form.has_bindings();
    if !lowered.forms.are_viewed && forms.iter().all(is_plain) {
        return Fields::NONE;
    }
    let mut compiler =
        Compiler { lowered, names: Vec::new(), ids: Map::default(), steps: Vec::new() };
    let (mut all, mut steps) = (Vec::new(), Vec::new());
    for form in forms.iter() {
        let from = steps.len() as u32;
        if form.has_bindings() {
            for (binding, pattern) in &form.members {
                let field = compiler.name(binding.as_deref());
                compiler.pattern(*pattern, field);
            }
            steps.append(&mut compiler.steps);
        }
        let (symbol, label) =
            (compiler.symbol(form.instance), compiler.name(form.label.as_deref()));
        all.push(runtime::Form { symbol, label, steps: (from, steps.len() as u32) });
    }
    let names: Vec<&str> = compiler.names.iter().map(|name| &*arena.alloc_str(name)).collect_vec();
    Fields::new(
        arena.alloc_slice_copy(&names),
        arena.alloc_slice_copy(&stamps(lowered, shapes)),
        arena.alloc_slice_copy(&all),
        arena.alloc_slice_copy(&steps),
    )
}

/// The form of each stamp. A number that no node is stamped with gets the first form.
fn stamps(lowered: &Lowered, shapes: &Shapes<'_>) -> Vec<u32> {
    let mut stamps = vec![0; shapes.productions.len() + shapes.nested.len()];
    for (production, origin) in lowered.productions.entries() {
        let own = match shapes.productions[production.index()] {
            Shape::Nested(from, to) => {
                let ends =
                    (from..to).filter(|&at| matches!(shapes.nested[at as usize], Shape::Node(_)));
                ends.map(|at| shapes.nested_stamp(at)).collect_vec()
            }
            _ => vec![production.0],
        };
        // A walk ends its nodes in post-order, which is also their order in the origin.
        for (stamp, node) in own.into_iter().zip(&origin.nodes) {
            stamps[stamp as usize] = node.form.0;
        }
    }
    stamps
}

struct Compiler<'l> {
    lowered: &'l Lowered,
    names: Vec<&'l str>,
    ids: Map<&'l str, NameId>,
    /// The pattern of the form that is being compiled.
    steps: Vec<Step>,
}

impl<'l> Compiler<'l> {
    fn name(&mut self, name: Option<&'l str>) -> NameId {
        let Some(name) = name else { return NameId::NONE };
        *self.ids.entry(name).or_insert_with(|| {
            self.names.push(name);
            NameId(self.names.len() as u32)
        })
    }

    fn symbol(&self, instance: PatternId) -> u32 {
        self.lowered.grammar.tokens.len() as u32 + instance.0
    }

    /// Adds a step whose target `resolve` will set, and gives its index.
    fn pending(&mut self, step: fn(u32) -> Step) -> usize {
        self.steps.push(step(0));
        self.steps.len() - 1
    }

    /// Makes the step at `index` lead to the next one that is added.
    fn resolve(&mut self, index: usize) {
        let next = self.steps.len() as u32;
        if let Step::Try(target) | Step::Jump(target) = &mut self.steps[index] {
            *target = next;
        }
    }

    fn optional(&mut self, id: PatternId, field: NameId) {
        let skip = self.pending(Step::Try);
        self.pattern(id, field);
        self.resolve(skip);
    }

    /// Adds the steps of a pattern. It recurses as deep as symbols nest.
    fn pattern(&mut self, id: PatternId, field: NameId) {
        match &self.lowered.forms.patterns[id] {
            Pattern::Token(token) => self.steps.push(Step::Take(token.0, field)),
            Pattern::Rule(_) => self.steps.push(Step::Take(self.symbol(id), field)),
            Pattern::Optional(inner) => self.optional(*inner, field),
            Pattern::Group(choices) => {
                let mut exits = Vec::new();
                for (at, members) in choices.iter().enumerate() {
                    let to_next = (at + 1 < choices.len()).then(|| self.pending(Step::Try));
                    for &(member, is_named) in members {
                        self.pattern(member, if is_named { field } else { NameId::NONE });
                    }
                    if let Some(to_next) = to_next {
                        exits.push(self.pending(Step::Jump));
                        self.resolve(to_next);
                    }
                }
                exits.into_iter().for_each(|exit| self.resolve(exit));
            }
            &Pattern::List { item, separator, may_be_empty, may_trail } => {
                let empty = may_be_empty.then(|| self.pending(Step::Try));
                let again = self.steps.len() as u32;
                self.pattern(item, field);
                let last = self.pending(Step::Try);
                separator.into_iter().for_each(|it| self.pattern(it, NameId::NONE));
                self.steps.push(Step::Jump(again));
                self.resolve(last);
                if may_trail && let Some(separator) = separator {
                    self.optional(separator, NameId::NONE);
                }
                empty.into_iter().for_each(|empty| self.resolve(empty));
            }
        }
    }
}
