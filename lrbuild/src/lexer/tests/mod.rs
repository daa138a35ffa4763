//! The DFA against the regex crate, and what it makes of chosen texts.

mod delimiters;
mod fragments;
mod line_ends;

use std::collections::BTreeMap;
use std::fmt::Write;

use lrbuild_runtime::__private as runtime;

use super::{LexStateId, Lexer};
use crate::Algorithm;
use crate::base::Random;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::pipeline::{Options, analyse};
use crate::testing::{Built, load_text};

const CHARS: [char; 7] = ['a', 'b', 'A', '0', 'é', '€', '𝄞'];

fn said(grammar: &str) -> Vec<Diagnostic> {
    let mut said = Diagnostics::default();
    let loaded = load_text(grammar, &mut said);
    analyse(&loaded.document, &loaded.sources, &Options::default(), &mut said);
    said.list
}

fn random_regex(random: &mut Random, depth: usize) -> String {
    let atoms =
        ["a", "b", "0", "é", "€", "[ab]", "[^a]", "[a-é]", r"\pL", r"[^\pL0]", "(?i:a)", ".", "ab"];
    if depth == 0 {
        return (*random.pick(&atoms)).to_owned();
    }
    let (left, right) = (random_regex(random, depth - 1), random_regex(random, depth - 1));
    match random.below(8) {
        0 => format!("(?:{left}|{right})"),
        1 => format!("(?:{left})+"),
        2 => format!("{left}(?:{right})*"),
        3 => format!("(?:{left})?{right}"),
        4 => format!("(?:{left}){{1,3}}"),
        5 => left,
        _ => left + &right,
    }
}

fn random_text(random: &mut Random, length: usize) -> String {
    // Long runs of few characters are what makes a lexer back up.
    let some = [*random.pick(&CHARS), *random.pick(&CHARS)];
    (0..length)
        .map(|_| if random.below(8) == 0 { *random.pick(&CHARS) } else { *random.pick(&some) })
        .collect()
}

/// How many states some text tells apart, by plain refinement until nothing changes.
fn distinct_states(lexer: &Lexer) -> usize {
    fn number<K: Ord>(keys: impl Iterator<Item = K>) -> (Vec<usize>, usize) {
        let mut numbers = BTreeMap::new();
        let mut number = |key| {
            let next = numbers.len();
            *numbers.entry(key).or_insert(next)
        };
        (keys.map(&mut number).collect(), numbers.len())
    }
    let (mut blocks, mut count) = number(lexer.states.iter().map(|state| &state.accepts));
    loop {
        let of = |state: &LexStateId| blocks[state.0 as usize];
        let signatures = lexer
            .states
            .entries()
            .map(|(id, state)| (of(&id), state.next.iter().map(of).collect::<Vec<_>>()));
        let (finer, more) = number(signatures);
        if more == count {
            return count;
        }
        (blocks, count) = (finer, more);
    }
}

#[test]
fn random_lexers_are_minimal_and_agree_with_the_regex_crate() {
    let mut random = Random::new(2);
    let (mut built, mut with_keywords) = (0, 0);
    while built < 60 {
        let (mut grammar, mut patterns) = (String::new(), Vec::new());
        for index in 0..2 + random.below(4) {
            let is_literal = index < 2 && random.below(2) == 0;
            let length = 1 + random.below(10);
            let source = if is_literal {
                random_text(&mut random, length)
            } else {
                random_regex(&mut random, 2)
            };
            let source = if index == 2 && built % 2 == 0 { "[^€]+".to_owned() } else { source };
            let prefix = if is_literal { "" } else { "r" };
            writeln!(grammar, "#[priority = -{index}] token T{index} = {prefix}\"{source}\";")
                .unwrap();
            patterns.push(source);
        }
        let Some(parser) = Built::new(&format!("{grammar} pub S {{ T0 }}"), Algorithm::Lalr) else {
            continue;
        };
        built += 1;
        with_keywords += parser.tables.lexer.keywords.len().min(1);
        let lexer = &parser.analysis.lexer;
        if lexer.states.len() < 100 {
            assert_eq!(distinct_states(lexer), lexer.states.len(), "{grammar}");
        }
        let regexes: Vec<_> =
            patterns.iter().map(|p| regex::Regex::new(&format!("^(?:{p})$")).unwrap()).collect();
        let longest = |rest: &str| {
            let ends = (1..=rest.len()).rev().filter(|&end| rest.is_char_boundary(end));
            ends.into_iter().find_map(|end| {
                Some((1 + regexes.iter().position(|r| r.is_match(&rest[..end]))? as u32, end))
            })
        };
        for round in 0..8 {
            let text = if round == 0 {
                patterns.concat().replace('.', "")
            } else {
                random_text(&mut random, 6 * round)
            };
            for token in
                parser.run(|language| runtime::tokens::<u32>(language, &text).collect::<Vec<_>>())
            {
                let found = (token.kind as usize <= patterns.len())
                    .then_some((token.kind, token.text.len()));
                assert_eq!(
                    found,
                    longest(&text[token.span.start..]),
                    "{token:?} of {text:?} with\n{grammar}"
                );
            }
        }
    }
    assert!(with_keywords > 5, "only {with_keywords} lexers had keywords");
}

