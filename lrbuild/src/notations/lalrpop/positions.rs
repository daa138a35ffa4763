//! Decides whether an `@L` or an `@R` is our `@start` or our `@end`.
//!
//! Between two tokens there are just those two positions. Which of them LALRPOP gives follows from
//! three facts:
//!
//! - A rule starts and ends with its symbols, and an empty production lies where the next token starts.
//! - An inline rule that matches nothing *vanishes*. It then starts where the symbol before it ends,
//!   and ends where the one after it starts. With only one such neighbour it lies at that one's edge,
//!   and with none it is as the production around it. `@R` is such a start, and `@L` such an end.
//! - Inline rules are written out one at a time. So a neighbour that vanishes is passed over if its
//!   turn came earlier, and otherwise lends the edge that it will get itself.
//!
//! So the answer can depend on which of the marker's neighbours vanish. Each such *case* is tried.

use super::instances::{InstanceId, InstanceKind, Instances, Site};
use super::tree::{Marker, Symbol};
use crate::base::Map;
use crate::notations::reach::reachable;

/// The most neighbours of a marker that may or may not vanish, and the most that can vanish at all.
const MOST_OPTIONAL: usize = 6;
const LONGEST_RUN: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Start,
    End,
}

impl Position {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Start => "@start",
            Self::End => "@end",
        }
    }

    pub fn other(self) -> Self {
        if self == Self::Start { Self::End } else { Self::Start }
    }
}

/// Tests that must all hold: the index of a neighbour, and whether it matched nothing.
pub type Conjunction = Vec<(usize, bool)>;

pub struct Decision {
    pub usual: Position,
    /// If one of these holds, the marker is the other position.
    pub exceptions: Vec<Conjunction>,
    pub is_exact: bool,
    /// Whether `@end` is right only with `#![empty_at_next_token]`.
    pub follows_empty: bool,
}

/// Which positions are right in some cases.
#[derive(Clone, Copy)]
struct Fit {
    start: bool,
    end: bool,
    /// Whether that holds for every input, and not just for most.
    is_exact: bool,
    /// Whether the end is that of a rule which may end in an empty production.
    follows_empty: bool,
}

impl Fit {
    const BOTH: Self = Self { start: true, end: true, is_exact: true, follows_empty: false };
    const START: Self = Self { end: false, ..Self::BOTH };
    const END: Self = Self { start: false, ..Self::BOTH };

    fn of(self, position: Position) -> bool {
        if position == Position::Start { self.start } else { self.end }
    }

    /// What is right in the cases of both. If nothing is, `self` wins and is no longer exact.
    fn and(self, other: Self) -> Self {
        let (start, end) = (self.start && other.start, self.end && other.end);
        let follows_empty = self.follows_empty || other.follows_empty;
        if start || end {
            Self { start, end, is_exact: self.is_exact && other.is_exact, follows_empty }
        } else {
            Self { is_exact: false, follows_empty, ..self }
        }
    }
}

/// What is right at one site. Bit `n` of an index into `fits` says that `optional[n]` vanishes.
struct Cases {
    optional: Vec<usize>,
    fits: Vec<Fit>,
}

impl Cases {
    fn in_all(&self) -> Fit {
        self.fits.iter().fold(Fit::BOTH, |all, &fit| all.and(fit))
    }
}

pub struct Positions<'a> {
    instances: &'a Instances,
    /// The turn in which each inline instance is written out.
    turns: Vec<usize>,
    may_vanish: Vec<bool>,
    always_vanishes: Vec<bool>,
    /// Whether an instance that does not vanish can end in a token, and in an empty production.
    ends_in_token: Vec<bool>,
    ends_in_empty: Vec<bool>,
    /// Whether a token can follow. At the end of the input, both positions are the same.
    is_followed: Vec<bool>,
    /// Where each instance is used.
    uses: Vec<Vec<Site>>,
    /// What `edge_of_vanished` has found.
    edges: Map<(InstanceId, bool), Fit>,
}

