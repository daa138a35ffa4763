//! States and conflicts against Bison's: as recorded for the corpus, and from Bison itself.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use super::testing::{analyse, corpus, random_yacc};
use crate::base::Random;
use crate::diagnostic::Footer;
use crate::grammar::{Grammar, Symbol};
use crate::settings::Algorithm;
use crate::syntax::tree::Notation;
use crate::testing::sizes;

type Sizes = (usize, usize, usize);

fn ours(text: &str, algorithm: Algorithm) -> Option<Sizes> {
    analyse(text, Notation::Yacc, algorithm).1.map(|analysis| sizes(&analysis.automaton))
}

/// Bison's sizes, without its state after the end of the input, or `None` if it refuses the
/// grammar.
fn bisons(text: &str, algorithm: Algorithm, folder: &Path) -> Option<Sizes> {
    std::fs::write(folder.join("g.y"), text).unwrap();
    let kind = if algorithm == Algorithm::Lr1 { "canonical-lr" } else { algorithm.name() };
    let mut bison = Command::new("bison");
    bison.args(["-Wnone", "--report=state", &format!("-Flr.type={kind}"), "g.y"]);
    // Only the report is wanted, and making the parser takes most of the time.
    std::fs::write(folder.join("nothing.m4"), "").unwrap();
    bison.arg("--skeleton=./nothing.m4");
    let output = bison.env("LC_ALL", "C").current_dir(folder).output().expect("bison is missing");
    if !output.status.success() {
        return None;
    }
    let report = std::fs::read_to_string(folder.join("g.output")).unwrap();
    let mut sizes = (0, 0, 0);
    for line in report.lines().filter(|line| line.starts_with("State ")) {
        let words: Vec<&str> = line.split([' ', ',']).collect();
        let count =
            |kind| words.windows(2).find(|w| w[1] == kind).map_or(0, |w| w[0].parse().unwrap());
        sizes.0 += usize::from(words.len() == 2);
        sizes.1 += count("shift/reduce");
        sizes.2 += count("reduce/reduce");
    }
    Some((sizes.0 - 1, sizes.1, sizes.2))
}

/// `grammar` as plain yacc.
fn written_out(grammar: &Grammar) -> String {
    let name = |symbol| match symbol {
        Symbol::Token(token) => format!("t{}", token.0),
        Symbol::Rule(rule) => format!("r{}", rule.0),
    };
    let mut text =
        format!("%no-default-prec %start r{}\n", grammar.entry_rules().next().unwrap().0);
    let mut tokens: Vec<_> = grammar.tokens.entries().skip(1).collect();
    tokens.sort_by_key(|(_, token)| token.precedence.map(|precedence| precedence.level));
    for (id, token) in tokens {
        // Each token of these grammars has a level to itself.
        let (kind, marker) = token.precedence.map_or(("token", String::new()), |precedence| {
            let kind =
                ["left", "right", "nonassoc", "precedence"][precedence.associativity as usize];
            (kind, format!("level{}", precedence.level))
        });
        writeln!(text, "%{kind} t{} {marker}", id.0).unwrap();
    }
    text.push_str("%%\n");
    for production in grammar.productions.iter().skip(grammar.entries) {
        let mut words: Vec<String> = production.symbols.iter().copied().map(name).collect();
        words.extend(production.precedence.map(|p| format!("%prec level{}", p.level)));
        writeln!(text, "r{}: {};", production.rule.0, words.join(" ")).unwrap();
    }
    text
}

