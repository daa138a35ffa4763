//! Words the report on one group of conflicts: its title, labels and notes.
//!
//! Each action of the conflict is a *reading*. A report underlines the production that each reading
//! ends or goes on with, and draws an example of it.

use super::derivation::{Derivation, View, differences};
use super::draw::draw;
use super::names::{list_loc, node_name};
use crate::automaton::Action;
use crate::base::text::quoted;
use crate::base::{Collect, PushAll, sorted};
use crate::diagnostic::{Cause, ConflictFacts, Diagnostic};
use crate::explain::evidence::{Evidence, FurtherExample, Reading};
use crate::explain::groups::{Group, Shape, is_else};
use crate::explain::search::lost_input::Input;
use crate::explain::subject::Subject;
use crate::grammar::{ProductionId, Symbol, TokenId};
use crate::settings::Algorithm;
use crate::source::Loc;
use crate::syntax::tree::Notation;

/// How many alternatives are underlined.
const MOST_LABELS: usize = 5;

struct Report<'a> {
    subject: &'a Subject<'a>,
    group: &'a Group<'a>,
    evidence: &'a Evidence,
    /// The derivation of each reading that has an example.
    trees: Vec<Option<Derivation>>,
}

/// The report, without its fixes.
pub fn report(subject: &Subject<'_>, group: &Group<'_>, evidence: &Evidence) -> Diagnostic {
    let grammar = &subject.lowered.grammar;
    let parses = || evidence.readings.iter().map(|reading| reading.parse.as_ref());
    let trees = parses().map(|parse| Some(Derivation::new(grammar, parse?))).collect_vec();
    let report = Report { subject, group, evidence, trees };
    let mut diagnostic =
        if group.shape == Shape::Twins { report.twins() } else { report.readings() };
    let mut sentences: Vec<Vec<String>> = Vec::new();
    for parse in parses().flatten().chain(evidence.further.iter().flat_map(|more| &more.parses)) {
        sentences.push(subject.spellings(&parse.tokens()));
    }
    sentences.dedup();
    diagnostic.conflict = Some(Box::new(ConflictFacts { cause: evidence.cause, sentences }));
    diagnostic
}

