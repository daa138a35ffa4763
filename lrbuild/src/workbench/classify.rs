//! Which classes a grammar belongs to. As in textbooks that is asked of the productions alone:
//! only the operator-precedence method looks at precedence declarations, and none at forks.

use super::ll1::Predictions;
use super::lookahead::{self, Lookahead};
use super::operators::Relations;
use super::{is_rule, own_productions};
use crate::automaton::Automaton;
use crate::base::text::count;
use crate::diagnostic::{Cause, Diagnostic, Diagnostics, Severity};
use crate::explain;
use crate::grammar::{Grammar, faults};
use crate::lower::Lowered;
use crate::pipeline::{self, Options};
use crate::settings::Algorithm;
use crate::source::Sources;
use crate::syntax::tree::Document;

/// Whether a grammar is in one class.
pub struct Membership {
    /// The class's name in JSON.
    pub key: &'static str,
    pub title: &'static str,
    /// Why the grammar is not in the class, if it is not.
    pub obstacle: Option<String>,
    /// The size of the automaton, or `None` if the class has none, or it is too large to build.
    pub states: Option<usize>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Ambiguity {
    /// The grammar is LR(k) for some k.
    Unambiguous,
    /// This sentence has two trees.
    Ambiguous(Vec<String>),
    /// This rule derives itself, so each sentence that has it has endlessly many trees.
    Cyclic(String),
    Unknown,
}

pub struct Classes {
    pub memberships: Vec<Membership>,
    pub ambiguity: Ambiguity,
    /// This is `None` for an ambiguous grammar, which no k serves.
    pub lookahead: Option<Lookahead>,
    /// Whether the grammar is not LR(1), but precedence leaves no conflict.
    pub is_resolved_by_precedence: bool,
    pub is_left_linear: bool,
    pub is_right_linear: bool,
}

/// The precedences and marks in `lowered` are taken out for a while, and put back before this
/// returns.
pub fn classify(
    document: &Document,
    sources: &Sources,
    lowered: &mut Lowered,
    options: &Options,
) -> Result<Classes, Diagnostic> {
    let declared = lowered.grammar.clone();
    lowered.grammar.tokens.iter_mut().for_each(|token| token.precedence = None);
    for production in lowered.grammar.productions.iter_mut() {
        (production.precedence, production.is_fork, production.priority) = (None, false, 0);
    }
    let bare = lr_classes(document, sources, lowered, options);
    lowered.grammar = declared;
    let (lr, ambiguity, lookahead) = bare?;

    let (grammar, limits) = (&lowered.grammar, &options.limits);
    let membership = |key, title, obstacle: Option<Diagnostic>| Membership {
        key,
        title,
        obstacle: obstacle.map(|obstacle| obstacle.message),
        states: None,
    };
    let mut memberships =
        vec![membership("ll1", "LL(1)", Predictions::new(grammar).obstacle(lowered))];
    memberships.extend(lr);
    let obstacle = Relations::new(lowered, limits).map_or_else(Some, |r| r.obstacle(lowered));
    memberships.push(membership("operator_precedence", "operator precedence", obstacle));
    let is_resolved_by_precedence = !matches!(lookahead, Some(Lookahead::Least(0 | 1)))
        && !matches!(ambiguity, Ambiguity::Cyclic(_))
        && !document.precedence.is_empty()
        && {
            let ielr = pipeline::automaton(lowered, Algorithm::Ielr, limits)?;
            ielr.conflicts.is_empty() && ielr.forks.is_empty()
        };
    let bodies = || own_productions(grammar).map(|id| grammar.productions[id].symbols.iter());
    Ok(Classes {
        memberships,
        ambiguity,
        lookahead,
        is_resolved_by_precedence,
        is_left_linear: bodies().all(|body| !body.skip(1).any(is_rule)),
        is_right_linear: bodies().all(|body| !body.rev().skip(1).any(is_rule)),
    })
}

fn lr_classes(
    document: &Document,
    sources: &Sources,
    lowered: &Lowered,
    options: &Options,
) -> Result<(Vec<Membership>, Ambiguity, Option<Lookahead>), Diagnostic> {
    let (grammar, limits) = (&lowered.grammar, &options.limits);
    let membership = |key, title, automaton: &Automaton| Membership {
        key,
        title,
        obstacle: first_conflict(grammar, automaton),
        states: Some(automaton.states.len()),
    };
    let mut memberships = Vec::new();
    for (algorithm, title) in
        [(Algorithm::Lr0, "LR(0)"), (Algorithm::Slr, "SLR(1)"), (Algorithm::Lalr, "LALR(1)")]
    {
        let automaton = pipeline::automaton(lowered, algorithm, limits)?;
        memberships.push(membership(algorithm.name(), title, &automaton));
    }
    // IELR(1) has a conflict just if the canonical automaton has one.
    let ielr = pipeline::automaton(lowered, Algorithm::Ielr, limits)?;
    memberships.push(match Automaton::build(grammar, Algorithm::Lr1, limits.states) {
        Ok(canonical) => membership("lr1", "LR(1)", &canonical),
        Err(_) => {
            let obstacle =
                first_conflict(grammar, &ielr).map(|why| format!("under IELR(1), {why}"));
            Membership { key: "lr1", title: "LR(1)", obstacle, states: None }
        }
    });
    if let Some(cycle) = faults::cycles(grammar).first() {
        let rule = grammar.rules[grammar.productions[cycle[0]].rule].name.clone();
        return Ok((memberships, Ambiguity::Cyclic(rule), None));
    }
    if ielr.conflicts.is_empty() {
        let k = usize::from(memberships[0].obstacle.is_some());
        return Ok((memberships, Ambiguity::Unambiguous, Some(Lookahead::Least(k))));
    }
    let mut bare = document.clone();
    bare.precedence.clear();
    bare.options.fork = None;
    for rule in &mut bare.rules {
        rule.fork = None;
        rule.alternatives.iter_mut().for_each(|it| (it.prec, it.marks) = Default::default());
    }
    let reports = explain_conflicts(bare, sources, lowered, &ielr, options);
    let facts = reports.into_iter().filter_map(|report| report.conflict);
    let sentences = facts.filter(|facts| facts.cause == Cause::Ambiguous).flat_map(|f| f.sentences);
    if let Some(sentence) = sentences.min_by_key(Vec::len) {
        return Ok((memberships, Ambiguity::Ambiguous(sentence), None));
    }
    let lookahead =
        lookahead::least(grammar, &pipeline::automaton(lowered, Algorithm::Lalr, limits)?);
    let ambiguity = match lookahead {
        Lookahead::Least(_) => Ambiguity::Unambiguous,
        Lookahead::Above(_) => Ambiguity::Unknown,
    };
    Ok((memberships, ambiguity, Some(lookahead)))
}

/// What `check` would say of the conflicts if none were expected.
pub fn explain_conflicts(
    mut document: Document,
    sources: &Sources,
    lowered: &Lowered,
    automaton: &Automaton,
    options: &Options,
) -> Vec<Diagnostic> {
    if automaton.conflicts.is_empty() {
        return Vec::new();
    }
    document.options.expect = None;
    let limits = &options.limits;
    let subject = explain::Subject { document: &document, sources, lowered, automaton, limits };
    let mut diagnostics = Diagnostics::default();
    explain::check(&subject, false, options.explain, &mut diagnostics);
    diagnostics.list.retain(|diagnostic| diagnostic.severity == Severity::Error);
    diagnostics.list
}

fn first_conflict(grammar: &Grammar, automaton: &Automaton) -> Option<String> {
    let conflict = automaton.conflicts.first()?;
    let counts = automaton.conflict_counts();
    let mut sides = Vec::from_iter(conflict.shift.then(|| "shift".to_owned()));
    let reductions = conflict.reductions.iter().take(2 - sides.len());
    sides.extend(reductions.map(|&p| format!("reduce `{}`", grammar.show(p, None))));
    let more = match counts.shift_reduce + counts.reduce_reduce {
        1 => String::new(),
        all => format!(" ({} in all)", count(all, "conflict")),
    };
    Some(format!(
        "state {} on {} can {}{more}",
        conflict.state.0,
        grammar.tokens[conflict.token].name,
        sides.join(" or ")
    ))
}

impl Classes {
    /// The least k for which the grammar is LR(k), if one was found.
    pub fn least_k(&self) -> Option<usize> {
        match self.lookahead? {
            Lookahead::Least(k) => Some(k),
            Lookahead::Above(_) => None,
        }
    }

