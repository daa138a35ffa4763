//! Makes a change to a copy of the grammar, and sees what becomes of the automaton.

use super::change::{Change, implied_levels};
use super::shortcut;
use crate::automaton::{Automaton, Conflict, Winner, endless};
use crate::base::{Collect, Set};
use crate::diagnostic::Diagnostics;
use crate::explain::groups::{Signature, signature};
use crate::explain::search::recogniser::{Overrides, Recogniser};
use crate::explain::subject::Subject;
use crate::explain::unreduced::never_reduced;
use crate::grammar::TokenId;
use crate::lower::{self, Lowered, Scope};
use crate::settings::{Algorithm, Limits};
use crate::source::Loc;

/// The work for all trials together, in the units of `size`: some twenty rebuilds of MySQL's
/// grammar. Shortcuts have as much again.
const WORK: usize = 10_000_000;

/// How many shortcuts cost as much as one rebuild.
const SHORTCUTS_PER_REBUILD: usize = 5;

/// What precedence decides between a token and the alternative at a place.
type Decisions = Set<(TokenId, Loc, Winner)>;

pub struct Trials<'a> {
    subject: &'a Subject<'a>,
    // These three describe the grammar as it is.
    pub conflicts: Set<Signature>,
    decisions: Decisions,
    never_reduced: Vec<Loc>,
    size: usize,
    work_done: usize,
    shortcuts_left: usize,
}

/// A grammar after a change that passed its trial.
pub struct Edited {
    pub lowered: Lowered,
    parser: EditedParser,
    /// The conflicts that are left. The grammar had each of them before.
    pub conflicts: Set<Signature>,
    /// Whether precedence or priority decides anything. If not, the parser takes all that the rules derive.
    pub uses_precedence: bool,
    /// The alternatives for which a rebuild shows decisions that are new.
    pub newly_decided: Vec<Loc>,
}

enum EditedParser {
    Rebuilt(Automaton),
    /// The old automaton, with its conflicts settled by the new precedence.
    Resettled(Overrides),
}

impl Edited {
    /// Recognises the language after the change. `old` is the automaton before it.
    pub fn recogniser<'a>(&'a self, old: &'a Automaton) -> Recogniser<'a> {
        let grammar = &self.lowered.grammar;
        match &self.parser {
            EditedParser::Rebuilt(new) => Recogniser::new(grammar, new, None),
            EditedParser::Resettled(overrides) => Recogniser::new(grammar, old, Some(overrides)),
        }
    }
}

impl<'a> Trials<'a> {
    /// Prepares for so many `changes`.
    pub fn new(subject: &'a Subject<'a>, changes: usize) -> Self {
        let Subject { lowered, automaton, .. } = subject;
        let size = size(automaton);
        // Only a rebuild shows whether new precedence would have the parser reduce for ever.
        let takes_shortcuts = changes.saturating_mul(size) > WORK
            && endless::states_at_risk(&lowered.grammar, automaton).is_empty();
        Self {
            subject,
            conflicts: signatures(lowered, &automaton.conflicts),
            decisions: decisions(lowered, automaton),
            never_reduced: never_reduced(lowered, automaton, false),
            size,
            work_done: 0,
            shortcuts_left: if takes_shortcuts { SHORTCUTS_PER_REBUILD * WORK / size } else { 0 },
        }
    }

    fn has_shortcut(&self, change: &Change) -> bool {
        let keeps_levels = change.inserts.is_empty() && implied_levels(self.subject.document) == 0;
        self.shortcuts_left > 0
            && change.inline.is_empty()
            && change.algorithm.is_none()
            && !change.adds_forks()
            && keeps_levels
    }

    pub fn can_afford(&self, change: &Change) -> bool {
        self.has_shortcut(change) || self.work_done < WORK
    }

