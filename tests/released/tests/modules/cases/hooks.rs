use lrbuild_runtime::{ErrorKind, Span};

use super::parsers::hooks::{Error, FieldParser, Hooks};
use super::place;

/// Adds up, and notes the span of each sum.
#[derive(Default)]
struct Adder {
    sums: Vec<Span>,
    max_depth: Option<usize>,
}

impl<'input> Hooks<'input> for Adder {
    type Field = (&'input str, u8, Option<usize>);
    type Sum = u8;

    fn field(
        &mut self,
        _: Span,
        name: &'input str,
        value: u8,
        count: Option<usize>,
    ) -> Result<Self::Field, Error> {
        Ok((name, value, count))
    }

    fn sum_add(&mut self, span: Span, left: u8, right: u8) -> Result<u8, Error> {
        self.sums.push(span);
        Ok(left.checked_add(right).ok_or("too large")?)
    }

    fn sum_number(&mut self, _: Span, digits: &'input str) -> Result<u8, Error> {
        Ok(digits.parse()?)
    }

    fn count_of(&mut self, _: Span, marks: Vec<&'input str>) -> Result<usize, Error> {
        Ok(marks.len())
    }

    fn max_depth(&self) -> Option<usize> {
        self.max_depth
    }
}

#[test]
fn hooks_and_actions_mix() {
    let (mut adder, mut log) = (Adder::default(), Vec::new());
    let field = FieldParser::with(&mut adder, &mut log).parse("a: 1 + (2 + 3) !!").unwrap();
    assert_eq!(field, ("a", 6, Some(2)));
    assert_eq!((adder.sums, log), (vec![Span::new(8, 13), Span::new(3, 14)], vec!["group"]));
}

#[test]
fn a_hook_can_fail() {
    let (mut adder, mut log) = (Adder::default(), Vec::new());
    let error = FieldParser::with(&mut adder, &mut log).parse("a: 200 + 100").unwrap_err();
    assert_eq!(place(&error), (ErrorKind::Action, 3..12));
    assert_eq!(error.cause().unwrap().to_string(), "too large");
}

#[test]
fn hooks_run_once_on_repaired_input_and_on_pushed_text() {
    let (mut adder, mut log) = (Adder::default(), Vec::new());
    let recovered = FieldParser::with(&mut adder, &mut log).recover("a: (1 + 2");
    assert_eq!((recovered.value, recovered.errors.len()), (Some(("a", 3, None)), 1));
    assert_eq!(adder.sums, [Span::new(4, 9)]);

    let mut parser = FieldParser::with(&mut adder, &mut log).push();
    parser.feed_text("b: 4").unwrap();
    parser.feed_text("+ 5!").unwrap();
    assert_eq!(parser.finish().unwrap(), ("b", 9, Some(1)));
}

#[test]
fn hooks_can_limit_the_depth() {
    let (mut adder, mut log) = (Adder { sums: Vec::new(), max_depth: Some(4) }, Vec::new());
    let mut parser = FieldParser::with(&mut adder, &mut log);
    assert_eq!(parser.parse("a: 1 + 1 + 1").unwrap(), ("a", 3, None));
    assert_eq!(parser.parse("a: 1 + 1 + 1 + 1").unwrap_err().kind(), ErrorKind::Limit);
}
