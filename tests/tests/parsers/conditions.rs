//! Compiled random lexers with `#[after]`, against the regex crate.

use crate::generator::Random;
use crate::generator::conditions::{patterns_and_conditions, text};
use crate::lexer_reference::{Lexed, Reference};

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

/// Returns how many texts were all tokens.
fn check(seed: u64, lex: impl Fn(&str) -> Lexed<'_>) -> usize {
    let ((patterns, conditions), mut random) = (patterns_and_conditions(seed), Random::new(seed));
    let (reference, grammar) = (Reference::new(&patterns, &conditions), text(seed));
    let mut is_valid = |round: usize| {
        let some = [*random.pick(&CHARS), *random.pick(&CHARS[..4]), *random.pick(&CHARS[..4])];
        let input: String = (0..round % 40)
            .map(|at| *random.pick(if at % 7 == 6 { &CHARS } else { &some[..] }))
            .collect();
        reference.check(&grammar, &input, lex(&input))
    };
    (0..120).filter(|&round| is_valid(round)).count()
}
