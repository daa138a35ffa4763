//! Traces each LALR conflict back to the kernel lookaheads that decide its winner.
//!
//! A core with a conflict gets an annotation. That is then restated for each predecessor, in terms
//! of the predecessor's own kernel, until no lookahead can change the winner any more.

use std::rc::Rc;

use super::annotation::{Annotation, AnnotationId, When};
use crate::automaton::budget::{Budget, TooLarge};
use crate::automaton::context::{Context, Lookaheads};
use crate::automaton::cores::{Core, CoreId, Cores, Slot};
use crate::automaton::flow::Flows;
use crate::automaton::marks::{self, Marks};
use crate::automaton::model::StateId;
use crate::automaton::pool::{Pool, SetId};
use crate::automaton::precedence::{contested, winner};
use crate::base::{Collect, Index, IndexVec, Map, Set};
use crate::grammar::{Grammar, ProductionId, TokenId};

/// How many numbers of a draft come before its reductions.
const DRAFT_HEAD: usize = 3;

/// Many cores have the same annotation, so each is kept once.
pub struct Annotations {
    pub all: IndexVec<AnnotationId, Rc<Annotation>>,
    pub of: IndexVec<CoreId, Vec<AnnotationId>>,
}

pub fn annotate(context: &mut Context<'_>, lalr: &Lookaheads) -> Result<Annotations, TooLarge> {
    let Context { grammar, cores, flows, marks, pool, budget } = context;
    let of = IndexVec::filled(Vec::new(), cores.all.len());
    let mut tracer = Tracer {
        grammar,
        flows,
        pool,
        lalr,
        has_priorities: grammar.productions.iter().any(|production| production.priority != 0),
        annotations: Annotations { all: IndexVec::default(), of },
        draft: Vec::new(),
        items: Vec::new(),
        ids: Map::default(),
        seen: IndexVec::default(),
        unvisited: Vec::new(),
        cost: 0,
    };
    for (id, core) in cores.all.entries() {
        tracer.start_at(id, core, marks.as_mut(), budget)?;
    }
    if tracer.unvisited.is_empty() {
        return Ok(tracer.annotations);
    }
    let ways_in = ways_in(cores);
    while let Some((id, later)) = tracer.unvisited.pop() {
        let later = Rc::clone(&tracer.annotations.all[later]);
        tracer.start_draft(later.token, later.shift, later.compares_sets);
        for &(before, sources) in &ways_in[id] {
            tracer.trace_back(&later, before, sources);
            budget.spend(0, std::mem::take(&mut tracer.cost))?;
        }
    }
    Ok(tracer.annotations)
}

/// The edges that lead into each core other than a leaf, each as the core that it leaves and its
/// `Core::sources`.
fn ways_in(cores: &Cores) -> IndexVec<CoreId, Vec<(CoreId, &[Slot])>> {
    let mut ways = IndexVec::filled(Vec::new(), cores.all.len());
    for (id, core) in cores.all.entries() {
        for &at in &core.inner_edges {
            let edge = &core.edges.as_slice()[at as usize];
            ways[edge.target].push((id, core.sources(edge)));
        }
    }
    ways
}

struct Tracer<'a> {
    grammar: &'a Grammar,
    flows: &'a Flows,
    pool: &'a mut Pool,
    lalr: &'a Lookaheads,
    has_priorities: bool,
    annotations: Annotations,
    /// The annotation in hand, flat so that making it allocates nothing: its token, whether it has
    /// a shift, whether it compares sets, and for each reduction the production, the number of
    /// items, and those. No item means always.
    draft: Vec<u32>,
    /// The kernel items that `gather` has found for the reduction in hand.
    items: Vec<u32>,
    /// The annotation of each draft so far, or `None` if lookaheads cannot change its winner.
    ids: Map<Vec<u32>, Option<AnnotationId>>,
    /// The cores that have each annotation. One set of pairs would miss the cache at each look.
    seen: IndexVec<AnnotationId, Set<CoreId>>,
    unvisited: Vec<(CoreId, AnnotationId)>,
    cost: usize,
}

