//! Finds the cause of a group of conflicts, and an example of each reading.
//!
//! A cause is only ever proved. It is `merge` if a stronger algorithm lacks the conflicts,
//! `ambiguous` if one input has two parses, and `lookahead` if no input can have. If the budget
//! runs out first, it is `unknown`.

use super::groups::{Group, Member, Shape};
use super::search::budget::Budget;
use super::search::index::SearchIndex;
use super::search::lookahead_proof::is_decided_by_lookahead;
use super::search::parse::Parse;
use super::search::product_search::{self, Aim, Choice, Outcome};
use super::search::replay::{Replay, replay};
use super::subject::Subject;
use crate::automaton::{Action, Automaton, Conflict, CoreId};
use crate::base::{Collect, PushAll, Set};
use crate::diagnostic::Cause;
use crate::grammar::{ProductionId, TokenId};
use crate::settings::Algorithm;

/// The most steps for an example, and for a quick proof.
pub const EXAMPLE_STEPS: usize = 40_000;
const PROOF_STEPS: usize = 5_000;

/// How many actions of one conflict are shown, and how many are compared with each other.
const MOST_READINGS: usize = 4;
const MOST_COMPARED: usize = 16;

pub struct Evidence {
    pub cause: Cause,
    pub is_searched: bool,
    /// The index of the group's member that the readings are of.
    pub member: usize,
    /// If the cause is ambiguity, the first two have the same sentence.
    pub readings: Vec<Reading>,
    /// If the cause is `merge`, this is the weakest algorithm without the conflict.
    pub cured_by: Option<Algorithm>,
    pub further: Vec<FurtherExample>,
}

/// One action of a conflict, and an example that takes it.
pub struct Reading {
    pub action: Action,
    pub parse: Option<Parse>,
    /// The index of the example's token that rules the other reading out.
    pub decider: Option<usize>,
}

/// Two readings of a conflict of the same group on another token.
pub struct FurtherExample {
    pub token: TokenId,
    pub parses: [Parse; 2],
}

impl Evidence {
    /// What can be said without a search.
    pub fn bare(subject: &Subject<'_>, group: &Group<'_>, member: usize) -> Self {
        let actions = group.members[member].conflict.actions(subject.automaton).into_iter();
        let readings = actions.take(MOST_READINGS).map(|action| Reading {
            action,
            parse: None,
            decider: None,
        });
        Self {
            cause: Cause::Unknown,
            is_searched: false,
            member,
            readings: readings.collect_vec(),
            cured_by: None,
            further: Vec::new(),
        }
    }
}

/// An algorithm that is stronger than the grammar's own, and where it still has conflicts.
struct Stronger {
    algorithm: Algorithm,
    conflicts: Set<(CoreId, TokenId, ProductionId)>,
}

impl Stronger {
    /// `None` if the automaton is too large.
    fn new(subject: &Subject<'_>, algorithm: Algorithm) -> Option<Self> {
        let built =
            Automaton::build(&subject.lowered.grammar, algorithm, subject.limits.states).ok()?;
        let mut conflicts = Set::default();
        for conflict in built.conflicts.iter().chain(&built.forks) {
            let core = built.states[conflict.state].core;
            conflicts.extend(conflict.reductions.iter().map(|&p| (core, conflict.token, p)));
        }
        Some(Self { algorithm, conflicts })
    }

    fn has(&self, subject: &Subject<'_>, member: &Member<'_>) -> bool {
        let Conflict { state, token, reductions, .. } = member.conflict;
        let core = subject.automaton.states[*state].core;
        reductions.iter().any(|&production| self.conflicts.contains(&(core, *token, production)))
    }
}

/// The pairs of actions whose readings are compared.
#[derive(Default)]
struct Choices {
    all: Vec<Choice>,
    /// An operator against itself, which shows best what `left` and `right` mean.
    favourite: Option<Choice>,
    /// Whether some pair was left out, so that nothing can be proved of all.
    is_partial: bool,
}

pub struct Investigator<'a> {
    subject: &'a Subject<'a>,
    index: &'a SearchIndex<'a>,
    /// The weakest comes first. `lr1` is left out, as `ielr` has the same conflicts.
    stronger: Vec<Stronger>,
}

impl<'a> Investigator<'a> {
    pub fn new(subject: &'a Subject<'a>, index: &'a SearchIndex<'a>) -> Self {
        let own = subject.automaton.algorithm;
        let later = Algorithm::ALL.into_iter().skip_while(|&algorithm| algorithm != own).skip(1);
        let later = later.filter(|&algorithm| algorithm != Algorithm::Lr1);
        let stronger =
            later.filter_map(|algorithm| Stronger::new(subject, algorithm)).collect_vec();
        Self { subject, index, stronger }
    }

