//! Each method is checked against the LR parser, on all short inputs of random grammars.

use super::derivation::{self, Order};
use super::shift_reduce::ShiftReduce;
use super::{Move, Parse, Run, precedence, top_down};
use crate::automaton::Automaton;
use crate::base::Random;
use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};
use crate::lower::Lowered;
use crate::settings::{Algorithm, Limits};
use crate::testing::{random_grammars, try_lower};
use crate::workbench::ll1::Predictions;
use crate::workbench::operators::Relations;

/// Every string of at most `longest` tokens.
fn inputs(grammar: &Grammar, longest: usize) -> Vec<Vec<TokenId>> {
    let mut all = vec![Vec::new()];
    let mut next = 0;
    while all.get(next).is_some_and(|input| input.len() < longest) {
        let input = all[next].clone();
        all.extend(grammar.tokens.ids().skip(1).map(|token| [&input[..], &[token]].concat()));
        next += 1;
    }
    all
}

/// The error is at the first token that is not shifted, and expects those that would be.
fn by_lr(grammar: &Grammar, parser: &ShiftReduce<'_>, input: &[TokenId]) -> Parse {
    let mut run = Run::new(grammar, input, false);
    if let (moves, true) = parser.parse(&mut run) {
        return Ok(moves);
    }
    let mut expected = grammar.no_tokens();
    for token in grammar.tokens.ids() {
        let other = [&input[..run.at], &[token]].concat();
        let mut trial = Run::new(grammar, &other, false);
        if parser.parse(&mut trial).1 || trial.at > run.at {
            expected.insert(token);
        }
    }
    Err(run.unexpected(expected))
}

fn assert_derives(grammar: &Grammar, moves: &[Move], input: &[TokenId]) {
    for order in [Order::Leftmost, Order::Rightmost] {
        let (_, last) = derivation::forms(grammar, moves, order).last().unwrap();
        assert!(last.into_iter().eq(input.iter().map(|&token| Symbol::Token(token))));
    }
}

#[test]
fn top_down_parsers_agree_with_lr_on_trees_and_errors() {
    let mut accepted = 0;
    for (text, lowered) in random_grammars(3, 900) {
        let grammar = &lowered.grammar;
        let predictions = Predictions::new(grammar);
        if predictions.obstacle(&lowered).is_some() {
            continue;
        }
        let automaton = Automaton::build(grammar, Algorithm::Lr1, 10_000).unwrap();
        assert!(automaton.conflicts.is_empty(), "LL(1) but not LR(1): {text}");
        let arena = crate::tables::Arena::new();
        let parser = ShiftReduce::new(&lowered, &automaton, 0, &Limits::default(), &arena).unwrap();
        for input in inputs(grammar, 4) {
            let expected = by_lr(grammar, &parser, &input);
            let run = || Run::new(grammar, &input, false);
            assert_eq!(
                top_down::predict(&mut run(), &predictions, ProductionId(0)),
                expected,
                "{text}"
            );
            assert_eq!(
                top_down::descend(&mut run(), &predictions, ProductionId(0)),
                expected,
                "{text}"
            );
            if let Ok(moves) = expected {
                assert_derives(grammar, &moves, &input);
                accepted += 1;
            }
        }
    }
    assert!(accepted > 400, "{accepted}");
}

/// Returns how many inputs both accept, or `None` if either method does not apply.
fn compare_precedence_with_lr(text: &str, lowered: &Lowered) -> Option<usize> {
    let grammar = &lowered.grammar;
    let relations = Relations::new(lowered, &Limits::default()).ok()?;
    let automaton = Automaton::build(grammar, Algorithm::Lr1, 10_000).unwrap();
    if relations.obstacle(lowered).is_some() || !automaton.conflicts.is_empty() {
        return None;
    }
    let arena = crate::tables::Arena::new();
    let parser = ShiftReduce::new(lowered, &automaton, 0, &Limits::default(), &arena).unwrap();
    let agrees = |input: &&Vec<TokenId>| {
        let ours =
            precedence::parse(&mut Run::new(grammar, input, false), &relations, ProductionId(0))
                .ok();
        let (moves, is_accepted) = parser.parse(&mut Run::new(grammar, input, false));
        assert_eq!(ours, is_accepted.then_some(moves), "{input:?} in\n{text}");
        ours.inspect(|moves| assert_derives(grammar, moves, input)).is_some()
    };
    Some(inputs(grammar, 5).iter().filter(agrees).count())
}

#[test]
fn operator_precedence_agrees_with_lr() {
    let compared = random_grammars(4, 500);
    let accepted: usize =
        compared.filter_map(|(text, l)| compare_precedence_with_lr(&text, &l)).sum();
    assert!(accepted > 150, "{accepted}");
}

#[test]
fn declarations_steer_operator_precedence_as_they_steer_lr() {
    let mut random = Random::new(5);
    let shapes = ["E @ E", "E @ E", "@ E", "E @", "@ E @", "E @ E @ E", "\"x\" @ E", "E @ E @"];
    let mut applied = 0;
    for _ in 0..250 {
        let operators = ["\"a\"", "\"b\"", "\"c\""];
        let mut text = String::new();
        for operator in operators {
            let kind = random.pick(&["left", "right", "nonassoc"]);
            text += &format!("precedence {{ {kind} {operator}; }}\n");
        }
        text += "pub E { \"x\"";
        for _ in 0..=random.below(3) {
            let pieces = random.pick(&shapes).split(' ');
            let pieces =
                pieces.map(|piece| if piece == "@" { *random.pick(&operators) } else { piece });
            text += &format!(", {}", pieces.collect::<Vec<_>>().join(" "));
        }
        text += " }";
        let compared =
            try_lower(&text).and_then(|lowered| compare_precedence_with_lr(&text, &lowered));
        applied += usize::from(compared.is_some());
    }
    assert!(applied > 50, "{applied}");
}