impl Report<'_> {
    fn token(&self) -> TokenId {
        self.group.members[self.evidence.member].conflict.token
    }

    /// The production that a reading ends or goes on with, and where it is written.
    fn competitor(&self, reading: usize) -> (ProductionId, Loc) {
        let Subject { lowered, automaton, .. } = self.subject;
        let tree = self.trees[reading].as_ref();
        let production = match (self.evidence.readings[reading].action, tree) {
            (Action::Reduce(production), _) => Some(production),
            (Action::Shift(_), Some(tree)) => tree.nodes[tree.competing_node()].production,
            _ => None,
        };
        let shifts = &self.group.members[self.evidence.member].shifts;
        let production = production.unwrap_or_else(|| automaton.items[shifts[0]].production);
        let list = tree.and_then(|tree| list_loc(self.subject, tree, tree.competing_node()));
        (production, list.unwrap_or(lowered.productions[production].loc))
    }

    fn rule_name(&self, reading: usize) -> String {
        let rule = self.subject.lowered.grammar.productions[self.competitor(reading).0].rule;
        match &self.trees[reading] {
            Some(tree) => node_name(self.subject, tree, tree.competing_node()),
            None => self.subject.rule_name(rule),
        }
    }

    /// The report on productions with the same symbols, which needs no drawing.
    fn twins(&self) -> Diagnostic {
        let (subject, rule) = (self.subject, self.rule_name(0));
        let shown = subject.lowered.grammar.productions[self.competitor(0).0].symbols.iter().map(
            |&symbol| match symbol {
                Symbol::Token(token) => subject.token_name(token).to_owned(),
                Symbol::Rule(rule) => subject.rule_name(rule),
            },
        );
        let shown = shown.collect_vec().join(" ");
        let shown = if shown.is_empty() { "the empty input".into() } else { format!("`{shown}`") };
        let locs = self.group.reductions().into_iter().map(|p| subject.lowered.productions[p].loc);
        let locs = sorted(locs);
        let twins = match locs[..] {
            [only] => Diagnostic::error(format!(
                "an alternative of `{rule}` matches the same input in two ways"
            ))
            .at(only, format!("this matches {shown} in two ways")),
            _ => {
                let first = self.competitor(0).1;
                let error =
                    Diagnostic::error(format!("alternatives of `{rule}` match the same input"));
                let others = locs.iter().filter(|&&loc| loc != first).take(MOST_LABELS - 1);
                let error = error.at(first, format!("this matches {shown}"));
                others.fold(error, |error, &loc| error.at(loc, "and so does this"))
            }
        };
        let mut note = String::from("that is a reduce/reduce conflict");
        if self.evidence.cause == Cause::Ambiguous
            && let Some(parse) = &self.evidence.readings[0].parse
        {
            let input = subject.input(&Input::of(parse));
            note += &format!("; this input has two parses:\n    {input}");
        }
        twins.note(note)
    }

    /// The report on any other conflict.
    fn readings(&self) -> Diagnostic {
        let error = Diagnostic::error(self.title());
        let error = self.labels().into_iter().fold(error, |error, (loc, text)| error.at(loc, text));
        let notes = if self.evidence.is_searched { self.notes() } else { Vec::new() };
        notes.into_iter().chain(self.keyword_as_name()).fold(error, Diagnostic::note)
    }

    /// A note if one reading takes a keyword as a name, by a rule such as `Name { WORD, "type" }`.
    fn keyword_as_name(&self) -> Option<String> {
        let lowered = self.subject.lowered;
        let grammar = &lowered.grammar;
        let lone_token = |id: ProductionId| match grammar.productions[id].symbols[..] {
            [Symbol::Token(token)] if grammar.error != Some(token) => Some(&grammar.tokens[token]),
            _ => None,
        };
        if self.subject.document.notation != Notation::Lr
            || lowered.semantics.declared.external.is_some()
        {
            return None;
        }
        self.group.reductions().into_iter().find_map(|id| {
            let is_word = |text: &&String| text.starts_with(char::is_alphabetic);
            let keyword = quoted(lone_token(id)?.literal.as_ref().filter(is_word)?);
            let rule = &grammar.rules[grammar.productions[id].rule];
            let mut others = rule.productions.iter().filter_map(|&other| lone_token(other));
            let word = &others.find(|token| token.literal.is_none())?.name;
            Some(format!(
                "{keyword} can be a keyword or a `{}` here; if the keyword is meant wherever it fits, \
                 take it out of that rule and write `#[soft] token {keyword};`, which makes it a {word} elsewhere",
                rule.name
            ))
        })
    }

    fn title(&self) -> String {
        let (subject, rule) = (self.subject, self.rule_name(0));
        let algorithm = subject.automaton.algorithm;
        let other = self.rule_name(1);
        let length = |at: usize| {
            self.trees[at].as_ref().map(|tree| tree.nodes[tree.competing_node()].tokens.len())
        };
        let shifts = self.group.members[self.evidence.member].conflict.shift;
        let is_either = !shifts && other != rule && length(0) == length(1);
        let why = match (self.evidence.cause, self.group.shape) {
            (Cause::Ambiguous, Shape::Operators(_)) => {
                format!("`{rule}` is ambiguous, as nothing says how its operators group")
            }
            (Cause::Ambiguous, Shape::Dangling) => {
                let what = if is_else(subject, self.token()) {
                    "else"
                } else {
                    "token, like a dangling else"
                };
                format!("a dangling {what}, which fits both the inner `{rule}` and the outer")
            }
            (Cause::Ambiguous, _) if is_either => {
                format!("it is ambiguous whether this is `{rule}` or `{other}`")
            }
            (Cause::Ambiguous, _) => format!("it is ambiguous whether `{rule}` ends here"),
            (Cause::Lookahead, _) => "one token of lookahead is not enough".into(),
            (Cause::Merge, _) => format!("`{algorithm}` is too weak for this grammar"),
            (Cause::Unknown, _) => format!("the parser cannot tell whether `{rule}` ends here"),
        };
        let kind = if shifts { "shift" } else { "reduce" };
        format!("{kind}/reduce conflict on {}: {why}", subject.token_list(&self.group.tokens()))
    }

    fn labels(&self) -> Vec<(Loc, String)> {
        let Subject { lowered, automaton, .. } = self.subject;
        let token = self.subject.token_name(self.token());
        let mut labels: Vec<(Loc, String)> = Vec::new();
        for (index, reading) in self.evidence.readings.iter().enumerate() {
            let (production, loc) = self.competitor(index);
            let symbols = &lowered.grammar.productions[production].symbols;
            let starts =
                |tree: &Derivation| tree.nodes[tree.competing_node()].tokens.start == tree.dot;
            let is_list = lowered.productions[production].alternative.is_none();
            let what = match reading.action {
                Action::Reduce(_) if symbols.is_empty() => format!("this is empty, before {token}"),
                Action::Reduce(_) if is_list => format!("an item of this ends before {token}"),
                Action::Reduce(_) => format!("this ends before {token}"),
                Action::Accept => "this is complete".into(),
                _ if self.trees[index].as_ref().is_some_and(starts) => {
                    format!("this starts with {token}")
                }
                _ => format!("this goes on with {token}"),
            };
            let text = format!("reading {}: {what}", index + 1);
            match labels.iter_mut().find(|label| label.0 == loc) {
                Some(label) if label.1.ends_with(&what) => {
                    label.1 = format!("in each reading, {what}")
                }
                Some(label) => label.1 += &format!("; {text}"),
                None => labels.push((loc, text)),
            }
        }
        let shown: Vec<Loc> = (0..self.trees.len())
            .map(|at| lowered.productions[self.competitor(at).0].loc)
            .collect_vec();
        let shifts = self.group.shifts().into_iter().map(|item| automaton.items[item].production);
        let others = self.group.reductions().into_iter().chain(shifts);
        let mut others = sorted(others.map(|production| lowered.productions[production].loc));
        others.retain(|loc| !shown.contains(loc) && labels.iter().all(|label| label.0 != *loc));
        let room = MOST_LABELS.saturating_sub(labels.len());
        for (index, &loc) in others.iter().enumerate().take(room) {
            let more = if index + 1 == room { others.len() - room } else { 0 };
            let more = if more > 0 { format!(", as do {more} more") } else { String::new() };
            labels.push((loc, format!("this competes too{more}")));
        }
        labels
    }

    fn notes(&self) -> Vec<String> {
        let (subject, readings) = (self.subject, &self.evidence.readings);
        let mut notes = Vec::new();
        if let (Cause::Ambiguous, [Some(left), Some(right), ..], Some(parse)) =
            (self.evidence.cause, &self.trees[..], &readings[0].parse)
        {
            let example = subject.example(parse);
            notes.push(format!("this input has two parses, which part at the dot:\n    {example}"));
            for (index, (tree, view)) in
                [left, right].iter().zip(differences([left, right])).enumerate()
            {
                notes.push(format!("{}:{}", self.heading(index), draw(subject, tree, &view)));
            }
        } else {
            notes.push(self.cause());
        }
        // Every note but the first has drawn a reading.
        let drawn = notes.len() - 1;
        for (index, reading) in readings.iter().enumerate().skip(drawn) {
            let heading = self.heading(index);
            notes.push(match (&reading.parse, &self.trees[index]) {
                (Some(parse), Some(tree)) => {
                    let drawing = draw(subject, tree, &self.view(reading, tree));
                    let next = |at| parse.tokens().get(at).copied().unwrap_or(TokenId::END);
                    let remark = match reading.decider {
                        Some(at) => format!(
                            "\n{} decides for it, {}",
                            subject.token_name(next(at)),
                            later(at - tree.dot)
                        ),
                        None if next(tree.dot) == self.token() => String::new(),
                        None => format!(
                            "\nhere the next token is not {}",
                            subject.token_name(self.token())
                        ),
                    };
                    format!("{heading}, as in: {}{drawing}{remark}", subject.example(parse))
                }
                _ => format!("{heading}: no short input was found that allows it"),
            });
        }
        notes.push_all(self.evidence.further.iter().map(|example| self.further_note(example)));
        notes
    }

    fn further_note(&self, example: &FurtherExample) -> String {
        let token = self.subject.token_name(example.token);
        let first = self.subject.example(&example.parses[0]);
        let second = self.subject.example(&example.parses[1]);
        if self.evidence.cause == Cause::Ambiguous {
            format!("on {token}, this input has two parses:\n    {first}")
        } else {
            format!("on {token}, these inputs need different readings:\n    {first}\n    {second}")
        }
    }

    /// The part of a reading's derivation that is drawn.
    fn view(&self, reading: &Reading, tree: &Derivation) -> View {
        // Under `merge` it is what came before that tells the readings apart.
        let start = tree.nodes[tree.competing_node()].tokens.start;
        let looks_back = self.evidence.cause == Cause::Merge;
        let first = if looks_back { start.saturating_sub(1) } else { start };
        tree.around(first.min(tree.dot.saturating_sub(1)), reading.decider.unwrap_or(tree.dot))
    }

    fn heading(&self, reading: usize) -> String {
        let what = match self.evidence.readings[reading].action {
            Action::Reduce(_) => format!("reduce to `{}`", self.rule_name(reading)),
            Action::Accept => "accept".into(),
            _ => format!("shift {}", self.subject.token_name(self.token())),
        };
        format!("reading {}, {what}", reading + 1)
    }

    /// The note on why a conflict exists that is not known to be an ambiguity.
    fn cause(&self) -> String {
        let (token, own) =
            (self.subject.token_name(self.token()), self.subject.automaton.algorithm);
        let how = match own {
            Algorithm::Lr0 => "reduces without looking at the next token",
            Algorithm::Slr => "reduces on each token that can follow a rule anywhere",
            _ => "merges states that differ in what can follow",
        };
        match (self.evidence.cause, self.evidence.cured_by) {
            (_, Some(Algorithm::Ielr)) => format!("`{own}` {how}; `ielr` has no such conflict"),
            (_, Some(cure)) => format!("`{own}` {how}; from `{cure}` up there is no such conflict"),
            (Cause::Lookahead, _) => {
                format!(
                    "no input fits both readings, but the parser must choose at the dot, seeing only {token}"
                )
            }
            _ => "the cause is unknown: the search found no input with two parses, \
                  and no proof that there is none"
                .into(),
        }
    }
}

fn later(tokens: usize) -> String {
    match tokens {
        0 => "at once".into(),
        _ => format!("{} too late", crate::base::text::count(tokens, "token")),
    }
}