    /// `None` if the change does harm.
    pub fn run(&mut self, change: &Change) -> Option<Edited> {
        let Subject { document, lowered: unedited, limits, .. } = *self.subject;
        // Inlining can multiply a grammar, and a fix that does is no help.
        let limits = Limits {
            productions: limits.productions.min(2 * unedited.productions.len() + 2_000),
            ..*limits
        };
        let has_shortcut = self.has_shortcut(change);
        if has_shortcut {
            self.shortcuts_left -= 1;
        } else {
            self.work_done += self.size / SHORTCUTS_PER_REBUILD;
        }
        let (document, unheard) = (change.apply(document), &mut Diagnostics::default());
        let lowered = lower::lower(&document, Scope::Reachable, &limits, unheard)?;
        let edited = if has_shortcut
            && shortcut::only_adds(&unedited.grammar, &lowered.grammar, change.loosest.len())
        {
            self.resettle(lowered)?
        } else {
            self.rebuild(change, lowered)?
        };
        edited.conflicts.is_subset(&self.conflicts).then_some(edited)
    }

    fn resettle(&self, lowered: Lowered) -> Option<Edited> {
        let old = self.subject.automaton;
        let conflicts = signatures(&lowered, &shortcut::conflicts(old, &lowered.grammar)?);
        let outcome = |it: &Conflict| ((it.state, it.token), it.settled_by(&lowered.grammar));
        let parser = EditedParser::Resettled(Overrides {
            outcomes: old.conflicts.iter().map(outcome).collect(),
            may_split_states: old.algorithm == Algorithm::Ielr,
        });
        Some(Edited {
            lowered,
            parser,
            conflicts,
            uses_precedence: true,
            newly_decided: Vec::new(),
        })
    }

    fn rebuild(&mut self, change: &Change, lowered: Lowered) -> Option<Edited> {
        let Subject { automaton: old, limits, .. } = *self.subject;
        let algorithm = change.algorithm.unwrap_or(old.algorithm);
        let new = Automaton::build(&lowered.grammar, algorithm, limits.states);
        self.work_done += new.as_ref().map_or(WORK, size);
        let new = new.ok()?;

        let decisions = decisions(&lowered, &new);
        let new_decisions = || decisions.difference(&self.decisions);
        // Inlining can give an alternative another last token, and so another precedence. What a
        // level decided that nobody wrote, as in CUP, is there to be overturned by new precedence.
        let may_overturn = change.inline.is_empty() && implied_levels(self.subject.document) > 0;
        let overturns_decision = new_decisions().any(|&(token, loc, _)| {
            let winners = [Winner::Shift, Winner::Reduce, Winner::Neither];
            winners.into_iter().any(|winner| self.decisions.contains(&(token, loc, winner)))
        });
        let loses_alternative = never_reduced(&lowered, &new, false)
            .iter()
            .any(|loc| self.never_reduced.binary_search(loc).is_err());
        let multiplies_conflicts =
            !change.inline.is_empty() && new.conflicts.len() >= old.conflicts.len();
        if (overturns_decision && !may_overturn)
            || loses_alternative
            || multiplies_conflicts
            || endless::find(&lowered.grammar, &new).is_some()
        {
            return None;
        }
        Some(Edited {
            conflicts: signatures(&lowered, &new.conflicts),
            uses_precedence: !decisions.is_empty()
                || new.states.iter().any(|state| !state.outranked.is_empty()),
            newly_decided: new_decisions().map(|&(_, loc, _)| loc).collect_vec(),
            lowered,
            parser: EditedParser::Rebuilt(new),
        })
    }
}

fn signatures(lowered: &Lowered, conflicts: &[Conflict]) -> Set<Signature> {
    conflicts.iter().map(|conflict| signature(lowered, conflict)).collect()
}

fn decisions(lowered: &Lowered, automaton: &Automaton) -> Decisions {
    let all = automaton.states.iter().flat_map(|state| &state.decisions);
    all.map(|it| (it.token, lowered.productions[it.production].loc, it.winner)).collect()
}

/// Roughly what it costs to build an automaton.
fn size(automaton: &Automaton) -> usize {
    let edges = automaton.states.iter().map(|state| 16 + state.shifts.len() + state.gotos.len());
    edges.sum::<usize>() + 16 * automaton.items.count()
}
