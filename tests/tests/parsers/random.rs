//! Compiled parsers and lexers of random grammars, against Earley's method and the regex crate.

use std::fmt::Debug;

use lrbuild_runtime::{ErrorKind, Kind, Node, ParseError, Recovered, Tree as SyntaxTree};

use crate::earley::{Chart, Tree};
use crate::generator::{self, Grammar, Random};
use crate::lexer_reference::{Lexed, Reference};

const CHARS: [char; 9] = ['a', 'b', 'c', '0', '"', '\\', ' ', 'é', '€'];

macro_rules! grammars {
    ($($name:ident = $seed:literal,)*) => {
        $(lrbuild_runtime::include_parser!($name);)*

        #[test]
        fn completion_agrees_with_earley() {
            let mut places = 0;
            $(places += crate::complete::check(&Grammar::new($seed), $seed, |text, at| $name::R0Parser::new().complete(text, at));)*
            assert!(places > 500, "{places}");
        }

        #[test]
        fn parsers_agree_with_earley() {
            let mut verdicts = [0, 0];
            $(for text in inputs(&Grammar::new($seed), $seed) {
                let parser = $name::R0Parser::new();
                let results = (parser.parse(&text), parser.parse_tokens(parser.tokens(&text)), parser.recover(&text));
                let mut push = parser.push();
                let pushed = parser.tokens(&text).try_for_each(|it| push.feed(it)).and_then(|()| push.finish());
                assert_eq!(format!("{:?}", results.1), format!("{pushed:?}"), "{text:?}");
                verdicts[usize::from(check_parser(&Grammar::new($seed), &text, results, &parser.tree(&text).0))] += 1;
            })*
            assert!(verdicts[0] > 200 && verdicts[1] > 200, "{verdicts:?}");
        }
    };
}

