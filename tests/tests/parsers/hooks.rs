//! Hooks beside actions and a context, also in a push parser.

lrbuild_runtime::include_parser!(mixed);

use lrbuild_runtime::{ErrorKind, Span};
use mixed::{CountParser, Hooks, ListParser, ListPush, SyntaxKind};

#[derive(Debug, PartialEq)]
struct Error(usize);

struct Sum;

impl Hooks<'_> for Sum {
    type List = usize;

    fn list_names(&mut self, _: Span, names: Vec<usize>) -> Result<usize, Error> {
        Ok(names.iter().sum())
    }

    fn count_of(&mut self, span: Span, list: usize) -> Result<u32, Error> {
        Ok((100 * span.len() + list) as u32)
    }
}

#[test]
fn hooks_actions_and_a_context_work_together() {
    let mut seen = Vec::new();
    assert_eq!(ListParser::with(&mut Sum, &mut seen).parse("(a b c)").unwrap(), 6);
    assert_eq!(CountParser::with(&mut Sum, &mut seen).parse("#d").unwrap(), 205);
    assert_eq!(seen, ["a", "b", "c", "()", "d"]);
    assert_eq!(
        ListParser::with(&mut Sum, &mut seen).parse("a bad").unwrap_err().into_cause(),
        Some(Error(2))
    );
}

#[test]
fn a_push_parser_tells_what_can_come_and_survives_a_wrong_token() {
    let (mut hooks, mut seen) = (Sum, Vec::new());
    let mut parser: ListPush<'_, '_, Sum> = ListParser::with(&mut hooks, &mut seen).push();
    assert!(
        parser.is_complete()
            && parser.accepts(SyntaxKind::L_PAREN)
            && !parser.accepts(SyntaxKind::R_PAREN)
    );
    parser.feed_text("(a ").unwrap();
    assert!(!parser.is_complete());
    assert_eq!(parser.expected(), [SyntaxKind::NAME, SyntaxKind::R_PAREN]);
    assert_eq!(parser.feed_text("\n(").unwrap_err().location().unwrap().line, 2);
    parser.feed(lrbuild_runtime::Token::new(SyntaxKind::NAME, "b", 5..6)).unwrap();
    parser.feed_text(")").unwrap();
    assert!(parser.is_complete());
    assert_eq!(parser.finish().unwrap(), 3);
}

#[test]
fn a_push_parser_stays_failed_after_an_action_has() {
    let (mut hooks, mut seen) = (Sum, Vec::new());
    let mut parser = ListParser::with(&mut hooks, &mut seen).push();
    assert_eq!(parser.feed_text("bad").unwrap_err().cause(), Some(&Error(0)));
    assert!(!parser.is_complete() && parser.expected().is_empty());
    assert_eq!(parser.finish().unwrap_err().kind(), ErrorKind::Action);
}
