//! The fixes for a tie. Each is tried, and says which input it loses, if one is found.

use super::find::Tie;
use crate::base::text::quoted;
use crate::base::{Collect, sort_by_key};
use crate::diagnostic::{Diagnostic, Fix, Loss, TextEdit};
use crate::lexer::ranking::{Patterns, preference, rank, winners};
use crate::lexer::trial::{Example, Trial};
use crate::lower::lexicon::{Pattern, PatternId};

/// Adds the advice to the `error` for `tie`. The trial must have a DFA.
pub fn advise(mut error: Diagnostic, tie: &Tie<'_>, trial: &Trial<'_>) -> Diagnostic {
    let patterns = &trial.lexicon().patterns;
    let advisor = Advisor { trial, patterns, states: trial.dfa().map_or(&[], |dfa| &dfa.accepts) };
    let [first, second] = tie.patterns;
    if let Some(tokens) = tie.tokens(patterns) {
        if trial.parser.keeps_apart(tokens) {
            // Soft tokens are slower to read, and the narrower pattern is likely the rarer one.
            let soft = if advisor.is_within(first, second) { first } else { second };
            let fix = advisor.fix(&Change { soft: Some(soft), priority: None });
            let help = format!(
                "{}, which loses no input: the parser never takes both in one place",
                fix.message
            );
            return error.fix_with_help(fix.with_loss(Loss::Nothing), help);
        }
        if tie.patterns.iter().any(|&id| patterns[id].soft) {
            error = error.note("`#[soft]` is not enough, as the parser may take both in one place");
        }
    }
    let ways = [(first, second), (second, first)].into_iter();
    let mut offers =
        ways.filter_map(|(winner, loser)| advisor.offer(winner, loser, tie.text)).collect_vec();
    sort_by_key(&mut offers, |(fix, _)| fix.loss != Loss::Unknown);
    if offers.iter().all(|(fix, _)| fix.loss != Loss::Unknown) {
        error = error
            .help("change the patterns so that no text matches both, or use one token for both");
    }
    offers.into_iter().fold(error, |error, (fix, help)| error.fix_with_help(fix, help))
}

/// New attributes for the patterns of a tie.
#[derive(Clone, Copy)]
struct Change {
    soft: Option<PatternId>,
    priority: Option<(PatternId, i32)>,
}

struct Advisor<'a, 't> {
    trial: &'a Trial<'t>,
    patterns: &'a Patterns,
    /// The patterns that match in each state of the trial's DFA.
    states: &'a [Vec<PatternId>],
}

impl Advisor<'_, '_> {
    /// Whether `outer` matches all that `inner` does.
    fn is_within(&self, inner: PatternId, outer: PatternId) -> bool {
        self.states.iter().all(|accepts| !accepts.contains(&inner) || accepts.contains(&outer))
    }

    /// The best fix that lets `winner` have `text`, with its help. There is none if each would leave
    /// some pattern nothing to match, or upset the order of others.
    fn offer(&self, winner: PatternId, loser: PatternId, text: &str) -> Option<(Fix, String)> {
        let level = self.patterns[winner].priority;
        let priorities = [(winner, level.checked_add(1)?), (loser, level.checked_sub(1)?)];
        let priority = priorities.into_iter().find(|&(id, new)| self.keeps_order(id, new));
        let mut changes = vec![Change { soft: None, priority: Some(priority?) }];
        if self.patterns[winner].token().is_some() && !self.patterns[winner].soft {
            changes.push(Change { soft: Some(winner), priority });
        }
        let examples = self.examples(winner, loser, text);
        let mut best = None;
        for change in changes {
            let changed = self.apply(&change);
            if !self.can_match(loser, &changed) {
                continue;
            }
            let lost = examples.iter().find(|it| self.trial.read(&changed, it).is_none());
            // The last change loses no more than the first.
            best = Some((change, lost));
            if lost.is_none() {
                break;
            }
        }
        let (change, lost) = best?;
        let fix = self.fix(&change);
        let Some(lost) = lost else {
            let is_soft = change.soft.is_some() || self.patterns[winner].soft;
            let when = if is_soft { "wins wherever the parser can take it" } else { "always wins" };
            let help = format!(
                "{}, so that {} {when}; a search found no input that this loses",
                fix.message,
                self.trial.name(winner)
            );
            return Some((fix, help));
        };
        let help = format!("{}, but then {} is refused", fix.message, quoted(&lost.text()));
        let names = &self.trial.parser.lowered.grammar.tokens;
        let tokens = lost.tokens().into_iter().map(|token| names[token].name.clone());
        Some((fix.with_loss(Loss::Input(tokens.collect_vec())), help))
    }

