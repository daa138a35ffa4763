//! A grammar in another notation → the `.lr` file that has the same automaton.

#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::automaton::ConflictCounts;
use crate::base::graph::Graph;
use crate::base::{Index, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::explain::expected_conflicts;
use crate::format::formatted;
use crate::grammar::ProductionId;
use crate::notations::print;
use crate::pipeline::Analysis;
use crate::settings::Algorithm;
use crate::source::{FileId, Loc};
use crate::syntax::tree::{Document, Expect, Expr, ExprKind, Notation, Repeat, Rule};

/// The text of the `.lr` file. With `accepts_conflicts`, it has an `#![expect]` for its conflicts.
pub fn import(
    mut document: Document,
    analysis: &Analysis,
    accepts_conflicts: bool,
    diagnostics: &mut Diagnostics,
) -> String {
    // Yacc accepts conflicts unless it is told otherwise.
    let accepts = accepts_conflicts || document.notation == Notation::Yacc;
    declare_conflicts(&mut document, analysis, accepts, diagnostics);
    if document.notation == Notation::Cup {
        trim_lowest_level(&mut document, analysis);
    }
    let order = rule_order(&document, analysis, diagnostics);
    drop_useless(&mut document, analysis);
    let mut rules: Vec<(usize, Rule)> = order.into_iter().zip(document.rules).collect();
    rules.sort_by_key(|(place, _)| *place);
    document.rules = rules.into_iter().map(|(_, rule)| rule).collect();
    print(&document)
}

/// `text`, which is `.lr` and has no options of its own, with those that the command was given.
pub fn with_options(
    text: String,
    analysis: &Analysis,
    algorithm: Option<Algorithm>,
    accepts_conflicts: bool,
    diagnostics: &mut Diagnostics,
) -> String {
    let mut document = Document::default();
    declare_conflicts(&mut document, analysis, accepts_conflicts, diagnostics);
    document.options.algorithm = algorithm.map(|it| (it, Loc::new(FileId(0), 0, 0)));
    let attributes = print(&document);
    if attributes.trim().is_empty() { text } else { formatted(format!("{attributes}\n{text}")) }
}

/// Warns if the grammar has other conflicts than it declares, and declares them if it `accepts`
/// them.
fn declare_conflicts(
    document: &mut Document,
    analysis: &Analysis,
    accepts: bool,
    diagnostics: &mut Diagnostics,
) {
    let counts = analysis.automaton.conflict_counts();
    if counts == expected_conflicts(document) {
        return;
    }
    let ConflictCounts { shift_reduce, reduce_reduce } = counts;
    let warning = Diagnostic::warning(format!(
        "the grammar has {shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts"
    ));
    diagnostics.push(if accepts {
        let loc = Loc::new(FileId(0), 0, 0);
        document.options.expect = Some(Expect { shift_reduce, reduce_reduce, loc });
        warning.note(
            "the output accepts that many with `#![expect]`; without it, `check` explains them",
        )
    } else {
        warning
            .help("`lrbuild check` explains them; `--allow-conflicts` makes the output accept them")
    });
}

/// CUP's reader puts all that has no precedence on a level below the others. Few things need it.
fn trim_lowest_level(document: &mut Document, analysis: &Analysis) {
    let (lowered, grammar) = (&analysis.lowered, &analysis.lowered.grammar);
    let (mut needed, mut decided) = (Set::default(), Set::default());
    for decision in analysis.automaton.states.iter().flat_map(|state| &state.decisions) {
        let last = grammar.productions[decision.production].last_token();
        needed.extend(last.map(|token| grammar.tokens[token].name.clone()));
        needed.insert(grammar.tokens[decision.token].name.clone());
        decided.insert(lowered.productions[decision.production].loc);
    }
    let Some(lowest) = document.precedence.first_mut() else { return };
    let members: Set<String> = lowest.members.iter().map(Expr::to_string).collect();
    for alternative in document.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        let Some(prec) = &mut alternative.prec else { continue };
        if decided.contains(&alternative.loc) {
            needed.insert(prec.to_string());
        } else if members.contains(&prec.to_string()) {
            *prec = Expr::empty(prec.loc);
        }
    }
    lowest.members.retain(|member| needed.contains(&member.to_string()));
}

