//! The five algorithms against known sizes, and against the textbook's construction.

use std::collections::BTreeSet;

use super::{Action, Automaton, StateId};
use crate::grammar::{Grammar, Symbol};
use crate::settings::Algorithm;
use crate::testing::reference::{self, Move, Row};
use crate::testing::{random_grammars, sizes, textbook, try_lower};

fn build(grammar: &Grammar, algorithm: Algorithm) -> Automaton {
    Automaton::build(grammar, algorithm, 100_000).unwrap()
}

#[test]
fn textbook_grammars_have_their_known_sizes() {
    use Algorithm::{Lalr, Lr0, Lr1, Slr};
    let cases = [
        ("S → A | B; A → a A b | 0; B → a B b b | 1", Some(Lr0), (12, 0, 0), (20, 0, 0)),
        ("S → a A c; A → A b b | b", Some(Lr0), (8, 0, 0), (8, 0, 0)),
        ("S → a A c; A → b b A | b", Some(Slr), (8, 0, 0), (8, 0, 0)),
        ("S → a S b | ε", Some(Slr), (5, 0, 0), (8, 0, 0)),
        ("S → A B | A; A → a; B → a", Some(Slr), (6, 0, 0), (6, 0, 0)),
        ("E → E + T | T; T → T * z | z", Some(Slr), (8, 0, 0), (8, 0, 0)),
        ("S → E; E → E ∧ B | E ∨ B | B; B → tt | ff", Some(Slr), (10, 0, 0), (10, 0, 0)),
        ("E → E + T | T; T → T * F | F; F → ( E ) | id", Some(Slr), (12, 0, 0), (22, 0, 0)),
        ("S → L = R | R; L → * R | id; R → L", Some(Lalr), (10, 0, 0), (14, 0, 0)),
        ("S → a A d | b B d | a B e | b A e; A → c; B → c", Some(Lr1), (13, 0, 2), (14, 0, 0)),
        ("S → a A c; A → b A b | b", None, (8, 1, 0), (11, 1, 0)),
        ("A → B a b | C a c; B → ε; C → ε", None, (8, 0, 1), (8, 0, 1)),
        ("S → L T; L → id : | ε; T → id := e", None, (9, 1, 0), (9, 1, 0)),
        (
            "S → id ( P ) | E = E; P → P , Q | Q; Q → id; E → id ( L ) | id; L → L , E | E",
            None,
            (21, 0, 2),
            (27, 0, 2),
        ),
        ("S → if e then S | if e then S else S | o", None, (9, 1, 0), (16, 1, 0)),
        ("E → E + E | E * E | z", None, (7, 4, 0), (7, 4, 0)),
    ];
    for (rules, weakest, lalr, lr1) in cases {
        let grammar = try_lower(&textbook(rules)).unwrap().grammar;
        assert_eq!(sizes(&build(&grammar, Lalr)), lalr, "{rules}");
        assert_eq!(sizes(&build(&grammar, Lr1)), lr1, "{rules}");
        assert_eq!(build(&grammar, Lr0).states.len(), lalr.0, "{rules}");
        assert_eq!(build(&grammar, Slr).states.len(), lalr.0, "{rules}");
        let works = |&algorithm: &Algorithm| build(&grammar, algorithm).conflicts.is_empty();
        assert_eq!([Lr0, Slr, Lalr, Lr1].into_iter().find(works), weakest, "{rules}");
        assert_eq!(works(&Algorithm::Ielr), weakest.is_some(), "{rules}");
    }
}

/// Walks both automata in step. With `may_delay`, ours may reduce where the reference has nothing.
fn assert_same_decisions(
    grammar: &Grammar,
    ours: &Automaton,
    theirs: &[Row],
    may_delay: bool,
    text: &str,
) {
    let mut seen = BTreeSet::new();
    let mut unvisited = vec![(StateId(0), 0)];
    while let Some(pair @ (state, row)) = unvisited.pop() {
        if !seen.insert(pair) {
            continue;
        }
        let (state, row) = (&ours.states[state], &theirs[row]);
        for token in grammar.tokens.ids() {
            match (state.action(token), row.moves.get(&token)) {
                (Action::Shift(ours), Some(&Move::Shift(theirs))) => unvisited.push((ours, theirs)),
                (Action::Reduce(ours), Some(&Move::Reduce(theirs))) if ours == theirs => {}
                (Action::Accept, Some(Move::Accept))
                | (Action::Error, None | Some(Move::Forbidden)) => {}
                (Action::Reduce(_), None) if may_delay => {}
                differ => {
                    panic!("{}: {differ:?} on {token:?} in {pair:?} of\n{text}", ours.algorithm)
                }
            }
        }
        for (&rule, &target) in &row.gotos {
            unvisited.push((state.target(Symbol::Rule(rule)).unwrap(), target));
        }
    }
}

#[test]
fn every_algorithm_agrees_with_the_reference() {
    let mut split = 0;
    for (text, lowered) in random_grammars(1, 1500) {
        let grammar = &lowered.grammar;
        for algorithm in Algorithm::ALL {
            let (ours, theirs) = (build(grammar, algorithm), reference::table(grammar, algorithm));
            let is_ielr = algorithm == Algorithm::Ielr;
            assert_same_decisions(grammar, &ours, &theirs, is_ielr, &text);
            let rows = reference::reachable(&theirs);
            let sum = |count: fn(&Row) -> usize| rows.iter().map(|&row| count(&theirs[row])).sum();
            let expected = (rows.len(), sum(|row| row.shift_reduce), sum(|row| row.reduce_reduce));
            if is_ielr {
                assert_eq!(ours.conflicts.is_empty(), expected.1 + expected.2 == 0, "{text}");
                split +=
                    usize::from(ours.states.len() > build(grammar, Algorithm::Lalr).states.len());
            } else {
                assert_eq!(sizes(&ours), expected, "{algorithm} of\n{text}");
            }
        }
    }
    assert!(split > 50, "only {split} grammars needed a split");
}
