//! Gathers the evidence for all groups of conflicts, and sees that each cause gets its own report.
//!
//! The same two alternatives can be ambiguous before one token, and merely need more lookahead
//! before another. The evidence for a whole group shows only one of its conflicts. So the others
//! are then looked at in *parts*, one for each signature. A part with another cause becomes a
//! report of its own, and a part with the same cause may add an example for its token.

use super::evidence::{EXAMPLE_STEPS, Evidence, FurtherExample, Investigator};
use super::groups::{Group, Member, Shape, signature};
use super::search::budget::Budget;
use super::search::index::SearchIndex;
use super::subject::{MOST_LISTED, Subject};
use crate::base::{Collect, Map};
use crate::diagnostic::Cause;

/// The steps of the searches for ambiguity: for a whole grammar, and at most for one group.
const STEPS: usize = 2_000_000;
const STEPS_PER_GROUP: usize = 100_000;

/// The steps for all parts of groups, and at most for one. Their examples may take as much again.
const STEPS_FOR_PARTS: usize = 200_000;
const STEPS_PER_PART: usize = 20_000;

/// How many parts of one group are looked at.
const MOST_PARTS: usize = 32;

/// All that one report is about.
pub struct Case<'a> {
    pub group: Group<'a>,
    pub evidence: Evidence,
}

/// The cases, in the order of `groups`.
pub fn investigate<'a>(
    subject: &Subject<'_>,
    index: &SearchIndex<'_>,
    groups: Vec<Group<'a>>,
) -> Vec<Case<'a>> {
    let investigator = Investigator::new(subject, index);
    let count = groups.len();
    let (mut proofs, mut examples) = (Budget::new(STEPS), Budget::new(usize::MAX));
    let example_steps = EXAMPLE_STEPS.min(STEPS / count);
    let mut families = Vec::new();
    for (done, group) in groups.into_iter().enumerate() {
        let share = STEPS_PER_GROUP.min(proofs.share(count - done));
        let evidence = proofs
            .lend(share, |share| investigator.gather(&group, share, &mut examples, example_steps));
        families.push(Family::new(subject, Case { group, evidence }));
    }

    // Every group has its first part looked at before any has its second.
    let (mut proofs, mut examples) = (Budget::new(STEPS_FOR_PARTS), Budget::new(STEPS_FOR_PARTS));
    for _ in 0..MOST_PARTS {
        for family in &mut families {
            if proofs.left().min(examples.left()) >= STEPS_PER_PART
                && let Some(group) = family.unexamined.pop()
            {
                let evidence = proofs.lend(STEPS_PER_PART, |share| {
                    investigator.gather(&group, share, &mut examples, STEPS_PER_PART)
                });
                family.sort_in(subject, Case { group, evidence });
            }
        }
    }
    families.into_iter().flat_map(|family| family.cases).collect_vec()
}

/// The cases that come of one group.
struct Family<'a> {
    /// The first has the evidence for the whole group, and all members that no other case has.
    cases: Vec<Case<'a>>,
    /// The next part to look at is the last.
    unexamined: Vec<Group<'a>>,
}

impl<'a> Family<'a> {
    fn new(subject: &Subject<'_>, case: Case<'a>) -> Self {
        let mut parts: Vec<Vec<Member<'a>>> = Vec::new();
        // A group of a known shape has one cause, and so has one that a stronger algorithm cures.
        if case.group.shape == Shape::Other && case.evidence.cause != Cause::Merge {
            let shown = signature(subject.lowered, case.shown().conflict);
            let mut positions = Map::default();
            for member in &case.group.members {
                let own = signature(subject.lowered, member.conflict);
                if own != shown {
                    let position = *positions.entry(own).or_insert(parts.len());
                    parts.resize_with(parts.len().max(position + 1), Vec::new);
                    parts[position].push(member.clone());
                }
            }
        }
        let parts = parts.into_iter().take(MOST_PARTS).rev();
        Self {
            cases: vec![case],
            unexamined: parts.map(|part| Group::new(subject, part)).collect_vec(),
        }
    }

    /// Gives `part` to the case with its cause, or makes it a new case.
    fn sort_in(&mut self, subject: &Subject<'_>, part: Case<'a>) {
        let first = &mut self.cases[0];
        let has_example = part.evidence.readings.iter().any(|reading| reading.parse.is_some());
        let stays = match (first.evidence.cause, part.evidence.cause) {
            // That proof holds for the whole group, even if the part's own search falls short.
            (Cause::Lookahead, Cause::Unknown) => true,
            (whole, own) => whole == own || !has_example,
        };
        if stays {
            first.add_example(&part);
            return;
        }
        first.remove(subject, &part.group);
        let has_cause = |case: &&mut Case<'_>| {
            let (ours, theirs) = (&part.evidence, &case.evidence);
            (ours.cause, ours.cured_by) == (theirs.cause, theirs.cured_by)
        };
        match self.cases.iter_mut().find(has_cause) {
            Some(case) => {
                case.add_example(&part);
                let members = [&case.group.members[..], &part.group.members].concat();
                case.group = Group::new(subject, members);
            }
            None => self.cases.push(part),
        }
    }
}

impl<'a> Case<'a> {
    /// The member that the readings are of.
    pub fn shown(&self) -> &Member<'a> {
        &self.group.members[self.evidence.member]
    }

    /// Takes over the example of `part`, if no example has its token yet. A title names only a few
    /// tokens, so a few examples are enough.
    fn add_example(&mut self, part: &Self) {
        let (token, further) = (part.shown().conflict.token, &self.evidence.further);
        let is_shown = token == self.shown().conflict.token
            || further.iter().any(|example| example.token == token);
        let is_telling =
            part.evidence.cause == self.evidence.cause && part.evidence.cause != Cause::Merge;
        if is_telling
            && !is_shown
            && further.len() + 1 < MOST_LISTED
            && let [first, second, ..] = &part.evidence.readings[..]
            && let (Some(first), Some(second)) = (&first.parse, &second.parse)
        {
            let parses = [first.clone(), second.clone()];
            self.evidence.further.push(FurtherExample { token, parses });
        }
    }

    /// Removes the members of `part`, which does not hold the one that is shown.
    fn remove(&mut self, subject: &Subject<'_>, part: &Group<'_>) {
        let removed = signature(subject.lowered, part.members[0].conflict);
        let stays = |member: &Member<'_>| signature(subject.lowered, member.conflict) != removed;
        let mut members = std::mem::take(&mut self.group.members);
        self.evidence.member = members[..self.evidence.member].iter().filter(|m| stays(m)).count();
        members.retain(stays);
        self.group = Group::new(subject, members);
    }
}