/// The place of each rule in the output. A rule that came in pieces is now one, and the order of
/// two reductions decides between them, so a rule moves up where it has to.
fn rule_order(
    document: &Document,
    analysis: &Analysis,
    diagnostics: &mut Diagnostics,
) -> Vec<usize> {
    let edges = reduce_reduce_pairs(analysis);
    let count = document.rules.len();
    let graph = Graph::new(count, &edges);
    let mut waits_for = vec![0; count];
    edges.iter().for_each(|&(_, later)| waits_for[later as usize] += 1);
    let free = (0..count).filter(|&rule| waits_for[rule] == 0);
    let mut ready: BinaryHeap<Reverse<usize>> = free.map(Reverse).collect();
    // This is a topological sort. A rule on a cycle is never ready, and keeps a place at the end.
    let mut places: Vec<usize> = (count..2 * count).collect();
    let mut next = 0;
    while let Some(Reverse(rule)) = ready.pop() {
        places[rule] = next;
        next += 1;
        for &later in graph.successors(rule as u32) {
            waits_for[later as usize] -= 1;
            if waits_for[later as usize] == 0 {
                ready.push(Reverse(later as usize));
            }
        }
    }
    for cycle in graph.cycles() {
        let mut warning =
            Diagnostic::warning("the output decides a conflict between these rules otherwise");
        for &rule in cycle.iter().take(4) {
            warning = warning.at(document.rules[rule as usize].name.loc, "");
        }
        diagnostics.push(warning.note(
            "the earlier alternative wins, and in `.lr` no rule can stand amid the alternatives of another",
        ).help("its numbers of conflicts can differ too: run `lrbuild check` on it"));
    }
    places
}

/// Pairs of written rules, the earlier first, that some state can both reduce on one token.
fn reduce_reduce_pairs(analysis: &Analysis) -> Vec<(u32, u32)> {
    let Analysis { lowered, automaton, .. } = analysis;
    let mut reductions: Vec<_> = (automaton.conflicts.iter())
        .flat_map(|c| c.reductions.iter().map(|&production| (c.state, c.token, production)))
        .collect();
    for (id, state) in automaton.states.entries() {
        for decision in &state.decisions {
            let left = state.reductions.iter().filter(|r| r.lookahead.contains(decision.token));
            let productions = left.map(|r| r.production).chain([decision.production]);
            reductions.extend(productions.map(|production| (id, decision.token, production)));
        }
    }
    reductions.sort_unstable();
    let written = |production: ProductionId| Some(lowered.productions[production].alternative?.0.0);
    let neighbours =
        reductions.windows(2).filter(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1));
    let pairs = neighbours.filter_map(|pair| written(pair[0].2).zip(written(pair[1].2)));
    pairs.filter(|(earlier, later)| earlier != later).collect()
}

/// Takes out each use of a rule that the analysis dropped. Such a rule stays, unused.
fn drop_useless(document: &mut Document, analysis: &Analysis) {
    let kept = analysis.lowered.rules.iter().filter_map(|origin| origin.written);
    let kept: Set<usize> = kept.map(Index::index).collect();
    let dropped = document.rules.iter().enumerate().filter(|(at, _)| !kept.contains(at));
    let dropped: Set<String> = dropped.map(|(_, rule)| rule.name.text.clone()).collect();
    for rule in document.rules.iter_mut().filter(|rule| !dropped.contains(&rule.name.text)) {
        rule.alternatives.retain_mut(|alternative| {
            let is_left = alternative.parts.iter_mut().all(|part| prune(&mut part.expr, &dropped));
            alternative.parts.retain(|part| !part.expr.is_empty());
            is_left
        });
    }
}

/// Returns whether `expr` can still match anything.
fn prune(expr: &mut Expr, dropped: &Set<String>) -> bool {
    match &mut expr.kind {
        ExprKind::Name(name, _) => !dropped.contains(name),
        ExprKind::Literal(_) => true,
        ExprKind::Group(choices) => {
            choices.retain_mut(|choice| choice.iter_mut().all(|inner| prune(inner, dropped)));
            !choices.is_empty()
        }
        ExprKind::Repeat(inner, Repeat::Some) => prune(inner, dropped),
        ExprKind::Repeat(inner, _) => {
            if !prune(inner, dropped) {
                *expr = Expr::empty(expr.loc);
            }
            true
        }
    }
}
