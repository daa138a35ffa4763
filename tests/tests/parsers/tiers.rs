//! Chains of unit productions in a large table, through each way of parsing.

lrbuild_runtime::include_parser!(parser, "tiers");

use lrbuild_runtime::ParseError;
use parser::LineParser;

use crate::agreement::damaged;
use crate::generator::Random;

/// Fails if its right operand is `z`.
fn operation(
    log: &mut Vec<String>,
    left: &str,
    operator: &str,
    right: &str,
) -> Result<String, &'static str> {
    log.push(format!("({left}{operator}{right})"));
    if right == "z" { Err("z") } else { Ok(log[log.len() - 1].clone()) }
}

/// A random expression whose operators are `tier` or higher, and the same with all its parentheses.
fn expression(random: &mut Random, tier: usize, size: usize) -> (String, String) {
    if size == 0 {
        let name = char::from(b'a' + random.below(25) as u8).to_string();
        return (name.clone(), name);
    }
    let (operator, share) = (random.below(10), random.below(size));
    let (left, whole_left) = expression(random, operator, share);
    let (right, whole_right) = expression(random, operator + 1, size - 1 - share);
    let text = format!("{left}{operator}{right}");
    let whole = format!("({whole_left}{operator}{whole_right})");
    (if operator < tier { format!("({text})") } else { text }, whole)
}

#[test]
fn the_module_has_the_form_of_a_large_grammar() {
    let module = include_str!(concat!(env!("OUT_DIR"), "/tiers.rs"));
    assert!(module.contains("Layout::Packed") && module.contains("Chains::new"));
    assert!(module.contains("reduce_by") && !module.contains("= next;"));
}

#[test]
fn operators_group_by_their_tiers() {
    let mut random = Random::new(1);
    for round in 0..300 {
        let (text, whole) = expression(&mut random, 0, round % 12);
        let text = format!("{}{text}", char::from(b'A' + random.below(24) as u8));
        let (log, tokens) = (&mut Vec::new(), || LineParser::new().tokens(&text));
        assert_eq!(LineParser::with(log).parse(&text).unwrap(), whole);
        assert_eq!(LineParser::with(log).parse_tokens(tokens()).unwrap(), whole);
        assert_eq!(LineParser::with(log).recover_tokens(tokens()).value.unwrap(), whole);
        let repaired = LineParser::with(log).recover(&format!("{text}   )"));
        assert_eq!(repaired.errors.len(), 1, "{text}");
        assert!(repaired.value.is_some(), "{text}");
    }
}

/// The push parser takes no chain in one step, and checks each token before it reduces.
#[test]
fn an_error_in_tokens_is_that_of_the_push_parser() {
    let (random, mut errors) = (&mut Random::new(2), 0);
    for round in 0..300 {
        let text = format!("A{}", expression(random, 0, round % 12).0);
        let text = damaged(&text, &["(", ")", "3", "a", "z"], random);
        let (log, tokens) = (&mut Vec::new(), || LineParser::new().tokens(&text));
        let pulled = LineParser::with(log).parse_tokens(tokens());
        let mut push = LineParser::with(log).push();
        let pushed = tokens().try_for_each(|token| push.feed(token)).and_then(|()| push.finish());
        let all_of = |error: ParseError<_>| format!("{error:?} {:?}", error.related());
        errors += usize::from(pulled.is_err());
        assert_eq!(pulled.map_err(all_of), pushed.map_err(all_of), "{text}");
    }
    assert!(errors > 200, "{errors}");
}

#[test]
fn a_tree_has_a_node_for_every_tier() {
    let (tree, _) = LineParser::new().tree("Aa");
    let tiers = tree.root().descendants().filter(|node| node.kind() == parser::SyntaxKind::Tier);
    assert_eq!(tiers.count(), 10);
}

#[test]
fn after_an_action_fails_the_others_run_once() {
    let (text, expected) = ("K(a3b9c)0d7z0e5f", ["(b9c)", "(a3(b9c))", "(d7z)", "(e5f)"]);
    let (of_text, of_tokens) = (&mut Vec::new(), &mut Vec::new());
    let errors = [
        LineParser::with(of_text).recover(text).errors,
        LineParser::with(of_tokens).recover_tokens(LineParser::new().tokens(text)).errors,
    ];
    assert_eq!(*of_text, expected);
    assert_eq!(*of_tokens, expected);
    for errors in errors {
        assert_eq!(errors.iter().map(|it| &text[it.span().range()]).collect::<Vec<_>>(), ["d7z"]);
    }
}