fn lex<'t>(tokens: &str, text: &'t str) -> Vec<(String, &'t str)> {
    let parser = Built::new(&format!("{tokens} pub S {{ () }}"), Algorithm::Lalr).unwrap();
    let name = |kind: u32| {
        parser.tables.vocabulary.tokens.get(kind as usize).map_or("?", |info| info.name).to_owned()
    };
    parser.run(|language| {
        runtime::tokens::<u32>(language, text).map(|token| (name(token.kind), token.text)).collect()
    })
}

fn assert_lexes(tokens: &str, text: &str, expected: &[(&str, &str)]) {
    let found = lex(tokens, text);
    assert_eq!(
        found.iter().map(|(name, text)| (name.as_str(), *text)).collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn the_longer_text_wins_and_then_the_literal() {
    assert_lexes(r#"token OP = r"\*|modulo"; token A = "*=";"#, "*=*", &[("A", "*="), ("OP", "*")]);
    assert_lexes(r#"token O = r"o|ok";"#, "ok", &[("O", "ok")]);
    assert_lexes(
        r#"token N = r"[a-z]+"; token IF = "if"; token W = " ";"#,
        "if iff",
        &[("IF", "if"), ("W", " "), ("N", "iff")],
    );
    assert_lexes(
        r#"#[priority = 1] token N = r"[a-z]+"; #[priority = 2] token K = r"k[0-9]?";"#,
        "k",
        &[("K", "k")],
    );
}

#[test]
fn a_character_is_never_split() {
    assert_lexes(r#"token ANY = r".";"#, "é", &[("ANY", "é")]);
    assert_lexes(r#"token A = "a"; token B = "₭x";"#, "€a₭", &[("?", "€"), ("A", "a"), ("?", "₭")]);
}

#[test]
fn keywords_that_share_eight_bytes_or_differ_in_case_are_told_apart() {
    let tokens = r#"token N = r"[A-Za-z_@`]+"; token A = "current_date"; token B = "current_time"; token C = "IF";
        #[ignore_case] token D = "a@"; #[ignore_case] token E = "current_user"; skip r" ";"#;
    let names: Vec<String> =
        lex(tokens, "current_time current_date current_data IF if A@ a` CURRENT_User")
            .into_iter()
            .map(|t| t.0)
            .collect();
    assert_eq!(names.join(""), "B?A?N?C?N?D?N?E");
}

/// Quadratic backing up would take hours on these.
#[test]
fn backing_up_is_linear() {
    let bang = r#"token BANG = r"z+!"; token Z = "z";"#;
    assert_lexes(bang, "zz", &[("Z", "z"), ("Z", "z")]);
    assert_eq!(lex(bang, &"z".repeat(1_000_000)).len(), 1_000_000);
    assert_eq!(
        lex(r#"token X = r"(abc)+!|(bca)+\?"; token L = r"[abc]";"#, &"abc".repeat(100_000)).len(),
        300_000
    );
    let soft =
        Built::new(r#"#[soft] token MANY = r"z+"; pub S { "z"* "!" MANY }"#, Algorithm::Ielr)
            .unwrap();
    assert!(
        soft.run(|language| runtime::check(language, 0, &("z".repeat(200_000) + "!zz"))).is_none()
    );
}

#[test]
fn a_literal_ignores_the_case_of_any_letter() {
    let tokens = r#"#[ignore_case] token YES = "да"; #[ignore_case] token OK = "ok";
        token SUM = "Σ"; token NAME = r"\pL+"; skip " ";"#;
    let names: Vec<String> =
        lex(tokens, "да ДА дА дал OK o\u{212A} Σ σ").into_iter().map(|token| token.0).collect();
    assert_eq!(names.join(""), "YES?YES?YES?NAME?OK?NAME?SUM?NAME");
}

#[test]
fn literals_that_differ_only_in_case_beyond_ascii_stay_apart() {
    let tokens = r#"#![ignore_case] token A = "xé"; token B = "xÉ"; token NAME = r"\pL\pL";"#;
    assert_lexes(tokens, "XéxÉ", &[("A", "Xé"), ("B", "xÉ")]);
    let hosted = r#"#[ignore_case] token A = "é"; token B = "É"; token NAME = r"\pL+";"#;
    assert_lexes(hosted, "É", &[("B", "É")]);
}
