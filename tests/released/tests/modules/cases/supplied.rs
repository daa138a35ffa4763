use lrbuild_runtime::{ErrorKind, Token};

use super::parsers::supplied::{BranchParser, ManyParser, NothingParser, SyntaxKind};
use super::{expected, place};

/// Makes a token of each character, with the kind that stands at its place in `kinds`.
fn tokens<'a>(text: &'a str, kinds: &[SyntaxKind]) -> Vec<Token<'a, SyntaxKind>> {
    let token = |(at, &kind): (usize, _)| Token::new(kind, &text[at..=at], at..at + 1);
    kinds.iter().enumerate().map(token).collect()
}

#[test]
fn the_shift_wins_an_expected_conflict() {
    use SyntaxKind::{ELSE, IF, WORD};
    let branch = BranchParser::new().parse_tokens(tokens("??a:b", &[IF, IF, WORD, ELSE, WORD]));
    assert_eq!(branch.unwrap(), "(if (if a b))");
}

#[test]
fn a_split_sequence_keeps_its_values_apart() {
    use SyntaxKind::{A, D, I, WORD};
    let many = ManyParser::new().parse_tokens(tokens("adiw", &[A, D, I, WORD]));
    assert_eq!(many.unwrap(), "a--d----i");
}

#[test]
fn a_rule_with_no_value_still_checks_its_input() {
    use SyntaxKind::{A, B};
    assert!(NothingParser::new().parse_tokens(tokens("aab", &[A, A, B])).is_ok());
    let recovered = NothingParser::new().recover_tokens(tokens("ab", &[A, B]));
    let [error] = &recovered.errors[..] else { panic!("{:?}", recovered.errors) };
    assert_eq!((place(error), expected(error).as_str()), ((ErrorKind::UnexpectedToken, 1..2), "A"));
}