impl Tracer<'_> {
    /// Annotates a core with its own conflicts.
    fn start_at(
        &mut self,
        id: CoreId,
        core: &Core,
        mut marks: Option<&mut Marks<'_>>,
        budget: &mut Budget,
    ) -> Result<(), TooLarge> {
        if core.is_free_of_contests() {
            return Ok(());
        }
        let kernel = &self.lalr[StateId(id.0)];
        let lookahead =
            |&(_, slot): &(_, Slot)| self.flows.of(id, slot).lookahead(kernel, self.pool);
        let lookaheads: Vec<SetId> = core.reductions.iter().map(lookahead).collect_vec();
        self.pool.pay(budget)?;
        let shifted = core.shifted(self.grammar);
        for token in contested(&shifted, lookaheads.iter().map(|&set| &self.pool[set])).iter() {
            let shift = shifted.contains(token);
            let compares_sets = (marks.is_some() || self.has_priorities) && {
                // Only a reduction whose LALR lookahead has the token can take part.
                let all = core.reductions.iter().zip(&lookaheads);
                let rivals = all.filter(|&(_, &set)| self.pool[set].contains(token));
                let rivals: Vec<ProductionId> =
                    rivals.map(|(reduction, _)| reduction.0).collect_vec();
                self.must_compare_sets(id, token, shift, &rivals, marks.as_deref_mut(), budget)?
            };
            self.start_draft(token, shift, compares_sets);
            let mut is_doubtful = false;
            for &(production, slot) in &core.reductions {
                let is_certain = self.gather(id, token, slot);
                is_doubtful |= self.add_reduction(production, is_certain);
            }
            if is_doubtful {
                self.finish_draft(id);
            }
            budget.spend(0, std::mem::take(&mut self.cost))?;
        }
        Ok(())
    }

    /// Whether some of the actions on `token` could make a fork, or be told apart by priority.
    fn must_compare_sets(
        &self,
        core: CoreId,
        token: TokenId,
        shift: bool,
        rivals: &[ProductionId],
        marks: Option<&mut Marks<'_>>,
        budget: &mut Budget,
    ) -> Result<bool, TooLarge> {
        let priority = |id: ProductionId| self.grammar.productions[id].priority;
        if rivals.iter().any(|&rival| priority(rival) != priority(rivals[0])) {
            return Ok(true);
        }
        let Some(marks) = marks else { return Ok(false) };
        let mut pairs = marks::pairs(shift, rivals);
        pairs.retain(|pair| match *pair {
            [Some(production), None] => winner(self.grammar, token, production).is_none(),
            _ => true,
        });
        marks.any_fork(core, token, &pairs, budget)
    }

    /// Restates `later` for the core `before`, whose slots `sources` feed the kernel of the later
    /// core. The draft must have been started for `later`.
    fn trace_back(&mut self, later: &Annotation, before: CoreId, sources: &[Slot]) {
        self.draft.truncate(DRAFT_HEAD);
        let mut is_doubtful = false;
        for (production, when) in &later.reductions {
            let is_certain = match when {
                When::Always => true,
                When::Any(items) => {
                    // This stops early only for a certain reduction, which needs no gathered items.
                    let mut items = items.as_slice();
                    while let [item, rest @ ..] = items
                        && !self.gather(before, later.token, sources[item.index()])
                    {
                        items = rest;
                    }
                    !items.is_empty()
                }
            };
            is_doubtful |= self.add_reduction(*production, is_certain);
        }
        if is_doubtful {
            self.finish_draft(before);
        }
    }

    fn start_draft(&mut self, token: TokenId, shift: bool, compares_sets: bool) {
        self.draft.clear();
        self.draft.push(token.0);
        self.draft.push(u32::from(shift));
        self.draft.push(u32::from(compares_sets));
    }

    /// Whether `token` is always in the lookahead of `slot`. If not, gathers the kernel items that
    /// can put it there.
    fn gather(&mut self, core: CoreId, token: TokenId, slot: Slot) -> bool {
        let flow = self.flows.of(core, slot);
        self.cost += 1 + flow.from.len() / 2;
        if self.pool[flow.always].contains(token) {
            return true;
        }
        let (kernel, mut at) = (self.lalr[StateId(core.0)].as_slice(), 0);
        while at < flow.from.len() {
            if self.pool[kernel[flow.from[at].index()]].contains(token) {
                self.items.push(flow.from[at].0);
            }
            at += 1;
        }
        false
    }

    /// Adds the reduction to the draft with the gathered items, unless it can never take part.
    /// Returns whether it depends on lookaheads.
    fn add_reduction(&mut self, production: ProductionId, is_certain: bool) -> bool {
        if is_certain {
            self.items.clear();
        } else if self.items.is_empty() {
            return false;
        } else if self.items.len() > 1 {
            self.items.sort_unstable();
            self.items.dedup();
        }
        self.cost += usize::from(is_certain);
        self.draft.push(production.0);
        self.draft.push(self.items.len() as u32);
        // The items are few, and `append` takes long to start when it is not optimised.
        let mut items = self.items.as_slice();
        while let [item, later @ ..] = items {
            self.draft.push(*item);
            items = later;
        }
        self.items.clear();
        !is_certain
    }

    /// Gives the draft to `core`, if it matters and is new there.
    fn finish_draft(&mut self, core: CoreId) {
        self.cost += 4;
        let id = self.ids.get(&self.draft).copied().unwrap_or_else(|| {
            let annotation = self.drafted();
            self.cost += 4 * self.draft.len() + annotation.reductions.len().pow(2) / 2;
            let id = annotation.matters(self.grammar).then(|| {
                self.seen.push(Set::default());
                self.annotations.all.push(Rc::new(annotation))
            });
            self.ids.insert(self.draft.clone(), id);
            id
        });
        if let Some(id) = id
            && self.seen[id].insert(core)
        {
            self.annotations.of[core].push(id);
            self.unvisited.push((core, id));
        }
    }

    /// Decodes the draft.
    fn drafted(&self) -> Annotation {
        let mut reductions = Vec::new();
        let mut rest = &self.draft.as_slice()[DRAFT_HEAD..];
        while let [production, count, after @ ..] = rest {
            let (items, after) = after.split_at(*count as usize);
            let slots = || items.iter().map(|&item| Slot(item)).collect_vec();
            let when = if items.is_empty() { When::Always } else { When::Any(slots()) };
            reductions.push((ProductionId(*production), when));
            rest = after;
        }
        let (shift, compares_sets) = (self.draft[1] != 0, self.draft[2] != 0);
        Annotation { token: TokenId(self.draft[0]), shift, reductions, compares_sets }
    }
}
