//! Tables with forks on random grammars, against Earley's method.

use lrbuild_runtime::__private as runtime;
use lrbuild_runtime::{ErrorKind, ParseError};

use super::{assert_well_formed, show, spell};
use crate::Algorithm;
use crate::base::Random;
use crate::grammar::{Grammar, TokenId};
use crate::tables::layout::Packing;
use crate::tables::rows::{Rows, Shortcuts};
use crate::tables::{completions, vocabulary};
use crate::testing::earley::{Chart, best_reading};
use crate::testing::{Built, load_text, random_grammars};

/// Marks some alternatives of `text` or all of them, and gives some a priority.
fn with_marks(text: &str, random: &mut Random) -> String {
    let (marks_all, has_priorities) = (random.below(2) == 0, random.below(3) == 0);
    let mut marked = String::from(if marks_all { "#![fork]\n" } else { "" });
    let (head, rules) = text.split_at(text.find("pub ").unwrap());
    marked += head;
    let mut pieces = rules.split_inclusive(['{', ',']).peekable();
    while let Some(piece) = pieces.next() {
        marked += piece;
        if pieces.peek().is_some_and(|next| next.ends_with(',')) {
            if !marks_all && random.below(2) == 0 {
                marked += " #[fork]";
            }
            if marks_all && has_priorities && random.below(2) == 0 {
                marked += &format!(" #[priority = {}]", random.pick(&[-1, 1, 2]));
            }
        }
    }
    marked
}

/// Lays the tables out as those of a large grammar are.
fn displace(built: &mut Built, text: &str) {
    let (analysis, tables) = (&built.analysis, &mut built.tables);
    let (lowered, automaton) = (&analysis.lowered, &analysis.automaton);
    let (grammar, packing, arena) =
        (&lowered.grammar, Packing::Displaced, Box::leak(Box::default()));
    let document = load_text(text, &mut Default::default()).document;
    let rows = Rows::new(grammar, automaton, Shortcuts::Fused);
    tables.chains = None;
    tables.parse = packing.lay_out(grammar, &rows, tables.parse.productions, arena);
    tables.forks = packing.forks(grammar, &rows, analysis.limits.fork_steps, arena);
    tables.vocabulary =
        vocabulary::vocabulary(&document, lowered, &analysis.lexer, &rows, packing, arena);
    tables.completions =
        completions::find(grammar, automaton, &rows, packing, &tables.vocabulary, arena);
    assert_eq!(runtime::validate(tables), Ok(()), "{text}");
}

/// Grammars in which every conflict is a fork, under each algorithm in turn.
fn forking_grammars(seed: u64, count: usize) -> impl Iterator<Item = (String, Built)> {
    let mut random = Random::new(seed);
    let plain = random_grammars(seed, usize::MAX).filter(|(text, _)| !text.contains("precedence"));
    let build = move |(round, (text, _)): (usize, (String, _))| {
        let algorithm = Algorithm::ALL[round % 5];
        let text = format!("#![algorithm = \"{algorithm}\"]\n{}", with_marks(&text, &mut random));
        let mut built = Built::new(&text, algorithm)?;
        let automaton = &built.analysis.automaton;
        if automaton.forks.is_empty() || !automaton.conflicts.is_empty() {
            return None;
        }
        if round % 3 == 0 {
            displace(&mut built, &text);
        }
        Some((text, built))
    };
    plain.enumerate().filter_map(build).take(count)
}

/// Mostly tokens that can come, so that the input gets deep into the grammar.
fn random_input(grammar: &Grammar, random: &mut Random) -> Vec<TokenId> {
    let (mut chart, mut tokens) = (Chart::new(grammar), Vec::new());
    while tokens.len() < 9 {
        let choices =
            if random.below(12) == 0 { grammar.tokens.ids().collect() } else { chart.expected() };
        match *random.pick(&choices) {
            TokenId::END => break,
            token => {
                chart.feed(token);
                tokens.push(token);
            }
        }
    }
    tokens
}

/// The text that the repairs of `errors` make of `input`.
fn repaired(input: &str, errors: &[ParseError]) -> String {
    let mut edits: Vec<_> = errors.iter().flat_map(ParseError::repair).collect();
    edits.sort_by_key(|edit| edit.span.start);
    let mut text = input.to_owned();
    for edit in edits.into_iter().rev() {
        text.replace_range(edit.span.range(), &format!(" {} ", edit.text));
    }
    text
}

fn tokens_of(grammar: &Grammar, text: &str) -> Vec<TokenId> {
    let named = |word| grammar.tokens.entries().find(|(_, it)| it.literal.as_deref() == Some(word));
    text.split_whitespace().map(|word| named(word).unwrap().0).collect()
}

#[test]
fn verdicts_trees_ambiguities_and_errors_are_earley_s() {
    let mut random = Random::new(5);
    let (mut accepted, mut ambiguous, mut rejected) = (0, 0, 0);
    let scale = std::env::var("LRBUILD_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    for (text, built) in forking_grammars(6, 200 * scale) {
        let (grammar, tables) = (&built.analysis.lowered.grammar, &built.tables);
        for _ in 0..10 {
            let tokens = random_input(grammar, &mut random);
            let input = spell(grammar, &tokens);
            let context = format!("{input:?} with\n{text}");
            let error = runtime::check(tables, 0, &input);
            let (tree, errors) = runtime::tree(tables, 0, &input);
            assert_well_formed(&tree, &input);
            let mut chart = Chart::new(grammar);
            let failure = tokens.iter().chain([&TokenId::END]).position(|&it| !chart.feed(it));
            if let Some(at) = failure {
                let mut expected: Vec<&str> =
                    chart.expected().iter().map(|&token| &*grammar.tokens[token].name).collect();
                expected.sort_by_key(|name| *name == "$");
                let first = errors.iter().find(|error| error.kind() != ErrorKind::Ambiguous);
                for error in [error.as_ref(), first].map(|error| error.expect(&context)) {
                    assert_eq!(error.span().start, 2 * at + 1, "{context}");
                    assert_eq!(error.expected(), expected, "{context}");
                }
                let mended = repaired(&input, &errors);
                let is_sentence = best_reading(grammar, &tokens_of(grammar, &mended)).is_some();
                assert!(is_sentence, "{mended:?} is the repair of {context}");
                rejected += 1;
                continue;
            }
            let reading = best_reading(grammar, &tokens).unwrap();
            let kinds: Vec<ErrorKind> = error.iter().chain(&errors).map(ParseError::kind).collect();
            if reading.is_tied {
                assert!(error.is_some() && kinds.len() > 1, "{context}");
                assert!(kinds.iter().all(|&kind| kind == ErrorKind::Ambiguous), "{context}");
                ambiguous += 1;
            } else {
                assert_eq!((kinds, show(tree.root(), &built)), (vec![], reading.tree), "{context}");
                accepted += 1;
            }
        }
    }
    let counts = (accepted, ambiguous, rejected);
    assert!(accepted > 400 && ambiguous > 150 && rejected > 300, "{counts:?}");
}
