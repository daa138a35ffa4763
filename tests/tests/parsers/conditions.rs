//! Compiled random lexers with `#[after]`, against the regex crate.

use crate::generator::Random;
use crate::generator::conditions::{Condition, patterns_and_conditions, text};

const CHARS: [char; 9] = ['a', 'b', 'c', ' ', '0', '"', '\\', 'é', '€'];

macro_rules! lexers {
    ($($name:ident = $seed:literal,)*) => {
        $(lrbuild_runtime::include_parser!($name);)*

        #[test]
        fn lexers_agree_with_the_regex_crate() {
            let mut valid = 0;
            $(let parser = $name::AllParser::new();
            valid += check($seed, |text| {
                let all = parser.tokens(text).map(|token| (format!("{:?}", token.kind), token.text)).collect();
                (all, parser.parse(text).ok())
            });)*
            assert!(valid > 200, "{valid}");
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/conditions.rs"));

type Lexed<'t> = (Vec<(String, &'t str)>, Option<Vec<(usize, &'t str)>>);

/// Returns how many texts were all tokens.
fn check(seed: u64, lex: impl Fn(&str) -> Lexed<'_>) -> usize {
    let ((patterns, conditions), mut random) = (patterns_and_conditions(seed), Random::new(seed));
    let whole = |regex| regex::Regex::new(&format!("^(?:{regex})$")).unwrap();
    let regexes: Vec<_> = patterns.iter().map(|pattern| whole(&pattern.regex)).collect();
    let longest = |rest: &str, previous: Option<usize>| {
        let holds = |Condition { tokens, is_negated }: &Condition| {
            previous.is_some_and(|previous| tokens.contains(&previous)) != *is_negated
        };
        let mut tried: Vec<usize> = (0..patterns.len()).collect();
        tried.retain(|&index| conditions[index].as_ref().is_none_or(holds));
        tried.sort_by_key(|&index| conditions[index].is_none());
        let mut ends = (1..=rest.len()).rev().filter(|&end| rest.is_char_boundary(end));
        ends.find_map(|end| {
            Some((*tried.iter().find(|&&it| regexes[it].is_match(&rest[..end]))?, end))
        })
    };
    let mut is_valid = |round: usize| {
        let some = [*random.pick(&CHARS), *random.pick(&CHARS[..4]), *random.pick(&CHARS[..4])];
        let input: String = (0..round % 40)
            .map(|at| *random.pick(if at % 7 == 6 { &CHARS } else { &some[..] }))
            .collect();
        let context = || format!("{input:?} with\n{}", text(seed));
        let (all, parsed) = lex(&input);
        let (mut at, mut previous, mut tokens) = (0, None, Some(Vec::new()));
        for (kind, word) in all {
            let found = kind.strip_prefix('T').map(|index| (index.parse().unwrap(), word.len()));
            assert_eq!(found, longest(&input[at..], previous), "at {at} of {}", context());
            match found {
                Some((index, _)) if patterns[index].is_skip => {}
                Some((index, _)) => {
                    previous = Some(index);
                    tokens.iter_mut().for_each(|list| list.push((index, word)));
                }
                None => (previous, tokens) = (None, None),
            }
            at += word.len();
        }
        assert_eq!((at, &parsed), (input.len(), &tokens), "{}", context());
        parsed.is_some()
    };
    (0..120).filter(|&round| is_valid(round)).count()
}