    /// Valid inputs in which `text` is meant as `loser`.
    fn examples(&self, winner: PatternId, loser: PatternId, text: &str) -> Vec<Example> {
        let (winner, loser) = (&self.patterns[winner], &self.patterns[loser]);
        let mut examples = Vec::new();
        match (loser.token(), winner.token()) {
            (Some(token), rival) => examples = self.trial.examples(token, text, rival),
            // Trivia can stand anywhere. It is tried at the start, and where the winner could stand.
            (None, Some(token)) => {
                for example in self.trial.examples(token, text, None) {
                    for at in [0, example.at] {
                        let mut example = example.clone();
                        example.pieces.insert(at, (Some(loser.yields), text.to_owned()));
                        examples.push(example);
                    }
                }
            }
            (None, None) => {}
        }
        let valid = |example: Example| {
            [example.spaced(" ", true), example].into_iter().find(|it| self.trial.is_valid(it))
        };
        let mut examples: Vec<Example> = examples.into_iter().filter_map(valid).collect_vec();
        sort_by_key(&mut examples, |example| example.pieces.len());
        examples
    }

    /// Whether giving `id` this `priority` keeps its order to each pattern that it does not tie with.
    fn keeps_order(&self, id: PatternId, priority: i32) -> bool {
        let old = rank(&self.patterns[id]);
        let new = rank(&Pattern { priority, ..self.patterns[id].clone() });
        let overlapping = self.states.iter().filter(|accepts| accepts.contains(&id)).flatten();
        let mut others = overlapping.map(|&other| rank(&self.patterns[other]));
        others.all(|other| other == old || old.cmp(&other) == new.cmp(&other))
    }

    fn apply(&self, change: &Change) -> Patterns {
        let mut changed = self.patterns.clone();
        if let Some(id) = change.soft {
            changed[id].soft = true;
        }
        if let Some((id, priority)) = change.priority {
            changed[id].priority = priority;
        }
        changed
    }

    /// Whether `id` still wins on some text under the attributes of `changed`.
    fn can_match(&self, id: PatternId, changed: &Patterns) -> bool {
        let mut states = self.states.iter().filter(|it| it.contains(&id)).cloned().collect_vec();
        for accepts in &mut states {
            sort_by_key(accepts, |&other| preference(&changed[other]));
        }
        winners(changed, &states).contains(&id)
    }

    /// The change in words and as edits. It has no edits if an item has to be split first.
    fn fix(&self, change: &Change) -> Fix {
        let soft = change.soft.map(|id| (id, "soft", "#[soft]".to_owned()));
        let priority =
            change.priority.map(|(id, it)| (id, "priority", format!("#[priority = {it}]")));
        let (mut phrases, mut edits) = (Vec::new(), Vec::new());
        for (id, name, attribute) in soft.into_iter().chain(priority) {
            let pattern = &self.patterns[id];
            phrases.push(format!("`{attribute}` on {}", self.trial.name(id)));
            edits.push(pattern.insert_at.map(|loc| {
                match pattern.attributes.iter().find(|old| old.text == name) {
                    Some(old) => TextEdit::replace(old.loc, attribute),
                    None => TextEdit::insert_before(loc, attribute + " "),
                }
            }));
        }
        if let (Some(soft), Some((id, priority))) = (change.soft, change.priority)
            && soft == id
        {
            phrases =
                vec![format!("`#[soft] #[priority = {priority}]` on {}", self.trial.name(id))];
        }
        let edits: Option<Vec<TextEdit>> = edits.into_iter().collect();
        Fix::new(format!("put {}", phrases.join(" and ")), edits.unwrap_or_default())
    }
}