macro_rules! forking {
    ($($name:ident = $seed:literal,)*) => {
        $(lrbuild_runtime::include_parser!($name);)*

        #[test]
        fn completion_in_forks_agrees_with_earley() {
            let mut places = 0;
            $(places += crate::complete::check(&Grammar::forking($seed), $seed, |text, at| $name::R0Parser::new().complete(text, at));)*
            assert!(places > 500, "{places}");
        }

        #[test]
        fn parsers_that_fork_agree_with_earley() {
            let (mut verdicts, mut ambiguous) = ([0, 0], 0);
            $(let grammar = &Grammar::forking($seed);
            for text in inputs(grammar, $seed).into_iter().filter(|text| text.len() < 20) {
                let parser = $name::R0Parser::new();
                let results = (parser.parse(&text), parser.parse_tokens(parser.tokens(&text)), parser.recover(&text));
                let mut push = parser.push();
                let pushed = text.split_inclusive(' ').try_for_each(|it| push.feed_text(it)).and_then(|()| push.finish());
                assert_eq!(outcome(&pushed), outcome(&results.0), "{text:?} with\n{}", grammar.text());
                let (tree, errors) = parser.tree(&text);
                if check_ambiguity(grammar, &text, &results, &errors) {
                    ambiguous += 1;
                } else {
                    verdicts[usize::from(check_parser(grammar, &text, results, &tree))] += 1;
                }
            })*
            assert!(verdicts[0] > 50 && verdicts[1] > 100 && ambiguous > 50, "{verdicts:?} {ambiguous}");
            let is_displaced = [$(include_str!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs")).contains("Layout::Packed")),*];
            assert!(is_displaced.contains(&true) && is_displaced.contains(&false));
        }
    };
}

macro_rules! lexers {
    ($($name:ident = $seed:literal,)*) => {
        $(lrbuild_runtime::include_parser!($name);)*

        #[test]
        fn lexers_agree_with_the_regex_crate() {
            let mut valid = 0;
            $(let parser = $name::AllParser::new();
            valid += check_lexer($seed, |text| {
                let all = parser.tokens(text).map(|token| (format!("{:?}", token.kind), token.text)).collect();
                (all, parser.parse(text).ok())
            });)*
            assert!(valid > 500, "{valid}");
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/random.rs"));

/// Each token is a letter after a space. Most of them can come where they stand.
fn inputs(grammar: &Grammar, seed: u64) -> Vec<String> {
    let mut random = Random::new(seed);
    let mut input = |_| {
        let (mut chart, mut text) = (Chart::new(grammar), String::new());
        while text.len() < 24 && !(chart.tree().is_some() && random.below(3) == 0) {
            let choices =
                if random.below(15) == 0 { ('a'..='g').collect() } else { chart.expected() };
            if choices.is_empty() {
                break;
            }
            let token = *random.pick(&choices);
            chart.feed(token);
            text.extend([' ', token]);
        }
        text + " "
    };
    (0..60).map(&mut input).collect()
}

fn leaves(tree: &Tree) -> usize {
    match tree {
        Tree::Token(..) => 1,
        Tree::Node(_, _, children) => children.iter().map(leaves).sum(),
    }
}

/// What the grammar's actions make of `tree`.
fn value(tree: &Tree) -> String {
    match tree {
        Tree::Token(token, _) => token.to_string(),
        Tree::Node(_, _, children) if matches!(children[..], [Tree::Node(..)]) => {
            value(&children[0])
        }
        Tree::Node(rule, first, children) => {
            let end = 2 * (first + leaves(tree));
            format!(
                "R{rule}@{:?}({})",
                (2 * first + 1).min(end)..end,
                children.iter().map(value).collect::<String>()
            )
        }
    }
}

fn shape(tree: &Tree) -> String {
    match tree {
        Tree::Token(token, at) => format!("{token}{}", 2 * at + 1),
        Tree::Node(rule, _, children) => {
            format!("R{rule}({})", children.iter().map(shape).collect::<String>())
        }
    }
}

fn shape_of<K: Kind + Debug>(node: Node<'_, '_, K>) -> String {
    match node {
        _ if node.is_trivia() => String::new(),
        _ if node.is_token() => format!("{}{}", node.text(), node.span().start),
        _ => format!("{:?}({})", node.kind(), node.children().map(shape_of).collect::<String>()),
    }
}

type Results = (Result<String, ParseError>, Result<String, ParseError>, Recovered<String>);

fn outcome(result: &Result<String, ParseError>) -> Result<&String, (usize, &[String])> {
    result.as_ref().map_err(|error| (error.span().start, error.expected()))
}

/// Returns whether `text` is a sentence with several trees, as each way of parsing must then say.
fn check_ambiguity(
    grammar: &Grammar,
    text: &str,
    (parsed, of_tokens, recovered): &Results,
    of_tree: &[ParseError],
) -> bool {
    let mut chart = Chart::new(grammar);
    let is_ambiguous =
        text.chars().skip(1).step_by(2).all(|it| chart.feed(it)) && chart.is_ambiguous();
    if is_ambiguous {
        let errors = [
            parsed.as_ref().err(),
            of_tokens.as_ref().err(),
            recovered.errors.first(),
            of_tree.first(),
        ];
        let kinds = errors.map(|error| error.map(ParseError::kind));
        assert_eq!(kinds, [Some(ErrorKind::Ambiguous); 4], "{text:?} with\n{}", grammar.text());
    }
    is_ambiguous
}

/// Returns whether `text` is valid.
fn check_parser<K: Kind + Debug>(
    grammar: &Grammar,
    text: &str,
    (parsed, of_tokens, recovered): Results,
    tree: &SyntaxTree<'_, K>,
) -> bool {
    let context = format!("{text:?} with\n{}", grammar.text());
    let mut chart = Chart::new(grammar);
    let failure = text.chars().skip(1).step_by(2).position(|token| !chart.feed(token));
    if failure.is_none()
        && let Some(expected) = chart.tree()
    {
        let values = [parsed.ok(), of_tokens.ok(), recovered.into_result().ok()];
        assert_eq!(values, [(); 3].map(|()| Some(value(&expected))), "{context}");
        assert_eq!(shape_of(tree.root()), format!("ROOT({})", shape(&expected)), "{context}");
        return true;
    }
    let mut expected: Vec<String> =
        chart.expected().iter().map(|token| format!("\"{token}\"")).collect();
    expected.extend(chart.tree().map(|_| "$".to_owned()));
    let start = failure.map_or(text.len(), |at| 2 * at + 1);
    assert!(recovered.value.is_some(), "{context}");
    for (error, start) in [
        (&parsed.unwrap_err(), start),
        // The text that a repair makes may be ambiguous, also before the error.
        (recovered.errors.iter().find(|it| it.kind() != ErrorKind::Ambiguous).unwrap(), start),
        (&of_tokens.unwrap_err(), start.min(text.len() - 1)),
    ] {
        let mut found = error.expected().to_vec();
        found.sort();
        assert_eq!((error.span().start, &found), (start, &expected), "{context}");
    }
    false
}

/// Returns how many texts were all tokens.
fn check_lexer(seed: u64, lex: impl Fn(&str) -> Lexed<'_>) -> usize {
    let (patterns, mut random) = (generator::patterns(seed), Random::new(seed));
    let (reference, grammar) = (Reference::new(&patterns, &[]), generator::lexer_text(&patterns));
    let mut is_valid = |round: usize| {
        let some = [*random.pick(&CHARS), *random.pick(&CHARS[..3]), *random.pick(&CHARS[..3])];
        let mut text: String = (0..round % 25)
            .map(|at| *random.pick(if at % 5 == 4 { &CHARS } else { &some[..] }))
            .collect();
        text += if round.is_multiple_of(7) { &patterns[1].regex } else { "" };
        reference.check(&grammar, &text, lex(&text))
    };
    (0..150).filter(|&round| is_valid(round)).count()
}