    /// The search for a cause spends `proofs`. Each search for an example spends at most
    /// `example_steps` of `examples`.
    pub fn gather(
        &self,
        group: &Group<'_>,
        proofs: &mut Budget,
        examples: &mut Budget,
        example_steps: usize,
    ) -> Evidence {
        let subject = self.subject;
        let is_cure = |other: &&Stronger| !group.members.iter().any(|m| other.has(subject, m));
        let cured_by = self.stronger.iter().find(is_cure).map(|other| other.algorithm);
        let choices = self.choices(group);
        let (cause, found) = match cured_by {
            Some(_) => (Cause::Merge, Outcome::Impossible),
            None => examples.lend(example_steps, |budget| self.prove(&choices, proofs, budget)),
        };
        let shown = match &found {
            Outcome::Found(choice, _) => Some(choice),
            _ => choices.all.first(),
        };
        let is_shown = |Member { conflict, .. }: &Member<'_>| {
            shown.is_some_and(|c| c.state == conflict.state && c.token == Some(conflict.token))
        };
        let member = group.members.iter().position(is_shown);
        let member = member.unwrap_or_else(|| self.hardest_to_cure(group));
        let bare = Evidence::bare(subject, group, member);
        let mut evidence = Evidence { cause, cured_by, is_searched: true, ..bare };
        if let Outcome::Found(choice, parses) = found {
            evidence.readings.retain(|reading| !choice.actions.contains(&reading.action));
            for (side, parse) in parses.into_iter().enumerate() {
                let decider = match self.replay(&parse, choice.actions[1 - side]) {
                    Replay::FailsAt(token) => Some(token),
                    Replay::Parses(_) | Replay::Undecided => None,
                };
                let action = choice.actions[side];
                evidence.readings.insert(side, Reading { action, parse: Some(parse), decider });
            }
        }
        evidence.readings.truncate(MOST_READINGS);
        let conflict = group.members[member].conflict;
        for reading in evidence.readings.iter_mut().filter(|reading| reading.parse.is_none()) {
            let mut example = |token| {
                let choice = Choice::single(conflict.state, token, reading.action);
                examples.lend(example_steps, |budget| {
                    product_search::example(self.index, choice, budget)
                })
            };
            let mut parse = example(Some(conflict.token));
            // A weak algorithm reduces on tokens that can never follow, so any token must do.
            if parse.is_none() && matches!(reading.action, Action::Reduce(_)) {
                parse = example(None);
            }
            reading.parse = parse;
        }
        evidence
    }

    /// The choices of those members that no stronger algorithm cures.
    fn choices(&self, group: &Group<'_>) -> Choices {
        let mut choices = Choices::default();
        for member in &group.members {
            if !self.stronger.iter().all(|other| other.has(self.subject, member)) {
                continue;
            }
            let (state, token) = (member.conflict.state, Some(member.conflict.token));
            let mut actions = member.conflict.actions(self.subject.automaton);
            choices.is_partial |= actions.len() > MOST_COMPARED;
            actions.truncate(MOST_COMPARED);
            if matches!(group.shape, Shape::Operators(_)) && member.is_reflexive(self.subject) {
                let actions = [actions[0], actions[1]];
                choices.favourite.get_or_insert(Choice { state, token, actions });
            }
            for (position, &first) in actions.iter().enumerate() {
                let choice = |&second| Choice { state, token, actions: [first, second] };
                choices.all.push_all(actions[position + 1..].iter().map(choice));
            }
        }
        choices
    }

    /// The cause, and two parses: of one input if that is ambiguity, and otherwise of two.
    fn prove(
        &self,
        choices: &Choices,
        proofs: &mut Budget,
        examples: &mut Budget,
    ) -> (Cause, Outcome) {
        let index = self.index;
        if let Some(favourite) = choices.favourite {
            let budget = &mut Budget::new(PROOF_STEPS);
            let outcome = product_search::run(index, &[favourite], Aim::Ambiguity, budget);
            if let Outcome::Found(..) = outcome {
                return (Cause::Ambiguous, outcome);
            }
        }
        let all_are_decided = |budget: &mut Budget| {
            choices.all.iter().all(|choice| is_decided_by_lookahead(index, choice, budget))
        };
        let ambiguity = if proofs.lend(PROOF_STEPS, all_are_decided) {
            Outcome::Impossible
        } else {
            product_search::run(index, &choices.all, Aim::Ambiguity, proofs)
        };
        if let Outcome::Found(..) = ambiguity {
            return (Cause::Ambiguous, ambiguity);
        }
        let found = product_search::run(index, &choices.all, Aim::Examples, examples);
        let Outcome::Found(choice, parses) = &found else { return (Cause::Unknown, found) };
        // Where there was too much to search, the example of one reading often fits the other too.
        for (side, parse) in parses.iter().enumerate() {
            if let Replay::Parses(other) = self.replay(parse, choice.actions[1 - side]) {
                let mut parses = [parse.clone(), other];
                parses.rotate_left(side);
                return (Cause::Ambiguous, Outcome::Found(*choice, parses));
            }
        }
        let is_proved = matches!(ambiguity, Outcome::Impossible) && !choices.is_partial;
        (if is_proved { Cause::Lookahead } else { Cause::Unknown }, found)
    }

    fn replay(&self, parse: &Parse, rival: Action) -> Replay {
        replay(self.index, parse, rival, &mut Budget::new(PROOF_STEPS))
    }

    /// The index of a member that the fewest stronger algorithms cure.
    fn hardest_to_cure(&self, group: &Group<'_>) -> usize {
        let cures = |&position: &usize| {
            let member = &group.members[position];
            self.stronger.iter().filter(|other| !other.has(self.subject, member)).count()
        };
        (0..group.members.len()).min_by_key(cures).unwrap_or(0)
    }
}