    /// The rows of the table for people: each question, its answer, and the grounds.
    pub fn rows(&self) -> Vec<[String; 3]> {
        let row = |title: &str, answer: &str, grounds| [title.into(), answer.into(), grounds];
        let mut rows = Vec::new();
        for Membership { key, title, obstacle, states } in &self.memberships {
            rows.push(match (obstacle, states) {
                (Some(obstacle), _) => row(title, "no", obstacle.clone()),
                (None, Some(states)) => row(title, "yes", count(*states, "state")),
                (None, None) if *key == "lr1" => {
                    row(title, "yes", "too many states to count".into())
                }
                (None, None) => row(title, "yes", String::new()),
            });
        }
        let least = self.least_k().unwrap_or(0).max(1);
        match self.lookahead {
            Some(Lookahead::Least(2..)) => {
                rows.push(row(&format!("LR({least})"), "yes", format!("the least k is {least}")));
            }
            Some(Lookahead::Above(k)) => {
                rows.push(row("LR(k)", "unknown", format!("not for any k up to {k}")));
            }
            Some(Lookahead::Least(_)) | None => {}
        }
        rows.push(match &self.ambiguity {
            Ambiguity::Unambiguous => row("ambiguous", "no", format!("it is LR({least})")),
            Ambiguity::Cyclic(rule) => row("ambiguous", "yes", format!("`{rule}` derives itself")),
            Ambiguity::Unknown => row("ambiguous", "unknown", "no proof either way".into()),
            Ambiguity::Ambiguous(sentence) if sentence.is_empty() => {
                row("ambiguous", "yes", "the empty sentence has two trees".into())
            }
            Ambiguity::Ambiguous(sentence) => {
                row("ambiguous", "yes", format!("`{}` has two trees", sentence.join(" ")))
            }
        });
        rows.push(match (self.is_left_linear, self.is_right_linear) {
            (true, true) => row("regular", "yes", "left-linear and right-linear".into()),
            (true, false) => row("regular", "yes", "left-linear".into()),
            (false, true) => row("regular", "yes", "right-linear".into()),
            (false, false) => row("regular", "no", "neither left-linear nor right-linear".into()),
        });
        if self.is_resolved_by_precedence {
            let grounds = "the declarations resolve every LR(1) conflict".into();
            rows.push(row("with precedence", "yes", grounds));
        }
        rows
    }
}
