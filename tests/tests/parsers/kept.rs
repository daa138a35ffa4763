//! `parse_tokens` and `recover_tokens` against the push parser, which checks each token first.

lrbuild_runtime::include_parser!(kept);

use std::cell::Cell;

use kept::ListParser;
use lrbuild_runtime::{ErrorKind, ParseError};

use crate::generator::Random;

fn lex(text: &str) -> impl Iterator<Item = (usize, char, usize)> {
    text.char_indices().map(|(at, token)| (at, token, at + 1))
}

fn all_of(error: ParseError<kept::Error, char>) -> String {
    format!("{error:?} {:?} {:?} {:?}", error.related(), error.slip(), error.token())
}

fn list(random: &mut Random, depth: usize, text: &mut String) {
    text.push('(');
    for at in 0..random.below(6) {
        text.push_str(if at > 0 { "," } else { "" });
        if depth > 0 && random.below(3) > 0 {
            list(random, depth - 1, text)
        } else {
            text.push('7')
        }
    }
    text.push(')');
}

/// Some texts are deep enough that the stack has to grow.
#[test]
fn an_error_is_that_of_the_push_parser() {
    let (random, mut late_errors) = (&mut Random::new(5), 0);
    for round in 0..200 {
        let depth = if round % 10 == 0 { 1500 } else { 1 };
        let mut text = "(".repeat(depth);
        list(random, 9, &mut text);
        text += &")".repeat(depth);
        let at = random.below(text.len());
        text.replace_range(at..=at, ["", "(", ")", ",", "?", "999"][random.below(6)]);

        let pulled = ListParser::with(&mut Vec::new()).parse_tokens(lex(&text));
        let digits = &mut Vec::new();
        let mut push = ListParser::with(digits).push();
        let pushed = lex(&text).try_for_each(|item| push.feed(item)).and_then(|()| push.finish());
        late_errors += usize::from(pulled.as_ref().is_err_and(|error| error.span().start > 1100));
        assert_eq!(pulled.map_err(all_of), pushed.map_err(all_of), "{text}");
    }
    assert!(late_errors > 10, "{late_errors}");
}

#[test]
fn the_lexer_is_asked_only_for_the_tokens_up_to_the_error() {
    let asked = Cell::new(0);
    let tokens = lex("(1,,2)").inspect(|_| asked.set(asked.get() + 1));
    assert!(ListParser::with(&mut Vec::new()).parse_tokens(tokens).is_err());
    assert_eq!(asked.get(), 4);
}

#[test]
fn recovery_runs_each_action_once_after_one_has_failed() {
    let digits = &mut Vec::new();
    let recovered = ListParser::with(digits).recover_tokens(lex("(1,(2,300,4),500,6)"));
    let spans: Vec<_> = recovered.errors.iter().map(|error| error.span().range()).collect();
    assert_eq!((recovered.value, spans), (None, vec![6..9, 13..16]));
    assert_eq!(String::from_iter(digits.iter()), "1230045006");
}

#[test]
fn the_errors_of_recovery_hold_their_tokens() {
    let recovered = ListParser::with(&mut Vec::new()).recover_tokens(lex("(1,,2,3,4,5,?6,7,8,9"));
    let found: Vec<_> =
        recovered.errors.iter().map(|it| (it.kind(), it.token().copied())).collect();
    let kinds = [ErrorKind::UnexpectedToken, ErrorKind::InvalidToken, ErrorKind::UnexpectedEnd];
    assert_eq!(found, [(kinds[0], Some(',')), (kinds[1], Some('?')), (kinds[2], None)]);
}