fn assert_conflicts_only_as_bison(ours: Sizes, bisons: Sizes, what: &str) {
    assert!(
        (ours.1 == 0 || bisons.1 > 0) && (ours.2 == 0 || bisons.2 > 0),
        "{ours:?} {bisons:?} {what}"
    );
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_has_its_recorded_sizes() {
    let table = corpus("expected.tsv");
    assert!(table.lines().count() > 20);
    for row in table.lines().skip(1) {
        let cells: Vec<&str> = row.split('\t').collect();
        let [states, shift_reduce, reduce_reduce] = [2, 3, 4].map(|at| cells[at].parse().unwrap());
        let (algorithm, expected) =
            (Algorithm::named(cells[1]).unwrap(), (states, shift_reduce, reduce_reduce));
        let found = ours(&corpus(&format!("{}.y", cells[0])), algorithm).unwrap();
        if algorithm == Algorithm::Ielr {
            assert!(found.0 * 100 <= states * 102, "{found:?} {row}");
            assert_conflicts_only_as_bison(found, expected, row);
        } else {
            assert_eq!(found, expected, "{row}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn canonical_lr_of_the_corpus_s_postgres_stops_and_suggests_ielr() {
    let (_, analysis, diagnostics) = analyse(&corpus("postgres.y"), Notation::Yacc, Algorithm::Lr1);
    let error = diagnostics.list.last().unwrap();
    assert!(analysis.is_none() && error.message.contains("200000 states"), "{error:?}");
    assert!(error.footers.iter().any(|f| matches!(f, Footer::Help(help) if help.contains("ielr"))));
}

#[test]
#[ignore = "needs the corpus"]
fn ten_times_the_corpus_s_postgres_is_within_the_limits() {
    let text = corpus("postgres.y");
    let (declarations, rules) = text.split_once("%%").unwrap();
    let (before, after) = declarations.split_once("%start ").unwrap();
    let (start, after) = after.split_once('\n').unwrap();
    let renamed = |text: &str, copy: usize| {
        let rename = |word: &str| match word.as_bytes() {
            [b'\'', character, b'\''] => format!("c{copy}_{character} "),
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => format!("c{copy}_{word} "),
            _ => format!("{word} "),
        };
        text.split_whitespace().map(rename).collect::<String>()
    };
    let (mut head, mut body) = (String::from("%start top\n"), String::new());
    for copy in 0..10 {
        writeln!(head, "%token GO{copy} {}", renamed(&format!("{before}{after}"), copy)).unwrap();
        writeln!(body, "top: GO{copy} c{copy}_{start}; {}", renamed(rules, copy)).unwrap();
    }
    let one = ours(&text, Algorithm::Ielr).unwrap();
    assert_eq!(ours(&format!("{head}%%\n{body}"), Algorithm::Ielr), Some((10 * one.0 + 2, 0, 0)));
}

#[test]
#[ignore = "needs bison"]
fn random_grammars_have_the_sizes_that_bison_gives() {
    let folder = tempfile::tempdir().unwrap();
    let mut random = Random::new(3);
    let (mut compared, mut ielr_states) = (0, (0, 0));
    for _ in 0..400 {
        let text = random_yacc(&mut random);
        let (_, analysis, diagnostics) = analyse(&text, Notation::Yacc, Algorithm::Lalr);
        let Some(analysis) = analysis else {
            let is_cyclic = diagnostics.list.iter().any(|d| d.message.contains("derives itself"));
            assert!(is_cyclic || bisons(&text, Algorithm::Lalr, folder.path()).is_none(), "{text}");
            continue;
        };
        // Beside useless rules, Bison 3.8 loses some LR(1) lookaheads. Only its LALR gets those.
        let has_useless = diagnostics.list.iter().any(|d| d.message.starts_with("the rule"));
        let reduced =
            if has_useless { written_out(&analysis.lowered.grammar) } else { text.clone() };
        for algorithm in [Algorithm::Lalr, Algorithm::Lr1, Algorithm::Ielr] {
            let ours = ours(&text, algorithm).unwrap();
            let given = if algorithm == Algorithm::Lalr { &text } else { &reduced };
            let bisons = bisons(given, algorithm, folder.path()).expect(&text);
            if algorithm == Algorithm::Ielr {
                assert_conflicts_only_as_bison(ours, bisons, &text);
                ielr_states = (ielr_states.0 + ours.0, ielr_states.1 + bisons.0);
            } else {
                assert_eq!(ours, bisons, "{algorithm} of\n{text}");
            }
        }
        compared += 1;
    }
    assert!(compared > 150, "only {compared} grammars were compared");
    assert!(ielr_states.0 * 100 <= ielr_states.1 * 102, "{ielr_states:?}");
}