impl<'a> Positions<'a> {
    pub fn new(instances: &'a Instances) -> Self {
        let count = instances.all.len();
        let (mut turns, mut may_vanish) = (vec![0; count], vec![false; count]);
        let mut always_vanishes = may_vanish.clone();
        for (turn, &id) in instances.inlining.iter().enumerate() {
            let alternatives = &instances.all[id].alternatives;
            turns[id] = turn;
            may_vanish[id] = alternatives.iter().any(|it| it.iter().all(|&id| may_vanish[id]));
            always_vanishes[id] =
                may_vanish[id] && alternatives.iter().flatten().all(|&id| always_vanishes[id]);
        }
        // The instances that each can be the end of, and those that can be its own end.
        let (mut wholes, mut lasts) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let (mut tokens, mut empty, mut followed) = (Vec::new(), Vec::new(), Vec::new());
        let mut uses = vec![Vec::new(); count];
        for (id, instance) in
            instances.all.iter().enumerate().filter(|it| instances.is_reached[it.0])
        {
            if matches!(instance.kind, InstanceKind::Terminal(_) | InstanceKind::Error) {
                tokens.push(id);
            }
            for (alternative, members) in instance.alternatives.iter().enumerate() {
                let (mut may_be_last, mut is_last) = (true, true);
                for (at, &member) in members.iter().enumerate().rev() {
                    uses[member].push(Site { instance: id, alternative, at });
                    if may_be_last {
                        wholes[member].push(id);
                        lasts[id].push(member);
                    }
                    followed.extend((!is_last).then_some(member));
                    may_be_last &= may_vanish[member];
                    is_last &= always_vanishes[member];
                }
                empty.extend((may_be_last && !instance.is_inline).then_some(id));
            }
        }
        Self {
            instances,
            turns,
            may_vanish,
            always_vanishes,
            ends_in_token: reachable(tokens, &wholes),
            ends_in_empty: reachable(empty, &wholes),
            is_followed: reachable(followed, &lasts),
            uses,
            edges: Map::default(),
        }
    }

    /// What `symbol`, which is `marker`, becomes. `can_test` says whether the action can find out
    /// if the neighbour with some index matched nothing.
    pub fn decide(
        &mut self,
        symbol: &Symbol,
        marker: Marker,
        can_test: impl Fn(usize) -> bool,
    ) -> Decision {
        let instances = self.instances;
        let natural = if marker == Marker::Left { Position::Start } else { Position::End };
        let Some(sites) = instances.sites.get(&symbol.id) else {
            // It is an argument, or is repeated.
            return Decision {
                usual: natural,
                exceptions: Vec::new(),
                is_exact: false,
                follows_empty: false,
            };
        };
        let sites = sites.iter().filter(|site| instances.is_reached[site.instance]);
        let all: Vec<Cases> = sites.map(|&site| self.cases(site, marker == Marker::Left)).collect();
        let usual_fit = all.iter().fold(Fit::BOTH, |fit, cases| fit.and(cases.fits[0]));
        let fit = all.iter().fold(usual_fit, |fit, cases| fit.and(cases.in_all()));
        let usual = if fit.of(natural) { natural } else { natural.other() };
        let Fit { is_exact, follows_empty, .. } = fit;
        let fixed = Decision { usual, exceptions: Vec::new(), is_exact, follows_empty };
        if is_exact || all.iter().any(|cases| cases.optional != all[0].optional) {
            return fixed;
        }
        let in_case =
            |case: usize| all.iter().fold(Fit::BOTH, |fit, cases| fit.and(cases.fits[case]));
        let fits: Vec<Fit> = (0..all[0].fits.len()).map(in_case).collect();
        match exceptions(&fits, usual, &all[0].optional, can_test) {
            Some(exceptions) => {
                Decision { exceptions, is_exact: fits.iter().all(|it| it.is_exact), ..fixed }
            }
            None => fixed,
        }
    }

