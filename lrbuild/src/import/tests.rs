//! An imported grammar must have the automaton of its original.

use std::collections::BTreeMap;

use super::import;
use crate::automaton::{Action, StateId};
use crate::base::Random;
use crate::diagnostic::Diagnostics;
use crate::explain::expected_conflicts;
use crate::grammar::{Grammar, Symbol, TokenId};
use crate::notations::testing::{analyse, corpus, random_yacc};
use crate::pipeline::Analysis;
use crate::settings::Algorithm;
use crate::syntax::tree::Notation;

/// Pairs the symbols of two grammars by walking their productions in step.
fn pair_symbols(a: &Grammar, b: &Grammar) -> BTreeMap<Symbol, Symbol> {
    let mut pairs = BTreeMap::new();
    let mut unvisited: Vec<_> = a
        .rules
        .ids()
        .take(a.entries)
        .map(|rule| (Symbol::Rule(rule), Symbol::Rule(rule)))
        .collect();
    while let Some((x, y)) = unvisited.pop() {
        if let Some(known) = pairs.insert(x, y) {
            assert_eq!(known, y);
        } else if let (Symbol::Rule(x), Symbol::Rule(y)) = (x, y) {
            assert_eq!(a.rules[x].productions.len(), b.rules[y].productions.len());
            for (&p, &q) in a.rules[x].productions.iter().zip(&b.rules[y].productions) {
                let (p, q) = (&a.productions[p].symbols, &b.productions[q].symbols);
                assert_eq!(p.len(), q.len());
                unvisited.extend(p.iter().copied().zip(q.iter().copied()));
            }
        }
    }
    pairs
}

fn is_same_automaton(a: &Analysis, b: &Analysis) -> bool {
    let (g, h) = (&a.lowered.grammar, &b.lowered.grammar);
    let symbols = pair_symbols(g, h);
    let tokens = symbols.iter().filter_map(|pair| match pair {
        (Symbol::Token(x), Symbol::Token(y)) => Some((*x, *y)),
        _ => None,
    });
    let tokens: Vec<(TokenId, TokenId)> = tokens.collect();
    let place = |grammar: &Grammar, production| {
        let rule = grammar.productions[production].rule;
        (Symbol::Rule(rule), grammar.rules[rule].productions.binary_search(&production))
    };
    let mut states = BTreeMap::from([(StateId(0), StateId(0))]);
    let mut unvisited = vec![StateId(0)];
    while let Some(state) = unvisited.pop() {
        let (x, y) = (&a.automaton.states[state], &b.automaton.states[states[&state]]);
        let agrees = |&(t, u): &(TokenId, TokenId)| match (x.action(t), y.action(u)) {
            (Action::Shift(_), Action::Shift(_)) => true,
            (Action::Reduce(p), Action::Reduce(q)) => {
                (symbols[&place(g, p).0], place(g, p).1) == place(h, q)
            }
            (first, second) => first == second,
        };
        if !tokens.iter().all(agrees) {
            return false;
        }
        let shifts = x.shifts.iter().map(|&(token, target)| (Symbol::Token(token), target));
        for (symbol, target) in shifts.chain(x.gotos.iter().map(|&(r, t)| (Symbol::Rule(r), t))) {
            let twin = y.target(symbols[&symbol]);
            match twin.and_then(|twin| states.insert(target, twin)) {
                None if twin.is_some() => unvisited.push(target),
                known if known.is_some() && known == twin => {}
                _ => return false,
            }
        }
    }
    a.automaton.states.len() == b.automaton.states.len()
        && a.automaton.conflict_counts() == b.automaton.conflict_counts()
}

/// Returns whether there was anything to compare.
fn assert_round_trip(text: &str, notation: Notation, algorithm: Algorithm) -> bool {
    let (document, analysis, diagnostics) = analyse(text, notation, algorithm);
    if diagnostics.has_errors() {
        return false;
    }
    let Some(before) = analysis else { return false };
    let mut warnings = Diagnostics::default();
    let imported = import(document, &before, true, &mut warnings);
    if warnings.list.iter().any(|warning| warning.message.contains("otherwise")) {
        return false;
    }
    let (document, after, diagnostics) = analyse(&imported, Notation::Lr, algorithm);
    // Alternatives that never win are the grammar's own doing.
    let mut needless = diagnostics.list.iter().filter(|d| d.message.contains("never used"));
    assert!(
        !diagnostics.has_errors() && needless.next().is_none(),
        "{text}\n{imported}\n{diagnostics:?}"
    );
    let after = after.unwrap();
    assert!(is_same_automaton(&before, &after), "{algorithm} of\n{text}\n{imported}");
    assert_eq!(expected_conflicts(&document), after.automaton.conflict_counts());
    assert!(
        imported.lines().all(|line| line.chars().count() <= 100 || line.starts_with("///")),
        "{imported}"
    );
    true
}

