//! Turns "the first rule wins" into declarations with priorities.
//!
//! A mode declares each token once, so the rules that give one token must become one regex, with
//! one priority and one change of mode. Such rules form a *group*. A rule starts a second group of
//! its token if it changes the mode in another way, or if some other rule must lose to the first
//! group and yet beat it.

use super::model::{Change, Lexer, Outcome, Rule};
use super::regexes::single_characters;
use crate::base::Set;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::lexer::overlaps;
use crate::notations::scanner::Result;
use crate::settings::{Limits, raise_hint};

pub struct Group<'a> {
    pub condition: usize,
    /// There is at least one, and all have the same outcome and change.
    pub rules: Vec<&'a Rule>,
    pub priority: i32,
    /// The groups that win some text which this one matches too.
    beaten_by: Vec<usize>,
}

impl Group<'_> {
    pub fn change(&self) -> Change {
        self.rules[0].change_in(self.condition)
    }

    /// Its one text, if it has just one but for case.
    pub fn literal(&self) -> Option<&str> {
        match self.rules.as_slice() {
            [only] => only.pattern.literal.as_deref(),
            _ => None,
        }
    }
}

/// The groups of each start condition, in the order of their first rules.
pub fn find<'a>(
    lexer: &'a Lexer,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Group<'a>>> {
    // An instance is a rule in one of its start conditions.
    let mut instances: Vec<(usize, usize)> = Vec::new();
    for (at, rule) in lexer.rules.iter().enumerate() {
        instances.extend(rule.conditions.iter().map(|&condition| (condition, at)));
    }
    instances.sort_unstable();
    let hirs = instances.iter().map(|&(mode, rule)| (mode, lexer.rules[rule].pattern.hir.clone()));
    let most = limits.lexer_states;
    let overlaps = overlaps(hirs.collect(), most).map_err(|instance| {
        let error = Diagnostic::error(format!("the lexer outgrows the limit of {most} states"));
        let loc = lexer.rules[instances[instance].1].loc;
        raise_hint(error.at(loc, "this pattern takes many of them"), "max-lexer-states")
    })?;
    let wins: Set<usize> = overlaps.iter().map(|all| all[0]).collect();
    warn_of_losers(
        lexer,
        wins.iter().map(|&instance| instances[instance].1).collect(),
        diagnostics,
    );
    let mut beaten_by = vec![Vec::new(); instances.len()];
    let mut beats_another = Set::default();
    for all in &overlaps {
        for &loser in all[1..].iter().filter(|loser| wins.contains(loser)) {
            beaten_by[loser].push(all[0]);
            beats_another.insert(all[0]);
        }
    }

    let mut groups: Vec<Group<'a>> = Vec::new();
    let mut group_of = vec![None; instances.len()];
    for (at, &(condition, rule)) in instances.iter().enumerate().filter(|(at, _)| wins.contains(at))
    {
        let rule = &lexer.rules[rule];
        // A character that no pattern matches is an error by itself.
        let is_needless = rule.outcome == Outcome::Error
            && !beats_another.contains(&at)
            && single_characters(&rule.pattern.hir).is_some();
        if !is_needless {
            let winners = beaten_by[at].iter().filter_map(|&winner| group_of[winner]).collect();
            group_of[at] = Some(add(&mut groups, condition, rule, winners));
        }
    }
    set_priorities(&mut groups);
    Ok(groups)
}

fn warn_of_losers(lexer: &Lexer, winners: Set<usize>, diagnostics: &mut Diagnostics) {
    for (at, rule) in lexer.rules.iter().enumerate() {
        if !winners.contains(&at) && !rule.is_implied {
            let warning = Diagnostic::warning("this rule can never match");
            diagnostics.push(warning.at(rule.loc, "earlier rules take all that it matches"));
        }
    }
}

/// Puts `rule`, which loses to the groups `winners`, into a group, and gives that group's index.
fn add<'a>(
    groups: &mut Vec<Group<'a>>,
    condition: usize,
    rule: &'a Rule,
    mut winners: Vec<usize>,
) -> usize {
    let first = groups.partition_point(|group| group.condition < condition);
    let can_join = |&at: &usize| {
        let other = groups[at].rules[0];
        rule.outcome != Outcome::Skip
            && (&other.outcome, groups[at].change()) == (&rule.outcome, rule.change_in(condition))
            && !beats_any(groups, at, &winners)
    };
    let at = (first..groups.len()).find(can_join).unwrap_or_else(|| {
        groups.push(Group { condition, rules: Vec::new(), priority: 0, beaten_by: Vec::new() });
        groups.len() - 1
    });
    winners.retain(|&winner| winner != at);
    groups[at].rules.push(rule);
    groups[at].beaten_by.extend(winners);
    groups[at].beaten_by.sort_unstable();
    groups[at].beaten_by.dedup();
    at
}

/// Whether `group` must rank above one of `others` that is not itself, directly or by way of more.
fn beats_any(groups: &[Group<'_>], group: usize, others: &[usize]) -> bool {
    let mut pending: Vec<usize> = others.iter().copied().filter(|&other| other != group).collect();
    let mut seen = Set::default();
    while let Some(next) = pending.pop() {
        pending.extend(groups[next].beaten_by.iter().filter(|&&above| seen.insert(above)));
    }
    seen.contains(&group)
}

/// Gives each group the highest priority, up to 0, at which it still loses where it must.
fn set_priorities(groups: &mut [Group<'_>]) {
    // A group is set once all that beat it are. They form no cycle, as `add` has seen to.
    let mut is_set = vec![false; groups.len()];
    let mut pending: Vec<usize> = (0..groups.len()).collect();
    while let Some(&at) = pending.last() {
        let before = pending.len();
        pending.extend(groups[at].beaten_by.iter().filter(|&&above| !is_set[above]));
        if pending.len() == before {
            let below = |&above: &usize| {
                let wins_a_tie =
                    groups[above].literal().is_some() && groups[at].literal().is_none();
                groups[above].priority - i32::from(!wins_a_tie)
            };
            groups[at].priority = groups[at].beaten_by.iter().map(below).min().unwrap_or(0);
            is_set[at] = true;
            pending.pop();
        }
    }
}