    /// The cases for the start or the end of what stands at `site`, given that it vanishes.
    fn cases(&mut self, site: Site, is_end: bool) -> Cases {
        let members = &self.instances.all[site.instance].alternatives[site.alternative];
        let may_vanish = |at: &usize| self.may_vanish[members[*at]];
        let before = (0..site.at).rev().take_while(may_vanish).take(LONGEST_RUN).count();
        let after = (site.at + 1..members.len()).take_while(may_vanish).take(LONGEST_RUN).count();
        let run = site.at - before..=site.at + after;
        let is_optional = |at: &usize| *at != site.at && !self.always_vanishes[members[*at]];
        let optional: Vec<usize> = run.clone().filter(is_optional).collect();
        if before + after >= LONGEST_RUN || optional.len() > MOST_OPTIONAL {
            return Cases {
                optional: Vec::new(),
                fits: vec![Fit { is_exact: false, ..Fit::BOTH }],
            };
        }
        let fits = (0..1 << optional.len()).map(|case: usize| {
            let vanishes = |at: usize| match optional.iter().position(|&it| it == at) {
                Some(bit) => case >> bit & 1 == 1,
                None => run.contains(&at),
            };
            self.edge(site, is_end, &vanishes)
        });
        let fits = fits.collect();
        Cases { optional, fits }
    }

    /// The start or the end of what stands at `site`, in one case.
    fn edge(&mut self, site: Site, mut is_end: bool, vanishes: &dyn Fn(usize) -> bool) -> Fit {
        let instance = &self.instances.all[site.instance];
        let (members, mut at) = (&instance.alternatives[site.alternative], site.at);
        if !self.is_followed[site.instance] && (at..members.len()).all(vanishes) {
            return Fit::BOTH;
        }
        while vanishes(at) {
            let turn = self.turns[members[at]];
            let is_there = |other: &usize| !vanishes(*other) || self.turns[members[*other]] > turn;
            let before = (0..at).rev().find(is_there).map(|before| (before, true));
            let after = (at + 1..members.len()).find(is_there).map(|after| (after, false));
            (at, is_end) = match if is_end { after.or(before) } else { before.or(after) } {
                Some(neighbour) => neighbour,
                None if instance.is_inline => return self.edge_of_vanished(site.instance, is_end),
                None => return Fit::START,
            };
        }
        match (is_end && self.ends_in_empty[members[at]], self.ends_in_token[members[at]]) {
            (false, _) if is_end => Fit::END,
            (true, true) => Fit { follows_empty: true, ..Fit::END },
            _ => Fit::START,
        }
    }

    /// The start or the end of an inline instance that vanishes, wherever it is used.
    fn edge_of_vanished(&mut self, id: InstanceId, is_end: bool) -> Fit {
        if let Some(&fit) = self.edges.get(&(id, is_end)) {
            return fit;
        }
        let uses = self.uses[id].clone().into_iter();
        let fit = uses.fold(Fit::BOTH, |fit, site| fit.and(self.cases(site, is_end).in_all()));
        self.edges.insert((id, is_end), fit);
        fit
    }
}

/// Short conjunctions that cover each case in which `usual` is wrong, and none in which only it is
/// right. There are none if they need a test that cannot be made.
fn exceptions(
    fits: &[Fit],
    usual: Position,
    optional: &[usize],
    can_test: impl Fn(usize) -> bool,
) -> Option<Vec<Conjunction>> {
    // A cube is a case, and a mask of the bits that count.
    let covers = |(case, mask): (usize, usize), other: usize| (case ^ other) & mask == 0;
    let is_sound = |cube| (0..fits.len()).all(|it| !covers(cube, it) || fits[it].of(usual.other()));
    let bits = || 0..optional.len();
    let testable: usize = bits().filter(|&bit| can_test(optional[bit])).map(|bit| 1 << bit).sum();
    let mut cubes: Vec<(usize, usize)> = Vec::new();
    for case in (0..fits.len()).filter(|&case| !fits[case].of(usual)) {
        if cubes.iter().any(|&cube| covers(cube, case)) {
            continue;
        }
        if !is_sound((case, testable)) {
            return None;
        }
        let widen = |mask: usize, bit: usize| {
            if is_sound((case, mask & !(1 << bit))) { mask & !(1 << bit) } else { mask }
        };
        cubes.push((case, bits().fold(testable, widen)));
    }
    let tests = |(case, mask): (usize, usize)| {
        let counted = bits().filter(|bit| mask >> bit & 1 == 1);
        counted.map(|bit| (optional[bit], case >> bit & 1 == 1)).collect()
    };
    Some(cubes.into_iter().map(tests).collect())
}