#[test]
fn random_yacc_grammars_keep_their_automata() {
    let mut random = Random::new(5);
    let mut compared = 0;
    for _ in 0..1500 {
        let algorithm = *random.pick(&[Algorithm::Lalr, Algorithm::Lr1, Algorithm::Ielr]);
        compared +=
            usize::from(assert_round_trip(&random_yacc(&mut random), Notation::Yacc, algorithm));
    }
    assert!(compared > 500, "only {compared} grammars were compared");
}

#[test]
fn random_ebnf_and_cup_grammars_keep_their_automata() {
    let mut random = Random::new(6);
    let mut compared = [0, 0];
    for _ in 0..600 {
        let mut body = |words: &[&str]| {
            (0..1 + random.below(7)).map(|_| *random.pick(words)).collect::<Vec<_>>().join(" ")
        };
        let words = [
            "|",
            "'a'",
            "'\"'",
            "fn",
            "<fn>",
            "E'",
            "{ E' }",
            "[ 'a' <fn> ]",
            "('a' | E')",
            "error",
        ];
        let ebnf =
            ["S", "E'", "<fn>"].map(|rule| format!("{rule} ::= {}\n", body(&words))).concat();
        let words = ["|", "|", "A", "B", "C", "s", "t$", "t$", "{: :}", "error"];
        let cup = ["s", "t$"].map(|rule| format!("{rule} ::= {};\n", body(&words))).concat();
        let cup = format!("terminal A, B, C; non terminal s, t$; precedence left A;\n{cup}");
        compared[0] += usize::from(assert_round_trip(&ebnf, Notation::Bnf, Algorithm::Lalr));
        compared[1] += usize::from(assert_round_trip(&cup, Notation::Cup, Algorithm::Lalr));
    }
    assert!(compared.iter().all(|&count| count > 150), "only {compared:?} were compared");
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_keeps_its_automata() {
    let table = corpus("expected.tsv");
    let names: Vec<&str> =
        table.lines().filter_map(|row| Some(row.split_once("\tielr")?.0)).collect();
    assert_eq!(names.len(), 10);
    for name in names {
        assert!(assert_round_trip(&corpus(&format!("{name}.y")), Notation::Yacc, Algorithm::Ielr));
    }
}

#[test]
fn mangled_files_never_panic_and_import_soundly() {
    let seeds = [
        (Notation::Yacc, include_str!("../../tests/notations/yacc/good/calculator.y")),
        (Notation::Yacc, include_str!("../../tests/notations/yacc/good/unsupported.y")),
        (Notation::Cup, include_str!("../../tests/notations/cup/good/statements.cup")),
        (Notation::Bnf, include_str!("../../tests/notations/bnf/good/angled.bnf")),
        (Notation::Bnf, include_str!("../../tests/notations/bnf/good/iso.bnf")),
        (Notation::Bnf, include_str!("../../tests/notations/bnf/good/postfix.bnf")),
        (Notation::Bnf, include_str!("../../tests/notations/bnf/good/precedence.bnf")),
        (Notation::Bnf, include_str!("../../tests/notations/bnf/good/primes.bnf")),
    ];
    let mut random = Random::new(7);
    for _ in 0..3000 {
        let (notation, text) = *random.pick(&seeds);
        let mut chars: Vec<char> = text.chars().collect();
        for _ in 0..=random.below(4) {
            let from: Vec<char> = random.pick(&seeds).1.chars().collect();
            let piece = from[random.below(from.len())..].iter().take(random.below(6));
            let start = random.below(chars.len() + 1);
            let end = (start + random.pick(&[0, 0, 1, 2, 5, 9, 5000])).min(chars.len());
            chars.splice(start..end, piece.copied());
        }
        let text = String::from_iter(chars);
        let (document, analysis, mut said) = analyse(&text, notation, Algorithm::Lalr);
        assert!(analysis.is_some() || said.has_errors(), "{text}");
        if let Some(before) = analysis
            && !said.has_errors()
        {
            let imported = import(document, &before, true, &mut said);
            let (_, after, said) = analyse(&imported, Notation::Lr, Algorithm::Lalr);
            let after = after.unwrap_or_else(|| panic!("{text}\n{imported}\n{said:?}"));
            assert_eq!(
                before.automaton.states.len(),
                after.automaton.states.len(),
                "{text}\n{imported}"
            );
        }
    }
}
